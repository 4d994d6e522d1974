"""Find the table of holdings among a file's titles, notes and other tables."""

import csv
import io
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from tempfile import TemporaryDirectory

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.lookup.layouts import headers, limits, markup
from csci.reading import binary
from csci.reading.cells import Table
from csci.reading.limits import check_bytes, check_cells, limited
from csci.reading.parts import FETCH_AGAIN, Part, blocks, check_size, marked_encoding
from csci.reading.sheets import DELIMITERS, Sheet, top_rows
from csci.reading.table import read
from csci.settings.model import Files

SAMPLE = 50_000  # characters that show the delimiter
PAIR = re.compile(rf'"?[\w./:&-]+"? *([{DELIMITERS} ]) *"?[-$]?[\d.][\d., eE+-]*%?"?[,;]*')  # AAPL,5.2%
TICKER = re.compile(r'"?\$?([a-z]+:)?[a-z]{1,5}([./-][a-z]{1,2})?"?[,;]*|\d{4}', re.IGNORECASE)
NOT_HELD = re.compile(r"(?i)\b(closed|sold|reali[sz]ed|watch ?list)\b")  # in a section's title
NO_TABLE = (
    "is not an N-PORT or 13F filing, and has no columns of tickers and weights. Head one column `ticker` "
    "(or cusip, isin, name, permno or gvkey), and another `weight` or `market value`, or give `quantity` "
    "and `price`."
)


@dataclass
class Page:
    """A text file or a worksheet: its rows by number, and for text the lines that they were read from."""

    sheet: Sheet
    rows: dict[int, list[str]]
    lines: list[str] = field(default_factory=list)

    def text(self, number: int) -> str:
        return " ".join(self.rows[number]).strip()


@dataclass
class Span:
    """A table's place on a page: the rows after its sheet's header, and before `end`."""

    page: Page
    sheet: Sheet
    end: int
    titles: list[int] = field(default_factory=list)  # the rows that only name a later section


@dataclass
class Found:
    table: Table
    around: list[str]  # the lines that may give its date: those above it, then the notes below


def find_table(name: str, parts: list[Part], options: Files) -> Found:
    options = limited(options, limits.TABLE_MB, limits.WHAT)
    check_bytes(name, sum(check_size(part, options.max_gigabytes) for part in parts), options.max_gigabytes)
    pages = [page for part in parts for page in pages_of(part, options)]
    spans = [span for page in pages for span in spans_of(page)]
    spans = [span for span in spans if set(headers.LABELS) & set(span.sheet.columns)]
    spans = spans or [span for page in pages if (span := headless(page))]
    if not spans:
        raise InputError(f"{name} {NO_TABLE}")
    best, *others = sorted(spans, key=lambda span: headers.merit(span.sheet.columns), reverse=True)
    notes = Notes()
    for other in others:
        if other.sheet.columns == best.sheet.columns and other.page is not best.page:
            raise InputError(f"{best.sheet} and {other.sheet} have the same columns. Join them, or keep one.")
        if headers.merit(other.sheet.columns)[:4] == (True, *headers.merit(best.sheet.columns)[1:4]):
            notes.notice(
                f"The table at row {other.sheet.header_row} of {other.sheet} may be holdings too. "
                f"Only that at row {best.sheet.header_row} of {best.sheet} was read."
            )
    page, first = best.page, best.sheet.header_row
    if alike := headers.rivals(page.rows.get(first, [])):
        notes.notice(f"The column {alike[0]!r} is read, and not {alike[1]!r}. Remove it if that is wrong.")
    around = [page.text(n) for n, row in page.rows.items() if n < first or sum(map(bool, row)) <= 2]
    return Found(without_repeats(table_of(best, options, notes), page.rows.get(first, [])), around)


def pages_of(part: Part, options: Files) -> Iterator[Page]:
    tops = [rows[0] for rows in top_rows(part, options)]
    sheet = tops[0] if tops else Sheet(part, (), 0)
    if sheet.unread:
        raise InputError(f"{part} is {sheet.unread}.")
    if (part := sheet.part).format != "text":
        limits.refuse_over(
            part, max((len(top.columns) for top in tops), default=0), limits.COLUMNS, "columns"
        )
        first = 1 if part.format == "xlsx" else 0  # The others keep their names apart from their rows.
        _, tabs = binary.look(part, limits.ROWS + 1, options.max_gigabytes)
        for tab, rows in tabs.items():
            limits.refuse_over(part, len(rows), limits.ROWS, "rows")
            cells = {n: list(map(str, row)) for n, row in enumerate(rows, first)}
            yield Page(Sheet(part, (), 0, tab), cells)
        return
    content = b"".join(blocks(part, options.max_gigabytes))
    # Bytes that are not UTF-8 are carried along, for the reader of tables to decode.
    encoding = marked_encoding(content)
    text = content.decode(encoding or "utf-8", "replace" if encoding else "surrogateescape")
    limits.refuse_over(part, text.count("<"), limits.TAGS, "tags")
    text = from_markup(part, text) if markup.is_markup(text) else text
    limits.refuse_over(part, max(text.count("\n"), text.count("\r")), limits.ROWS, "rows")
    lines = [
        "\n" if line.startswith("```") else line for line in io.StringIO(text, newline=None)
    ]  # as pasted

    def clarity(delimiter: str) -> int:
        top = split(part, text[:SAMPLE].splitlines(), delimiter).values()
        return max(
            (headers.known(headers.columns_of(r)) for r in top if not headers.has_numbers(r)), default=0
        )

    delimiter = max(DELIMITERS, key=clarity)
    check_cells(part, text.count(delimiter), options.max_gigabytes)
    yield Page(Sheet(part, (), 0, delimiter=delimiter), split(part, lines, delimiter), lines)


def from_markup(part: Part, text: str) -> str:
    if not markup.is_whole(text):
        raise InputError(f"{part} is cut off inside a table. {FETCH_AGAIN}")
    rows, copy = markup.rows_of(text), io.StringIO()
    width = max(map(len, rows), default=0)
    limits.refuse_over(part, width, limits.COLUMNS, "columns")
    limits.refuse_over(part, len(rows), limits.ROWS, "rows")
    csv.writer(copy).writerows(row + [""] * (width - len(row)) for row in rows)
    return copy.getvalue()


def split(part: Part, lines: list[str], delimiter: str) -> dict[int, list[str]]:
    reader, rows = csv.reader(lines, delimiter=delimiter, skipinitialspace=True), {}
    try:
        for row in reader:
            rows[reader.line_num] = row
    except csv.Error:
        raise InputError(
            f"{part} has a quotation mark that is not closed, or is no table, near row {reader.line_num}. "
            "Correct it, or export the file again."
        ) from None
    return rows


def spans_of(page: Page) -> list[Span]:
    """Each table runs until another begins. A header that is only repeated begins none."""
    spans: list[Span] = []
    header: list[str] = []
    last, after_gap, title = max(page.rows, default=0) + 1, False, 0
    for number, row in page.rows.items():
        limits.refuse_over(page.sheet, len(row), limits.COLUMNS, "columns")
        filled = sum(bool(cell.strip()) for cell in row)
        if spans and title and filled > 1 and headers.known(headers.columns_of(row)) > 1:
            spans[-1].titles.append(title)
            if NOT_HELD.search(page.text(title)):
                spans[-1].end, header, filled = min(spans[-1].end, number), [], 0
        if filled and row != header and not headers.has_numbers(row):
            columns = headers.columns_of(row)
            current = spans[-1].sheet.columns if spans else ()
            # Statements mark each header with one word, in a column of its own.
            marked = any(cell == above and cell for cell, above in zip(row[1:2], header[1:2], strict=False))
            apart = (
                after_gap
                and headers.is_sized(current)
                and (headers.known(columns) or len(row) != len(header))
            )
            begins = filled > 1 and (marked or apart)
            # One known word heads a list at the top of a page. Inside a table, it is only a cell.
            if begins or headers.known(columns) >= (2 if headers.known(current) > 1 else 1):
                if spans:
                    spans[-1].end = min(spans[-1].end, number)
                spans.append(Span(page, replace(page.sheet, columns=columns, header_row=number), last))
                header = row
        title = number if after_gap and filled == 1 else 0
        after_gap = not filled or (after_gap and filled == 1)
    return spans


def headless(page: Page) -> Span | None:
    """A bare list: of tickers and weights, or of tickers alone."""
    lines = [line.strip() for line in page.lines or map(page.text, page.rows)]
    lines = [line for line in lines if line]
    end = max(page.rows, default=0) + 1
    if lines and (pair := PAIR.fullmatch(lines[0][:200])):
        return Span(page, replace(page.sheet, columns=("ticker", "weight"), delimiter=pair[1]), end)
    if lines and all(map(TICKER.fullmatch, lines)):
        return Span(page, replace(page.sheet, columns=("ticker",)), end)
    return None


def table_of(span: Span, options: Files, notes: Notes) -> Table:
    sheet, titles = span.sheet, set(span.titles)
    lines = ["\n" if n in titles else line for n, line in enumerate(span.page.lines, 1)]
    if not lines:
        table = read(sheet, sheet.columns, options, notes)
        limits.refuse_over(sheet, len(table), limits.ROWS, "rows")
        return table.keep((table.rows < span.end) & ~table.rows.isin(titles)) if span.end > 1 else table
    with TemporaryDirectory(prefix="csci-") as folder:  # The table alone, with its rows' numbers unchanged.
        alone = "\n" * sheet.header_row + "".join(lines[sheet.header_row : span.end - 1])
        Path(folder, "table").write_bytes(alone.encode("utf-8", "surrogateescape"))
        part = Part(str(Path(folder, "table")), str(sheet.part))
        return read(replace(sheet, part=part), sheet.columns, options, notes)


def without_repeats(table: Table, header: list[str]) -> Table:
    """The header comes again for each account or page."""
    same = [
        replace(table, guessed_encoding=False).text(name) == cell.strip()
        for name, cell in zip(table.sheet.columns, header, strict=False)
        if name in headers.SPELLINGS
    ]
    return table.keep(sum(same) < len(same)) if same and len(table) else table
