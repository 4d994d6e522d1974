"""The months after the paper's sample, on their own: the first test on data that its authors had not seen."""

from contextlib import suppress

import numpy as np
import pandas as pd

from csci.analysis.descriptives import log_me
from csci.analysis.fama_macbeth import MODELS
from csci.analysis.mapping import map_standards
from csci.common.errors import Unsupported
from csci.common.numbers import by_row
from csci.common.regression import monthly_slopes
from csci.extensions import inference
from csci.extensions.inference import sharpe_differences
from csci.portfolios import statistics
from csci.portfolios.formation import threshold_key
from csci.settings.model import Settings

FIRST = pd.Timestamp("2025-01")  # Its return is earned by portfolios formed in the paper's last month.
LEAST_MONTHS = 3


def split(monthly: pd.Series) -> tuple[pd.Series, pd.Series]:
    """The values of the paper's months, and those of later ones."""
    return monthly[monthly.index < FIRST], monthly[monthly.index >= FIRST]


def require_months(market: pd.Series) -> None:
    if (found := len(split(market)[1])) < LEAST_MONTHS:
        raise Unsupported(
            f"It takes {LEAST_MONTHS} monthly returns after 2024, and the sample has {found or 'none'}.",
            "With later data, set `end` to a later month, or to `latest`.",
        )


def after_paper(returns: dict[str, pd.Series], factors: pd.DataFrame) -> pd.DataFrame:
    """Each portfolio's performance, and its annual return over the market's with an interval."""
    require_months(returns["market"])
    rows = {}
    for key, series in returns.items():
        later = split(series)[1]
        active = 12 * (later - returns["market"]).dropna()
        rows[key] = statistics.summary(later, factors) | {"active_return": active.mean()}
        rows[key] |= inference.of_mean(active)
    return by_row(rows)


def after_paper_findings(
    scores: pd.DataFrame, returns: dict[str, pd.Series], factors: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    """The figures behind the paper's findings, `before` 2025 and `after`, with an interval for the latter."""
    require_months(returns["market"])
    return by_row(scale(scores, settings) | tightening(returns, factors, settings) | premia(scores))


def scale(scores: pd.DataFrame, settings: Settings) -> dict[str, dict[str, float]]:
    """The share of zeros, and how many rows each standard's τ, fitted before 2025, puts on the wrong side."""
    columns = scores[["csci", *(f"pass_{key}" for key in settings.standards)]]
    earlier, later = columns[scores["month"] < FIRST], columns[scores["month"] >= FIRST]
    rows = {"zero_share": {"before": (earlier["csci"] == 0).mean(), "after": (later["csci"] == 0).mean()}}
    if len(earlier):
        for key, fit in map_standards(earlier, settings.standards, settings.mapping.step).iterrows():
            wrong = (later["csci"] >= fit["tau"]) != later[f"pass_{key}"]
            rows[f"misclassified_{key}"] = {"before": fit["error_rate"], "after": wrong.mean()}
    return rows


def tightening(
    returns: dict[str, pd.Series], factors: pd.DataFrame, settings: Settings
) -> dict[str, dict[str, float]]:
    """The tightest threshold less the loosest, in annual return and in Sharpe ratio."""
    keys = [threshold_key(tau) for tau in settings.portfolios.thresholds]
    if len(keys) < 2:
        return {}
    excess = pd.DataFrame({key: statistics.excess(returns[key], factors) for key in (keys[0], keys[-1])})
    loosest, tightest = (split(series) for _, series in excess.dropna().items())
    before, after = (
        statistics.sharpe(a) - statistics.sharpe(b) for a, b in zip(tightest, loosest, strict=True)
    )
    sharpe = {"before": before, "after": after, "months": len(tightest[1]), "low": np.nan, "high": np.nan}
    with suppress(Unsupported):  # The bootstrap needs more months than a mean does.
        pair = sharpe_differences({keys[0]: loosest[1], keys[-1]: tightest[1]}, settings.bootstrap).iloc[0]
        sharpe |= {"low": pair["low"], "high": pair["high"]}
    return {"return_gap": means(12 * (excess[keys[-1]] - excess[keys[0]]).dropna()), "sharpe_gap": sharpe}


def premia(scores: pd.DataFrame) -> dict[str, dict[str, float]]:
    """The Fama–MacBeth slope on the CSCI, by the month in which it is earned."""
    rows, found = scores.assign(log_me=log_me(scores)), {}
    for model in ("with_size", "controls"):
        regressors = [name for name in MODELS[model] if rows[name].notna().any()]
        if model == "with_size" or regressors != MODELS["with_size"]:
            slopes = monthly_slopes(rows, "next_ret", regressors)["csci"]
            found[f"premium_{model}"] = means(slopes.set_axis(slopes.index + pd.DateOffset(months=1)))
    return found


def means(monthly: pd.Series) -> dict[str, float]:
    before, after = split(monthly)
    return {"before": before.mean(), "after": after.mean(), "months": len(after), **inference.of_mean(after)}
