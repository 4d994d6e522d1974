"""Checks of a result against things that it should agree with. Each would expose a common fault."""

import numpy as np
import pandas as pd

from csci.analysis.measures import excess
from csci.analysis.numbers import Numbers, by_row
from csci.analysis.portfolios import Universe
from csci.panel.ratios import largest_class
from csci.settings.model import DIMENSIONS, Settings

# The range in which each check passes.
LIMITS = {
    "market_gap": (-0.02, 0.02),  # a year: mistimed weights add far more
    "market_correlation": (0.98, 1.0),
    "linked_value": (0.80, 1.0),  # in the worst month: new listings have no accounts yet
    **{f"known_{name}": (0.90, 1.0) for name in DIMENSIONS},
}


def run_checks(
    scores: pd.DataFrame, linked: pd.Series, factors: pd.DataFrame, settings: Settings, numbers: Numbers
) -> None:
    """`linked` is the result of `linked_share`."""
    known = pd.DataFrame({f"known_{name}": scores[name].notna() for name in DIMENSIONS})
    monthly = pd.concat([linked.rename("linked_value"), known.groupby(scores["month"]).mean()], axis=1)
    market = Universe(scores, settings.portfolios).hold(np.ones(len(scores), bool)).returns()
    ours, theirs = excess(market, factors), factors["mktrf"].reindex(market.index)
    values = {
        "market_gap": 12 * (ours - theirs).mean(),
        "market_correlation": ours.corr(theirs) if len(ours) > 2 else np.nan,
        "linked_value": linked.min(),
        **known.mean(),
    }
    numbers.add("checks", judge, values)
    numbers.add("coverage", lambda: monthly.set_axis(monthly.index.strftime("%Y-%m")))


def linked_share(returns: pd.DataFrame, lagged: pd.DataFrame, settings: Settings) -> pd.Series:
    """In each sample month, the share of eligible market value whose company has linked accounts in force."""
    once = largest_class(lagged, np.ones(len(lagged), bool))
    linked = (lagged["me"] * once).groupby(lagged["month"]).sum()
    total = returns.groupby("month")["cap"].sum().loc[settings.start :]
    return (linked.reindex(total.index, fill_value=0) / total).clip(upper=1)


def judge(values: dict[str, float]) -> pd.DataFrame:
    rows = {}
    for name, (low, high) in LIMITS.items():
        value = values[name]
        passed = np.nan if np.isnan(value) else low <= round(value, 9) <= high
        rows[name] = {"value": value, "low": low, "high": high, "passed": passed}
    return by_row(rows)


# CRSP's permnos for Microsoft and Apple, in months in which each was the largest US company.
LANDMARKS = {"1999-12": 10107, "2020-12": 14593}


def identify(returns: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The facts that tell CRSP itself from other data in CRSP's layout."""
    largest = {month: returns[returns["month"] == month].nlargest(5, "cap")["permno"] for month in LANDMARKS}
    facts = {
        "fewest_stocks": returns["month"].value_counts().sort_index().loc[settings.start :].min(),
        "landmarks": np.mean([permno in set(largest[month]) for month, permno in LANDMARKS.items()]),
    }
    return by_row({"eligible": facts})
