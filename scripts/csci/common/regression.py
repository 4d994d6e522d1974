"""Time-series regressions, with Newey–West errors: Bartlett weights, and no small-sample factor."""

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS


def regress(y: pd.Series, x: pd.DataFrame, lags: int | None) -> pd.DataFrame:
    """The `estimate` and `t` of a constant and of each column of x. Unknown without a degree of freedom.

    With `lags` None, the t-statistics are those of ordinary least squares.
    """
    design = np.column_stack([np.ones(len(y)), x.loc[y.index].to_numpy()])
    result = pd.DataFrame(np.nan, index=["const", *x.columns], columns=["estimate", "t"])
    if len(y) > design.shape[1] and np.linalg.matrix_rank(design) == design.shape[1]:
        model = OLS(y.to_numpy(), design)
        fit = model.fit() if lags is None else model.fit(cov_type="HAC", cov_kwds=newey_west(lags, len(y)))
        with np.errstate(divide="ignore", invalid="ignore"):
            result["estimate"], result["t"] = fit.params, fit.params / fit.bse
        if fit.ssr < 1e-20 * fit.uncentered_tss:  # a market on itself: each t is a ratio of rounding errors
            result["t"] = np.nan
    return result


def newey_west(lags: int, months: int) -> dict[str, object]:
    return {
        "maxlags": min(lags, months - 1),
        "weights_func": lambda used: 1 - np.arange(used + 1) / (lags + 1),  # also with few months
        "use_correction": False,
    }
