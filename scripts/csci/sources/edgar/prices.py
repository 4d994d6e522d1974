"""A prices file: adjusted closes for returns, and the whole company's market value in dollars."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.reading.table import read_file
from csci.settings.model import Files
from csci.sources.edgar import profiles

VALUES = ["adj_close", "market_cap", "close"]
SPELLINGS = {name: name for name in ["ticker", "date", *VALUES]} | {
    **{"symbol": "ticker", "adj close": "adj_close", "adjclose": "adj_close"},
    **{"market cap": "market_cap", "marketcap": "market_cap"},
}
SMALLEST_MEDIAN = 1e6  # dollars: in millions, only a handful of companies reach it
STEADY, LEAP = 1.15, 1.45  # changes in the number of shares; the smallest common split is 3 for 2


def read_one(path: Path, options: Files, notes: Notes) -> pd.DataFrame:
    table = read_file(path, SPELLINGS, ["ticker", "date", "adj_close", "market_cap"], options, notes)
    frame = pd.DataFrame({"ticker": table.text("ticker", required=True).map(profiles.spelled).astype(object)})
    frame["date"] = table.dates("date", required=True)
    for name in VALUES:
        values = table.numbers(name) if name in table else pd.Series(np.nan, frame.index)
        table.refuse(values < 0, name, "is negative. Correct it, or leave the cell empty.")
        frame[name] = values.where(values > 0)
    if (median := frame["market_cap"].dropna().quantile(0.5)) < SMALLEST_MEDIAN:
        raise InputError(f"The median market_cap in {path.name} is {median:,.0f}. Give it in whole dollars.")
    return frame


def without_spikes(prices: pd.DataFrame, notes: Notes) -> pd.Series:
    """Market values, but for those whose share count leaps and comes back within two months.

    Vendors make them by changing the shares and the price on different days around a split.
    """
    shares = prices["market_cap"] / prices["adj_close"]
    own, values = shares.groupby(prices["ticker"]), prices["market_cap"]
    for back, ahead in [(2, 1), (1, 2), (1, 1)]:
        before, after = own.shift(back), own.shift(-ahead)
        spike = (np.log(after / before).abs() < np.log(STEADY)) & (
            np.log(shares / before).abs() > np.log(LEAP)
        )
        values = values.mask(spike, before * prices["adj_close"])
    changed = prices[values.ne(prices["market_cap"]) & values.notna()]
    if len(changed):
        log.info("Market values replaced:\n%s", changed[["ticker", "date", "market_cap"]].to_string())
        notes.notice(
            f"{len(changed):,} market values imply a share count that leaps and reverts within two months. "
            "They were replaced with the earlier value, moved by the price.",
            "logs/match_prices.log lists them.",
        )
    return values


def read_prices(paths: Sequence[Path], options: Files, notes: Notes) -> pd.DataFrame:
    """The last row of each ticker's month, with the month's total return where the month before has one."""
    prices = pd.concat([read_one(path, options, notes) for path in paths]).dropna(subset=VALUES, how="all")
    prices = prices.drop_duplicates().sort_values(["ticker", "date"], ignore_index=True)
    if (repeated := prices.duplicated(["ticker", "date"])).any():
        first = prices[repeated].iloc[0]
        raise InputError(
            f"{first['ticker']} has rows for {first['date']:%Y-%m-%d} that differ, in "
            f"{', '.join(path.name for path in paths)}. Keep one."
        )
    prices["month"] = months.floor(prices["date"])
    prices = prices.drop_duplicates(["ticker", "month"], keep="last", ignore_index=True)
    prices["market_cap"] = without_spikes(prices, notes)
    before = prices.assign(number=months.number(prices["month"])).groupby("ticker")
    growth = prices["adj_close"] / before["adj_close"].shift()
    return prices.assign(ret=(growth - 1).where(before["number"].diff() == 1))
