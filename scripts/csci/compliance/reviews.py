"""Verdicts that remember: review calendars and buffers. The paper's standards have neither."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.settings.model import Standard


def held_verdicts(
    rows: pd.DataFrame, standard: Standard, enters: np.ndarray, meets: np.ndarray, stays: np.ndarray
) -> pd.DataFrame:
    """Each row's verdict as of its company's last review. Rows are in order of month.

    A row `meets` the rule's own limits, `enters` by those for a newcomer and `stays` by those for a member.
    Beside `pass` stand the month in which it was `reviewed`, and what a review in the row's own month goes
    by: whether the company was a `member`, and whether its time in the buffer has `lapsed`.
    """
    company = rows["permco"]

    def latest(values: pd.Series) -> pd.Series:
        return values.groupby(company).ffill()

    def at_last_review(values: pd.Series) -> pd.Series:
        return latest(values.astype("float64").where(due)).groupby(company).shift()

    # A company that is new, or had no figures on the day, is reviewed in its first month after.
    due = ~rows[["permco"]].assign(review=last_review(rows["month"], standard)).duplicated()
    within, lapsed = pd.Series(meets, rows.index), pd.Series(False, rows.index)
    if standard.buffer_reviews:
        same_side = within == at_last_review(within)
        spell = (due & ~same_side).groupby(company).cumsum()
        reviews_so_far = due.groupby([company, spell]).cumsum()
        lapsed = same_side & (at_last_review(reviews_so_far) >= standard.buffer_reviews)

    # Inside the buffer the last verdict stands. A company that has none must enter.
    settled = within.astype("float64").where(due & (enters | ~stays | lapsed))
    verdict = latest(settled) == 1
    return pd.DataFrame(
        {
            "pass": verdict,
            "reviewed": latest(rows["month"].where(due)),
            "member": verdict.groupby(company).shift(fill_value=False),
            "lapsed": lapsed,
        }
    )


def last_review(month: pd.Series, standard: Standard) -> np.ndarray:
    """The number of the last month, up to each one, in which the standard reviews its firms."""
    number = months.number(month)
    since = [min((now - review) % 12 for review in standard.reviews or [now]) for now in range(1, 13)]
    return number - np.array(since)[number % 12]


def next_review(month: pd.Timestamp, standard: Standard) -> pd.Timestamp:
    wait = min((review - month.month - 1) % 12 for review in standard.reviews or [month.month + 1])
    return months.shift(month, wait + 1)
