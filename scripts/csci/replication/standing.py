"""What a sample can say of the paper: it is a reproduction, another sample, or gives no verdict.

Any data can come in CRSP's layout, so the source's name is not enough. Only firms with a score count.
"""

import pandas as pd

from csci.common.numbers import Numbers, by_row
from csci.replication import paper_months
from csci.replication.checks import LIMITS, MARKET_CHECKS, RATIO_CHECKS, run_checks
from csci.replication.survivorship import survivorship
from csci.settings.model import Settings
from csci.settings.switches import is_simulated

CRSP_FIRMS = 2500  # in every month: CRSP has over 3,000 eligible stocks throughout, and most have accounts
BROAD_FIRMS = 500  # in the median month
# CRSP's permnos for Microsoft and Apple, in months in which each was the largest US company.
LANDMARKS = {"1999-12": 10107, "2020-12": 14593}


def examine(
    scores: pd.DataFrame,
    returns: pd.DataFrame,
    links: pd.DataFrame,
    factors: pd.DataFrame,
    settings: Settings,
    numbers: Numbers,
) -> None:
    """The checks, survivorship and the standing. Months outside the paper's cannot spoil a reproduction."""
    run_checks(scores, returns, links, factors, settings, numbers)
    numbers.add("survivorship", survivorship, scores, returns, numbers.notes)
    in_paper = Numbers(numbers.notes)
    if paper_months.runs_past_them(settings) and len(inside := paper_months.cut(scores)):
        run_checks(inside, returns, links, factors, paper_months.as_in_paper(settings), in_paper)
    paper_checks = in_paper.exhibits.get("checks", numbers["checks"])
    scored_value = numbers["coverage"]["scored_value"]
    simulated = is_simulated(numbers.notes.settings | {"source": settings.source})
    numbers.add(
        "standing", standing, scores, numbers["checks"], paper_checks, scored_value, settings, simulated
    )


def standing(
    scores: pd.DataFrame,
    checks: pd.DataFrame,
    paper_checks: pd.DataFrame,
    scored_value: pd.Series,
    settings: Settings,
    simulated: bool,
) -> pd.DataFrame:
    """`can_judge` marks a reproduction. `paper_checks` are the `checks` of the paper's months alone.

    `scored_value` is each month's share of market value that has a score.
    """
    firms = scores["month"].value_counts()
    fewest = firms.reindex(pd.date_range(*paper_months.PAPER_PERIOD, freq="MS"), fill_value=0).min()
    largest = {month: scores[scores["month"] == month].nlargest(5, "me")["permno"] for month in LANDMARKS}
    reproduction = {
        "crsp_source": settings.source in ("files", "wrds"),
        "paper_period": paper_months.covers_them(settings),
        "crsp_firms": all(permno in set(largest[month]) for month, permno in LANDMARKS.items()),
        "crsp_size": fewest >= CRSP_FIRMS,
        "checks_passed": (paper_checks["passed"].drop(RATIO_CHECKS, errors="ignore") == 1).all(),
    }
    another = {
        "not_simulated": not simulated,
        "broad": firms.median() >= BROAD_FIRMS,
        "whole_market": (scored_value >= LIMITS["scored_value"][0]).mean() >= 0.95,
        "tracks_market": (checks["passed"].reindex(MARKET_CHECKS) == 1).all(),
    }
    can_judge = all(reproduction.values())
    verdict = {"can_judge": can_judge, "another_sample": not can_judge and all(another.values())}
    counts = {"median_firms": firms.median(), "fewest_firms": fewest}
    return by_row({"sample": reproduction | another | verdict | counts})
