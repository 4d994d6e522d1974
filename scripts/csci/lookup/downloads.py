"""Today's filings and prices for a few firms, by the steps of the pipeline's SEC source."""

import json
from collections.abc import Mapping
from pathlib import Path
from tempfile import TemporaryDirectory

import pandas as pd

from csci.common import store
from csci.common.firms import keys_of, ticker_keys
from csci.common.notes import Notes
from csci.lookup import snapshot
from csci.lookup.matching import MOST_SUGGESTED, did_you_mean, identify, nearest, unmatched
from csci.lookup.results import today
from csci.lookup.snapshot import Snapshot, Tables
from csci.settings.load import load
from csci.settings.model import Edgar, Settings
from csci.sources import vintage
from csci.sources.cache import Cache
from csci.sources.edgar import download, market, profiles
from csci.sources.edgar.accounts import read_filings
from csci.sources.edgar.value import price_table
from csci.sources.edgar.web import Client

DOCUMENTS = "documents.zip"
LIST = "the SEC's list of tickers"


def daily_cache(home: Path, part: str) -> Cache:
    """It renews whatever was not downloaded today."""
    folder = home / "edgar" / part
    index = folder / vintage.INDEX
    if [path.name for path in folder.glob("*/")] == [vintage.FIRST] and index.is_file():
        try:
            json.loads(index.read_bytes())
        except ValueError:  # With one vintage there is nothing to choose, so a damaged index is made again.
            index.unlink(missing_ok=True)
    return Cache(folder, vintage.choose(folder, refresh=False), vintage.since(0))


def from_sec(rows: pd.DataFrame, edgar: Edgar, home: Path, words: Mapping[str, str]) -> Snapshot:
    client, notes = Client(edgar.user_agent, edgar.mirror), Notes()
    with daily_cache(home, "filings") as cache, TemporaryDirectory(prefix="csci-") as work:
        rows = among_filers(rows, download.listings(client, cache))
        filers = rows.dropna(subset="permco").groupby("permco")["listed_as"].first()
        wanted = [f"{ticker}:{cik}" for cik, ticker in filers.items()]
        if not wanted:
            return Snapshot(rows, None, "edgar")
        folder = snapshot.place(home, wanted, edgar.mirror, cache.since, words)
        if not snapshot.is_whole(folder):
            settings = load(
                {"source": "edgar", "sector.words": words}, snapshot.window(f"{today():%Y-%m}"), snapshot.NOW
            )
            zips = Path(work, "companyfacts.zip"), Path(work, "submissions.zip")
            download.save_filings(wanted, client, cache, *zips, notes, Path(work, DOCUMENTS))
            with daily_cache(home, "prices") as priced:
                prices = price_table(*zips, priced, notes, edgar.price_pause, running_month=True)
            snapshot.save(raw_tables(*zips, prices, settings), settings, notes, folder)
    return Snapshot(rows, folder, "edgar")


def among_filers(rows: pd.DataFrame, listings: list[download.Listing]) -> pd.DataFrame:
    """Give each holding its filer, whose CIK is the SEC source's permco."""
    filers = pd.DataFrame(listings, columns=["cik_str", "ticker", "title"]).set_axis(
        ["permco", "ticker", "name"], axis=1
    )
    rows = identify(rows, keys_of(filers.assign(gvkey=filers["permco"])), filers)
    held = filers[filers["permco"].isin(rows["permco"].dropna())]
    listed = held["ticker"].map(profiles.spelled).groupby(held["permco"]).agg(list)
    rows["listed_as"] = rows["permco"].map(
        {cik: [*profiles.common_shares(own), *own][0] for cik, own in listed.items()}
    )
    # The SEC lists a firm's preferred shares, warrants and bonds beside its common shares.
    others = [name for own in listed for name in own if name not in profiles.common_shares(own)]
    other = (rows["matched_by"] == "ticker") & ticker_keys(rows["ticker"])[0].isin(
        [f"ticker:{name}" for name in others]
    )
    rows.loc[other, ["equity", "permco", "matched_by"]] = False, None, None

    names, unknown = filers.set_index("ticker")["name"], rows["ticker"][rows["permco"].isna()].dropna()
    advice = unknown[:MOST_SUGGESTED].map(lambda ticker: did_you_mean(nearest(ticker, names))).astype(object)
    reason = f"It is not in {LIST}." + advice.reindex(rows.index, fill_value="")
    return rows.assign(reason=unmatched(rows, LIST, has_cusips=False).combine_first(reason))


def raw_tables(facts: Path, submissions: Path, prices: pd.DataFrame, settings: Settings) -> Tables:
    """The source's raw tables, and in `priced` the day of each ticker's last price."""
    filings = read_filings([facts, facts.with_name(DOCUMENTS)], Notes(), words=settings.sector.words)
    file = facts.with_name("prices.csv")
    store.write_text(prices.to_csv(index=False, lineterminator="\n"), file)
    files = {"prices": [file], "profiles": [submissions], "filers": []}
    tables = market.raw_tables(filings.filers, filings.years, files, settings, Notes(), filings.segments)
    priced = prices.groupby("ticker", as_index=False)["date"].max()
    read = {name: table for name, table in filings._asdict().items() if name not in ("filers", "years")}
    return tables | read | {"priced": priced}
