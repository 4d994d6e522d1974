"""The same results under other choices."""

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Table, by_column, by_line
from csci.settings.model import Settings


def sharpes(numbers: Numbers, exhibit: str, settings: Settings) -> dict[str, tuple[str, str]]:
    keys = numbers[exhibit].columns.difference(["spearman", "months"], sort=False)
    return {key: (words.portfolio(key, settings), ".3f") for key in keys}


def robustness(numbers: Numbers, settings: Settings) -> Table:
    columns = {"spearman": ("Rank correlation", ".3f")} | sharpes(numbers, "robustness", settings)
    changes = "; ".join(
        f"{words.sentence_case(name)}: {words.value(each)}"
        for name, each in settings.robustness.scores.items()
    )
    notes = (
        "The pooled Spearman correlation with the baseline score, and each threshold portfolio's Sharpe "
        "ratio. A common γ can change the ranking only through the sector factor. A dash marks a change that "
        f"conflicts with the other settings, or leaves no holdings. {changes}."
    )
    return by_column(numbers, "robustness", "Score", columns, notes, words.sentence_case)


def robustness_filters(numbers: Numbers, settings: Settings) -> Table:
    changes = "; ".join(
        f"{words.sentence_case(name)}: {words.value(each)}"
        for name, each in settings.robustness.filters.items()
    )
    notes = (
        f"Sharpe ratios. Floors apply at formation, in dollars for price and $ millions for size. {changes}."
    )
    return by_column(
        numbers,
        "robustness_filters",
        "Universe",
        sharpes(numbers, "robustness_filters", settings),
        notes,
        words.sentence_case,
    )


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
    lines = {}
    for name, (first, last) in settings.robustness.crises.items():
        lines[f"{name}_drawdown"] = (f"Drawdown, {first} to {last}", ".1%")
        lines[f"{name}_recovery"] = ("Months to recover", ".0f")
    columns = {key: words.portfolio(key, settings) for key in numbers["robustness_crises"].columns}
    notes = (
        "The deepest fall inside each window that the sample covers, and the months from its trough back "
        "to the earlier peak. A dash means no recovery within the sample."
    )
    return by_line(numbers, "robustness_crises", lines, columns, notes)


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
        f"{c.setting}: {', '.join(map(words.value, c.values))}" for c in settings.specifications.grid
    )
    notes = (
        f"All {len(numbers['specifications'])} combinations of {choices}. The slope is from the regression "
        "with size."
    )
    return by_line(numbers, "specification_summary", lines, columns, notes)
