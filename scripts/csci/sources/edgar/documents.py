"""The SEC's documents, one at a time, from its bulk zips or from loose files."""

import hashlib
import json
import multiprocessing
import os
import re
import sys
import threading
import zipfile
import zlib
from collections import defaultdict
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from contextlib import contextmanager
from functools import cache, partial
from pathlib import Path
from types import ModuleType
from typing import Any, NamedTuple, TypeVar

from pydantic import TypeAdapter, ValidationError

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.pipeline.digests import sha256_of

Item = TypeVar("Item")
Result = TypeVar("Result")
CHUNK = 20  # items sent to a worker at a time
WORTH_A_WORKER = 100  # documents: a worker takes a second to start
MAX_BYTES = 500_000_000  # of one document, unpacked
JSON, MARKUP = (".json",), (".htm", ".html", ".xhtml", ".xml")
REMEDY = "Download it again from the SEC, or move it out of data_dir."
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, NotImplementedError)


class Entry(NamedTuple):
    path: Path
    member: zipfile.ZipInfo | None


class Document(NamedTuple):
    place: str
    cik: int | None  # as its name has it
    text: bytes
    zipped: bool

    def parse(self, shape: TypeAdapter[Any]) -> Any:
        encoding = json.detect_encoding(self.text)
        try:
            return shape.validate_json(self.text if encoding == "utf-8" else self.text.decode(encoding))
        except ValidationError as error:
            first = error.errors(include_input=False)[0]
            cause = ": ".join(filter(None, ["/".join(map(str, first["loc"])), first["msg"]]))
        except UnicodeDecodeError:
            cause = "it is not text"
        if self.text.lstrip().startswith(b"<"):
            cause = "it is a web page, as the SEC sends when it refuses a request"
        raise InputError(f"{self.place} is not the SEC's JSON ({cause}). {REMEDY}")


def cik_in(name: str) -> int | None:
    found = re.search(r"CIK(\d{1,10})[^/]*$", name, re.IGNORECASE)
    return int(found[1]) if found else None


def wanted(name: str, ciks: Container[int] | None, kind: tuple[str, ...]) -> bool:
    """Leave out what an archiver adds, the pages of older filings, and other filers than `ciks`."""
    if not name.lower().endswith(kind) or re.search(r"(^|/)\.[^/]*$|-submissions-\d+", name):
        return False
    return ciks is None or cik_in(name) is None or cik_in(name) in ciks


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> Document:
    place = f"{member.filename} in {archive.filename}"
    if member.file_size > MAX_BYTES:
        raise InputError(f"{place} is larger than any of the SEC's documents. {REMEDY}")
    return Document(place, cik_in(member.filename), archive.read(member), zipped=True)


def load(path: Path) -> Document:
    try:
        if path.stat().st_size > MAX_BYTES:
            raise InputError(f"{path} is larger than any of the SEC's documents. {REMEDY}")
        return Document(str(path), cik_in(path.name), path.read_bytes(), zipped=False)
    except OSError as error:
        raise InputError(f"{path} cannot be opened: {error.strerror}. {REMEDY}") from None


@contextmanager
def sound(path: Path) -> Iterator[None]:
    try:
        yield
    except DAMAGE as error:
        raise InputError(f"{path} is damaged or cut off ({error}). {REMEDY}") from None


def stream(
    paths: Sequence[Path], ciks: Container[int] | None = None, kind: tuple[str, ...] = JSON
) -> Iterator[Document]:
    """Each document in the zips and loose files. Only one is in memory at a time."""
    for path in paths:
        if path.suffix.lower() == ".zip":
            with sound(path), zipfile.ZipFile(path) as archive:
                yield from (
                    unpack(archive, one) for one in archive.infolist() if wanted(one.filename, ciks, kind)
                )
        elif wanted(path.name, ciks, kind):
            yield load(path)


def entries(
    paths: Sequence[Path], ciks: Container[int] | None = None, kind: tuple[str, ...] = JSON
) -> list[Entry]:
    """Where the documents of `stream` lie, in its order."""
    found = []
    for path in paths:
        if path.suffix.lower() == ".zip":
            with sound(path), zipfile.ZipFile(path) as archive:
                found += [Entry(path, one) for one in archive.infolist() if wanted(one.filename, ciks, kind)]
        elif wanted(path.name, ciks, kind):
            found.append(Entry(path, None))
    return found


def ciks_in(path: Path) -> set[int]:
    return {cik for _, member in entries([path]) if member and (cik := cik_in(member.filename))}


kept_open = cache(zipfile.ZipFile)  # by a worker, for as long as it lives


def work_on(work: Callable[[Document], Result], entry: Entry) -> Result:
    with sound(entry.path):
        document = unpack(kept_open(entry.path), entry.member) if entry.member else load(entry.path)
    return work(document)


def each(
    work: Callable[[Document], Result],
    paths: Sequence[Path],
    ciks: Container[int] | None,
    cores: int,
    kind: tuple[str, ...] = JSON,
) -> Iterator[Result]:
    """The work done on each document, in order, by as many of the cores as there is work for."""
    if not (found := entries(paths, ciks, kind)):
        return iter(())
    if (workers := min(cores, len(found) // WORTH_A_WORKER)) < 2:
        return map(work, stream(paths, ciks, kind))
    return in_parallel(partial(work_on, work), found, workers)


def in_parallel(work: Callable[[Item], Result], items: Sequence[Item], workers: int) -> Iterator[Result]:
    """`map`, by several processes."""
    pool = ProcessPoolExecutor(workers, multiprocessing.get_context("spawn"), end_with_parent)
    # A new process runs the main module first, and an entry script would start its whole job again.
    main, sys.modules["__main__"] = sys.modules["__main__"], ModuleType("__main__")
    try:
        results = pool.map(work, items, chunksize=CHUNK)
    finally:
        sys.modules["__main__"] = main
    try:
        yield from results
    finally:
        pool.shutdown(cancel_futures=True)


def end_with_parent() -> None:
    """The workers of a job that is killed would otherwise wait for work for ever."""

    def watch() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def write_zip(texts: Iterable[tuple[int, bytes]], path: Path) -> None:
    """Pack documents by CIK, as the SEC's bulk files are."""
    write_members(((f"CIK{cik:010}.json", text) for cik, text in texts), path)


def write_members(members: Iterable[tuple[str, bytes]], path: Path) -> None:
    with store.atomic(path) as unfinished, zipfile.ZipFile(unfinished, "w") as archive:
        for name, text in members:  # They have no date, so the bytes repeat.
            archive.writestr(zipfile.ZipInfo(name), text, zipfile.ZIP_DEFLATED, 1)


def record(paths: Sequence[Path], notes: Notes) -> None:
    """Note each zip's hash, and one hash for all the loose files of a kind, which can be thousands."""
    loose = defaultdict(list)
    for path in paths:
        if path.suffix.lower() == ".zip":
            notes.used(path.name, sha256_of(path))
        else:
            loose[f"*{path.suffix.lower()}"].append(sha256_of(path))
    for name, digests in loose.items():
        notes.used(name, hashlib.sha256("".join(sorted(digests)).encode()).hexdigest(), files=len(digests))
