"""Read the rows of Excel worksheets."""

import zipfile
from collections.abc import Iterator, Sequence
from datetime import date
from itertools import islice
from pathlib import Path
from typing import Any

import pyarrow as pa
from python_calamine import CalamineWorkbook

from csci.reading.parts import BLOCK


def top_rows(path: Path, count: int) -> dict[str, list[list[Any]]]:
    with path.open("rb") as file:  # Given a path, the libraries would trust its extension.
        book = CalamineWorkbook.from_filelike(file)
    return {tab: list(islice(rows_of(book, tab), count)) for tab in book.sheet_names}


def read(path: Path, tab: str, header_row: int, positions: Sequence[int]) -> list[pa.Array]:
    with path.open("rb") as file:
        rows = islice(rows_of(CalamineWorkbook.from_filelike(file), tab), header_row, None)
    table = [[row[position] for position in positions] for row in rows]
    for row, position, error in error_cells(path, tab):
        if 0 <= row - header_row < len(table) and position in positions:
            table[row - header_row][positions.index(position)] = error
    return [column([row[n] for row in table]) for n in range(len(positions))]


def rows_of(book: CalamineWorkbook, tab: str) -> Iterator[list[Any]]:
    """Every row from the first, each from column A."""
    sheet = book.get_sheet_by_name(tab)
    if sheet.end:
        for row in sheet.iter_rows():
            yield [""] * (sheet.end[1] + 1 - len(row)) + row


def error_cells(path: Path, tab: str) -> Iterator[tuple[int, int, str]]:
    """Calamine gives #VALUE! and the like as empty cells. If there are any, a slower library finds them."""
    if not has_errors(path):
        return
    import openpyxl

    with path.open("rb") as file:
        for row in openpyxl.load_workbook(file, read_only=True, data_only=True)[tab].iter_rows():
            yield from ((cell.row - 1, cell.column - 1, cell.value) for cell in row if cell.data_type == "e")


def has_errors(path: Path) -> bool:
    with zipfile.ZipFile(path) as archive:
        for name in archive.namelist():
            with archive.open(name) as xml:
                end = b""
                while block := xml.read(BLOCK):
                    if b' t="e"' in end + block:
                        return True
                    end = block[-8:]
    return False


def column(cells: list[Any]) -> pa.Array:
    """Numbers if the cells hold nothing else, and otherwise text."""
    if {type(cell) for cell in cells if cell != ""} <= {int, float}:
        return pa.array([None if cell == "" else float(cell) for cell in cells], pa.float64())
    return pa.array([spelled(cell) or None for cell in cells], pa.string())


def spelled(cell: Any) -> str:
    if isinstance(cell, date):
        return cell.isoformat()
    return repr(cell).removesuffix(".0") if isinstance(cell, float) else str(cell)
