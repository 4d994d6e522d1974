"""Hold a run's numbers against the paper: its findings, its figures and the audit."""

import pandas as pd

from csci.common.numbers import Numbers
from csci.common.terms import Terms
from csci.replication import paper_months
from csci.replication.cases import audit_summary, moved_by_exhibit
from csci.replication.checks import with_estimators
from csci.replication.contradictions import contradictions
from csci.replication.evidence import gather
from csci.replication.findings import criteria, findings
from csci.replication.scorecard import lookup, scorecard, totals
from csci.settings.model import Settings


def assess_findings(
    rows: pd.DataFrame, factors: pd.DataFrame, paper: Numbers, settings: Settings, numbers: Numbers
) -> None:
    """`rows` are the scores with the controls. A reproduction is judged on the paper's months alone."""
    if numbers.value("standing", "sample", "can_judge") == 1 and paper_months.runs_past_them(settings):
        rows, settings = paper_months.cut(rows), paper_months.as_in_paper(settings)
    numbers.add("checks", with_estimators, numbers)
    numbers.add("criteria", criteria, gather(rows, factors, numbers, settings), numbers, paper)
    numbers.add("findings", findings, numbers["criteria"])


def assess_figures(numbers: Numbers, figures: pd.DataFrame) -> None:
    """Add the comparisons with the published `figures`, on the paper's months if the sample is longer."""
    if not Terms.of(numbers.notes).us:
        compared = ["scorecard", "scorecard_totals", "contradictions", "audit", "audit_figures"]
        numbers.notes.gaps |= dict.fromkeys(compared, "This market is not the paper's.")
        return
    longer = "paper_months" in numbers.exhibits
    ours = numbers["paper_months"]["ours"] if longer else lookup(numbers, figures)
    numbers.add("scorecard", scorecard, ours, figures)
    card = numbers["scorecard"]
    numbers.add("scorecard_totals", totals, card)
    numbers.add("contradictions", contradictions, Numbers.from_long(figures))

    cases = numbers["audit_figures"].reindex(card.index)
    numbers.add("audit", audit_summary, cases, card)
    numbers.add("audit_exhibits", moved_by_exhibit, cases, card)
