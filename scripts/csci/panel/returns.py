"""Total returns with delistings, eligibility and market values (paper, section 4.1)."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.frames import extend, select, take
from csci.common.grid import Grid
from csci.common.notes import Notes
from csci.settings.model import Settings
from csci.sources.raw import stocks_from

KEPT = ["permno", "month", "permco", "prc", "siccd", "naics", "ticker", "name", "cusip"]


def compute_returns(
    stocks: pd.DataFrame, delistings: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """The eligible security-months, with this month's and next month's return.

    Next month's return is looked up among all rows, eligible or not: eligibility is decided when a position
    is opened, and a holder still bears what happens afterwards.
    """
    check_period(stocks, settings, notes)
    first, last = stocks_from(settings), pd.Timestamp(settings.end)
    needed = stocks["month"].between(first, last)
    stocks = notes.keep(stocks, needed, "stocks", "outside the sample and its five years of history")
    delistings = delistings[delistings["month"].between(first, last)]
    returns = total_returns(stocks, delistings, settings.stocks.missing_delisting_return)

    tests = {
        "not a common share": stocks["common"],
        "not on NYSE, AMEX or Nasdaq": stocks["listed"],
        "no positive price and share count": (stocks["prc"] > 0) & (stocks["shrout"] > 0),
    }
    eligible = np.flatnonzero(notes.passing(tests, "stocks"))
    rows = take(extend(select(stocks, KEPT), cap=stocks["prc"] * stocks["shrout"] / 1000), eligible)
    month, permno, permco = months.number(rows["month"]), rows["permno"], rows["permco"]
    values = Grid.of(permco, month, rows["cap"], add=True)
    return extend(
        rows,
        ret=returns.at(permno, month),
        next_ret=returns.at(permno, month + 1),
        me=values.at(permco, month),
        mean_me_24=values.trailing_mean(24).at(permco, month),
        mean_me_36=values.trailing_mean(36).at(permco, month),
    )


def total_returns(stocks: pd.DataFrame, delistings: pd.DataFrame, imputed: float | None) -> Grid:
    """(1 + ret)(1 + dlret) − 1 by permno and month, or either alone. A value below −1 is a missing code."""
    ret = stocks["ret"].where(stocks["ret"] >= -1)
    dlret = delistings["dlret"].where(delistings["dlret"] >= -1)
    if imputed is not None:
        dlret = dlret.mask(dlret.isna() & delistings["for_cause"], imputed)

    permno = pd.concat([delistings["permno"], stocks["permno"]])
    month = np.concatenate([months.number(delistings["month"]), months.number(stocks["month"])])
    # The delistings' cells come first and empty, so that they exist even where the month has no row.
    returns = Grid.of(permno, month, np.concatenate([np.full(len(dlret), np.nan), ret]))

    cells = returns.ids.get_indexer(delistings["permno"]), month[: len(dlret)] - returns.first
    traded = pd.Series(returns.cells[cells], dlret.index)
    returns.cells[cells] = ((1 + traded) * (1 + dlret) - 1).fillna(dlret).fillna(traded)
    return returns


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
