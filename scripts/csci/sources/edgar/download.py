"""Download filings and factors through the cache, and lay them out as a data_dir would hold them."""

import io
import json
import re
import zipfile
from collections.abc import Callable, Sequence
from difflib import get_close_matches
from pathlib import Path
from typing import Any, NotRequired

from pydantic import TypeAdapter, ValidationError
from typing_extensions import TypedDict

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.sources.cache import Cache, Piece
from csci.sources.edgar import bulk, documents, profiles, reports
from csci.sources.edgar.folder import WHOLE_MARKET
from csci.sources.edgar.web import KEPT, Client
from csci.sources.meter import Meter

TICKERS = "https://www.sec.gov/files/company_tickers.json"
FACTS = "https://data.sec.gov/api/xbrl/companyfacts/CIK{:010}.json"
PROFILE = "https://data.sec.gov/submissions/CIK{:010}.json"
FRENCH = "https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/{}_CSV.zip"
FACTOR_FILES = ["F-F_Research_Data_5_Factors_2x3", "F-F_Momentum_Factor"]
# 320193 or CIK0000320193, or with a ticker that the SEC no longer gives that filer: XOM:34088
BY_CIK = re.compile(r"(?:(?!CIK\W)([^:=]+?)\s*[:=]\s*)?(?:CIK\W*)?([0-9]{1,10})", re.IGNORECASE)


class Listing(TypedDict):
    cik_str: int
    ticker: str
    title: NotRequired[str | None]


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

    return cache.fetch(url.rpartition("/")[2], client.key(url), download)


def listings(client: Client, cache: Cache) -> list[Listing]:
    """The SEC's list of today's tickers."""
    piece = fetch(TICKERS, LISTINGS.validate_json, client, cache)
    return list(LISTINGS.validate_json(piece.path.read_bytes()).values())


def filers_of(wanted: Sequence[str], client: Client, cache: Cache) -> dict[int, list[str]]:
    """The CIKs that entries of `edgar.tickers` stand for, each with the tickers that it was named by."""
    given = {entry: BY_CIK.fullmatch(entry.strip()) for entry in wanted}
    pairs = [(int(found[2]), profiles.spelled(found[1] or "")) for found in given.values() if found]
    if names := [profiles.spelled(entry) for entry, found in given.items() if not found]:
        known = {profiles.spelled(entry["ticker"]): entry["cik_str"] for entry in listings(client, cache)}
        if unknown := [name for name in dict.fromkeys(names) if name not in known]:
            nearest = get_close_matches(unknown[0], known)
            raise InputError(
                f"edgar.tickers has {', '.join(unknown)}, which the SEC's list of tickers does not."
                + (f" Nearest to {unknown[0]}: {', '.join(nearest)}." if nearest else "")
                + f" Correct the setting, give the filer's CIK too ({unknown[0]}:CIK, as in XOM:34088), or "
                "run with refresh=true for a newer list."
            )
        pairs += [(known[name], name) for name in names]
    return {cik: [name for own, name in pairs if own == cik and name] for cik, _ in sorted(pairs)}


def document(url: str, shape: TypeAdapter[Any], key: str, client: Client, cache: Cache) -> Piece:
    """A filer with nothing to give, such as a fund with no XBRL, gets a 404 or `{}`. Each is kept as `{}`."""

    def sound(content: bytes) -> bool:
        return key in shape.validate_json(content) or not set(json.loads(content)) - {"cik", "entityName"}

    return fetch(url, sound, client, cache, b"{}")


def filings(wanted: Sequence[str], client: Client, cache: Cache) -> tuple[dict[int, Piece], dict[int, bytes]]:
    """The company facts and the profile of each filer, by CIK."""
    facts, described, filers = {}, {}, filers_of(wanted, client, cache)
    with Meter("Filings", len(filers), "filers") as meter:
        for cik, names in filers.items():
            facts[cik] = document(FACTS.format(cik), reports.ACCOUNTS, "facts", client, cache)
            piece = document(PROFILE.format(cik), profiles.PROFILE, "tickers", client, cache)
            profile = profiles.PROFILE.validate_json(piece.path.read_bytes())
            if "tickers" not in profile and not names:
                raise InputError(
                    f"edgar.tickers has the CIK {cik}, of which the SEC has no profile. Correct it, and put "
                    "a number that starts with 0 in quotes."
                )
            described[cik] = profiles.named(profile | {"cik": cik}, names)
            meter.advance()
    return facts, described


def save_filings(
    wanted: list[str], client: Client, cache: Cache, facts: Path, submissions: Path, notes: Notes
) -> None:
    """Write the two zips that a data_dir would hold, for `edgar.tickers`."""
    if wanted == WHOLE_MARKET:
        bulk.save_listed(client, cache, facts, submissions)
    else:
        pieces, described = filings(wanted, client, cache)
        documents.write_zip(((cik, piece.path.read_bytes()) for cik, piece in pieces.items()), facts)
        documents.write_zip(described.items(), submissions)
    cache.notice_outdated("filings", notes)


def factors(client: Client, cache: Cache) -> list[Piece]:
    def sound(content: bytes) -> bool:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return bool(archive.namelist()) and archive.testzip() is None

    return [fetch(FRENCH.format(name), sound, client, cache) for name in FACTOR_FILES]
