"""The reporting lag: which accounts an investor had in each month (paper, section 4.2 and figure 1)."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.history import History
from csci.common.notes import Notes
from csci.settings.model import Accounts, Settings

CENTURY = 1200  # months: as good as no limit, and still a date


def apply_lag(returns: pd.DataFrame, linked: pd.DataFrame, settings: Settings, notes: Notes) -> pd.DataFrame:
    """The sample's security-months, each with the newest accounts that are past the reporting lag."""
    rows = pd.merge_asof(
        returns.sort_values(["month", "permno"]),
        availability(linked, settings.accounts),
        by="permno",
        left_on="month",
        right_on="usable_from",
    )
    tests = {
        "history before the sample": rows["month"] >= pd.Timestamp(settings.start),
        "no return": rows["ret"].notna(),
        "no linked accounts yet": rows["account"].notna(),
        "the latest accounts are too old": rows["month"] < rows["expires"],
    }
    rows = rows.drop(columns=["usable_from", "expires"])[notes.passing(tests, "panel")]
    own = linked[["account", "gvkey", "datadate", "year_end", "sich", "naicsh"]]
    rows = rows.astype({"account": "int64"}).merge(own, "left", on="account")
    return rows.assign(
        year_end_me=History.of(returns, "me", by="permco").at(rows, month="year_end"),
        sic=rows["sich"].fillna(rows["siccd"]),
        naics=rows["naicsh"].fillna(rows["naics"]),
    ).drop(columns=["year_end", "sich", "naicsh", "siccd"])


def availability(linked: pd.DataFrame, options: Accounts) -> pd.DataFrame:
    """Accounts with year-end month m are usable from m + lag + 1: December's from July, with a lag of six.

    Where the filing date is known, they also wait until it is past. A later `account` has a later year-end,
    so one that arrives after its successor is never used.
    """
    due = months.later(linked["year_end"], options.lag_months + 1)
    public = months.later(linked["filed"], options.months_after_filing).fillna(due)
    expires = months.later(due, min(options.max_age_months or CENTURY, CENTURY))
    accounts = linked[["permno", "account"]].assign(usable_from=np.maximum(due, public), expires=expires)
    accounts = accounts.sort_values(["usable_from", "account"])
    return accounts[accounts["account"] == accounts.groupby("permno")["account"].cummax()]
