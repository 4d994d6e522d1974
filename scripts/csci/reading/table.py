"""Read a user's table: text, a workbook, Stata, SAS, parquet or Feather; plain, gzipped or zipped.

    table = read_file(path, ["ticker", "date", "price"], required=["ticker"])
    tickers, days = table.text("ticker"), table.dates("date", required=True)
    prices = table.numbers("price", missing=["-"]) if "price" in table else None

Names are in lower case. A mapping gives several spellings one name: {"symbol": "ticker", "ticker": "ticker"}.
Title rows, empty rows, repeated headers and notes under the table are left out, and logged. Whatever else
cannot be read raises InputError with the file, the row and the column. `limits.limited` lowers its limit.
"""

import csv
import io
from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa

from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.pipeline.digests import sha256_of
from csci.reading import binary, delimited, limits, numbers, workbooks
from csci.reading.cells import Table, distinct
from csci.reading.parts import Part, decoded, parts_of
from csci.reading.sheets import DELIMITERS, Names, Rows, Sheet, best, csv_rows, grids, sheets_of, unread_as
from csci.settings.load import load
from csci.settings.model import Files

EXCEL_ROWS = 1_048_576
SAMPLE = 500  # lines that show the delimiter


def read_file(
    path: str | Path,
    names: Names,
    required: Collection[str] = (),
    options: Files | None = None,
    notes: Notes | None = None,
    advice: str = "",
) -> Table:
    """Read those of `names` that a file has. Of several sheets or zip members, the best match is read."""
    options = options or load().files
    wanted = list(dict.fromkeys(names.values() if isinstance(names, Mapping) else names))
    sheets = [sheet for part in parts_of(path, Path(path).name) for sheet in sheets_of(part, names, options)]
    sheet = best(sheets, names) if sheets else None
    if sheet and sheet.unread and not sheet.columns:
        raise InputError(f"{sheet} is {sheet.unread}.")
    if not sheet or not set(wanted) & set(sheet.columns):
        raise InputError(
            f"{Path(path).name} has no header with the columns {', '.join(required or wanted)}. "
            f"Give a CSV, Excel, Stata, SAS or parquet file that has them. {advice}".strip()
        )
    if absent := [name for name in required if name not in sheet.columns]:
        raise InputError(
            f"{sheet} has no column {', '.join(absent)}. Add it, or correct the header. {advice}".strip()
        )
    for other in sheets:
        if other is not sheet and set(wanted) & set(other.columns) == set(wanted) & set(sheet.columns):
            raise InputError(f"{sheet} and {other} have the same columns. Join them, or keep only one.")
    return read(sheet, wanted, options, notes or Notes())


def read(
    sheet: Sheet,
    names: Collection[str],
    options: Files,
    notes: Notes,
    ragged: bool = False,
    skip: Collection[int] = (),
) -> Table:
    """Read those of `names` that a sheet has. `ragged` admits short rows, and `skip` numbers rows to omit."""
    if sheet.unread:
        raise InputError(f"{sheet} is {sheet.unread}.")
    positions = [n for n, name in enumerate(sheet.columns) if n == 0 or name in names]
    if sheet.part.format == "text":
        columns, guessed = delimited.read(sheet, positions, options, notes, ragged, skip)
    elif sheet.part.format == "markup":
        page = workbooks.Markup(sheet.part, options)
        columns, guessed = page.read(sheet.tab, sheet.header_row, positions), page.guessed
    else:
        columns = binary.read(sheet.part, sheet.tab, sheet.header_row, positions, options.max_gigabytes)
        guessed = False
    last_row = sheet.header_row + len(columns[0])
    if sheet.header_row and last_row == EXCEL_ROWS:
        raise InputError(
            f"{sheet} ends at row {EXCEL_ROWS:,}, which is Excel's limit, so its later rows were cut off. "
            "Export it again as CSV, and do not save it from Excel."
        )
    cells: dict[str, pa.ChunkedArray] = {}
    for position, column in zip(positions, columns, strict=True):
        name = sheet.columns[position]
        if name in names and not cells.setdefault(name, column).equals(column):
            raise InputError(f"{sheet} has two columns named {name}, and they differ. Remove one.")
    table = Table(sheet, cells, pd.RangeIndex(sheet.header_row + 1, last_row + 1), options, notes, guessed)
    data = data_rows(sheet, columns, [sheet.columns[position] for position in positions])
    if skip:
        data &= ~table.rows.isin(skip)
    record(sheet, notes)
    return table if data.all() else table.keep(data)


def data_rows(sheet: Sheet, columns: list[pa.ChunkedArray], names: list[str]) -> np.ndarray:
    """Tell data from empty rows, repeats of the header, and the notes that follow a table."""

    def rows_where(patterns: list[str], among: np.ndarray) -> np.ndarray:
        for column, pattern in zip(columns, patterns, strict=True):
            if among.size:
                values, codes = distinct(column.take(among) if among.size < len(column) else column)
                among = among[numbers.matches(values.fill_null(""), f"(?i){pattern}")[codes]]
        return among

    data = np.ones(len(columns[0]), bool)
    headers = [rf'^[\s"]*(\Q{name.strip()}\E)?[\s"]*$' for name in names]
    data[rows_where(headers, np.arange(len(data)))] = False
    if len(columns) > 2:
        tail = np.flatnonzero(data)[-100:]
        prose = rows_where([delimited.PROSE] + ["^$"] * (len(columns) - 1), tail)
        data[prose[prose > np.setdiff1d(tail, prose).max(initial=-1)]] = False
    log.info("%s: %d rows, and %d empty rows, headers or notes", sheet, data.sum(), (~data).sum())
    return data


def record(sheet: Sheet, notes: Notes) -> None:
    path = Path(sheet.part.path)
    if not any(used["name"] == sheet.part.name for used in notes.inputs):
        notes.used(sheet.part.name, sha256_of(path), bytes=path.stat().st_size)


@dataclass
class Page:
    """A small text file or worksheet as a whole, for a caller that must seek its table among others."""

    sheet: Sheet
    rows: Rows
    lines: list[str] = field(default_factory=list)  # of text

    def text(self, number: int) -> str:
        return " ".join(self.rows[number]).strip()


def pages_of(part: Part, options: Files, clarity: Callable[[list[str]], int]) -> Iterator[Page]:
    """The delimiter of text is the one that gives a row the most `clarity` as a header."""
    if unread := unread_as(part):
        raise InputError(f"{part} is {unread}.")
    limit = options.max_gigabytes
    part, tabs = grids(part, limits.COUNTS["rows"] + 1, options)
    pages = [Page(Sheet(part, (), 0, tab), rows) for tab, rows in tabs.items()]
    if part.format == "text":
        text, _ = decoded(part, options, "".join)
        limits.check_count(part, text.count("\n"), "rows", limit)
        lines = io.StringIO(text).readlines()
        delimiter = max(
            DELIMITERS,
            key=lambda each: max(map(clarity, split(part, lines[:SAMPLE], each).values()), default=0),
        )
        limits.check_cells(part, text.count(delimiter), limit)
        pages = [Page(Sheet(part, (), 0, delimiter=delimiter), split(part, lines, delimiter), lines)]
    for page in pages:
        limits.check_count(part, len(page.rows), "rows", limit)
        limits.check_count(part, max(map(len, page.rows.values()), default=0), "columns", limit)
        yield page


def split(part: Part, lines: list[str], delimiter: str) -> Rows:
    reader, rows = csv_rows(lines, delimiter), {}
    try:
        for row in reader:
            rows[reader.line_num] = row
    except csv.Error:
        raise InputError(
            f"{part} has a quotation mark that is not closed, or is no table, near row {reader.line_num}. "
            "Correct it, or export the file again."
        ) from None
    return rows
