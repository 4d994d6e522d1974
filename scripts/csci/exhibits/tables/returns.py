"""Our further tests of the portfolios' returns, their industries, and the score's price."""

import pandas as pd

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Cell, Table, by_column, cell
from csci.extensions.returns.industries import SMALL
from csci.extensions.returns.pricing import LARGE_SHARE
from csci.extensions.returns.threshold_path import LEAST_FIRMS
from csci.portfolios.formation import ranked_keys
from csci.settings.model import Settings

GROUPS = {
    "zero": "0",
    "low": "Above 0, below 0.5",
    "middle": "0.5 to below 0.9",
    "high": "0.9 to 1",
    "high_less_zero": "Highest less 0",
}
VARIANTS = {
    "positive": "Scores above 0 only",
    "zero_dummy": "A dummy for a score of 0",
    "industry": "Industry effects",
    "value_weighted": "Weighted by market value",
    "no_microcaps": "No microcaps",
}
RETURNS = {
    "excess_return": ("Excess return", ".1%"),
    "volatility": ("Volatility", ".1%"),
    "sharpe": ("Sharpe", ".3f"),
    "alpha": ("Alpha", ".1%"),
    "alpha_t": ("t", ".2f"),
}
INDUSTRIES = 12  # that are shown


def returns_note(numbers: Numbers, settings: Settings) -> str:
    return (
        f"Annual figures, gross of costs. {words.terms(numbers).model_note} Newey–West t-statistics "
        f"({settings.inference.lags} lags)."
    )


def with_column(table: Table, heading: str, cells: list[Cell]) -> Table:
    rows = [[*row, added] for row, added in zip(table.rows, cells, strict=True)]
    return Table([*table.header, heading], rows, table.notes)


def tracking(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "active_return": ("Over the market", ".1%"),
        "tracking_error": ("Tracking error", ".1%"),
        "information_ratio": ("Information ratio", ".2f"),
        "top_ten": ("Ten largest", ".1%"),
    }
    notes = (
        "Annual figures against the market portfolio, gross of costs, and the mean weight of the ten largest "
        "holdings. The industry gap is the mean share of a portfolio that would have to change industry to "
        f"match the market. {numbers.notes.gaps.get('industry_distance', '')}"
    )
    table = by_column(
        numbers, "tracking", "", columns, notes.strip(), lambda key: words.portfolio(key, settings)
    )
    gaps = [cell(numbers, "industry_distance", key, "distance", ".1%") for key in numbers["tracking"].index]
    return with_column(table, "Industry gap", gaps)


def largest_industries(numbers: Numbers, settings: Settings) -> pd.DataFrame:
    """Those with the most weight in one of the portfolios that the paper ranks, in the market's order."""
    weights = numbers["industry_weights"][ranked_keys(settings)].drop(SMALL, errors="ignore")
    return weights[weights.index.isin(weights.max(axis=1).nlargest(INDUSTRIES).index)]


def industry_weights(numbers: Numbers, settings: Settings) -> Table:
    shown = largest_industries(numbers, settings)
    columns = {key: (words.portfolio(key, settings), ".1%") for key in shown}
    rows = [*shown.index, *numbers["industry_weights"].index.intersection([SMALL])]
    coded = any(shown.index.str.contains(r"\(\d\d\)$"))  # A plain source can name its own industries.
    notes = (
        f"Mean weights over the months, of the largest industries. Those with fewer than {LEAST_FIRMS} firms "
        "are added up."
    )
    if coded:
        notes += " A number in brackets is a two-digit SIC code."
    return by_column(numbers, "industry_weights", "Industry", columns, notes, rows=rows)


def industry_neutral(numbers: Numbers, settings: Settings) -> Table:
    notes = (
        "Each industry with a member has its weight in the market, rescaled to sum to 1, and its members are "
        "weighted by value. The last column is the market's weight in those industries: no portfolio can be "
        f"neutral to one that the screen bars. {returns_note(numbers, settings)}"
    )
    table = by_column(
        numbers, "industry_neutral", "", RETURNS, notes, lambda key: words.portfolio(key, settings)
    )
    keys = numbers["industry_neutral"].index
    usual = [cell(numbers, "performance", key, "sharpe", ".3f") for key in keys]
    covered = [cell(numbers, "industry_distance", key, "covered", ".0%") for key in keys]
    return with_column(with_column(table, "Sharpe, not neutral", usual), "Market covered", covered)


def threshold_tilt(numbers: Numbers, settings: Settings) -> Table:
    stored = numbers["threshold_tilt"]

    def label(key: str) -> str:
        return f"{words.portfolio(key.partition('_tilt')[0], settings)}, κ = {stored.at[key, 'tilt']:g}"

    notes = (
        "The stocks that meet a threshold, weighted by market value times the score to the power κ. The mean "
        f"score rises with both by construction. {returns_note(numbers, settings)}"
    )
    return by_column(numbers, "threshold_tilt", "", {"csci": ("CSCI", ".3f"), **RETURNS}, notes, label)


def pricing_variants(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "csci": ("Slope on CSCI", ".4f"),
        "csci_t": ("t", ".2f"),
        "months": ("Months", ".0f"),
        "stocks": ("Stocks a month", ",.0f"),
    }
    notes = (
        "The monthly regression on the score and size, with one change at a time, and Newey–West "
        f"t-statistics ({settings.inference.lags} lags). Microcaps are the firms left once the largest hold "
        f"{words.percent(LARGE_SHARE)} of market value. A month that cannot fit a regression is left out."
    )
    if "industry" not in numbers["pricing_variants"].index:
        notes += " Industry effects need two industries, which this sample does not have."
    return by_column(numbers, "pricing_variants", "Change", columns, notes, VARIANTS.__getitem__)


def sorts(numbers: Numbers, settings: Settings) -> Table:
    f, p, months = (
        cell(numbers, "sorts", "grs", *each) for each in [("f", ".2f"), ("p", ".3f"), ("months", ".0f")]
    )
    joint = (
        "The Gibbons–Ross–Shanken test needs more months with all four groups than groups and factors."
        if f.text == words.UNKNOWN
        else f"Gibbons–Ross–Shanken test that all four alphas are 0: F = {f.text}, p = {p.text}, on the "
        f"{months.text} months that have every group."
    )
    notes = (
        f"Value-weighted portfolios. {returns_note(numbers, settings)} The difference has no risk-free rate "
        f"taken off. {joint}"
    )
    columns = {"stocks": ("Stocks", ",.0f"), **RETURNS}
    return by_column(numbers, "sorts", "CSCI", columns, notes, GROUPS.__getitem__, GROUPS)
