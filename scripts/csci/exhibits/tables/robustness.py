"""The same results under other choices."""

from collections.abc import Mapping
from typing import Any

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Cell, Table, by_column, by_line, cell
from csci.settings.model import Settings


def sharpes(numbers: Numbers, exhibit: str, settings: Settings) -> dict[str, tuple[str, str]]:
    keys = numbers[exhibit].columns.difference(["spearman", "share_one", "months"], sort=False)
    return {key: (words.portfolio(key, settings), ".3f") for key in keys}


def by_variant(
    numbers: Numbers,
    exhibit: str,
    variants: Mapping[str, Mapping[str, Any]],
    columns: Mapping[str, tuple[str, str]],
    notes: str,
) -> Table:
    """A row for each variant, named by what it changes."""
    labels = {"baseline": "None"} | {name: words.changes(each) for name, each in variants.items()}
    table = by_column(numbers, exhibit, "Change", columns, notes, labels.__getitem__)
    if any(len(label) > 40 for label in labels.values()):
        table.text_columns = {0: 0.4}
    return table


def robustness(numbers: Numbers, settings: Settings) -> Table:
    columns = {"spearman": ("Rank correlation", ".3f"), "share_one": ("Scores of 1", ".1%")}
    columns |= sharpes(numbers, "robustness", settings)
    notes = (
        "The pooled Spearman correlation with the baseline score, and each threshold portfolio's Sharpe "
        "ratio. A common γ can change the ranking only through the sector factor."
    )
    if numbers["robustness"][list(columns)].isna().any(axis=None):
        notes += " A dash marks a change that conflicts with the other choices, or leaves no holdings."
    return by_variant(numbers, "robustness", settings.robustness.scores, columns, notes)


def robustness_filters(numbers: Numbers, settings: Settings) -> Table:
    notes = "Sharpe ratios. Floors apply at formation."
    if not words.terms(numbers).priced:
        notes += " The data has no share prices, so it can have no price floor."
    columns = sharpes(numbers, "robustness_filters", settings)
    return by_variant(numbers, "robustness_filters", settings.robustness.filters, columns, notes)


def robustness_periods(numbers: Numbers, settings: Settings) -> Table:
    columns = {"months": ("Months", ".0f")} | sharpes(numbers, "robustness_periods", settings)
    return by_column(
        numbers,
        "robustness_periods",
        "Period",
        columns,
        "Sharpe ratios, gross of costs.",
        lambda p: p.replace("-", "–"),
    )


def robustness_costs(numbers: Numbers, settings: Settings) -> Table:
    notes = "Sharpe ratios, net of a cost on one-way turnover."
    return by_column(
        numbers,
        "robustness_costs",
        "Cost",
        sharpes(numbers, "robustness_costs", settings),
        notes,
        "{} bp".format,
    )


def robustness_crises(numbers: Numbers, settings: Settings) -> Table:
    stored, measures = numbers["robustness_crises"], {}
    for name, (first, last) in settings.robustness.crises.items():
        if f"{name}_drawdown" in stored.index:
            measures[f"{name}_drawdown"] = (f"Drawdown, {first} to {last}", ".1%")
            measures[f"{name}_recovery"] = ("Months to recover", ".0f")
    rows = [
        [
            Cell(words.portfolio(key, settings)),
            *(cell(numbers, "robustness_crises", row, key, style) for row, (_, style) in measures.items()),
        ]
        for key in stored.columns
    ]
    notes = (
        "The deepest fall inside each window that the sample covers, and the months from its trough back "
        "to the earlier peak."
    )
    if stored.isna().any(axis=None):
        notes += " A dash means no recovery within the sample."
    return Table(["", *(heading for heading, _ in measures.values())], rows, notes)


def specifications(numbers: Numbers, settings: Settings) -> Table:
    def label(key: str) -> str:
        names = {
            "premium": "CSCI slope, % a month",
            "premium_t": "Its t-statistic",
            "tightening": "Tightest less loosest",
        }
        return names.get(key) or f"Sharpe, {words.portfolio(key, settings)}"

    columns = {"baseline": "Baseline", "min": "Lowest", "median": "Median", "max": "Highest"}
    lines = {
        key: (label(key), ".2%" if key == "premium" else ".3f")
        for key in numbers["specification_summary"].index[:-1]
    }
    choices = "; ".join(
        f"{words.lower_first(words.setting(each.setting))} "
        f"({' / '.join(words.choice(each.setting, value) for value in each.values)})"
        for each in settings.specifications.grid
    )
    notes = (
        f"All {len(numbers['specifications'])} combinations of {choices}. Those with the same results count "
        "once. The slope is from the regression with size."
    )
    return by_line(numbers, "specification_summary", lines, columns, notes)
