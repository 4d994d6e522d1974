"""Our numbers against the paper's, and the audit of the paper's."""

import math

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Cell, Table, by_column, cell, text
from csci.replication.contradictions import CONTRADICTIONS
from csci.replication.findings import CRITERIA, FINDINGS, Criterion
from csci.settings.model import Settings

NO_VERDICT = "This is not CRSP over the paper's period, so it can neither confirm nor contradict the paper."


def can_judge(numbers: Numbers) -> bool:
    return numbers.value("standing", "sample", "can_judge") == 1


def yes_or_no(value: float) -> Cell:
    return Cell(words.UNKNOWN if math.isnan(value) else "yes" if value else "no")


def bounds(criterion: Criterion) -> str:
    low, high = words.number(criterion.low, "g"), words.number(criterion.high, "g")
    return f"≥ {low}" if math.isinf(criterion.high) else f"{low} to {high}"


def findings(numbers: Numbers, settings: Settings) -> Table:
    rows = []
    for position, finding in enumerate(FINDINGS, 1):
        rows.append(text(f"Finding {position}: {finding}"))
        for name, criterion in CRITERIA.items():
            if criterion.finding == finding:
                values = [cell(numbers, "criteria", name, column, ".2f") for column in ("published", "ours")]
                rows.append(
                    [
                        *text(criterion.text, bounds(criterion)),
                        *values,
                        yes_or_no(numbers.value("criteria", name, "met")),
                    ]
                )
    notes = (
        "The criteria are our reading of the abstract, and a finding holds when all of its own are met. A "
        "dash marks a figure that the paper or the sample does not give. "
        f"{'' if can_judge(numbers) else NO_VERDICT}"
    )
    return Table(["Criterion", "Required", "Published", "Ours", "Met in this sample"], rows, notes)


def scorecard_totals(numbers: Numbers, settings: Settings) -> Table:
    columns = {"published": ("Published", ".0f"), "computed": ("Computed here", ".0f")}
    columns |= {"within": ("Within tolerance", ".0f")} if can_judge(numbers) else {}
    notes = (
        "Counts of figures. "
        f"{'The scorecard gives each with its tolerance.' if can_judge(numbers) else NO_VERDICT}"
    )
    return by_column(numbers, "scorecard_totals", "Exhibit", columns, notes, words.sentence_case)


def scorecard(numbers: Numbers, settings: Settings) -> Table:
    rows, last, judged = [], "", can_judge(numbers)
    for key, figure in numbers["scorecard"].iterrows():
        exhibit, row, column = key.split("/")
        if exhibit != last:
            rows.append(text(words.sentence_case(last := exhibit)))
        size = abs(figure["published"])
        style = ",.0f" if size >= 40 and size % 1 == 0 else ".4f" if figure["tolerance"] < 0.01 else ".3f"
        values = [
            words.number(figure[name], style) for name in ("published", "ours", "difference", "tolerance")
        ]
        rows.append([*text(row, column, *values), *[yes_or_no(figure["within"])] * judged])
    header = ["Row", "Column", "Published", "Ours", "Difference", "Tolerance", *["Within"] * judged]
    notes = (
        "Rows and columns have their keys in the stored numbers. Tolerances are set by kind of figure, to "
        f"allow for revised data and open choices. {'' if judged else NO_VERDICT}"
    )
    return Table(header, rows, notes, {0: None, 1: None}, long=True)


def contradictions(numbers: Numbers, settings: Settings) -> Table:
    rows = []
    for name, pair in CONTRADICTIONS.items():
        first, second = (
            cell(numbers, "contradictions", name, side, pair.style) for side in ("first", "second")
        )
        rows.append([Cell(pair.first), first, Cell(pair.second), second])
    notes = (
        "Computed from the paper's own figures alone, so this table is the same on any data and needs no "
        "licence to verify."
    )
    return Table(["The paper gives", "", "But also", ""], rows, notes, {0: 0.38, 2: 0.38})


def audit(numbers: Numbers, settings: Settings) -> Table:
    cases = list(numbers["audit"].index)
    lines = {"computed": ("Figures computed", ".0f"), "moved": ("Figures moved", ".0f")}
    lines |= {"closer": ("towards the published", ".0f"), "further": ("away from it", ".0f")}
    if can_judge(numbers):
        lines |= {
            "within": ("Figures within tolerance", ".0f"),
            "distance": ("Mean gap, in tolerances", ".2f"),
        }
    rows = [
        [Cell(label), *(cell(numbers, "audit", case, key, style) for case in cases)]
        for key, (label, style) in lines.items()
    ]
    rows.append(text("Figures moved, by exhibit"))
    for exhibit in numbers["audit_exhibits"].index:
        rows.append(
            [
                Cell(words.sentence_case(exhibit)),
                *(cell(numbers, "audit_exhibits", exhibit, case, ".0f") for case in cases),
            ]
        )
    switches = "; ".join(f"{words.SHORT_CASES[case]}: {words.CASES[case].lower()}" for case in cases[1:-1])
    notes = (
        f"A figure moves when it changes by more than its tolerance. {switches}. The floor is "
        f"{settings.audit.floor:g}. A switch that leaves no firm in the sample computes nothing. Each cause "
        "is a hypothesis: the authors' code is not public."
    )
    return Table(["", *(words.SHORT_CASES[case] for case in cases)], rows, notes)


def audit_figures(numbers: Numbers, settings: Settings) -> Table:
    cases = list(numbers["audit"].index)
    rows = [
        [
            Cell(label),
            cell(numbers, "scorecard", key, "published", style),
            *(cell(numbers, "audit_figures", key, case, style) for case in cases),
        ]
        for key, (label, style) in words.DOUBTFUL.items()
    ]
    notes = "Returns are annual. The stored numbers hold every published figure under every switch."
    return Table(["", "Published", *(words.SHORT_CASES[case] for case in cases)], rows, notes)


def checks(numbers: Numbers, settings: Settings) -> Table:
    cases, rows = list(numbers["audit"].index[1:]), []
    for name, check in numbers["checks"].iterrows():
        style = words.check_style(name)
        allowed = f"{words.number(check['low'], style)} to {words.number(check['high'], style)}"
        switched = [cell(numbers, "audit_checks", name, case, style) for case in cases[:2]]
        rows.append(
            [
                *text(words.CHECKS[name], allowed, words.number(check["value"], style)),
                yes_or_no(check["passed"]),
                *switched,
            ]
        )
    notes = (
        "The last two columns show what the checks give with those switches on. A sample that is only part "
        "of the market can fail the first two with no fault in the code."
    )
    return Table(
        ["Check", "Passes from", "This run", "Passed", *(words.SHORT_CASES[case] for case in cases[:2])],
        rows,
        notes,
    )


def funnel(numbers: Numbers, settings: Settings) -> Table:
    rows, last = [], ""
    for key in numbers["funnel"].index:
        stage, _, reason = key.partition(": ")
        if stage != last:
            rows.append(text((last := stage).capitalize()))
        rows.append(
            [
                Cell(reason),
                *(cell(numbers, "funnel", key, column, ",.0f") for column in ("rows", "dropped", "left")),
            ]
        )
    notes = (
        "Filters are in the order in which they run. The panel starts from the eligible stocks, and "
        "portfolios from the panel."
    )
    return Table(["Dropped because", "Rows", "Dropped", "Left"], rows, notes, {0: 0.58}, long=True)
