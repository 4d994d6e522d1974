"""Time-series regressions with Newey–West errors: Bartlett weights, and no small-sample factor."""

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS


def regress(y: pd.Series, x: pd.DataFrame, lags: int) -> pd.DataFrame:
    """The `estimate` and `t` of a constant and of each column of x. Unknown without a degree of freedom."""
    design = np.column_stack([np.ones(len(y)), x.loc[y.index].to_numpy()])
    result = pd.DataFrame(np.nan, index=["const", *x.columns], columns=["estimate", "t"])
    if len(y) > design.shape[1] and np.linalg.matrix_rank(design) == design.shape[1]:
        newey_west = {
            "maxlags": min(lags, len(y) - 1),
            "weights_func": lambda used: 1 - np.arange(used + 1) / (lags + 1),  # also with few months
            "use_correction": False,
        }
        fit = OLS(y.to_numpy(), design).fit(cov_type="HAC", cov_kwds=newey_west)
        with np.errstate(divide="ignore", invalid="ignore"):
            result["estimate"], result["t"] = fit.params, fit.params / fit.bse
    return result
