"""Is a screen a bet on industries? Their weights against the market's, and a frontier without that bet."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from csci.common.errors import Unsupported
from csci.common.frames import divide
from csci.common.numbers import by_row
from csci.extensions.sic import MAJOR_GROUPS
from csci.extensions.sorts import measure
from csci.extensions.threshold_path import LEAST_FIRMS
from csci.portfolios.formation import Holdings

UNKNOWN, SMALL = "Unknown industry", "Industries with few firms"


def classify(sic: pd.Series, given: pd.Series | None = None) -> pd.Series:
    """Each row's industry by name: its two-digit SIC code, or the user's own, if that is known more often."""
    group = (sic // 100).where(sic.between(100, 9999).fillna(False))
    if given is not None and given.count() > group.count():
        named = pd.Categorical(given)
    else:
        named = pd.Categorical(group).rename_categories(
            lambda code: f"{MAJOR_GROUPS[code]} ({code:02})" if code in MAJOR_GROUPS else f"SIC {code:02}"
        )
    named = named.set_categories(list(dict.fromkeys([*named.categories, UNKNOWN]))).fillna(UNKNOWN)
    return pd.Series(named, sic.index).cat.remove_unused_categories()


def require_industries(industry: pd.Series) -> None:
    if list(industry.cat.categories) == [UNKNOWN]:
        raise Unsupported("No firm's industry is known.")
    if len(industry.cat.categories) < 2:
        raise Unsupported("All firms are in one industry.")


def monthly_weights(held: Holdings, industry: pd.Series) -> np.ndarray:
    """A portfolio's weight in each month (down) and industry (across)."""
    shape = len(held.monthly.calendar), len(industry.cat.categories)
    cell = held.monthly.place * shape[1] + industry.cat.codes.to_numpy()[held.rows]
    return np.bincount(cell, held.weight, minlength=shape[0] * shape[1]).reshape(shape)


def mean_over_months(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """Over the months in which a portfolio with these weights holds something."""
    invested = weights.any(axis=1)
    return divide(values[invested].sum(axis=0), invested.sum())


def industry_weights(held: Mapping[str, Holdings], industry: pd.Series, firm: pd.Series) -> pd.DataFrame:
    """Mean weights, the market's largest industry first. Those too small to hide a firm are added up."""
    require_industries(industry)
    weights = {key: monthly_weights(each, industry) for key, each in held.items()}
    means = {key: mean_over_months(each, each) for key, each in weights.items()}
    table = pd.DataFrame(means, list(industry.cat.categories))
    if table["market"].isna().all():
        raise Unsupported("No stock can be held: portfolios need a sample of at least two months.")
    small = (firm.groupby(industry, observed=False).nunique() < LEAST_FIRMS).to_numpy()
    if small.all():
        raise Unsupported(f"No industry has {LEAST_FIRMS} firms.")
    shown = table[~small].sort_values("market", ascending=False, kind="stable")
    return pd.concat([shown, table[small].sum(min_count=1).to_frame(SMALL).T]) if small.any() else shown


def industry_distance(held: Mapping[str, Holdings], industry: pd.Series) -> pd.DataFrame:
    """The weight that must change industry to match the market, and the market's weight in those held."""
    require_industries(industry)
    market, rows = monthly_weights(held["market"], industry), {}
    for key, each in held.items():
        own = monthly_weights(each, industry)
        rows[key] = {
            "distance": mean_over_months(np.abs(own - market).sum(axis=1) / 2, own),
            "covered": mean_over_months((market * (own > 0)).sum(axis=1), own),
        }
    return by_row(rows)


def neutral(held: Holdings, market: Holdings, industry: pd.Series) -> Holdings:
    """The same stocks, with each of their industries at its weight in the market, rescaled to sum to 1."""
    scale = divide(monthly_weights(market, industry), monthly_weights(held, industry))
    multiple = np.zeros(len(industry))
    multiple[held.rows] = scale[held.monthly.place, industry.cat.codes.to_numpy()[held.rows]]
    return held.universe.hold(multiple)


def industry_neutral(
    held: Mapping[str, Holdings], market: Holdings, industry: pd.Series, factors: pd.DataFrame, lags: int
) -> pd.DataFrame:
    require_industries(industry)
    returns = {key: neutral(each, market, industry).returns() for key, each in held.items()}
    return measure(returns, factors, lags)
