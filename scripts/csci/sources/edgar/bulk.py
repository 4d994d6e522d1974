"""The whole market: the SEC's two bulk files, resumed after a break, and the listed filers in them."""

import os
import shutil
import zipfile
from collections.abc import Iterator
from pathlib import Path

import requests

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import log
from csci.sources.cache import Cache, Piece
from csci.sources.edgar import documents, profiles
from csci.sources.edgar.web import ATTEMPTS, Client
from csci.sources.meter import Meter

FACTS = "https://www.sec.gov/Archives/edgar/daily-index/xbrl/companyfacts.zip"
PROFILES = "https://www.sec.gov/Archives/edgar/daily-index/bulkdata/submissions.zip"
CHUNK = 2**16  # bytes: the most that a break can lose
COMMODITY_TRUSTS = 6221  # They list shares and file annual reports, but are funds.


class Transfer:
    """A file on its way. The SEC rebuilds it nightly, so a second file says which version is begun."""

    def __init__(self, url: str, client: Client, folder: Path) -> None:
        self.url, self.client, self.name = url, client, url.rpartition("/")[2]
        self.part, self.version = folder / f"{self.name}.part", folder / f"{self.name}.version"

    @property
    def size(self) -> int:
        return self.part.stat().st_size if self.part.exists() else 0

    def discard(self) -> None:
        self.part.unlink(missing_ok=True)
        self.version.unlink(missing_ok=True)

    def go_on(self) -> bool:
        """Ask for the rest, and keep what comes. True once the file is whole."""
        headers = {"Accept-Encoding": "identity"} | ({"Range": f"bytes={self.size}-"} if self.size else {})
        with self.client.answer(self.url, stream=True, **headers) as reply:
            said, status = reply.headers, reply.status_code
            if status == 416:  # Nothing lies beyond what is held.
                if not (whole := zipfile.is_zipfile(self.part)):
                    self.discard()
                return whole
            if status not in (200, 206):
                raise self.client.not_data(self.url, status)
            length = (said.get("Content-Range") or said.get("Content-Length", "")).rpartition("/")[2]
            total = int(length) if length.isdecimal() else 0
            version = f"{self.client.key(self.url)} {total} {said.get('ETag')} {said.get('Last-Modified')}"
            if status == 200:
                if "html" in said.get("Content-Type", ""):
                    raise self.client.not_data(self.url, status)
                self.discard()
                store.write_text(version, self.version)
            elif not self.continues(version, said.get("Content-Range", "")):
                log.warning("The SEC has rebuilt %s since it was begun, so it starts again.", self.name)
                self.discard()
                return self.go_on() if "Range" in headers else False
            with self.part.open("ab") as file, Meter(self.name, total, "B", self.size) as meter:
                try:
                    for chunk in reply.iter_content(CHUNK):
                        meter.advance(file.write(chunk))
                except requests.RequestException:
                    return False
        return self.size >= total

    def continues(self, version: str, content_range: str) -> bool:
        same = self.version.exists() and self.version.read_text("utf-8") == version
        return same and content_range.startswith(f"bytes {self.size}-")

    def finish(self, path: Path) -> None:
        """Go on for as long as each few attempts get further."""
        furthest, failures = self.size, 0
        while not self.go_on():
            furthest, failures = max(furthest, self.size), 0 if self.size > furthest else failures + 1
            if failures == ATTEMPTS:
                raise InputError(
                    f"{self.client.shown(self.url)} broke off after {self.size / 1e6:,.0f} MB, which are "
                    "kept. Check the connection, and run again to resume."
                )
        if not zipfile.is_zipfile(self.part):
            self.discard()
            raise self.client.not_data(self.url, 200)
        self.part.replace(path)
        self.discard()


def fetch(url: str, client: Client, cache: Cache) -> Piece:
    transfer = Transfer(url, client, cache.pieces)
    return cache.fetch(transfer.name, client.key(url), transfer.finish)


def listed(submissions: Path, ciks: set[int]) -> Iterator[tuple[int, bytes]]:
    """The profiles of those of `ciks` that have common shares on an exchange, with only their listings."""
    for document in documents.stream([submissions], ciks):
        try:
            profile = document.parse(profiles.PROFILE)
        except InputError as error:
            log.info("%s", error)  # One member must not cost the user all the others.
            continue
        listings = {
            profiles.spelled(ticker): exchange
            for ticker, exchange in zip(
                profile.get("tickers", []), profile.get("exchanges", []), strict=False
            )
            if ticker and exchange and not exchange.upper().startswith("OTC")
        }
        if document.cik and profiles.common_shares(listings) and profile.get("sic") != COMMODITY_TRUSTS:
            profile |= {"cik": document.cik, "tickers": [*listings], "exchanges": [*listings.values()]}
            yield document.cik, profiles.PROFILE.dump_json(profile)


def save_listed(client: Client, cache: Cache, facts: Path, submissions: Path) -> Path:
    """Write every filer's facts, and the listed ones' profiles. Return where the whole profiles are."""
    all_facts, all_profiles = fetch(FACTS, client, cache), fetch(PROFILES, client, cache)
    ciks = documents.ciks_in(all_facts.path)
    found = dict(listed(all_profiles.path, ciks))
    log.info("%d of the %d filers with company facts have listed common shares", len(found), len(ciks))
    if not found:
        raise InputError("The SEC's bulk files show no listed filer. Run again later with refresh=true.")
    documents.write_zip(sorted(found.items()), submissions)
    with store.atomic(facts) as unfinished:
        try:
            os.link(all_facts.path, unfinished)
        except OSError:  # The cache is on another disk.
            shutil.copyfile(all_facts.path, unfinished)
    return all_profiles.path
