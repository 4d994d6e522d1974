"""Checks of a result against things that it should agree with. Each would expose a common fault."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.history import History
from csci.common.notes import Notes
from csci.common.numbers import Numbers, by_row
from csci.common.terms import Terms
from csci.panel.link import usable
from csci.portfolios.formation import Universe
from csci.portfolios.statistics import excess
from csci.settings.model import DIMENSIONS, Settings

MARKET_VALUES = ["permno", "permco", "month", "cap", "me"]  # the columns of `returns` needed here
# The range in which each check passes.
LIMITS = {
    "market_gap": (-0.02, 0.02),  # a year: mistimed weights add far more
    "market_correlation": (0.98, 1.0),
    "linked_value": (0.90, 1.0),  # in the worst month
    "scored_value": (0.70, 1.0),  # in the worst month: new listings have no accounts yet
    **{f"known_{name}": (0.90, 1.0) for name in [*DIMENSIONS, "interest"]},
    "estimators": (0.0, 1e-6),  # in any slope or t-statistic
}
MARKET_CHECKS = ["market_gap", "market_correlation"]
# These only warn: how often Compustat lacks each item is not known, so no limit on it can decide a standing.
RATIO_CHECKS = [name for name in LIMITS if name.startswith("known_")]


def run_checks(
    scores: pd.DataFrame,
    returns: pd.DataFrame,
    links: pd.DataFrame,
    factors: pd.DataFrame,
    settings: Settings,
    numbers: Numbers,
) -> None:
    monthly = coverage(scores, returns, links, settings)
    # A market factor made from the sample itself is no check on the sample.
    market = {} if Terms.of(numbers.notes).own_market else market_checks(scores, factors, settings)
    numbers.add("checks", judge, market | overall(monthly, scores))
    numbers.add("coverage", lambda: monthly.set_axis(monthly.index.strftime("%Y-%m")))


def market_checks(scores: pd.DataFrame, factors: pd.DataFrame, settings: Settings) -> dict[str, float]:
    market = Universe(scores, settings.portfolios).hold(np.ones(len(scores), bool)).returns()
    ours, theirs = excess(market, factors), factors["mktrf"].reindex(market.index)
    return {
        "market_gap": 12 * (ours - theirs).mean(),
        "market_correlation": ours.corr(theirs) if len(ours) > 2 else np.nan,
    }


def coverage(
    scores: pd.DataFrame, returns: pd.DataFrame, links: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    """By month, the shares of market value with a link and with a score, and of rows with each ratio."""
    eligible = returns.groupby("month")["cap"].sum().loc[settings.start : settings.end]
    values = {
        "linked_value": linked_value(returns, links, settings),
        "scored_value": scores.groupby("month")["me"].sum(),
    }
    shares = pd.DataFrame(values).reindex(eligible.index).fillna(0).div(eligible, axis=0)
    known = pd.DataFrame({f"known_{name}": scores[name].notna() for name in DIMENSIONS})
    return shares.join(known.groupby(scores["month"]).mean())


def overall(monthly: pd.DataFrame, scores: pd.DataFrame) -> dict[str, float]:
    """The value covered in the worst month, and the pooled share of rows with each ratio."""
    known = {f"known_{name}": scores[name].notna().mean() for name in DIMENSIONS}
    known["known_interest"] = 1 - scores["interest_unknown"].mean()
    return {**monthly[["linked_value", "scored_value"]].min(), **known}


def with_estimators(numbers: Numbers) -> pd.DataFrame:
    """The checks of the data, and that of the two Fama–MacBeth estimators against each other."""
    difference = numbers.value("estimators", "largest_difference", "value")
    return pd.concat([numbers["checks"], judge({"estimators": difference})])


def linked_value(returns: pd.DataFrame, links: pd.DataFrame, settings: Settings) -> pd.Series:
    """In each month, the value of the eligible companies that have a usable link."""
    values = History.of(returns, "me", by="permco")
    spans = usable(links, settings, Notes()).merge(returns[["permno", "permco"]].drop_duplicates("permno"))
    spans = spans.dropna(subset="linkdt").fillna({"linkenddt": pd.Timestamp(settings.end)})
    first, last = (months.number(months.floor(spans[end])) - values.first for end in ("linkdt", "linkenddt"))
    # Count the links that have begun, less those that have ended.
    length, company = len(values.months), values.firms.get_indexer(spans["permco"])
    changes = np.zeros((len(values.firms), length + 1), "int16")
    np.add.at(changes, (company, first.clip(0, length)), 1)
    np.add.at(changes, (company, np.maximum(first, last + 1).clip(0, length)), -1)
    linked = (changes.cumsum(axis=1, dtype="int16")[:, :-1] > 0) & (values.cells > 0)
    return pd.Series(np.where(linked, values.cells, 0).sum(axis=0), values.months)


def judge(values: dict[str, float]) -> pd.DataFrame:
    rows = {}
    for name, value in values.items():
        low, high = LIMITS[name]
        passed = np.nan if np.isnan(value) else low <= round(value, 9) <= high
        rows[name] = {"value": value, "low": low, "high": high, "passed": passed}
    return by_row(rows)
