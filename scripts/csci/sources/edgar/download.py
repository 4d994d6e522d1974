"""Download filings and factors through the cache, and lay them out as a data_dir would hold them."""

import gzip
import io
import json
import re
import zipfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from datetime import date
from difflib import get_close_matches
from itertools import repeat
from pathlib import Path
from typing import Any, NamedTuple, NotRequired

from pydantic import TypeAdapter, ValidationError
from typing_extensions import TypedDict

from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.common.text import some
from csci.sources.cache import Cache, Piece
from csci.sources.edgar import bulk, documents, inline, profiles, reports, statements
from csci.sources.edgar.folder import WHOLE_MARKET
from csci.sources.edgar.web import KEPT, Client
from csci.sources.meter import Meter

TICKERS = "https://www.sec.gov/files/company_tickers.json"
FACTS = "https://data.sec.gov/api/xbrl/companyfacts/CIK{:010}.json"
PROFILE = "https://data.sec.gov/submissions/CIK{:010}.json"
DOCUMENT = "https://www.sec.gov/Archives/edgar/data/{cik}/{folder}/{name}"
FRENCH = "https://mba.tuck.dartmouth.edu/pages/faculty/ken.french/ftp/{}_CSV.zip"
FACTOR_FILES = ["F-F_Research_Data_5_Factors_2x3", "F-F_Momentum_Factor"]
# 320193 or CIK0000320193, or with a ticker that the SEC no longer gives that filer: XOM:34088
BY_CIK = re.compile(r"(?:(?!CIK\W)([^:=]+?)\s*[:=]\s*)?(?:CIK\W*)?([0-9]{1,10})", re.IGNORECASE)


class Listing(TypedDict):
    cik_str: int
    ticker: str
    title: NotRequired[str | None]


LISTINGS = TypeAdapter(dict[str, Listing])


class Recent(TypedDict, total=False):
    """A profile's filings, as parallel lists."""

    accessionNumber: list[str]
    form: list[str | None]
    filingDate: list[date]
    primaryDocument: list[str | None]
    isInlineXBRL: list[int | None]


RECENT = TypeAdapter(
    TypedDict("Profile", {"filings": TypedDict("Filings", {"recent": Recent}, total=False)}, total=False)  # type: ignore[operator]
)


class Main(NamedTuple):
    """A filing's main document."""

    filed: date
    form: str
    accn: str
    name: str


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
    wanted: list[str],
    client: Client,
    cache: Cache,
    facts: Path,
    submissions: Path,
    notes: Notes,
    main_documents: Path | None = None,
) -> None:
    """Write the zips that a data_dir would hold, for `edgar.tickers`."""
    if wanted == WHOLE_MARKET:
        every = bulk.save_listed(client, cache, facts, submissions)
        whole = (
            (each.cik or 0, each.text) for each in documents.stream([every], documents.ciks_in(submissions))
        )
    else:
        pieces, described = filings(wanted, client, cache)
        documents.write_zip(((cik, piece.path.read_bytes()) for cik, piece in pieces.items()), facts)
        documents.write_zip(described.items(), submissions)
        held = {cik: cache.find(f"CIK{cik:010}.json", client.key(PROFILE.format(cik))) for cik in described}
        whole = ((cik, piece.path.read_bytes()) for cik, piece in held.items() if piece)
    if main_documents:
        save_documents(whole, client, cache, main_documents, notes)
    cache.notice_outdated("filings", notes)


def latest_documents(profile: bytes) -> list[Main]:
    """The last annual report, and the last 10-Q after it, unless they are from before inline XBRL."""
    try:
        recent = RECENT.validate_json(profile).get("filings", {}).get("recent", {})
    except ValidationError:
        return []
    columns = [recent.get(name, []) for name in ("filingDate", "form", "accessionNumber", "primaryDocument")]
    rows = zip(*columns, recent.get("isInlineXBRL") or repeat(1), strict=False)
    found = sorted(
        Main(filed, form, accn, name)
        for filed, form, accn, name, is_inline in rows
        if is_inline and form and statements.ORIGIN.fullmatch(accn) and re.fullmatch(r"\w[\w.-]*", name or "")
    )
    year = [main for main in found if main.form in reports.ANNUAL_FORMS and "/" not in main.form][-1:]
    return year + [main for main in found if main.form == "10-Q" and [main] > year][-1:]


def main_document(cik: int, main: Main, client: Client, cache: Cache) -> Piece | None:
    """Compressed. A filing never changes, so it is not renewed. None if the SEC sends no sound one."""
    url = DOCUMENT.format(cik=cik, folder=main.accn.replace("-", ""), name=main.name)
    name = f"{main.accn}.gz"
    if piece := cache.find(name, client.key(url)):
        return piece
    if cache.failure:  # The SEC could not be reached a moment ago.
        return None
    content = client.page(url, inline.MAX_BYTES)
    try:
        if not (content and inline.parse(content, url)):
            return None
    except InputError as error:
        log.info("%s", error)
        return None
    packed = gzip.compress(content, 6, mtime=0)
    return cache.put(name, client.key(url), lambda path: {"bytes": path.write_bytes(packed)})


def save_documents(
    described: Iterable[tuple[int, bytes]], client: Client, cache: Cache, path: Path, notes: Notes
) -> None:
    """Write a zip of the latest documents of the filers, from their profiles as the SEC gives them."""
    wanted = [(cik, main) for cik, profile in described for main in latest_documents(profile)]
    failed = []

    def members() -> Iterator[tuple[str, bytes]]:
        with Meter("Documents", len(wanted), "filings") as meter:
            for cik, main in wanted:
                if piece := main_document(cik, main, client, cache):
                    yield (
                        f"CIK{cik:010}_{main.accn}_{main.filed}.htm",
                        gzip.decompress(piece.path.read_bytes()),
                    )
                else:
                    failed.append(f"CIK {cik}'s {main.form} of {main.filed}")
                meter.advance()

    documents.write_members(members(), path)
    if failed:
        cache.ask_again()
        notes.notice(
            f"The SEC gave no sound document for {some(failed)}, so side businesses may not be seen there.",
            "The next run asks again.",
        )


def factors(client: Client, cache: Cache) -> list[Piece]:
    def sound(content: bytes) -> bool:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            return bool(archive.namelist()) and archive.testzip() is None

    return [fetch(FRENCH.format(name), sound, client, cache) for name in FACTOR_FILES]
