"""Fama–MacBeth regressions of next month's excess return on the CSCI (paper, eq. 16 and table 11).

linearmodels estimates the paper's table. The models with more controls, the audit and the variants use a
quicker estimator, and each run records how far the two are apart.
"""

import warnings
from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd

from csci.analysis.descriptives import log_me
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.common.regression import mean_with_t, monthly_slopes
from csci.portfolios.statistics import next_bill_rate

CONTROLS = ["log_bm", "profitability", "asset_growth", "momentum", "lev", "beta"]
PUBLISHED_MODELS = {"csci_only": ["csci"], "with_size": ["csci", "log_me"]}
MODELS = PUBLISHED_MODELS | {
    "controls": ["csci", "log_me", *CONTROLS[:4]],
    "full": ["csci", "log_me", *CONTROLS],
}
Fit = dict[
    str, float
]  # each term's mean slope and t-statistic (`csci`, `csci_t`, ...), `months` and `stocks`
Estimator = Callable[[pd.DataFrame, list[str], pd.Series, int], Fit]


def with_linearmodels(rows: pd.DataFrame, regressors: list[str], next_rf: pd.Series, lags: int) -> Fit:
    """Eq. 16 in each month, and the mean of the slopes with Newey–West errors."""
    from linearmodels.panel.model import FamaMacBeth  # slow to import

    data = rows[["permno", "month", "next_ret", *regressors]].dropna().assign(const=1.0)
    data["excess"] = data["next_ret"] - next_rf.reindex(data["month"]).to_numpy()
    data = data.set_index(["permno", "month"])
    with warnings.catch_warnings(action="ignore"):  # of months that cannot be fitted, which `months` shows
        model = FamaMacBeth(data["excess"], data[["const", *regressors]], check_rank=False)
        fit = model.fit(cov_type="kernel", kernel="bartlett", bandwidth=lags, debiased=False)
    fitted = fit.all_params.dropna().index
    stocks = data.groupby("month").size()[fitted].mean()
    return {**fit.params, **fit.tstats.add_suffix("_t"), "months": len(fitted), "stocks": stocks}


def with_numpy(
    rows: pd.DataFrame, regressors: list[str], next_rf: pd.Series, lags: int, weights: str | None = None
) -> Fit:
    """The same, quicker. `weights` names a column by which to weight the stocks."""
    slopes = monthly_slopes(rows, "next_ret", regressors, weights)
    slopes["const"] -= next_rf.reindex(slopes.index)  # It is the same for every stock.
    fit: Fit = {}
    for name in ["const", *regressors]:
        fit[name], fit[f"{name}_t"] = mean_with_t(slopes[name], lags)
    return fit | {"months": len(slopes), "stocks": slopes["stocks"].mean()}


def fama_macbeth(
    rows: pd.DataFrame,
    factors: pd.DataFrame,
    lags: int,
    models: Mapping[str, list[str]],
    estimator: Estimator = with_numpy,
) -> pd.DataFrame:
    """A column for each model. A control that the data never has is left out of it."""
    rows, next_rf = rows.assign(log_me=log_me(rows)), next_bill_rate(factors)
    absent = [name for name in CONTROLS if name in rows and rows[name].isna().all()]
    fits = {
        model: estimator(rows, [name for name in regressors if name not in absent], next_rf, lags)
        for model, regressors in models.items()
    }
    if all(fit["months"] < 2 for fit in fits.values()):
        raise Unsupported(
            "Fewer than two months have enough stocks, with differing scores, for a regression."
        )
    return pd.DataFrame(fits)


def estimate_premium(rows: pd.DataFrame, factors: pd.DataFrame, lags: int, numbers: Numbers) -> None:
    """Every model, with those of table 11 by linearmodels wherever the sample is long enough for it."""
    numbers.add("fama_macbeth", fama_macbeth, rows, factors, lags, MODELS)
    if (quick := numbers.exhibits.get("fama_macbeth")) is None:
        return
    long_enough = quick.loc["months"] > max(lags, 2)
    if models := {model: terms for model, terms in PUBLISHED_MODELS.items() if long_enough[model]}:
        table = fama_macbeth(rows, factors, lags, models, with_linearmodels).reindex(quick.index)
        numbers.add("estimators", largest_difference, table, quick[list(models)])
        numbers.add("fama_macbeth", lambda: quick.assign(**table))


def largest_difference(first: pd.DataFrame, second: pd.DataFrame) -> pd.DataFrame:
    """In any slope, t-statistic or count. A figure that only one estimator gives is infinitely far off."""
    gaps = (first - second).abs().mask(first.isna() != second.isna(), np.inf)
    return pd.DataFrame({"value": [gaps.max(axis=None)]}, ["largest_difference"])
