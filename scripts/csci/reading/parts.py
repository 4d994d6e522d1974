"""Look inside a file: its compression, the members of a zip, and its text. Nothing is unpacked to disk."""

import bz2
import codecs
import gzip
import io
import lzma
import re
import zipfile
import zlib
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from typing import IO, Any, TypeVar

from csci.common.errors import InputError
from csci.reading import limits
from csci.settings.model import Files

BLOCK = 1 << 22
COMPRESSIONS = {rb"\x1f\x8b": gzip, rb"BZh\d1AY": bz2, rb"\xfd7zXZ": lzma}
DOCUMENTS = {"[Content_Types].xml", "xl/workbook.xml", "mimetype"}  # A zip with one is Office's, or the like.
MARKS = {
    (codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE): "utf-32",
    (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE): "utf-16",
    (codecs.BOM_UTF8,): "utf-8-sig",
}
MARKUP = r"(?i)[\s\ufeff]*<([?!]|html|head|meta|body|div|style|table|h\d|p>|(\w+:)?workbook)"
FETCH_AGAIN = "Download or copy it again."
T = TypeVar("T")


@dataclass(frozen=True)
class Part:
    """A file, or one member of a zip."""

    path: str
    name: str  # of the file, as messages and results give it
    member: str = ""
    format: str = "text"  # or markup; or binary, until a library takes it for xlsx (any workbook), stata...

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
    return [replace(part, format=format_of(top(part))) for part in parts]


def format_of(start: str) -> str:
    if re.search("[\0-\x08]", start):
        return "binary"
    return "markup" if re.match(MARKUP, start) else "text"


def first_bytes(part: Part, size: int = 2000) -> bytes:
    with opened(part) as (stream, _):
        return stream.read(size)


def top(part: Part, size: int = 2000, encoding: str = "auto") -> str:
    """The start of a part, as text."""
    start = first_bytes(part, size)
    marked = marked_encoding(start)
    with suppress(UnicodeError):
        return codecs.getincrementaldecoder(marked or "utf-8")().decode(start)
    return start.decode(marked or code_page(encoding), "replace")


def code_page(encoding: str) -> str:
    try:
        return codecs.lookup("cp1252" if encoding == "auto" else encoding).name
    except LookupError:
        raise InputError(
            f"files.encoding: {encoding!r} is not an encoding. Write one such as cp1252."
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
        cause = error.strerror or error
        raise InputError(f"{part} cannot be read: {cause}. Check that it is there, and readable.") from None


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


def unpacked(part: Part, max_gigabytes: float) -> IO[bytes]:
    """The part's content, for the libraries that jump about in it. A packed one is held in memory."""
    check_size(part, max_gigabytes)
    with opened(part) as (stream, file):
        if stream is file:
            return Path(part.path).open("rb")
    content = io.BytesIO()
    content.writelines(blocks(part, max_gigabytes))
    content.seek(0)
    return content


def decoded(part: Part, options: Files, use: Callable[[Iterator[str]], T]) -> tuple[T, bool]:
    """What `use` makes of a part's text, in runs of whole lines; and whether the code page is a guess."""
    marked = marked_encoding(first_bytes(part))
    fallback = ("utf-8", "cp1252") if options.encoding == "auto" else (options.encoding, "strict")
    for encoding, errors in [(marked, "strict")] if marked else [("utf-8", "strict"), fallback]:
        with suppress(UnicodeError):
            decoder = io.IncrementalNewlineDecoder(
                codecs.getincrementaldecoder(code_page(encoding))(errors), True
            )
            return use(runs_of_lines(part, decoder, options.max_gigabytes)), errors != "strict"
    remedy = f"It is cut off or damaged. {FETCH_AGAIN}" if marked else "Correct files.encoding."
    raise InputError(f"{part} is not valid {encoding} text. {remedy}")


def runs_of_lines(part: Part, decoder: io.IncrementalNewlineDecoder, max_gigabytes: float) -> Iterator[str]:
    rest = ""
    for block in blocks(part, max_gigabytes):
        lines, end, rest = (rest + decoder.decode(block)).rpartition("\n")
        if len(rest) >= BLOCK and part.format != "markup":
            raise InputError(f"{part} has a line of over {BLOCK >> 20} MB. Check that it is a table.")
        yield lines + end
    yield rest + decoder.decode(b"", final=True)


def as_cp1252(error: Any) -> tuple[str, int]:
    """Read the bytes that are not UTF-8, which may be all of a file's accents or a stray one."""
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("cp1252", as_cp1252)
