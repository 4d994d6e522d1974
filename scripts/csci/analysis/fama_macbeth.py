"""Fama–MacBeth regressions of next month's excess return on the CSCI (paper, eq. 16 and table 11).

The audit and the specification curve run these dozens of times, so they are written in NumPy. A test holds
the slopes and the t-statistics to those of linearmodels' FamaMacBeth.
"""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from csci.analysis.descriptives import log_me
from csci.common import months
from csci.common.errors import Unsupported
from csci.common.frames import extend

CONTROLS = ["log_bm", "profitability", "asset_growth", "momentum", "beta"]
PUBLISHED_MODELS = {"csci_only": ["csci"], "with_size": ["csci", "log_me"]}
MODELS = PUBLISHED_MODELS | {
    "controls": ["csci", "log_me", *CONTROLS[:4]],
    "full": ["csci", "log_me", *CONTROLS[:4], "lev", "beta"],
}


def fama_macbeth(
    rows: pd.DataFrame, factors: pd.DataFrame, lags: int, models: Mapping[str, list[str]]
) -> pd.DataFrame:
    """For each model, the mean monthly slopes and their Newey–West t-statistics (`csci`, `csci_t`, ...)."""
    rows = extend(rows, log_me=log_me(rows))
    results: dict[str, dict[str, float]] = {}
    for model, regressors in models.items():
        slopes = monthly_slopes(rows, regressors, factors["rf"])
        results[model] = {}
        for name in ["const", *regressors]:
            results[model][name], results[model][f"{name}_t"] = mean_with_t(slopes[name], lags)
        results[model] |= {"months": len(slopes), "stocks": slopes["stocks"].mean()}
    if all(result["months"] < 2 for result in results.values()):
        raise Unsupported(
            "Fewer than two months have enough stocks, with differing scores, for a regression."
        )
    return pd.DataFrame(results)


def monthly_slopes(rows: pd.DataFrame, regressors: list[str], rf: pd.Series) -> pd.DataFrame:
    """One OLS cross-section for each month, on its complete rows. A month that cannot fit one is left out."""
    columns, month = [rows[name].to_numpy() for name in ["next_ret", *regressors]], rows["month"].to_numpy()
    fits = {}
    for group in months.groups(rows["month"]):
        block = np.array([column[group] for column in columns])
        block = block.compress(~np.isnan(block.sum(axis=0)), axis=1)
        if block.shape[1] <= len(regressors):
            continue
        means = block.mean(axis=1)
        block -= means[:, None]
        moments = block @ block.T
        if np.linalg.matrix_rank(moments[1:, 1:], tol=1e-12 * block.shape[1], hermitian=True) == len(
            regressors
        ):
            slopes = np.linalg.solve(moments[1:, 1:], moments[1:, 0])
            fits[month[group][0]] = [means[0] - slopes @ means[1:], *slopes, block.shape[1]]
    table = pd.DataFrame(
        list(fits.values()), pd.DatetimeIndex(list(fits)), ["const", *regressors, "stocks"], float
    )
    # The bill rate is the same for every stock, so it moves only the constant.
    table["const"] -= rf.reindex(table.index + pd.DateOffset(months=1)).to_numpy()
    return table


def mean_with_t(slopes: pd.Series, lags: int) -> tuple[float, float]:
    """The mean and its Newey–West t-statistic: Bartlett weights, and no small-sample factor."""
    if len(slopes) < 2:
        return np.nan, np.nan
    errors = (slopes - slopes.mean()).to_numpy()
    lagged = sum((1 - lag / (lags + 1)) * (errors[lag:] @ errors[:-lag]) for lag in range(1, lags + 1))
    variance = (errors @ errors + 2 * lagged) / len(errors) ** 2
    return slopes.mean(), slopes.mean() / np.sqrt(variance) if variance > 0 else np.nan
