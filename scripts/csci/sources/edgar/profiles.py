"""Each filer's name, SIC code and tickers today, from the SEC's submissions or from filers.csv."""

import re
import unicodedata
from collections.abc import Container, Iterable, Sequence
from itertools import zip_longest
from pathlib import Path
from typing import Annotated, NamedTuple

import pandas as pd
from pydantic import BeforeValidator, TypeAdapter
from typing_extensions import TypedDict

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading.limits import limited
from csci.reading.table import read_file
from csci.settings.model import Files
from csci.sources.edgar import documents

FILERS_MEGABYTES = 200  # The SEC's million filers of every kind would take half of that.
COLUMNS = {"cik": "int64", "name": object, "sic": "Int32", "ticker": object, "exchange": object}
SPELLINGS = {name: name for name in COLUMNS} | {"tickers": "ticker", "symbol": "ticker", "title": "name"}
# The SEC lists tickers, but not their kind.
# NYSE's suffixes for preferred shares, warrants, units and rights; Nasdaq's fifth letters for the same.
NOT_COMMON = re.compile(r".+-(P[A-Z]?|PR.*|W[STI].*|W|UN?|R[TIW]?)|[A-Z]{4}[GHIMNOPRTUWZ]")


class Profile(TypedDict, total=False):
    cik: int
    name: str | None
    sic: Annotated[int | None, BeforeValidator(lambda text: text or None)]
    tickers: list[str | None]
    exchanges: list[str | None]


PROFILE = TypeAdapter(Profile)


class Companies(NamedTuple):
    profiles: pd.DataFrame  # cik, name, sic
    classes: pd.DataFrame  # cik, ticker, listed: the common shares


def spelled(ticker: str) -> str:
    """As the SEC and Yahoo write it: BRK-B for brk.b or BRK/B."""
    return re.sub(r"[./\s]+", "-", unicodedata.normalize("NFKC", ticker).upper()).strip("-")


def same_stock(main: str, other: str) -> bool:
    """Classes share a stem and differ in a last letter at most: BF-A and BF-B, GOOG and GOOGL."""
    short, long = sorted((ticker.partition("-")[0] for ticker in (main, other)), key=len)
    # Only a fifth letter can take another's place: LBRDA and LBRDK are classes, but DTW is a bond of DTE.
    return short in (long, long[:-1]) or (len(short) == 5 and short[:4] == long[:4])


def common_shares(tickers: Iterable[str]) -> list[str]:
    """The classes of common shares among one company's tickers, the main one first as in the SEC's lists."""
    plain = [ticker for ticker in dict.fromkeys(tickers) if not NOT_COMMON.fullmatch(ticker)]
    return [ticker for ticker in plain if same_stock(plain[0], ticker)]


def named(profile: Profile, names: Sequence[str]) -> bytes:
    """A profile as JSON. If it has none of the tickers that the user knows the filer by, they are its own."""
    if names and set(names).isdisjoint(spelled(own or "") for own in profile.get("tickers", [])):
        profile = profile | {"tickers": list(names), "exchanges": []}
    return PROFILE.dump_json(profile)


def from_submissions(paths: Sequence[Path], ciks: Container[int] | None = None) -> pd.DataFrame:
    rows = []
    for document in documents.stream(paths, ciks):
        profile = document.parse(PROFILE)
        if "cik" in profile and "tickers" in profile:
            listings = list(zip_longest(profile["tickers"], profile.get("exchanges", []))) or [(None, None)]
            rows += [(profile["cik"], profile.get("name"), profile.get("sic"), *one) for one in listings]
    return pd.DataFrame(rows, columns=list(COLUMNS)).astype(COLUMNS)


def from_table(path: Path, options: Files, notes: Notes) -> pd.DataFrame:
    small = limited(options, FILERS_MEGABYTES, "a list of filers")
    table = read_file(path, SPELLINGS, ["cik", "ticker", "sic"], small, notes)
    sic = table.integers("sic")
    table.refuse(~sic.fillna(0).between(0, 9999), "sic", "is not a SIC code, which has four digits.")
    frame = pd.DataFrame({"cik": table.integers("cik", required=True), "sic": sic})
    for name in ("name", "ticker", "exchange"):
        frame[name] = table.text(name) if name in table else None
    frame = frame.astype(COLUMNS)
    frame["ticker"] = frame["ticker"].astype("string").str.split(r"\s*[,;|]\s*", regex=True)
    return frame.explode("ticker")


def companies(sources: Sequence[pd.DataFrame]) -> Companies:
    """The first source that has a name or a code gives it. A filer has the tickers of every source."""
    rows = pd.concat([source.astype(object) for source in sources], ignore_index=True).astype(COLUMNS)
    rows["sic"] = rows["sic"].mask(rows["sic"].eq(0).fillna(False))
    classes = rows.dropna(subset="ticker")
    classes = classes.assign(ticker=classes["ticker"].map(spelled)).drop_duplicates(["cik", "ticker"])
    common = classes.groupby("cik")["ticker"].transform(lambda own: own.isin(common_shares(own)))
    classes = classes[common.astype(bool)]
    listed = ~classes["exchange"].astype("string").str.upper().str.startswith("OTC", na=False)
    profiles = rows.groupby("cik", as_index=False)[["name", "sic"]].first()
    return Companies(profiles, classes[["cik", "ticker"]].assign(listed=listed))


def read_profiles(
    submissions: Sequence[Path], tables: Sequence[Path], ciks: Container[int], options: Files, notes: Notes
) -> Companies:
    """The user's tables come before the submissions, so that they can correct them."""
    sources = [from_table(path, options, notes) for path in tables] + [from_submissions(submissions, ciks)]
    documents.record(submissions, notes)
    if all(source.empty for source in sources):
        raise InputError(
            "data_dir has no tickers and SIC codes for its filers: add the SEC's submissions.zip, "
            "or filers.csv with the columns cik, ticker and sic."
        )
    return companies(sources)
