"""Hold a source's data against the sample. The entry scripts call these, so variants do not repeat them."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.activities import has
from csci.common.errors import InputError
from csci.common.firms import named_in
from csci.common.notes import Notes
from csci.common.text import some
from csci.settings.model import Sector, Settings, Standard
from csci.sources.raw import ACCOUNT_HISTORY

LEASE_BREAK = pd.Timestamp("2019-12-01")  # the first year-ends with operating leases on the balance sheet
IN_COMPUSTAT = (
    "From fiscal 2019 Compustat's debt (dltt and dlc) holds operating leases, so debt ratios rise, and "
    "scores and passes fall, with no new borrowing. This sample spans that break."
)
WITHOUT_LEASES = "The SEC source (edgar) leaves operating leases out in every year."
LEASE_NOTICES = {
    "files": (  # Any vendor's data can come in this layout.
        "Operating leases came onto balance sheets in 2019. If these accounts count them as debt, as "
        "Compustat does, scores and passes fall with no new borrowing. This sample spans that break."
    ),
    "wrds": IN_COMPUSTAT,
    "edgar": (
        "Debt from SEC filings (dltt and dlc) leaves operating leases out in every year. Compustat's, which "
        "the paper uses, holds them from fiscal 2019, so from then on it gives lower scores and fewer passes."
    ),
}


def check_period(stocks: pd.DataFrame, settings: Settings, notes: Notes) -> None:
    """Never accept in silence stock data that does not cover the sample."""
    priced = pd.DatetimeIndex(stocks.loc[stocks["prc"] * stocks["shrout"] > 0, "month"].unique())
    if priced.empty:
        raise InputError("The stock data has no row with a price and a share count. Check its source.")
    first, last = f"{priced.min():%Y-%m}", f"{priced.max():%Y-%m}"
    if last < settings.end:
        raise InputError(
            f"The stock data ends in {last}, but `end` is {settings.end}. Add the later months, or set "
            f"end={last}."
        )
    absent = pd.date_range(max(first, settings.start), settings.end, freq="MS").difference(priced)
    if len(absent):
        raise InputError(
            f"The stock data has no prices for {len(absent)} month(s) inside the sample, from "
            f"{absent[0]:%Y-%m}. Add them, or move `start` or `end` past them."
        )
    if first > f"{months.shift(settings.start, -18):%Y-%m}":
        notes.notice(
            f"Market values start in {first} and the sample in {settings.start}. Months less than 18 after "
            f"{first} lack firms whose year-end value is not yet known."
        )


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
            f"but the sample needs {first:%Y-%m} to {last:%Y-%m}, so some months have few firms or none.",
            "Add the missing years, or move the start or the end.",
        )


def check_units(lagged: pd.DataFrame, linked: pd.DataFrame, notes: Notes) -> None:
    """Assets and market value are of one order in the median firm, unless a unit is wrong."""
    assets_over_value = linked["at"].to_numpy()[lagged["account"]] / lagged["year_end_me"]
    if (median := assets_over_value.dropna().quantile(0.5)) < 0.01 or median > 100:
        notes.notice(
            f"Total assets are {median:.2g} times market value in the median row, so a unit is probably "
            "wrong, and the scores with it.",
            "Accounts must be in $ millions, and shares in thousands.",
        )


def check_leases(year_ends: pd.Series, source: str, notes: Notes) -> None:
    """Say so where the accounts in use lie on both sides of the change in what counts as debt."""
    earlier = (year_ends < LEASE_BREAK).mean()  # A sample's first months can rest on a few earlier accounts.
    if source in LEASE_NOTICES and earlier < 0.95 and (earlier > 0.05 or source == "edgar"):
        notes.notice(LEASE_NOTICES[source], "" if source == "edgar" else WITHOUT_LEASES)


def check_named(panel: pd.DataFrame, sector: Sector, notes: Notes) -> None:
    firms = [*sector.prohibit, *sector.permit]
    for firm, rows in zip(firms, named_in(panel, firms), strict=True):
        if not rows.any():
            notes.notice(
                f"The sector settings name {firm}, which is not in the sample.",
                "Where a company has several share classes, name the largest, or its gvkey.",
            )


def check_exempt(panel: pd.DataFrame, q: pd.Series, standards: Mapping[str, Standard], notes: Notes) -> None:
    """No industry code tells an Islamic bank or insurer from another, but its name often does."""
    for key, standard in standards.items():
        for firm, rows in zip(standard.exempt or [], named_in(panel, standard.exempt or []), strict=True):
            if not rows.any():
                notes.notice(f"standards.{key}.exempt names {firm}, which has no score in the sample.")
    barred = panel.loc[q == 1, "name"].dropna().unique()
    if islamic := sorted(name for name in barred if has(name, "islamic")):
        notes.notice(
            f"{len(islamic):,} firm(s) are prohibited by their industry, though their names are Islamic.",
            f"Name any Islamic bank or insurer ({some(islamic)}) in sector.permit and a standard's `exempt`.",
        )


def check_denominators(panel: pd.DataFrame, notes: Notes) -> None:
    """Of the denominators, only the year-end value can be unknown."""
    if unknown := panel["year_end_me"].isna().sum():
        notes.notice(
            f"{unknown:,} firm-months have no year-end value. A standard that divides by it fails them."
        )


def require_rows(kept: np.ndarray, notes: Notes) -> None:
    """Stop where no row can be scored, and name the filter that left none."""
    if kept.any():
        return
    emptied = [step for step in notes.funnel if 0 < step["rows"] == step["dropped"]]
    cause = "; ".join(
        f"all {step['rows']:,} remaining rows of {step['stage']}: {step['reason']}" for step in emptied
    )
    raise InputError(
        f"No firm can be scored in any sample month ({cause or 'a table is empty'}). "
        "Check that stocks, accounts and links cover the same firms, and `start` to `end`."
    )
