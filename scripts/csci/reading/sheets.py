"""Find the tables in a file, and each one's header, from its first rows alone.

The Snakefile runs this, so text needs only the standard library.
"""

import codecs
import csv
import io
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass
from itertools import islice

from csci.common.errors import InputError
from csci.reading.parts import Part, opened
from csci.settings.model import Files

TOP_ROWS, TOP_BYTES = 100, 1 << 17  # A header lies within these.
DELIMITERS = ",\t;|"
NUMERIC = re.compile(r"\W*\d[\d\W]*")
MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8-sig",
}
Names = Collection[str] | Mapping[str, str]  # lower-case names, or each spelling with the name to give it


@dataclass(frozen=True)
class Sheet:
    """One table: a text file, a worksheet, or a Stata, SAS or parquet file."""

    part: Part
    columns: tuple[str, ...]  # in lower case; an unnamed one is "column 1" and so on
    header_row: int  # counted from 1; 0 where the format keeps the names apart from the rows
    tab: str = ""
    delimiter: str = ""
    prose: bool = False  # No numbers follow the header, as in a script that lists some variables.

    def __str__(self) -> str:
        return f"{self.part}, sheet {self.tab}" if self.tab else str(self.part)


def sheets_of(part: Part, names: Names, options: Files) -> list[Sheet]:
    """The part's tables. A header is the first row that holds the most of `names`."""
    if part.format == "text":
        return [best(list(text_headers(part, names)), names) or Sheet(part, (), 0)]
    from csci.reading.binary import top_rows  # Slow to import, and text does not need it.

    first = 1 if part.format == "xlsx" else 0
    return [
        best([Sheet(part, named(row, names), n, tab) for n, row in enumerate(rows, first)], names)
        or Sheet(part, (), 0, tab)
        for tab, rows in top_rows(part, TOP_ROWS, options.max_gigabytes).items()
    ]


def best(sheets: Sequence[Sheet], names: Names) -> Sheet | None:
    known = set(names.values() if isinstance(names, Mapping) else names)
    return max(sheets, key=lambda sheet: len(known.intersection(sheet.columns)), default=None)


def text_headers(part: Part, names: Names) -> Iterator[Sheet]:
    with opened(part) as (stream, _):
        start = stream.read(TOP_BYTES)
    text = start.decode(marked_encoding(start) or "utf-8", "replace")
    for delimiter in [delimiter for delimiter in DELIMITERS if delimiter in text] or ",":
        reader = csv.reader(io.StringIO(text, newline=None), delimiter=delimiter, skipinitialspace=True)
        rows = [(reader.line_num, row) for row in islice(reader, TOP_ROWS) if "".join(row).strip()]
        for n, (line, row) in enumerate(rows):
            below = [cell for _, cells in rows[n + 1 : n + 4] for cell in cells]
            prose = bool(below) and not any(map(NUMERIC.fullmatch, below))
            yield Sheet(part, named(row, names), line, delimiter=delimiter, prose=prose)


def named(row: Sequence[object], names: Names) -> tuple[str, ...]:
    cells = [" ".join(str(cell).replace("\ufeff", "").lower().split()) for cell in row]
    if isinstance(names, Mapping):  # WRDS can put a name before its label: "(at) Assets - Total".
        cells = [names.get(re.sub(r"^\((\w+)\) .*", r"\1", cell), cell) for cell in cells]
    return tuple(cell or f"column {n}" for n, cell in enumerate(cells, 1))


def marked_encoding(start: bytes) -> str | None:
    """The encoding that a byte-order mark shows, or the zero bytes of UTF-16 without one."""
    for mark, encoding in MARKS.items():
        if start.startswith(mark):
            return encoding
    even, odd = start[0:2000:2].count(0), start[1:2000:2].count(0)
    if max(even, odd) > len(start[:2000]) / 4:
        return "utf-16-le" if odd > even else "utf-16-be"
    return None


def code_page(options: Files) -> str:
    """The encoding of text that has no mark and is not UTF-8."""
    name = options.encoding
    try:
        "a".encode(name)
    except LookupError:
        raise InputError(f"files.encoding: {name!r} is not an encoding. Write one such as cp1252.") from None
    return name
