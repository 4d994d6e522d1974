"""A prices file for downloaded filers: Yahoo's closes, valued with the share counts that were filed."""

from functools import partial
from pathlib import Path

import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.sources.cache import Cache, Piece, notice_mixed_dates
from csci.sources.edgar import documents, profiles, value, yahoo

COLUMNS = ["ticker", "date", "adj_close", "close", "market_cap"]


def valued(
    pieces: dict[int | None, tuple[str, Piece]], running_month: bool, document: documents.Document
) -> pd.DataFrame:
    ticker, piece = pieces[document.cik]
    try:
        facts = document.parse(value.SHARES).get("facts", {})
    except InputError:  # The filer is then listed as unscored.
        facts = {}
    before = piece.downloaded
    if running_month and before[:7] >= f"{pd.Timestamp.today():%Y-%m}":
        before = f"{months.shift(before, 1):%Y-%m}"
    ends = value.month_ends(yahoo.read(piece), value.filed_facts(facts), before)
    return ends.assign(ticker=ticker)[[*COLUMNS, "filed"]]


def price_table(
    facts: Path,
    submissions: Path,
    cache: Cache,
    notes: Notes,
    pause: float,
    running_month: bool = False,
    cores: int = 1,
) -> pd.DataFrame:
    """The main class of each filer, whose price values the shares of every class. It can be empty.

    With `running_month`, the month in progress has the last close so far.
    """
    classes = profiles.companies([profiles.from_submissions([submissions])]).classes
    main = classes.groupby("cik")["ticker"].first()
    held = yahoo.Yahoo(cache, pause).fetch_all(main.unique(), notes)
    notice_mixed_dates(held.values(), "price", notes)
    pieces = {cik: (ticker, held[ticker]) for cik, ticker in main.items() if ticker in held}
    tables = list(documents.each(partial(valued, pieces, running_month), [facts], pieces, cores))
    if not (tables := [table for table in tables if len(table)]):
        return pd.DataFrame(columns=COLUMNS)
    prices = pd.concat(tables, ignore_index=True)
    log.info("%d months, %d with a market value", len(prices), prices["market_cap"].count())
    # After a reorganisation two filers can claim a ticker. The one that filed last gives its value.
    prices = prices.sort_values(["ticker", "date", "filed"], na_position="first")
    return prices.drop_duplicates(["ticker", "date"], keep="last")[COLUMNS]
