"""Daily prices and splits from Yahoo Finance, through yfinance and the cache."""

from pathlib import Path

import pandas as pd
import yfinance

from csci.common.errors import InputError
from csci.common.notes import log
from csci.sources.cache import Cache, Piece
from csci.sources.edgar import documents, profiles, value

# Close is adjusted for splits and spin-offs, and Adj Close for dividends too. A day with no split has 0.
COLUMNS = {"Close": "close", "Adj Close": "adj_close", "Stock Splits": "split"}


class NoPrices(Exception):
    """Yahoo does not know the ticker. That is not cached, since an outage can look the same."""


def fetch(ticker: str, cache: Cache) -> Piece | None:
    def download(path: Path) -> None:
        yfinance.config.debug.hide_exceptions = False  # or a failure comes back as an empty table
        try:
            days = yfinance.Ticker(ticker).history(period="max", auto_adjust=False, actions=True)
        except yfinance.exceptions.YFTickerMissingError:
            raise NoPrices from None
        except Exception as error:  # yfinance passes on those of several HTTP libraries
            if getattr(getattr(error, "response", None), "status_code", None) == 404:
                raise NoPrices from None
            raise InputError(
                f"Yahoo Finance gave no prices for {ticker} ({type(error).__name__}: {error}). Wait some "
                "minutes and run again. What was downloaded before is kept."
            ) from None
        if days.empty:
            raise NoPrices
        days = days[list(COLUMNS)].rename(columns=COLUMNS)
        days.tz_localize(None).to_csv(path, index_label="date")  # the exchange's own calendar day

    try:
        return cache.fetch(f"{ticker}.csv", f"yahoo daily {ticker}", download)
    except NoPrices:
        log.warning("Yahoo Finance has no prices for %s.", ticker)
        return None


def price_table(facts: Path, submissions: Path, cache: Cache) -> pd.DataFrame:
    """A prices file, with the main class of each filer. Its price values the shares of every class."""
    classes = profiles.companies([profiles.from_submissions([submissions])]).classes
    main, tables = classes.groupby("cik")["ticker"].first(), []
    for document in documents.stream([facts], main.index):
        ticker = main[document.cik]
        if piece := fetch(ticker, cache):
            days = pd.read_csv(piece.path, parse_dates=["date"], index_col="date").sort_index()
            filed = value.filed_facts(document.parse(value.SHARES)["facts"])
            table = value.month_ends(days, filed, piece.downloaded).assign(ticker=ticker)
            log.info("%s: %d months, %d with a market value", ticker, len(table), table["market_cap"].count())
            tables.append(table[["ticker", "date", "adj_close", "close", "market_cap"]])
    if not tables:
        raise InputError("Yahoo Finance has no prices for any of edgar.tickers. Check the connection to it.")
    return pd.concat(tables, ignore_index=True)
