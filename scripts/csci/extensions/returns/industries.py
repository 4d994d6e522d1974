"""Is a screen a bet on industries? Their weights against the market's, and a frontier without that bet."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from csci.common.by_month import divide
from csci.common.errors import Unsupported
from csci.common.numbers import by_row
from csci.extensions.returns.sorts import measure
from csci.extensions.returns.threshold_path import LEAST_FIRMS
from csci.portfolios.formation import Holdings

UNKNOWN, SMALL = "Unknown industry", "Industries with few firms"
MAJOR_GROUPS = {
    1: "Crops",
    2: "Livestock",
    7: "Farm services",
    8: "Forestry",
    9: "Fishing and hunting",
    10: "Metal mining",
    12: "Coal mining",
    13: "Oil and gas extraction",
    14: "Other mining",
    15: "Building contractors",
    16: "Heavy construction",
    17: "Trade contractors",
    20: "Food and drink",
    21: "Tobacco",
    22: "Textiles",
    23: "Apparel",
    24: "Lumber and wood",
    25: "Furniture",
    26: "Paper",
    27: "Printing and publishing",
    28: "Chemicals and drugs",
    29: "Petroleum refining",
    30: "Rubber and plastics",
    31: "Leather",
    32: "Stone, clay and glass",
    33: "Primary metals",
    34: "Metal products",
    35: "Machinery and computers",
    36: "Electronics and chips",
    37: "Transport equipment",
    38: "Instruments",
    39: "Other manufacturing",
    40: "Railroads",
    41: "Passenger transit",
    42: "Trucking and warehousing",
    43: "Postal service",
    44: "Water transport",
    45: "Air transport",
    46: "Pipelines",
    47: "Transport services",
    48: "Communications",
    49: "Utilities",
    50: "Wholesale, durables",
    51: "Wholesale, non-durables",
    52: "Building supply stores",
    53: "General merchandise stores",
    54: "Food stores",
    55: "Car dealers and fuel stations",
    56: "Clothing stores",
    57: "Home furnishing stores",
    58: "Restaurants and bars",
    59: "Other retail",
    60: "Banks",
    61: "Other lenders",
    62: "Brokers and exchanges",
    63: "Insurers",
    64: "Insurance agents",
    65: "Real estate",
    67: "Holding and investment firms",
    70: "Hotels",
    72: "Personal services",
    73: "Software and business services",
    75: "Car repair and rental",
    76: "Other repair",
    78: "Motion pictures",
    79: "Recreation",
    80: "Health services",
    81: "Legal services",
    82: "Education",
    83: "Social services",
    84: "Museums and gardens",
    86: "Membership organisations",
    87: "Engineering and research",
    88: "Private households",
    89: "Other services",
    91: "General government",
    92: "Justice and public order",
    93: "Public finance",
    94: "Public welfare programmes",
    95: "Public environment programmes",
    96: "Public economic programmes",
    97: "National security",
    99: "Not classifiable",
}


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
