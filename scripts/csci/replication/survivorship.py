"""Do firms leave the sample? In a whole market several in a hundred do each year, by merger or failure."""

import pandas as pd

from csci.common import months
from csci.common.notes import Notes
from csci.common.numbers import by_row

FEW = 0.01  # of firms, a year
ENOUGH_FIRM_YEARS = 100  # With fewer, a whole market could lose no firm by chance.


def survivorship(scores: pd.DataFrame, returns: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The annual rate at which scored companies stop trading, and whether the sample opens with survivors.

    A list of firms drawn up on some date has no exits before that date, and may have many after it. So
    `until` is the last of the opening years in which almost none leave.
    """
    month = months.number(scores["month"])
    last_traded = returns.groupby("permco")["month"].max()
    leaves = pd.Series(scores["permco"].map(last_traded).to_numpy() == scores["month"].to_numpy())
    early = month < month.max()  # In the last month, leaving cannot be seen.
    years = leaves[early].groupby(month[early] // 12 + 1970).agg(exits="sum", rows="size")

    def rate(part: pd.DataFrame) -> float:
        return 12 * part["exits"].sum() / part["rows"].sum() if len(part) else float("nan")

    quiet = years if rate(years) < FEW else years[(12 * years["exits"] / years["rows"] < FEW).cummin()]
    throughout = len(quiet) == len(years)
    survivors = quiet["rows"].sum() / 12 >= ENOUGH_FIRM_YEARS or (
        throughout and month.max() - month.min() >= 12
    )
    if survivors and not any(text.startswith("Survivorship") for text in notes.notices):  # A source may know.
        when = "" if throughout else f" up to {quiet.index[-1]}"
        notes.notice(
            f"Survivorship: almost no firm leaves the sample{when} ({rate(quiet):.1%} a year). Firms that "
            "failed or merged are missing, so returns are biased, those of small firms most."
        )
    until = quiet.index[-1] if survivors and not throughout else float("nan")
    return by_row({"sample": {"exit_rate": rate(years), "survivors": survivors, "until": until}})
