"""Look inside a file: its compression, the members of a zip, and each one's format, told by content."""

import bz2
import gzip
import lzma
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from pathlib import Path, PurePosixPath
from tempfile import TemporaryDirectory
from typing import IO, Any

from csci.common.errors import InputError

BLOCK = 1 << 22
ZIP = b"PK\x03\x04"
COMPRESSIONS: dict[bytes, Any] = {b"\x1f\x8b": gzip, b"BZh9": bz2, b"\xfd7zXZ": lzma}
SIGNATURES = {
    ZIP: "xlsx",  # or another zip, until its members are known
    b"PAR1": "parquet",
    b"<stata_dta>": "stata",
    **{bytes([release, order, 1, 0]): "stata" for release in range(113, 116) for order in (1, 2)},
    bytes(12) + b"\xc2\xea\x81\x60": "sas",
}
FETCH_AGAIN = "Download or copy it again."


@dataclass(frozen=True)
class Part:
    """A file, or one member of a zip."""

    path: str
    name: str  # of the file, as messages and results give it
    member: str = ""
    format: str = "text"

    def __str__(self) -> str:
        return f"{self.name} > {self.member}" if self.member else self.name


def is_clutter(name: str) -> bool:
    """Hidden files, Office's lock files, and what macOS and Windows leave in folders."""
    return any(
        step.startswith((".", "~$")) or step.lower() in ("__macosx", "thumbs.db", "desktop.ini")
        for step in PurePosixPath(name).parts
    )


def parts_of(path: str | Path, name: str) -> list[Part]:
    whole = identify(Part(str(path), name))
    with plain_errors(whole), Path(path).open("rb") as file:
        if file.read(len(ZIP)) != ZIP:
            return [whole]
        members = zipfile.ZipFile(file).namelist()
    if "[Content_Types].xml" in members or "xl/workbook.xml" in members:  # a workbook, or another document
        return [whole]
    members = sorted(member for member in members if not member.endswith("/") and not is_clutter(member))
    return [identify(replace(whole, member=member)) for member in members]


def identify(part: Part) -> Part:
    with opened(part) as (stream, _):
        start = stream.read(16)
    return replace(part, format=next((v for k, v in SIGNATURES.items() if start.startswith(k)), "text"))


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
    """The part's content, and beneath it the bytes as stored."""
    with plain_errors(part), ExitStack() as stack:
        stored: Any = stack.enter_context(Path(part.path).open("rb"))
        if part.member:
            try:
                stored = stack.enter_context(zipfile.ZipFile(stored).open(part.member))
            except RuntimeError:
                raise InputError(
                    f"{part} has a password or an unusual compression. Unzip it, and remove the zip."
                ) from None
        start = stored.peek(8)
        codec = next((codec for mark, codec in COMPRESSIONS.items() if start.startswith(mark)), None)
        yield (stack.enter_context(codec.open(stored)) if codec else stored), stored


def check_size(part: Part, max_gigabytes: float) -> None:
    """Refuse an oversized part without unpacking it, by projecting from its first block."""
    with opened(part) as (stream, stored):
        size = Path(part.path).stat().st_size
        if part.member:
            with zipfile.ZipFile(part.path) as archive:
                size = archive.getinfo(part.member).file_size
        if stream is not stored:  # Halved, since the rest may be packed less tightly.
            size = size * len(stream.read(BLOCK)) // stored.tell() // 2
    refuse_over(part, size, max_gigabytes)


def refuse_over(part: Part, size: int, max_gigabytes: float) -> None:
    if size > max_gigabytes * 1e9:
        raise InputError(
            f"{part} holds more than {max_gigabytes:g} GB once unpacked. Export fewer variables or years, "
            "or raise files.max_gigabytes."
        )


def blocks(part: Part, max_gigabytes: float) -> Iterator[bytes]:
    with opened(part) as (stream, _):
        while block := stream.read(BLOCK):
            refuse_over(part, stream.tell(), max_gigabytes)
            yield block


@contextmanager
def unpacked(part: Part, max_gigabytes: float) -> Iterator[Path]:
    """A path that holds the part's content, for the libraries that cannot read a stream."""
    check_size(part, max_gigabytes)
    with opened(part) as (stream, stored):
        plain = stream is stored and not part.member
    if plain:
        yield Path(part.path)
        return
    with TemporaryDirectory(prefix="csci-") as folder:
        with plain_errors(part), Path(folder, "part").open("wb") as copy:
            copy.writelines(blocks(part, max_gigabytes))
        yield Path(folder, "part")
