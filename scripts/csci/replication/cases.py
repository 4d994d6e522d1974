"""The audit's sixteen cases, and how far each moves our figures towards the published ones or away."""

from itertools import combinations

import pandas as pd

from csci.replication.scorecard import exhibit_of, within
from csci.settings.switches import switches

SWITCHES = tuple(switches())
# Each case's switches, fewest first. Those with two or three are named like `same_month+floor`.
CASES = {
    {(): "none", SWITCHES: "all"}.get(on, "+".join(on)): on
    for count in range(len(SWITCHES) + 1)
    for on in combinations(SWITCHES, count)
}
MAIN_CASES = ["none", *SWITCHES, "all"]
FITS = 0.5  # A case fits if at least this share of the published figures is within tolerance.


def moved(cases: pd.DataFrame, card: pd.DataFrame) -> pd.DataFrame:
    """Which figures each case moves by more than their tolerance."""
    return cases.sub(cases["none"], axis=0).abs().gt(card["tolerance"], axis=0)


def directions(cases: pd.DataFrame, card: pd.DataFrame) -> pd.DataFrame:
    """1 where a case moves a figure towards the published one, −1 where away from it, and otherwise 0."""
    gaps = cases.sub(card["published"], axis=0).abs()
    return moved(cases, card) * (gaps.lt(gaps["none"], axis=0) * 1 - gaps.gt(gaps["none"], axis=0))


def audit_summary(cases: pd.DataFrame, card: pd.DataFrame) -> pd.DataFrame:
    """For each case, how many figures move, which way, and how far the whole set is from the published one.

    `distance` is the mean of each figure's gap in tolerances, capped at 5, which is also that of a figure
    that the case cannot compute. The case with the least, and the fewest switches on a tie, is `nearest`
    only if it fits: one of sixteen is always the least far, however far that is.
    """
    gaps, way = cases.sub(card["published"], axis=0).abs(), directions(cases, card)
    scaled = gaps.div(card["tolerance"].clip(lower=1e-9), axis=0).clip(upper=5).fillna(5)
    summary = pd.DataFrame(
        {
            "computed": cases.count(),
            "moved": moved(cases, card).sum(),
            "closer": (way > 0).sum(),
            "further": (way < 0).sum(),
            "within": cases.apply(within, card=card).sum(),
            "distance": scaled.mean(),
        }
    )
    least_far = summary.index == summary["distance"].round(9).idxmin()
    return summary.assign(nearest=least_far & (summary["within"] >= FITS * len(card)))


def moved_by_exhibit(cases: pd.DataFrame, card: pd.DataFrame) -> pd.DataFrame:
    counts = moved(cases, card).groupby(exhibit_of(card), sort=False).sum()
    return counts.loc[:, cases.notna().any()].reindex(columns=MAIN_CASES[1:])
