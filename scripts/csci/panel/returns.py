"""Total returns with delistings, eligibility and market values (paper, section 4.1)."""

import numpy as np
import pandas as pd

from csci import months
from csci.errors import InputError
from csci.frames import extend
from csci.grid import Grid
from csci.notes import Notes
from csci.settings.model import Settings
from csci.sources.raw import stocks_from


def compute_returns(
    stocks: pd.DataFrame, delistings: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """The eligible security-months, in order of month and permno, with this month's and next month's return.

    Next month's return is looked up among all rows, eligible or not: eligibility is decided when a position
    is opened, and a holder still bears what happens afterwards.
    """
    check_period(stocks, settings, notes)
    first, last = stocks_from(settings), pd.Timestamp(settings.end)
    needed = stocks["month"].between(first, last)
    stocks = notes.keep(stocks, needed, "stocks", "outside the sample and its five years of history")
    delistings = delistings[delistings["month"].between(first, last)]
    returns = total_returns(stocks, delistings, settings.stocks.missing_delisting_return)

    rows = eligible(stocks, notes)
    month, permco = months.number(rows["month"]), rows["permco"]
    cap = rows["prc"] * rows["shrout"] / 1000
    me = cap.groupby(permco * 10_000 + month, sort=False).transform("sum")
    values = Grid.of(permco, month, me)
    return extend(
        rows.drop(columns=["shrout", "common", "listed"]),
        ret=returns.at(rows["permno"], month),
        next_ret=returns.at(rows["permno"], month + 1),
        cap=cap,
        me=me,
        mean_me_24=values.trailing_mean(24).at(permco, month),
        mean_me_36=values.trailing_mean(36).at(permco, month),
    )


def total_returns(stocks: pd.DataFrame, delistings: pd.DataFrame, imputed: float | None) -> Grid:
    """(1 + ret)(1 + dlret) − 1 by permno and month, or either alone. A value below −1 is a missing code."""
    ret = stocks["ret"].where(stocks["ret"] >= -1)
    dlret = delistings["dlret"].where(delistings["dlret"] >= -1)
    if imputed is not None:
        dlret = dlret.mask(dlret.isna() & delistings["for_cause"], imputed)

    month, last_month = months.number(stocks["month"]), months.number(delistings["month"])
    traded = pd.Series(
        Grid.of(stocks["permno"], month, ret).at(delistings["permno"], last_month), dlret.index
    )
    final = ((1 + traded) * (1 + dlret) - 1).fillna(dlret).fillna(traded)
    # Delistings come last, so that they replace their month's ordinary return, or stand where it has no row.
    permno = pd.concat([stocks["permno"], delistings["permno"]])
    return Grid.of(permno, np.concatenate([month, last_month]), np.concatenate([ret, final]))


def eligible(stocks: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    tests = {
        "not a common share": stocks["common"],
        "not on NYSE, AMEX or Nasdaq": stocks["listed"],
        "no positive price and share count": (stocks["prc"] > 0) & (stocks["shrout"] > 0),
    }
    rows = np.flatnonzero(notes.passing(tests, "stocks"))
    order = np.lexsort([stocks["permno"].to_numpy()[rows], stocks["month"].to_numpy()[rows]])
    return stocks.take(rows[order]).set_axis(pd.RangeIndex(len(rows)), copy=False)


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
