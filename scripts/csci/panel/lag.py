"""The reporting lag: which accounts an investor had in each month (paper, section 4.2 and figure 1)."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.frames import extend, take
from csci.common.grid import Grid
from csci.common.notes import Notes
from csci.settings.model import Settings
from csci.sources.raw import ACCOUNT_HISTORY


def apply_lag(returns: pd.DataFrame, linked: pd.DataFrame, settings: Settings, notes: Notes) -> pd.DataFrame:
    """The sample's security-months that have a return and accounts, in order of month and permno.

    Accounts with year-end month m apply from m + lag + 1, until newer ones do or they are too old.
    """
    check_span(linked["year_end"], settings, notes)
    month = months.number(returns["month"])
    year_end = months.number(linked["year_end"])
    due = year_end + settings.accounts.lag_months + 1
    account = newest_account(returns["permno"], month, linked, due)

    found = account >= 0
    fresh = found.copy()
    fresh[found] = month[found] - due[account[found]] < (settings.accounts.max_age_months or np.inf)
    tests = {
        "history before the sample": (returns["month"] >= pd.Timestamp(settings.start)).to_numpy(),
        "no return": returns["ret"].notna().to_numpy(),
        "no linked accounts yet": found,
        "the latest accounts are too old": fresh,
    }
    keep = np.flatnonzero(notes.passing(tests, "panel"))
    keep = keep[np.lexsort([returns["permno"].to_numpy()[keep], month[keep].astype("int16")])]
    rows, account = take(returns, keep), account[keep]

    def of_account(column: str) -> pd.Series:
        return pd.Series(linked[column].array.take(account), rows.index)

    values = Grid.of(returns["permco"], month, returns["me"])
    lagged = extend(
        rows,
        account=account,
        gvkey=of_account("gvkey"),
        datadate=of_account("datadate"),
        year_end_me=values.at(rows["permco"], year_end[account]),
        sic=of_account("sich").fillna(rows["siccd"]),
        naics=of_account("naicsh").fillna(rows["naics"]),
    )
    del lagged["siccd"]
    check_units(of_account("at") / lagged["year_end_me"], notes)
    return lagged


def check_span(year_ends: pd.Series, settings: Settings, notes: Notes) -> None:
    """Never accept in silence accounts that leave an end of the sample short of firms."""
    lag = settings.accounts.lag_months
    if lag + (settings.accounts.max_age_months or np.inf) > ACCOUNT_HISTORY:
        notes.notice(
            f"Accounts are read from {ACCOUNT_HISTORY} months before the start. This lag and age limit allow "
            "older ones, so the first months can lack firms that an earlier start would give them."
        )
    first, last = months.shift(settings.start, -lag - 12), months.shift(settings.end, -lag - 1)
    slack = pd.DateOffset(months=11)  # A few firms need not have a year-end in every month.
    if year_ends.min() > first + slack or year_ends.max() < last - slack:
        notes.notice(
            f"The linked accounts have year-ends from {year_ends.min():%Y-%m} to {year_ends.max():%Y-%m}, "
            f"but the sample needs {first:%Y-%m} to {last:%Y-%m}, so some months have few firms or none. "
            "Add the missing years, or move the start or the end."
        )


def check_units(assets_over_value: pd.Series, notes: Notes) -> None:
    """Assets and market value are of one order in the median firm, unless a unit is wrong."""
    if (median := assets_over_value.dropna().quantile(0.5)) < 0.01 or median > 100:
        notes.notice(
            f"Total assets are {median:.2g} times market value in the median row, so a unit is probably "
            "wrong, and the scores with it. Accounts must be in $ millions, and shares in thousands."
        )


def newest_account(permno: pd.Series, month: np.ndarray, linked: pd.DataFrame, due: np.ndarray) -> np.ndarray:
    """For each row, the newest `account` that is both due and filed. −1 where there is none."""
    filed = months.number(months.floor(linked["filed"].fillna(linked["datadate"])))
    known = linked[["permno", "account"]].assign(
        since=months.key(linked["permno"], np.maximum(due, filed + 1))
    )
    known = known.sort_values("since")
    # A permno's accounts are numbered by year-end, so an older year filed late never displaces a newer one.
    newest = known.groupby("permno")["account"].cummax()
    latest = np.searchsorted(known["since"], months.key(permno, month), side="right") - 1
    return np.where(np.append(known["permno"], np.nan)[latest] == permno, np.append(newest, -1)[latest], -1)
