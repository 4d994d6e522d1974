"""Read the rows of worksheets: Excel's in any of its formats, and OpenDocument's."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa
from python_calamine import CalamineWorkbook

from csci.common.errors import InputError
from csci.reading import limits
from csci.reading.parts import BLOCK, DOCUMENTS, Part, first_bytes

CELL = rb'<c r="([A-Z]+)(\d+)"[^>/]*>'  # with a value


def check(part: Part, path: Path, max_gigabytes: float) -> bool:
    """Refuse a workbook that is too large to be read whole. False for a zip that is another document."""
    if not first_bytes(part).startswith(b"PK\3\4"):
        return True
    with zipfile.ZipFile(path) as archive:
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
    for sheet, xml in worksheets(path):
        if cells := re.findall(CELL, xml):
            letters = max({letters for letters, _ in cells}, key=lambda each: (len(each), each))
            width = sum((letter - 64) * 26**n for n, letter in enumerate(reversed(letters)))
            last[sheet] = int(cells[-1][1]), max(width, last.get(sheet, (0, 0))[1])
            limits.check_span(part, *last[sheet], max_gigabytes)
    return True


def worksheets(path: Path) -> Iterator[tuple[str, bytes]]:
    """The XML of an xlsx's sheets, in blocks that overlap."""
    with path.open("rb") as file, suppress(zipfile.BadZipFile), zipfile.ZipFile(file) as archive:
        for name in filter(re.compile(r"xl/worksheets/.*\.xml$").match, archive.namelist()):
            with archive.open(name) as xml:
                end = b""
                while block := xml.read(BLOCK):
                    yield name, end + block
                    end = block[-80:]


def top_rows(path: Path, count: int) -> dict[str, list[list[Any]]]:
    with path.open("rb") as file:  # Given a path, the libraries would trust its extension.
        book = CalamineWorkbook.from_filelike(file)
    return {tab: list(islice(rows_of(book, tab), count)) for tab in book.sheet_names}


def read(path: Path, tab: str, header_row: int, positions: Sequence[int]) -> list[pa.Array]:
    with path.open("rb") as file:
        rows = islice(rows_of(CalamineWorkbook.from_filelike(file), tab), header_row, None)
    table = [[row[position] for position in positions] for row in rows]
    place = {position: n for n, position in enumerate(positions)}
    for row, position, error in error_cells(path, tab):
        if 0 <= row - header_row < len(table) and position in place:
            table[row - header_row][place[position]] = error
    return [column([row[n] for row in table]) for n in range(len(positions))]


def rows_of(book: CalamineWorkbook, tab: str) -> Iterator[list[Any]]:
    """Every row from the first, each from column A."""
    sheet = book.get_sheet_by_name(tab)
    if sheet.end:
        for row in sheet.iter_rows():
            yield [""] * (sheet.end[1] + 1 - len(row)) + row


def error_cells(path: Path, tab: str) -> Iterator[tuple[int, int, str]]:
    """Calamine gives #VALUE! and the like as empty cells. If there are any, a slower library finds them."""
    if not any(b' t="e"' in xml for _, xml in worksheets(path)):
        return
    import openpyxl

    with path.open("rb") as file:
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
