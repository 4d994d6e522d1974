"""Run the simulated market month by month: listings, returns, delistings and year-ends.

A stock's expected return is the risk-free rate, plus its loadings times the factors, plus any planted
premium. Nothing else moves it: the noise has a mean of zero, and a firm that may fail is paid exactly
its expected loss.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from csci.settings.load import load
from csci.settings.model import Settings
from csci.sources.raw import FACTORS
from csci.sources.simulated.books import Books, Columns
from csci.sources.simulated.firms import Firms

Scorer = Callable[[Columns, np.ndarray, np.ndarray, Settings], np.ndarray]

DIVIDEND_YIELD = 0.0015  # a month
ISSUANCE = 0.01  # Share issues and buybacks close this share of the gap to a firm's usual size each month.
MERGER_RATE, FAILURE_RATE = 0.0042, 0.0017  # a month; small firms fail more often than this
FAILURE_RETURN = -0.3  # on average
UNKNOWN_RETURNS = 0.2  # the share of failures whose delisting return is missing


@dataclass(frozen=True)
class History:
    """What happened, by `firm` and month `t`."""

    quotes: pd.DataFrame
    delistings: pd.DataFrame
    accounts: pd.DataFrame
    market: np.ndarray  # the value-weighted total return of the eligible stocks


def draw_exits(failure_rate: np.ndarray, merger_rate: np.ndarray, rng: np.random.Generator) -> Columns:
    """Who delists, why, at what return, and whether the month still has a price."""
    fate, record, spread = rng.random((3, len(failure_rate)))
    for_cause = fate < failure_rate
    ends = fate < failure_rate + merger_rate
    dlret = np.where(for_cause, FAILURE_RETURN + 0.8 * (spread - 0.5), 0.06 * (spread - 0.5))
    return {
        "ends": ends,
        "for_cause": for_cause,
        "dlret": np.where(for_cause & (record < UNKNOWN_RETURNS), np.nan, dlret * ends),
        "quoted": ~ends | (record < 0.7),
    }


def split(price: np.ndarray) -> np.ndarray:
    """Prices after the splits that keep them in the usual range."""
    return np.select([price > 250, price < 0.5], [price / 3, price * 10], price)


def stacked(parts: list[Columns]) -> pd.DataFrame:
    return pd.DataFrame({name: np.concatenate([p[name] for p in parts]) for name in parts[0]}, copy=False)


def trade(
    firms: Firms, economy: pd.DataFrame, premium: float, score_of: Scorer | None, rng: np.random.Generator
) -> History:
    method, books, prohibited = load(), Books(firms, rng), firms.trait("prohibited")
    factors, rf = economy[FACTORS].to_numpy(), economy["rf"].to_numpy()
    market = economy["mktrf"].to_numpy() + rf  # kept only for a month with no eligible stock
    price_level = np.cumsum(np.r_[0, np.log1p(market - DIVIDEND_YIELD)])
    usual_return = (firms.loadings * factors.mean(axis=0)).sum(axis=1)

    me = np.exp(firms.size + price_level[firms.listing])
    books.backing[:] = me
    price = np.exp(2.5 + 0.4 * (firms.size - 5) + rng.normal(0, 0.5, len(firms)))
    gone = np.zeros(len(firms), bool)
    reported_csci, csci = np.zeros((2, len(firms)))
    quotes, delistings, accounts = [], [], []

    for t, month in enumerate(economy.index.month):
        firm = np.flatnonzero((firms.listing <= t) & ~gone)
        size = np.log(me[firm]) - price_level[t]
        mortal = ~firms.survivor[firm] & (firms.listing[firm] < t)
        failure_rate = mortal * FAILURE_RATE * np.exp(0.45 * (5 - size)).clip(max=10)
        exits = draw_exits(failure_rate, mortal * MERGER_RATE, rng)

        expected = 1 + rf[t] + (firms.loadings[firm] * factors[t]).sum(axis=1) + premium * csci[firm]
        volatility = np.interp(size, [2, 9], [0.16, 0.055])
        gross = expected.clip(0.05) * rng.lognormal(-(volatility**2) / 2, volatility)
        gross /= 1 + failure_rate * (1 - UNKNOWN_RETURNS) * FAILURE_RETURN
        total = gross * (1 + np.nan_to_num(exits["dlret"])) - 1

        eligible = firms.common[firm] & firms.on_exchange(firm, t - 1) & (firms.listing[firm] < t)
        if eligible.any():
            market[t] = np.average(total[eligible], weights=me[firm[eligible]])

        issued = np.exp(ISSUANCE * (firms.size[firm] - size))
        me[firm] *= gross * (1 - DIVIDEND_YIELD) * issued
        price[firm] = split(price[firm] * gross * (1 - DIVIDEND_YIELD))
        # Assets grow with the return that was expected, so a high loading does not lower the ratios.
        books.backing[firm] *= (1 + rf[t] + usual_return[firm]) * (1 - DIVIDEND_YIELD) * issued

        ends, quoted = exits["ends"], exits["quoted"]
        gone[firm[ends]] = True
        ret = np.where(firms.listing[firm] < t, gross - 1, np.nan)
        dlret = np.where(quoted, exits["dlret"], total)  # With no last price, it covers the whole month.
        quotes.append(rows(quoted, firm, t, me=me[firm], prc=price[firm], ret=ret))
        delistings.append(rows(ends, firm, t, dlret=dlret, for_cause=exits["for_cause"]))

        closing = firm[(firms.year_end[firm] == month) & ~ends]
        closed = books.close(closing, me[closing], 12 * rf[t])
        accounts.append(rows(slice(None), closing, t, **closed))
        if premium and score_of:
            reported_csci[closing] = score_of(closed, me[closing], prohibited[closing], method)
            in_force = (month - firms.year_end) % 12 == method.accounts.lag_months + 1
            csci[in_force] = reported_csci[in_force]

    return History(stacked(quotes), stacked(delistings), stacked(accounts), market)


def rows(keep: np.ndarray | slice, firm: np.ndarray, t: int, **columns: np.ndarray) -> Columns:
    """Some of a month's records."""
    columns = {"firm": firm.astype("int32"), "t": np.full(len(firm), t, "int32"), **columns}
    return {name: values[keep] for name, values in columns.items()}
