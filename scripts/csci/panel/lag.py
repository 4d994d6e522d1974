"""The reporting lag: which accounts an investor had in each month (paper, section 4.2 and figure 1)."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.by_month import in_order
from csci.common.frames import extend, select, take
from csci.common.history import History, as_of
from csci.common.notes import Notes
from csci.settings.model import Accounts, Settings

CENTURY = 1200  # months: as good as no limit, and still a date


def apply_lag(returns: pd.DataFrame, linked: pd.DataFrame, settings: Settings, notes: Notes) -> pd.DataFrame:
    """The sample's security-months, each with the newest accounts that are past the reporting lag."""
    accounts = availability(linked, settings.accounts)
    latest = as_of(returns, accounts, by="permno", since="usable_from", newest="account")
    tests = {
        "history before the sample": returns["month"] >= pd.Timestamp(settings.start),
        "no return": returns["ret"].notna(),
        "no linked accounts yet": latest["account"].notna(),
        "the latest accounts are too old": returns["month"] < latest["expires"],
    }
    rows = in_order(extend(returns, account=latest["account"]), notes.passing(tests, "panel"))

    account = rows["account"].astype("int64")
    own = take(select(linked, ["gvkey", "datadate", "year_end", "sich", "naicsh"]), account)
    value = History.of(returns, "me", by="permco")
    crsp_sic = rows.pop("siccd")
    return extend(
        rows,
        account=account,
        gvkey=own["gvkey"],
        datadate=own["datadate"],
        year_end_me=value.at(extend(own, permco=rows["permco"]), month="year_end"),
        sic=own["sich"].fillna(crsp_sic),
        naics=own["naicsh"].fillna(rows["naics"]),
    )


def availability(linked: pd.DataFrame, options: Accounts) -> pd.DataFrame:
    """Accounts with year-end month m are usable from m + lag + 1: December's from July, with a lag of six.

    Where the filing date is known, they also wait until it is past. A later `account` has a later year-end.
    """
    due = months.later(linked["year_end"], options.lag_months + 1)
    public = months.later(linked["filed"], options.months_after_filing).fillna(due)
    expires = months.later(due, min(options.max_age_months or CENTURY, CENTURY))
    return linked[["permno", "account"]].assign(usable_from=np.maximum(due, public), expires=expires)
