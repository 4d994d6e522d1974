"""Regressions through time and across stocks. Newey–West errors have Bartlett weights and no correction.

`mean_with_t` of `monthly_slopes` is Fama and MacBeth's estimator, for analyses that run it dozens of times.
It equals linearmodels' `FamaMacBeth(...).fit(cov_type="kernel", bandwidth=lags, debiased=False)`.
"""

import numpy as np
import pandas as pd
from statsmodels.regression.linear_model import OLS

from csci.common.by_month import ByMonth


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


def monthly_slopes(
    rows: pd.DataFrame, y: str, regressors: list[str], weights: str | None = None
) -> pd.DataFrame:
    """Least squares in each month that can fit them, on its complete rows, whose count is `stocks`."""
    columns, month = [rows[name].to_numpy() for name in [y, *regressors]], rows["month"].to_numpy()
    columns += [rows[weights].to_numpy()] if weights else []
    names, found = ["const", *regressors, "stocks"], []
    for group in ByMonth.of(rows["month"]).groups:
        block = np.array([column[group] for column in columns])
        block = block.compress(~np.isnan(block.sum(axis=0)), axis=1)
        if (count := block.shape[1]) > len(regressors):
            block, weight = (block[:-1], block[-1] / block[-1].mean()) if weights else (block, None)
            mean = (block if weight is None else block * weight).sum(axis=1) / count
            block -= mean[:, None]
            moment = (block if weight is None else block * weight) @ block.T
            found.append((month[group][0], count, mean, moment))
    if not found:
        return pd.DataFrame([], pd.DatetimeIndex([]), names, float)
    months, stocks, means, moments = map(np.array, zip(*found, strict=True))  # All are solved at once.
    fits = np.linalg.matrix_rank(moments[:, 1:, 1:], tol=1e-12 * stocks, hermitian=True) == len(regressors)
    slopes = np.linalg.solve(moments[fits, 1:, 1:], moments[fits, 1:, :1])[..., 0]
    const = means[fits, 0] - (slopes * means[fits, 1:]).sum(axis=1)
    return pd.DataFrame(np.column_stack([const, slopes, stocks[fits]]), pd.DatetimeIndex(months[fits]), names)


def mean_with_t(slopes: pd.Series, lags: int) -> tuple[float, float]:
    """The mean and its Newey–West t-statistic: Bartlett weights, and no small-sample factor."""
    if len(slopes) < 2:
        return np.nan, np.nan
    errors = (slopes - slopes.mean()).to_numpy()
    lagged = sum((1 - lag / (lags + 1)) * (errors[lag:] @ errors[:-lag]) for lag in range(1, lags + 1))
    variance = (errors @ errors + 2 * lagged) / len(errors) ** 2
    return slopes.mean(), slopes.mean() / np.sqrt(variance) if variance > 0 else np.nan
