"""Find the tables in a file, and each one's header, from its first rows alone.

The Snakefile runs this, so text needs only the standard library.
"""

import csv
import io
import re
from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any

from csci.reading.parts import Part, first_bytes, top
from csci.settings.model import Files

TOP_ROWS, TOP_BYTES = 100, 1 << 20  # A header lies within these.
DELIMITERS = ",\t;|"
NUMERIC = re.compile(r"\W*\d[\d\W]*")
SAVE = "which csci does not read: save its table as CSV or parquet"
FIXED_WIDTH = "fixed-width text in which a value is blank or holds a space: export it as CSV"
UNREAD = {  # These only put a name to a refusal.
    rb"\x80[\x02-\x05]|\(dp0\n|ccopy_reg\n": "a pickle, which can run code, so it is never loaded: use CSV",
    rb"SQLite format 3": f"an SQLite database, {SAVE}",
    rb"RD[ABX][23]\n|[ABX]\n\0\0\0[\2\3]|A\n[23]\n\d{6}\n": f"an R data file, {SAVE}",
    rb"\$FL[23]": f"an SPSS file, {SAVE}",
    rb"\x89HDF": f"an HDF5 file, {SAVE}",
    rb"version https://git-lfs": "a Git LFS pointer, and not the data: run `git lfs pull`",
    rb"7z\xbc\xaf|Rar!\x1a|\x28\xb5\x2f\xfd|(?s:.{257})ustar": "an archive that csci cannot open: unpack it",
}
Rows = dict[int, list[str]]  # by number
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
    unread: str = ""  # what the file is instead, to follow "is"

    def __str__(self) -> str:
        return f"{self.part}, sheet {self.tab}" if self.tab else str(self.part)


def sheets_of(part: Part, names: Names, options: Files) -> list[Sheet]:
    """The part's tables. A header is the first row that holds the most of `names`."""
    return [
        best([replace(sheet, columns=named(sheet.columns, names)) for sheet in rows], names)
        for rows in top_rows(part, options)
    ]


def best(sheets: Sequence[Sheet], names: Names) -> Sheet:
    known = set(names.values() if isinstance(names, Mapping) else names)
    return max(sheets, key=lambda sheet: len(known.intersection(sheet.columns)))


def unread_as(part: Part) -> str:
    start = first_bytes(part)
    return next((what for mark, what in UNREAD.items() if re.match(mark, start)), "")


def top_rows(part: Part, options: Files) -> list[list[Sheet]]:
    """For each of a part's tables, every row that may be its header, with the cells as they are written."""
    if unread := unread_as(part):
        return [[Sheet(part, (), 0, unread=unread)]]
    part, tabs = grids(part, TOP_ROWS, options)
    if part.format == "text":
        return [list(text_headers(part, options)) or [Sheet(part, (), 0)]]
    return [[Sheet(part, tuple(row), n, tab) for n, row in rows.items()] for tab, rows in tabs.items()]


def grids(part: Part, count: int, options: Files) -> tuple[Part, dict[str, Rows]]:
    """A part with its format, and by worksheet its first rows. Text has none, until it has a delimiter."""
    if part.format == "text":
        return part, {}
    from csci.reading import binary, workbooks  # Slow to import, and text does not need them.

    if part.format == "markup":
        tabs = workbooks.Markup(part, options).tabs or {"": []}
    else:
        format, tabs = binary.look(part, count, options.max_gigabytes)
        part = replace(part, format=format)
    first = int(part.format in ("xlsx", "markup"))  # The others keep their names apart from their rows.
    return part, {
        tab: {n: list(map(str, row)) for n, row in enumerate(rows[:count] or [[]], first)}
        for tab, rows in tabs.items()
    }


def text_headers(part: Part, options: Files) -> Iterator[Sheet]:
    text = top(part, TOP_BYTES, options.encoding)
    lines = io.StringIO(text, newline=None).readlines()
    for delimiter in [*([each for each in DELIMITERS if each in text] or ","), " "]:
        reader, rows = csv_rows(lines, delimiter), list[tuple[int, list[str]]]()
        with suppress(csv.Error):
            rows.extend((reader.line_num, row) for row in islice(reader, TOP_ROWS) if "".join(row).strip())
        for n, (line, row) in enumerate(rows):
            below = [cells for _, cells in rows[n + 1 : n + 4]]
            prose = bool(below) and not any(NUMERIC.fullmatch(cell) for cells in below for cell in cells)
            sheet = Sheet(part, tuple(row), line, delimiter=delimiter, prose=prose)
            if delimiter != " ":
                yield sheet
            elif below and len(below[0]) > 1 and not prose and not re.search("[,\t;|]", "".join(row)):
                yield spaced(sheet, lines[line - 1], [lines[number - 1] for number, _ in rows[n + 1 : n + 4]])


def spaced(sheet: Sheet, header: str, below: list[str]) -> Sheet:
    """Text whose columns only spaces part. Where they are aligned, each value must lie under its name."""
    names, *rows = ([word.span() for word in re.finditer(r'"[^"]*"|\S+', line)] for line in (header, *below))
    if {len(row) for row in rows} == {len(names) + 1}:  # Ken French and R give the first column no name.
        sheet, rows = replace(sheet, columns=("", *sheet.columns)), [row[1:] for row in rows]
    apart = any(a[0] > b[1] or b[0] > a[1] for row in rows for a, b in zip(names, row, strict=False))
    return replace(sheet, unread=FIXED_WIDTH) if apart and "  " in header + below[0] else sheet


def csv_rows(lines: Any, delimiter: str, strict: bool = False) -> Any:
    """A space as the delimiter stands for any run of them."""
    lines = (line.strip() for line in lines) if delimiter == " " else lines
    return csv.reader(lines, delimiter=delimiter, skipinitialspace=True, strict=strict)


def named(row: Sequence[object], names: Names) -> tuple[str, ...]:
    cells = [" ".join(str(cell).replace("\ufeff", "").lower().split()) for cell in row]
    if isinstance(names, Mapping):
        cells = [next((names[each] for each in spelled(cell) if each in names), cell) for cell in cells]
    return tuple(cell or f"column {n}" for n, cell in enumerate(cells, 1))


def spelled(cell: str) -> list[str]:
    """WRDS can put a name before its label, "(at) Assets - Total", and a gloss after it."""
    return [
        cell,
        re.sub(r"^\((\w+)\) .*", r"\1", cell),
        *re.findall(r"^\w+ \w+[ \w]*?(?=$| \()", cell.replace("-", " ")),
    ]
