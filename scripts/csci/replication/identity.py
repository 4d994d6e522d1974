"""Is this sample CRSP? Only CRSP itself, over the paper's period, can confirm or contradict the paper.

Other data can come in CRSP's layout, so the source's name is not enough.
"""

import pandas as pd

from csci.common.numbers import by_row
from csci.replication.checks import LIMITS
from csci.settings.model import Settings

PAPER_PERIOD = ("1999-01", "2024-12")
FEWEST_STOCKS = 3000  # CRSP has more eligible stocks than this in every month of that period.
# CRSP's permnos for Microsoft and Apple, in months in which each was the largest US company.
LANDMARKS = {"1999-12": 10107, "2020-12": 14593}


def standing(returns: pd.DataFrame, scored: pd.Series, settings: Settings) -> pd.DataFrame:
    """`scored` is each month's share of market value that has a score."""
    stocks = returns.groupby("month").size().reindex(pd.date_range(*PAPER_PERIOD, freq="MS"), fill_value=0)
    largest = {month: returns[returns["month"] == month].nlargest(5, "cap")["permno"] for month in LANDMARKS}
    tests = {
        "crsp_source": settings.source in ("files", "wrds"),
        "paper_period": (settings.start, settings.end) == PAPER_PERIOD,
        "crsp_size": stocks.min() >= FEWEST_STOCKS,
        "crsp_firms": all(permno in set(largest[month]) for month, permno in LANDMARKS.items()),
        # Accounts for a few firms or years are not enough, unless the audit's switch is what lost them.
        "whole_market": settings.link.drop_open_ended or (scored >= LIMITS["scored_value"][0]).mean() >= 0.95,
    }
    return by_row({"sample": {**tests, "can_judge": all(tests.values())}})
