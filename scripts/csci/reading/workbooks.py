"""Read the rows of worksheets: Excel's in any format, OpenDocument's, and a web page's saved as .xls."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from html.parser import HTMLParser
from itertools import islice
from typing import IO, Any

import pyarrow as pa
from python_calamine import CalamineWorkbook

from csci.common.errors import InputError
from csci.reading import limits
from csci.reading.parts import BLOCK, DOCUMENTS, FETCH_AGAIN, Part, decoded, first_bytes
from csci.settings.model import Files

CELL = rb'<c r="([A-Z]+)(\d+)"[^>/]*>'  # with a value
MOST_SKIPPED = 256  # columns, as in Excel 2003


def check(part: Part, file: IO[bytes], max_gigabytes: float) -> bool:
    """Refuse a workbook that is too large to be read whole. False for a zip that is another document."""
    if not first_bytes(part).startswith(b"PK\3\4"):
        return True
    with zipfile.ZipFile(file) as archive:
        names, size = archive.namelist(), sum(member.file_size for member in archive.infolist())
        if not DOCUMENTS.intersection(names):
            raise InputError(f"{part} is a zip inside an archive. Unpack the outer one.")
        if not any(name.startswith("xl/") for name in names) and b"spreadsheet" not in first_bytes(part, 99):
            return str(part).lower().endswith(".ods")
        limits.check_bytes(part, size, max_gigabytes)
        if size > limits.WORKBOOK_GIGABYTES * 1e9:
            raise InputError(
                f"{part} holds over {limits.WORKBOOK_GIGABYTES} GB once unpacked. Save it as CSV."
            )
    last: dict[str, tuple[int, int]] = {}  # The library sets aside room for every cell up to the last.
    for sheet, xml in worksheets(file):
        if cells := re.findall(CELL, xml):
            letters = max({letters for letters, _ in cells}, key=lambda each: (len(each), each))
            width = sum((letter - 64) * 26**n for n, letter in enumerate(reversed(letters)))
            last[sheet] = int(cells[-1][1]), max(width, last.get(sheet, (0, 0))[1])
            limits.check_span(part, *last[sheet], max_gigabytes)
    return True


def worksheets(file: IO[bytes]) -> Iterator[tuple[str, bytes]]:
    """The XML of an xlsx's sheets, in blocks that overlap."""
    with suppress(zipfile.BadZipFile), zipfile.ZipFile(file) as archive:
        for name in filter(re.compile(r"xl/worksheets/.*\.xml$").match, archive.namelist()):
            with archive.open(name) as xml:
                end = b""
                while block := xml.read(BLOCK):
                    yield name, end + block
                    end = block[-80:]


def book_in(file: IO[bytes]) -> CalamineWorkbook:
    file.seek(0)
    return CalamineWorkbook.from_filelike(file)  # Given a path, the library would trust its extension.


def top_rows(file: IO[bytes], count: int) -> dict[str, list[list[Any]]]:
    book = book_in(file)
    return {tab: list(islice(rows_of(book, tab), count)) for tab in book.sheet_names}


def read(file: IO[bytes], tab: str, header_row: int, positions: Sequence[int]) -> list[pa.Array]:
    rows = islice(rows_of(book_in(file), tab), header_row, None)
    table = [[row[position] for position in positions] for row in rows]
    place = {position: n for n, position in enumerate(positions)}
    for row, position, error in error_cells(file, tab):
        if 0 <= row - header_row < len(table) and position in place:
            table[row - header_row][place[position]] = error
    return [column([row[n] for row in table]) for n in range(len(positions))]


def rows_of(book: CalamineWorkbook, tab: str) -> Iterator[list[Any]]:
    """Every row from the first, each from column A."""
    sheet = book.get_sheet_by_name(tab)
    if sheet.end:
        for row in sheet.iter_rows():
            yield [""] * (sheet.end[1] + 1 - len(row)) + row


def error_cells(file: IO[bytes], tab: str) -> Iterator[tuple[int, int, str]]:
    """Calamine gives #VALUE! and the like as empty cells. If there are any, a slower library finds them."""
    if not any(b' t="e"' in xml for _, xml in worksheets(file)):
        return
    import openpyxl

    for row in openpyxl.load_workbook(file, read_only=True, data_only=True)[tab].iter_rows():
        yield from ((cell.row - 1, cell.column - 1, cell.value) for cell in row if cell.data_type == "e")


def column(cells: list[Any]) -> pa.Array:
    """Numbers if the cells hold nothing else, and otherwise text."""
    if {type(cell) for cell in cells if cell != ""} <= {int, float}:
        return pa.array([None if cell == "" else float(cell) for cell in cells], pa.float64())
    return pa.array([spelled(cell) or None for cell in cells], pa.string())


def spelled(cell: Any) -> str:
    if isinstance(cell, date):
        return cell.isoformat()
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)


class Markup(HTMLParser):
    """A web page or an Excel 2003 XML workbook. Those are often ill-formed: a bare & in a name is enough."""

    def __init__(self, part: Part, options: Files) -> None:
        super().__init__()
        self.tabs: dict[str, list[list[str]]] = {}
        self.tab, self.in_cell, self.merged, self.open_tables = "", False, 0, 0
        options = limits.limited(options, limits.WHOLE_MB, "a web page")
        self.part, (text, self.guessed) = part, decoded(part, options, "".join)
        limits.check_count(part, text.count("<"), "tags", options.max_gigabytes)
        self.feed(text)
        for rows in self.tabs.values():
            width = max(map(len, rows))
            limits.check_span(part, len(rows), width, options.max_gigabytes)
            rows[:] = [[" ".join(cell.split()) for cell in row] + [""] * (width - len(row)) for row in rows]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.rpartition(":")[2], {name.rpartition(":")[2]: value or "" for name, value in attrs}
        counts = {
            name: min(int(n), MOST_SKIPPED) for name, n in given.items() if re.fullmatch("[0-9]{1,5}", n)
        }
        self.open_tables += tag == "table"
        if tag == "worksheet":
            self.tab, self.in_cell = given.get("name", ""), False
        elif tag in ("table", "row", "tr"):
            if tag != "table" or self.tab in self.tabs:  # An empty row parts one table from the next.
                self.tabs.setdefault(self.tab, []).append([])
            self.in_cell, self.merged = False, 0
        elif tag in ("cell", "td", "th") and self.tab in self.tabs:
            row = self.tabs[self.tab][-1]
            row += [""] * max(counts.get("index", 0) - len(row), self.merged + 1)
            self.in_cell, self.merged = True, counts.get("mergeacross", counts.get("colspan", 1) - 1)
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        self.in_cell &= tag.rpartition(":")[2] not in ("cell", "td", "th", "table")
        self.open_tables -= tag.rpartition(":")[2] == "table"

    def handle_data(self, data: str) -> None:
        if self.in_cell:
            self.tabs[self.tab][-1][-1] += data

    def read(self, tab: str, header_row: int, positions: Sequence[int]) -> list[pa.ChunkedArray]:
        if self.open_tables > 0:
            raise InputError(f"{self.part} is cut off inside a table. {FETCH_AGAIN}")
        rows = self.tabs[tab][header_row:]
        return [pa.chunked_array([[row[n] or None for row in rows]], pa.string()) for n in positions]
