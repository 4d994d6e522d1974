"""Daily prices and splits from Yahoo Finance, through yfinance and the cache."""

import json
import re
import time
from collections.abc import Iterable

import pandas as pd

from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.sources.cache import Cache, Piece
from csci.sources.meter import Meter

# Close is adjusted for splits and spin-offs, and Adj Close for dividends too. A day with no split has 0.
COLUMNS = {"Close": "close", "Adj Close": "adj_close", "Stock Splits": "split"}
BURST = 10  # requests that go without a pause
WAITS = (1, 2)  # seconds before the second attempt, and the third
RUNS = 3  # in which a ticker is asked for, before its failure is taken to last
STREAK = 10  # failures in a row, after which Yahoo itself is in doubt
FAILURES = ("unpriced.json", "the number of runs in which each ticker had no prices")
RESUME = "Run again later, in an hour after a block: what was downloaded is kept, and the run resumes."


class NoPrices(Exception):
    """Yahoo gave none for this ticker. A passing fault looks the same, unless it says that it has none."""

    def __init__(self, cause: str, certain: bool = False) -> None:
        super().__init__(cause)
        self.certain = certain


class Unreachable(InputError):
    """The connection or the session failed."""


class Blocked(InputError):
    """Yahoo refuses every request for a while, which says nothing about the ticker."""


def history(ticker: str) -> pd.DataFrame:
    import yfinance  # It takes half a second, which a full cache need not spend.

    yfinance.config.debug.hide_exceptions = False  # or a failure comes back as an empty table
    try:
        days = yfinance.Ticker(ticker).history(period="max", auto_adjust=False, actions=True)
    except Exception as error:  # yfinance passes on those of several HTTP libraries, and of odd replies
        cause = f"{type(error).__name__}: {error}"
        status = getattr(getattr(error, "response", None), "status_code", None)
        stopped = f"Yahoo Finance gave no prices for {ticker} ({cause}). {RESUME}"
        # yfinance hides most statuses. The web page of a 403 fails as JSON, and a 401 has no chart.
        if re.search("RateLimit|JSONDecode", type(error).__name__) or status in (401, 403, 429):
            raise Blocked(f"Yahoo Finance seems to block this client. {stopped}") from None
        if isinstance(error, KeyError) and error.args == ("chart",):
            raise Unreachable(stopped) from None
        if isinstance(error, OSError) and not isinstance(error, ValueError) and not status:
            raise Unreachable(stopped) from None
        raise NoPrices(cause, status == 404 or "No data found" in cause) from None
    if days.empty or not set(COLUMNS) <= set(days):
        raise NoPrices("an empty reply")
    days = days[list(COLUMNS)].rename(columns=COLUMNS)
    return days.tz_localize(None).rename_axis("date")  # the exchange's own calendar day


def read(piece: Piece) -> pd.DataFrame:
    if piece.path.suffix == ".csv":  # as earlier releases stored it
        days = pd.read_csv(piece.path, parse_dates=["date"], index_col="date")
    else:
        days = pd.read_parquet(piece.path)
    return days[~days.index.duplicated()].sort_index()  # Yahoo can repeat the latest day.


class Yahoo:
    def __init__(self, cache: Cache, pause: float) -> None:
        self.cache, self.pause = cache, pause
        self.requests, self.unrenewed = 0, list[str]()
        piece = cache.find(*FAILURES)
        self.failed_before: dict[str, int] = json.loads(piece.path.read_bytes()) if piece else {}

    def ask(self, ticker: str) -> pd.DataFrame:
        self.requests += 1
        if self.requests > BURST:
            time.sleep(self.pause)
        return history(ticker)

    def insist(self, ticker: str) -> pd.DataFrame:
        """Outlast a passing fault. A block is not asked again, which would prolong it."""
        for wait in () if ticker in self.failed_before else WAITS:
            try:
                return self.ask(ticker)
            except NoPrices as failure:
                if failure.certain:
                    raise
            except Unreachable:
                pass
            time.sleep(wait * self.pause)
        return self.ask(ticker)

    def fetch(self, ticker: str) -> Piece:
        name, key = f"{ticker}.parquet", f"yahoo daily {ticker}"
        try:
            return self.cache.fetch(name, key, lambda path: self.insist(ticker).to_parquet(path))
        except NoPrices:
            if piece := self.cache.find(name, key):  # It has been delisted, or this is a passing fault.
                self.unrenewed.append(ticker)
                return piece
            raise
        except Unreachable as error:
            if ticker in self.failed_before:  # A full cache needs no network.
                raise NoPrices(str(error)) from None
            raise

    def check_service(self, known_good: str | None, failure: NoPrices) -> None:
        try:
            if known_good:
                self.ask(known_good)
                return
        except NoPrices:
            pass
        raise InputError(f"Yahoo Finance gave no prices for {STREAK} tickers in a row ({failure}). {RESUME}")

    def fetch_all(self, tickers: Iterable[str], notes: Notes) -> dict[str, Piece]:
        """The prices that can be had. Tickers without any stop nothing, unless Yahoo itself fails."""
        tickers, pieces, streak = list(tickers), dict[str, Piece](), 0
        failed: dict[str, int] = {}
        with Meter("Prices", len(tickers), "tickers") as meter:
            for ticker in tickers:
                try:
                    pieces[ticker], streak = self.fetch(ticker), 0
                except NoPrices as failure:
                    log.info("No prices for %s (%s)", ticker, failure)
                    failed[ticker] = RUNS if failure.certain else self.failed_before.get(ticker, 0) + 1
                    streak += failed[ticker] == 1
                    if streak == STREAK:
                        self.check_service(next(reversed(pieces), None), failure)
                        streak = 0
                meter.advance()
        record = {name: runs for name, runs in (self.failed_before | failed).items() if name not in pieces}
        if record != self.failed_before:
            self.cache.put(*FAILURES, lambda path: {"characters": path.write_text(json.dumps(record))})
        if doubtful := [ticker for ticker, runs in failed.items() if runs < RUNS]:
            self.cache.ask_again()
            notes.notice(
                f"Yahoo Finance gave no prices for {some(doubtful)}, which may be a passing fault.",
                "The next run asks again.",
            )
        if self.unrenewed:
            notes.notice(
                f"Yahoo Finance gave no newer prices for {some(self.unrenewed)}: older ones were used."
            )
        self.cache.notice_outdated("prices", notes)
        return pieces


def some(tickers: list[str]) -> str:
    return ", ".join(tickers[:STREAK]) + (f" and {len(tickers) - STREAK:,} more" if tickers[STREAK:] else "")
