"""Download filings and factors through the cache, and lay them out as a data_dir would hold them."""

import io
import json
import zipfile
from collections.abc import Callable, Mapping, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any

from pydantic import TypeAdapter, ValidationError
from typing_extensions import TypedDict

from csci.common import store
from csci.common.errors import InputError
from csci.sources.cache import Cache, Piece
from csci.sources.edgar import profiles, reports, tickers
from csci.sources.edgar.web import KEPT, Client

TICKERS = "https://www.sec.gov/files/company_tickers.json"
FACTS = "https://data.sec.gov/api/xbrl/companyfacts/CIK{:010}.json"
PROFILE = "https://data.sec.gov/submissions/CIK{:010}.json"
FRENCH = "https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/{}_CSV.zip"
FACTOR_FILES = ["F-F_Research_Data_5_Factors_2x3", "F-F_Momentum_Factor"]


class Listing(TypedDict):
    cik_str: int
    ticker: str


LISTINGS = TypeAdapter(dict[str, Listing])


def fetch(
    url: str, sound: Callable[[bytes], Any], client: Client, cache: Cache, if_absent: bytes | None = None
) -> Piece:
    """A reply enters the cache only if `sound` accepts it."""

    def download(path: Path) -> None:
        content = client.get(url, if_absent)
        try:
            accepted = sound(content)
        except (ValidationError, zipfile.BadZipFile):
            accepted = False
        if not accepted:
            raise InputError(f"The reply for {url} is cut off, or is not that data. Run again later. {KEPT}")
        path.write_bytes(content)

    return cache.fetch(url.rpartition("/")[2], ("mirror of " if client.mirror else "") + url, download)


def ciks_of(wanted: Sequence[str], listings: Piece) -> list[int]:
    entries = LISTINGS.validate_json(listings.path.read_bytes()).values()
    known = {tickers.spelled(entry["ticker"]): entry["cik_str"] for entry in entries}
    names = list(dict.fromkeys(map(tickers.spelled, wanted)))
    if unknown := [name for name in names if name not in known]:
        nearest = get_close_matches(unknown[0], known)
        raise InputError(
            f"edgar.tickers has {', '.join(unknown)}, which the SEC's list of {listings.downloaded} does not."
            + (f" Nearest to {unknown[0]}: {', '.join(nearest)}." if nearest else "")
            + " Correct the setting, or run with refresh=true for a newer list."
        )
    return sorted({known[name] for name in names})


def filings(wanted: Sequence[str], client: Client, cache: Cache) -> tuple[dict[int, Piece], dict[int, Piece]]:
    """The company facts and the profile of each ticker's filer, by CIK."""
    ciks = ciks_of(wanted, fetch(TICKERS, LISTINGS.validate_json, client, cache))

    def each(url: str, shape: TypeAdapter[Any], key: str, optional: bool) -> dict[int, Piece]:
        def sound(content: bytes) -> bool:
            return key in shape.validate_json(content)

        # A filer with no XBRL, such as a fund, has no facts. It is listed as unscored.
        empty = {cik: json.dumps({"cik": cik, key: {}}).encode() for cik in ciks if optional}
        return {cik: fetch(url.format(cik), sound, client, cache, empty.get(cik)) for cik in ciks}

    return each(FACTS, reports.ACCOUNTS, "facts", True), each(PROFILE, profiles.PROFILE, "tickers", False)


def write_zip(pieces: Mapping[int, Piece], path: str | Path) -> None:
    """Pack documents as the SEC's bulk files are. The members have no date, so the bytes repeat."""
    with store.atomic(path) as partial, zipfile.ZipFile(partial, "w") as archive:
        for cik, piece in pieces.items():
            archive.writestr(
                zipfile.ZipInfo(f"CIK{cik:010}.json"), piece.path.read_bytes(), zipfile.ZIP_DEFLATED
            )


def factors(client: Client, cache: Cache) -> list[Piece]:
    def sound(content: bytes) -> bool:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return bool(archive.namelist()) and archive.testzip() is None

    return [fetch(FRENCH.format(name), sound, client, cache) for name in FACTOR_FILES]
