"""Keep downloads safe: by key, in pieces that appear whole or not at all, where Snakemake never deletes.

    with Cache(folder, vintage.choose(folder, refresh)) as cache:
        piece = cache.fetch("prices.csv", url, download)

One run at a time holds a folder, and a finished download is deleted only once a newer copy has replaced it.
Each rule that downloads needs a folder of its own, since a refresh is complete when its `with` block ends.
"""

import errno
import hashlib
import json
import re
from collections.abc import Callable, Iterable, Mapping
from contextlib import ExitStack
from dataclasses import asdict, dataclass
from datetime import UTC, date, datetime
from pathlib import Path
from typing import Any, Self

from filelock import FileLock, Timeout

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.pipeline.digests import sha256_of
from csci.sources.vintage import ATTEMPT, FIRST, FORMAT, INDEX, Index, read_index

# Writes a piece to the path, raises if it is not sound, and returns what to record, such as its `rows`.
Download = Callable[[Path], Mapping[str, Any] | None]
SAME_VINTAGE_DAYS = 7
RESERVED = re.compile(r"CON|PRN|AUX|NUL|COM\d|LPT\d", re.IGNORECASE)  # by Windows, with any ending
UNWRITABLE = (errno.ENOSPC, errno.EDQUOT, errno.EROFS, errno.EACCES)


@dataclass(frozen=True)
class Piece:
    path: Path
    sha256: str
    downloaded: str  # the day, as 2025-01-31
    details: dict[str, Any]


class Cache:
    def __init__(self, folder: Path, vintage: str, since: str | None = None) -> None:
        """`fetch` renews the pieces that were downloaded before the day `since`."""
        self.folder, self.vintage, self.since = folder.expanduser(), vintage, since or ""
        self.failure: InputError | None = None  # the renewal that failed, after which none is tried
        self.outdated: list[Piece] = []
        self.pieces = self.folder / vintage
        self.lock = FileLock(self.folder / ".lock")

    def __enter__(self) -> Self:
        with ExitStack() as undo:
            try:
                self.folder.mkdir(parents=True, exist_ok=True)
                self.wait_for_lock()
                undo.callback(self.lock.release)
                self.prepare()
            except OSError as error:
                raise self.unwritable(error) from None
            undo.pop_all()
        return self

    def __exit__(self, failure: type[BaseException] | None, *_: object) -> None:
        try:
            if failure is None and read_index(self.folder).unfinished == self.vintage:
                self.write_index(Index(current=self.vintage))
        finally:
            self.lock.release()

    def wait_for_lock(self) -> None:
        try:
            self.lock.acquire(timeout=0)
        except Timeout:
            log.warning("Waiting for another run that is using %s.", self.folder)
            self.lock.acquire()

    def prepare(self) -> None:
        store.write_text("*\n", self.folder / ".gitignore")
        index = read_index(self.folder)
        if self.vintage not in (index.current, FIRST) and not self.pieces.exists():
            index.unfinished = self.vintage
        self.write_index(index)
        self.pieces.mkdir(exist_ok=True)
        for abandoned in self.pieces.glob(".*.partial"):
            abandoned.unlink()

    def write_index(self, index: Index) -> None:
        store.write_text(json.dumps(asdict(index), indent=2) + "\n", self.folder / INDEX)

    def unwritable(self, error: OSError) -> InputError:
        return InputError(
            f"Cannot write to {self.folder}: {error.strerror}. Mend that, or set another cache_dir."
        )

    def record_of(self, name: str, key: str) -> Path:
        stem = re.sub(r"[^A-Za-z0-9_-]+", "_", Path(name).stem)[:60]
        path = self.pieces / f"{stem}.{hashlib.sha256(key.encode()).hexdigest()[:16]}.record"
        # An earlier release used a reserved name as it was, where the system let it.
        return path.with_name(f"_{path.name}") if RESERVED.fullmatch(stem) and not path.is_file() else path

    def find(self, name: str, key: str) -> Piece | None:
        """The piece held for a key (a query or an address), unless it is absent or damaged."""
        path = self.record_of(name, key)
        if not path.exists():
            return None
        try:
            record = json.loads(path.read_text("utf-8"))
            piece = Piece(
                self.pieces / record["file"], record["sha256"], record["downloaded"], record["details"]
            )
            if sha256_of(piece.path) == piece.sha256:
                return piece
        except (OSError, ValueError, KeyError, TypeError):
            pass
        log.warning("The copy of %s in %s is damaged, so it must be downloaded again.", name, self.pieces)
        return None

    def put(self, name: str, key: str, download: Download) -> Piece:
        """Download a piece. `name` is a file name for people to read. A failure changes nothing."""
        path = self.record_of(name, key)
        partial = path.with_name(f".{path.stem}.partial")
        try:
            details = dict(download(partial) or {})
            sha256 = sha256_of(partial)
            # Named by content, so that an older piece stays whole until the record points to this one.
            suffix = re.sub(r"[^A-Za-z0-9.]", "", Path(name).suffix)
            file = partial.replace(path.with_name(f"{path.name.split('.')[0]}.{sha256[:16]}{suffix}"))
            piece = Piece(file, sha256, datetime.now(UTC).date().isoformat(), details)
            record: dict[str, Any] = {"format": FORMAT, "key": key, "file": file.name, "sha256": sha256}
            record |= {"downloaded": piece.downloaded, "details": details}
            store.write_text(json.dumps(record, indent=2) + "\n", path)
        except OSError as error:
            if error.errno in UNWRITABLE:
                raise self.unwritable(error) from None
            raise
        finally:
            partial.unlink(missing_ok=True)
        return piece

    def fetch(self, name: str, key: str, download: Download) -> Piece:
        """The piece for a key, downloaded only if it is absent or old. An old one is better than none."""
        if not (held := self.find(name, key)):
            return self.put(name, key, download)
        if held.downloaded >= self.since:
            return held
        if not self.failure:
            try:
                piece = self.put(name, key, download)
            except InputError as error:
                self.failure = error
            else:
                if piece.path != held.path:
                    held.path.unlink(missing_ok=True)
                return piece
        self.outdated.append(held)
        return held

    def ask_again(self) -> None:
        """Have the next run repeat this job, though it succeeds: see `vintage.attempt`."""
        store.write_text(datetime.now(UTC).isoformat(), self.folder / ATTEMPT)

    def notice_outdated(self, what: str, notes: Notes) -> None:
        if self.outdated:
            self.ask_again()
            notes.notice(
                f"Some {what} could not be renewed, so copies from as early as "
                f"{min(piece.downloaded for piece in self.outdated)} were used. {self.failure}"
            )


def notice_mixed_dates(pieces: Iterable[Piece], what: str, notes: Notes) -> None:
    """Say so where pieces were downloaded far enough apart for the provider to have revised its data."""
    days = sorted(date.fromisoformat(piece.downloaded) for piece in pieces)
    if days and (days[-1] - days[0]).days > SAME_VINTAGE_DAYS:
        notes.notice(
            f"The {what} data was downloaded between {days[0]} and {days[-1]}, and may have been revised "
            "in between.",
            "Run once with refresh=true for data of one date.",
        )
