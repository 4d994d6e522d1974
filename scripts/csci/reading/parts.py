"""Look inside a file: its compression, the members of a zip, and whether each is text."""

import bz2
import codecs
import gzip
import lzma
import re
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO, Any

from csci.common.errors import InputError
from csci.reading import limits

BLOCK = 1 << 22
COMPRESSIONS = {rb"\x1f\x8b": gzip, rb"BZh\d1AY": bz2, rb"\xfd7zXZ": lzma}
DOCUMENTS = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}  # A zip with one is Office's, or the like.
MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8-sig",
}
FETCH_AGAIN = "Download or copy it again."


@dataclass(frozen=True)
class Part:
    """A file, or one member of a zip."""

    path: str
    name: str  # of the file, as messages and results give it
    member: str = ""
    format: str = "text"  # or binary, until a library has taken it for xlsx (any workbook), stata...

    def __str__(self) -> str:
        return f"{self.name} > {self.member}" if self.member else self.name


def is_clutter(name: str) -> bool:
    """Hidden files, Office's lock files, and what macOS and Windows leave in folders."""
    return any(
        step.startswith((".", "~$")) or step.lower() in ("__macosx", "thumbs.db", "desktop.ini")
        for step in PurePosixPath(name).parts
    )


def parts_of(path: str | Path, name: str) -> list[Part]:
    whole = Part(str(path), name)
    with plain_errors(whole), Path(path).open("rb") as file:
        members = zipfile.ZipFile(file).namelist() if file.read(4) == b"PK\3\4" else [""]
    members = [""] if DOCUMENTS.intersection(members) else sorted(members)
    parts = [replace(whole, member=each) for each in members if each[-1:] != "/" and not is_clutter(each)]
    return [replace(part, format="binary") if re.search("[\0-\x08]", top(part)) else part for part in parts]


def first_bytes(part: Part, size: int = 2000) -> bytes:
    with opened(part) as (stream, _):
        return stream.read(size)


def top(part: Part, size: int = 2000, code_page: str = "cp1252") -> str:
    """The start of a part, as text."""
    start = first_bytes(part, size)
    marked = marked_encoding(start)
    with suppress(UnicodeError):
        return codecs.getincrementaldecoder(marked or "utf-8")().decode(start)
    try:
        return start.decode(marked or code_page, "replace")
    except LookupError:
        raise InputError(
            f"files.encoding: {code_page!r} is not an encoding. Write one such as cp1252."
        ) from None


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one."""
    for marks, encoding in MARKS.items():
        if start.startswith(marks):
            return encoding
    even, odd = start[0:2000:2].count(0), start[1:2000:2].count(0)
    if abs(even - odd) > len(start[:2000]) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


@contextmanager
def plain_errors(part: Part) -> Iterator[None]:
    try:
        yield
    except (EOFError, zlib.error, lzma.LZMAError, gzip.BadGzipFile, zipfile.BadZipFile) as error:
        raise InputError(f"{part} is cut off or damaged ({error}). {FETCH_AGAIN}") from None
    except OSError as error:
        raise InputError(
            f"{part} cannot be read: {error.strerror or error}. Check that it is there, that you may read "
            "it, and that the temporary folder has room to unpack it."
        ) from None


@contextmanager
def opened(part: Part) -> Iterator[tuple[Any, IO[bytes]]]:
    """The part's content, and beneath it the file as stored."""
    with plain_errors(part), ExitStack() as stack:
        stream: Any = (file := stack.enter_context(Path(part.path).open("rb")))
        if part.member:
            try:
                stream = stack.enter_context(zipfile.ZipFile(file).open(part.member))
            except RuntimeError:
                raise InputError(
                    f"{part} has a password or an unusual compression. Unzip it, and remove the zip."
                ) from None
        codec: Any = next(
            (each for mark, each in COMPRESSIONS.items() if re.match(mark, stream.peek(8))), None
        )
        yield (stack.enter_context(codec.open(stream)) if codec else stream), file


def check_size(part: Part, max_gigabytes: float) -> float:
    """The least that a part is likely to hold, told without unpacking it. An oversized one is refused."""
    with opened(part) as (stream, file):
        size: float = Path(part.path).stat().st_size
        if part.member:
            size = zipfile.ZipFile(file).getinfo(part.member).file_size
        elif stream is not file:  # Halved, since the rest may be packed less tightly.
            size *= len(stream.read(BLOCK)) / file.tell() / 2
    limits.check_bytes(part, size, max_gigabytes)
    return size


def blocks(part: Part, max_gigabytes: float) -> Iterator[bytes]:
    check_size(part, max_gigabytes)
    with opened(part) as (stream, file):
        while block := stream.read(BLOCK):
            limits.check_bytes(part, stream.tell(), max_gigabytes)
            limits.check_packing(part, stream.tell(), file.tell())
            yield block


@contextmanager
def unpacked(part: Part, max_gigabytes: float) -> Iterator[Path]:
    """A path that holds the part's content, for the libraries that cannot read a stream."""
    with opened(part) as (stream, file):
        plain = stream is file
    if plain:
        check_size(part, max_gigabytes)
        yield Path(part.path)
        return
    with TemporaryDirectory(prefix="csci-") as folder:
        with plain_errors(part), Path(folder, "part").open("wb") as copy:
            copy.writelines(blocks(part, max_gigabytes))
        yield Path(folder, "part")
