"""Our numbers against the paper's, and the audit of the paper's."""

import math

from csci.common.numbers import Numbers
from csci.exhibits import replication_words as names
from csci.exhibits import words
from csci.exhibits.table import Cell, Table, by_column, cell, text
from csci.replication.cases import CASES, FITS, MAIN_CASES, SWITCHES, directions
from csci.replication.contradictions import CONTRADICTIONS
from csci.replication.findings import FINDINGS
from csci.settings.model import Settings

NOT_SCORED = "Only a reproduction, on CRSP over the paper's months, gets a verdict on these figures."


def can_judge(numbers: Numbers) -> bool:
    """Whether this is a reproduction."""
    return numbers.value("standing", "sample", "can_judge") == 1


def has_standing(numbers: Numbers) -> bool:
    """Whether the findings' outcomes are evidence: it is a reproduction, or another sample."""
    return can_judge(numbers) or numbers.value("standing", "sample", "another_sample") == 1


def yes_or_no(value: float) -> Cell:
    return Cell(words.UNKNOWN if math.isnan(value) else "yes" if value else "no")


def which_months(numbers: Numbers) -> str:
    return " Ours are for the paper's months alone." if "paper_months" in numbers.exhibits else ""


def findings(numbers: Numbers, settings: Settings) -> Table:
    rows, compares, judged = [], words.compares(numbers), has_standing(numbers)
    for position, (finding, claim) in enumerate(FINDINGS.items(), 1):
        status = names.status(numbers["findings"].loc[finding], judged)
        rows.append(text(f"{position}. {claim}: {status.lower()}" if judged else f"{position}. {claim}"))
        for name in names.tests_of(numbers, finding):
            criterion, row = names.criterion(numbers, name), numbers["criteria"].loc[name]
            style = names.style(criterion, row["low"], row["high"])
            rows.append(
                [
                    *text(criterion.text, names.bound(criterion)),
                    *([cell(numbers, "criteria", name, "published", criterion.style)] if compares else []),
                    cell(numbers, "criteria", name, "ours", style),
                    *text(names.interval(row["low"], row["high"], style), names.status(row, judged)),
                ]
            )
    notes = (
        "The bounds are our reading of the abstract, and we set them with an open US market in view. An "
        "interval wholly within its bound supports a test, and one wholly outside contradicts it. A finding "
        "is supported if all its tests are, and holds in part if some are supported and others "
        "contradicted. Intervals are 95%, and 90% for the one-sided tests of the placebo and the premium. "
        "None rests on random draws: the first finding's are a jackknife's over groups of firms, and the "
        "Sharpe ratio's has a kernel standard error, so it differs a little from the bootstrap's. "
        "Misclassification is that of the worst-fitted standard of each kind. The spread is the 90th less "
        "the 10th percentile, in the median standard."
    )
    if numbers.value("survivorship", "sample", "survivors") == 1:
        notes += " The sample lacks firms that failed or merged, so the premium is inconclusive."
    if can_judge(numbers):
        notes += which_months(numbers)
    elif not judged:
        notes += " This sample cannot stand for a market, so nothing is judged."
    header = ["Test", "Bound", *(["Published"] if compares else []), "Ours", "Interval", "Outcome"]
    return Table(header, rows, notes, {0: 0.3}, compares=compares)


def scorecard_totals(numbers: Numbers, settings: Settings) -> Table:
    columns = {"published": ("Published", ".0f"), "computed": ("Computed here", ".0f")}
    columns |= {"within": ("Within tolerance", ".0f")} if can_judge(numbers) else {}
    columns |= {"chance": ("By chance", ".0f"), "chance_most": ("At most", ".0f")}
    notes = (
        "Counts of figures. The last two columns give the mean and the highest count within tolerance on "
        "simulated markets that have nothing to do with the paper's."
        + which_months(numbers)
        + ("" if can_judge(numbers) else f" {NOT_SCORED}")
    )
    return by_column(numbers, "scorecard_totals", "Exhibit", columns, notes, names.EXHIBITS.__getitem__)


def scorecard(numbers: Numbers, settings: Settings) -> Table:
    rows, last, judged = [], "", can_judge(numbers)
    for key, figure in numbers["scorecard"].iterrows():
        exhibit, row, column = key.split("/")
        if exhibit != last:
            rows.append(text(names.EXHIBITS[last := exhibit]))
        size = abs(figure["published"])
        style = ",.0f" if size >= 40 and size % 1 == 0 else ".4f" if figure["tolerance"] < 0.01 else ".3f"
        values = [
            words.number(figure[name], style) for name in ("published", "ours", "difference", "tolerance")
        ]
        labels = names.term(row), names.term(column)
        rows.append([*text(*labels, *values), *([yes_or_no(figure["within"])] if judged else [])])
    header = ["Figure", "", "Published", "Ours", "Difference", "Tolerance", *(["Within"] if judged else [])]
    notes = (
        "Tolerances are set by kind of figure, at no more than half of the effect that the paper reads from "
        "that kind." + which_months(numbers) + ("" if judged else f" {NOT_SCORED}")
    )
    return Table(header, rows, notes, {0: None, 1: None}, long=True, compares=True)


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
    columns = {"computed": ("Figures", ".0f"), "closer": ("Closer", ".0f"), "further": ("Further", ".0f")}
    if can_judge(numbers):
        columns |= {"within": ("Within tolerance", ".0f"), "distance": ("Mean gap", ".2f")}

    def label(case: str) -> str:
        on = [names.SHORT_CASES[switch].lower() for switch in CASES[case]]
        nearest = can_judge(numbers) and numbers.value("audit", case, "nearest") == 1
        return names.SHORT_CASES.get(case, ", ".join(on).capitalize()) + (" (nearest)" if nearest else "")

    meanings = "; ".join(f"{names.SHORT_CASES[switch]}: {names.case(switch)}" for switch in SWITCHES)
    notes = (
        "How many figures each case computes, and how many it moves by more than their tolerance, closer to "
        f"the published ones or further. {meanings}. The floor is {settings.audit.floor:g}. "
    )
    if can_judge(numbers):
        notes += "The gap is in tolerances, capped at 5. "
        notes += f"A case is nearest only with {FITS:.0%} of figures within. "
    notes += f"Each cause is a hypothesis: the authors' code is not public.{which_months(numbers)}"
    return by_column(numbers, "audit", "Switches on", columns, notes, label)


def moving(numbers: Numbers, way: int, case: str = "all") -> list[str]:
    """The watched figures that a case moves closer to the paper's (1), further (−1) or not at all (0)."""
    ways = directions(numbers["audit_figures"], numbers["scorecard"])[case]
    return [key for key in names.WATCHED if ways[key] == way]


def audit_figures(numbers: Numbers, settings: Settings) -> Table:
    rows = []
    for way, heading in {
        1: "Closer with all four",
        -1: "Further with all four",
        0: "Neither, or unknown",
    }.items():
        if keys := moving(numbers, way):
            rows.append(text(heading))
        for key in keys:
            label, style = names.WATCHED[key]
            ours = [cell(numbers, "audit_figures", key, case, style) for case in MAIN_CASES]
            rows.append([Cell(label), cell(numbers, "scorecard", key, "published", style), *ours])
    notes = (
        f"Returns are annual. {words.terms(numbers).model_note} The stored numbers hold every published "
        f"figure in all {len(CASES)} cases.{which_months(numbers)}"
    )
    return Table(["", "Published", *names.SHORT_CASES.values()], rows, notes, compares=True)


def checks(numbers: Numbers, settings: Settings) -> Table:
    cases, rows = list(SWITCHES[:2]) if "audit_checks" in numbers.exhibits else [], []
    for name, check in numbers["checks"].iterrows():
        label, style = names.CHECKS[name]
        allowed = names.interval(check["low"], check["high"], style).replace("0e+00", "0")
        rows.append(
            [
                *text(label, allowed, words.number(check["value"], style).replace("0e+00", "0")),
                yes_or_no(check["passed"]),
                *(cell(numbers, "audit_checks", name, case, style) for case in cases),
            ]
        )
    passed = numbers["checks"]["passed"]
    switched = f"The last two columns show the checks with {names.case('+'.join(SWITCHES[:2]))}, each alone."
    notes = words.joined(
        "A dash marks a check that the sample does not allow." if passed.isna().any() else "",
        switched if cases else "",
        "Part of a market need not track the market factor."
        if passed.filter(like="market").eq(0).any()
        else "",
    )
    header = ["Check", "Passes from", "This sample", "Passed", *(names.SHORT_CASES[case] for case in cases)]
    return Table(header, rows, notes, {0: 0.38})


def funnel(numbers: Numbers, settings: Settings) -> Table:
    rows, last = [], ""
    for key in numbers["funnel"].index:
        stage, _, reason = key.partition(": ")
        if stage != last:
            rows.append(text((last := stage).capitalize()))
        rows.append(
            [
                Cell(names.FILTERS.get(reason) or names.capital(reason)),
                *(cell(numbers, "funnel", key, column, ",.0f") for column in ("rows", "dropped", "left")),
            ]
        )
    notes = (
        "Filters are in the order in which they run. The panel starts from the eligible stocks, and "
        "portfolios from the panel."
    )
    return Table(["Dropped because", "Rows", "Dropped", "Left"], rows, notes, {0: 0.58}, long=True)
