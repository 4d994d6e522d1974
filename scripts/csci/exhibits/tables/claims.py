"""The paper's side claims, and the months after its sample."""

import numpy as np

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Cell, Table, by_column, cell, text
from csci.exhibits.tables.replication import has_standing
from csci.extensions.claims.in_text import CONTRADICTED, INCONCLUSIVE, LEAST_FIRMS, SUPPORTED, TIES
from csci.settings.model import Settings

OUTCOMES = {SUPPORTED: "supported", INCONCLUSIVE: "inconclusive", CONTRADICTED: "contradicted"}
# By exhibit and row: the claim; and for one about means, what they are and their style.
CLAIMS = {
    "claims_newcomers": {
        "log_me": ("Newly admitted firms are smaller", "Log market value", ".2f"),
        "profitability": (
            "Newly admitted firms are less profitable",
            "Operating profit over book equity",
            ".2f",
        ),
        "log_bm": ("Newly admitted firms lean to value", "Log book-to-market", ".2f"),
    },
    "claims_turnover": {
        "turnover": ("Turnover rises from the loosest threshold to the tightest", "In whole years", ".0%")
    },
    "claims_drawdown": {
        "drawdown": ("Thresholds fall less than the benchmark, over the whole sample", "Deepest fall", ".1%")
    },
    "claims_crises": {
        "drawdown_benchmark": ("In crises, thresholds fall less than the benchmark", "", ""),
        "recovery_benchmark": ("In crises, thresholds recover faster than the benchmark", "", ""),
        "drawdown_standards": ("In crises, thresholds fall less than each standard", "", ""),
        "recovery_standards": ("In crises, thresholds recover faster than each standard", "", ""),
        "recovery_market": ("Screened portfolios recover from 2008 faster than the market", "", ""),
    },
    "claims_tilt": {
        "volatility": ("With a proportional tilt, risk moves one way as thresholds tighten", "", "")
    },
}
UNTESTED = {
    "claims_newcomers": f"Fewer than {LEAST_FIRMS} firms in a group have the figure.",
    "claims_crises": "The sample has no such crisis, or no two portfolios to compare in it.",
}
FINDINGS = {
    "zero_share": ("Scores of 0", ".1%"),
    "return_gap": ("Tightest less loosest threshold, annual return", ".1%"),
    "sharpe_gap": ("Tightest less loosest threshold, Sharpe ratio", ".2f"),
    "premium_with_size": ("Monthly slope on the CSCI, with size", ".2%"),
    "premium_controls": ("Monthly slope on the CSCI, with controls", ".2%"),
}


def outcome(numbers: Numbers, exhibit: str, row: str) -> str:
    code = numbers.value(exhibit, row, "outcome")
    if np.isnan(code):
        return "not tested"
    return OUTCOMES[int(code)] if has_standing(numbers) else "not judged"


def outcomes(numbers: Numbers) -> dict[str, str]:
    """Of each claim, by its words."""
    return {
        line[0]: outcome(numbers, name, row) for name, rows in CLAIMS.items() for row, line in rows.items()
    }


def evidence(numbers: Numbers, exhibit: str, row: str) -> str:
    """What a claim's outcome rests on, or why it has none."""
    _, measure, style = CLAIMS[exhibit][row]
    if np.isnan(numbers.value(exhibit, row, "outcome")):
        return numbers.notes.gaps.get(exhibit) or UNTESTED.get(exhibit, "")

    def shown(column: str, style: str = style) -> str:
        return cell(numbers, exhibit, row, column, style).text

    if not measure:
        agree, against, cases = (numbers.value(exhibit, row, column) for column in ("for", "against", "n"))
        return f"Comparisons: {agree:.0f} for, {against:.0f} against and {cases - agree - against:.0f} tied."
    gap = f"the difference lies between {shown('low')} and {shown('high')}"
    if np.isnan(numbers.value(exhibit, row, "low")):
        gap = "the difference never varies"
    return f"{measure}: {shown('subject')} against {shown('reference')}; {gap}."


def claims(numbers: Numbers, settings: Settings) -> Table:
    rows = [
        text(claim, evidence(numbers, exhibit, row), outcome(numbers, exhibit, row).capitalize())
        for exhibit, lines in CLAIMS.items()
        for row, (claim, _, _) in lines.items()
        if exhibit in numbers.exhibits or row == next(iter(lines))  # A reason is given once.
    ]
    notes = (
        "Differences have 95% intervals: Welch's against the continuing firms, Student's over whole years "
        "for turnover, and a jackknife's, over years, for the thresholds' mean deepest fall. The new firms "
        "are chosen for holding much cash or receivables for their market value, which itself raises "
        "book-to-market. The paper makes the counted claims of every case, so one case against contradicts "
        "them, and support needs most cases for. Gaps of "
        f"{words.percent(TIES['drawdown'])} or less in a fall, or {words.percent(TIES['volatility'])} in "
        "volatility, are ties. Counts describe these episodes, and are no test of the next."
    )
    if not has_standing(numbers):
        notes += " The sample has no verdict, so the evidence stands alone."
    if len(rows) < sum(map(len, CLAIMS.values())):
        notes += " Untested claims of one kind share a line."
    return Table(["Claim", "Evidence", "Outcome"], rows, notes, {0: 0.38, 1: 0.42, 2: None})


def after_paper(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "months": ("Months", ".0f"),
        "excess_return": ("Excess return", ".1%"),
        "volatility": ("Volatility", ".1%"),
        "sharpe": ("Sharpe", ".2f"),
        "active_return": ("Over the market", ".1%"),
        "low": ("Lower bound", ".1%"),
        "high": ("Upper bound", ".1%"),
    }
    notes = (
        "Annual figures from the returns of January 2025 onwards, gross of costs, with Student's 95% "
        "interval for the return over the market's."
    )
    return by_column(numbers, "after_paper", "", columns, notes, lambda key: words.portfolio(key, settings))


def after_paper_findings(numbers: Numbers, settings: Settings) -> Table:
    def line(row: str) -> list[Cell]:
        standard = row.removeprefix("misclassified_")
        label, style = FINDINGS.get(row) or (f"Misclassified, {words.portfolio(standard, settings)}", ".1%")
        columns = ("before", "after", "low", "high")
        return [Cell(label), *(cell(numbers, "after_paper_findings", row, each, style) for each in columns)]

    notes = (
        "Each standard's threshold is fitted on the months to 2024, and then kept. The 95% intervals are for "
        "the later months alone: Student's, and for the Sharpe ratio a bootstrap's, which needs two years."
    )
    rows = [line(row) for row in numbers["after_paper_findings"].index]
    return Table(["", "To 2024", "After 2024", "Lower bound", "Upper bound"], rows, notes)
