"""The SEC's JSON documents, one at a time, from its bulk zips or from loose files."""

import hashlib
import json
import re
import zipfile
import zlib
from collections.abc import Container, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from pydantic import TypeAdapter, ValidationError

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.sources.cache import sha256_of

MAX_BYTES = 500_000_000  # of one document, unpacked
REMEDY = "Download it again from the SEC, or move it out of data_dir."
DAMAGE = (zipfile.BadZipFile, zlib.error, EOFError, OSError, RuntimeError, NotImplementedError)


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


def wanted(name: str, ciks: Container[int] | None) -> bool:
    """Leave out what an archiver adds, the pages of older filings, and other filers than `ciks`."""
    if not name.lower().endswith(".json") or re.search(r"(^|/)\.[^/]*$|-submissions-\d+", name):
        return False
    return ciks is None or cik_in(name) is None or cik_in(name) in ciks


def unzip(path: Path, ciks: Container[int] | None) -> Iterator[Document]:
    try:
        with zipfile.ZipFile(path) as archive:
            for member in archive.infolist():
                if wanted(member.filename, ciks):
                    place = f"{member.filename} in {path}"
                    if member.file_size > MAX_BYTES:
                        raise InputError(f"{place} is larger than any of the SEC's documents. {REMEDY}")
                    yield Document(place, cik_in(member.filename), archive.read(member), zipped=True)
    except DAMAGE as error:
        raise InputError(f"{path} is damaged or cut off ({error}). {REMEDY}") from None


def stream(paths: Sequence[Path], ciks: Container[int] | None = None) -> Iterator[Document]:
    """Each document in the zips and JSON files. Only one is in memory at a time."""
    for path in paths:
        if path.suffix.lower() == ".zip":
            yield from unzip(path, ciks)
        elif wanted(path.name, ciks):
            try:
                yield Document(str(path), cik_in(path.name), path.read_bytes(), zipped=False)
            except OSError as error:
                raise InputError(f"{path} cannot be opened: {error.strerror}. {REMEDY}") from None


def record(paths: Sequence[Path], notes: Notes) -> None:
    """Note each zip's hash, and one hash for all the JSON files, which can be thousands."""
    loose = []
    for path in paths:
        digest = sha256_of(path)
        if path.suffix.lower() == ".zip":
            notes.used(path.name, digest)
        else:
            loose.append(digest)
    if loose:
        notes.used("*.json", hashlib.sha256("".join(sorted(loose)).encode()).hexdigest(), files=len(loose))
