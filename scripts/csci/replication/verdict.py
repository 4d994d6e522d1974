"""Put the scorecard, the findings and the audit together."""

import numpy as np
import pandas as pd

from csci.common.numbers import Numbers
from csci.replication.contradictions import contradictions
from csci.replication.findings import criteria, findings
from csci.replication.scorecard import exhibit_of, scorecard, totals, within
from csci.settings.switches import switches

CASES = ["none", *switches(), "all"]


def assess(numbers: Numbers, figures: pd.DataFrame) -> None:
    """Add the comparisons with the published `figures` to the analyses' numbers."""
    paper = Numbers.from_long(figures)
    numbers.add("scorecard", scorecard, numbers, figures)
    numbers.add("scorecard_totals", totals, numbers["scorecard"])
    numbers.add("criteria", criteria, numbers, paper)
    numbers.add("findings", findings, numbers["criteria"])
    numbers.add("contradictions", contradictions, paper)

    card = numbers["scorecard"]
    cases = numbers["audit_figures"].assign(none=lambda table: table.get("none", card["ours"]))[CASES]
    numbers.add("audit_figures", cases.copy)
    numbers.add("audit", audit_summary, cases, card)
    numbers.add("audit_exhibits", moved_by_exhibit, cases, card)


def moved(cases: pd.DataFrame, card: pd.DataFrame) -> pd.DataFrame:
    """Which figures each case moves by more than their tolerance."""
    return cases.sub(cases["none"], axis=0).abs().gt(card["tolerance"], axis=0)


def audit_summary(cases: pd.DataFrame, card: pd.DataFrame) -> pd.DataFrame:
    """For each case, how many figures move, which way, and how far the whole set is from the published one.

    `distance` is the mean of each figure's gap in tolerances, capped at 5, which is also that of a figure
    that the case cannot compute. The `nearest` case has the least, and the fewest switches on a tie.
    """
    gaps, shifted = cases.sub(card["published"], axis=0).abs(), moved(cases, card)
    scaled = gaps.div(card["tolerance"].clip(lower=1e-9), axis=0).clip(upper=5).fillna(5)
    summary = pd.DataFrame(
        {
            "computed": cases.count(),
            "moved": shifted.sum(),
            "closer": (shifted & gaps.lt(gaps["none"], axis=0)).sum(),
            "further": (shifted & gaps.gt(gaps["none"], axis=0)).sum(),
            "within": cases.apply(within, card=card).sum(),
            "distance": scaled.mean(),
        }
    )
    return summary.assign(nearest=np.arange(len(summary)) == summary["distance"].round(9).argmin())


def moved_by_exhibit(cases: pd.DataFrame, card: pd.DataFrame) -> pd.DataFrame:
    counts = moved(cases, card).groupby(exhibit_of(card), sort=False).sum()
    return counts.loc[:, cases.notna().any()].reindex(columns=CASES[1:])
