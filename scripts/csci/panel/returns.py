"""Total returns with delistings, eligibility and market values (paper, section 4.1)."""

import pandas as pd

from csci.common.history import History
from csci.common.notes import Notes
from csci.common.terms import Terms
from csci.settings.model import Settings
from csci.sources.raw import stocks_from

KEPT = ["permno", "month", "permco", "prc", "siccd", "naics", "ticker", "name", "cusip"]


def compute_returns(
    stocks: pd.DataFrame, delistings: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """The eligible security-months, with this month's and next month's return, and the company's value.

    Next month's return is looked up among all rows, eligible or not: eligibility is decided when a position
    is opened, and a holder still bears what happens afterwards.
    """
    first, last = stocks_from(settings), pd.Timestamp(settings.end)
    needed = stocks["month"].between(first, last)
    stocks = notes.keep(stocks, needed, "stocks", "outside the sample and its five years of history")
    delistings = delistings[delistings["month"].between(first, last)]
    returns = total_returns(stocks, delistings, settings.stocks.missing_delisting_return)

    rows = stocks[KEPT].assign(cap=stocks["prc"] * stocks["shrout"] / 1000)
    rows = rows[notes.passing(eligibility(stocks, Terms.of(notes).us), "stocks")].reset_index(drop=True)
    value = History.of(rows, "cap", by="permco", add=True)  # the sum of the company's classes
    return rows.assign(
        ret=returns.at(rows),
        next_ret=returns.lead(1).at(rows),
        me=value.at(rows),
        mean_me_24=value.trailing_mean(24).at(rows),
        mean_me_36=value.trailing_mean(36).at(rows),
    )


def eligibility(stocks: pd.DataFrame, us: bool) -> dict[str, pd.Series]:
    """Share code 10 or 11, exchange code 1, 2 or 3, and a price. Each test is named by what it drops."""
    codes = {"not a common share": stocks["common"], "not on NYSE, AMEX or Nasdaq": stocks["listed"]}
    price = {"no positive price and share count": (stocks["prc"] > 0) & (stocks["shrout"] > 0)}
    return codes | price if us else price  # Other markets have no such codes.


def total_returns(stocks: pd.DataFrame, delistings: pd.DataFrame, imputed: float | None) -> History:
    """(1 + ret)(1 + dlret) − 1 at a delisting, or either alone. A value below −1 is a missing code."""
    traded = stocks[["permno", "month"]].assign(ret=stocks["ret"].where(stocks["ret"] >= -1))
    dlret = delistings["dlret"].where(delistings["dlret"] >= -1)
    if imputed is not None:
        dlret = dlret.mask(dlret.isna() & delistings["for_cause"], imputed)

    returns = History.of(traded, "ret", by="permno")
    ret = pd.Series(returns.at(delistings), dlret.index)
    total = ((1 + ret) * (1 + dlret) - 1).fillna(dlret).fillna(ret)
    return returns.updated(delistings, total)
