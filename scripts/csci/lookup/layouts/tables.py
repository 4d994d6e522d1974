"""Find the table of holdings among a file's titles, notes and other tables."""

import re
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from csci.common.errors import InputError
from csci.common.firms import IDENTIFIERS
from csci.common.notes import Notes
from csci.common.text import some
from csci.reading.cells import Table
from csci.reading.limits import check_bytes, check_count
from csci.reading.parts import Part, check_size
from csci.reading.sheets import DELIMITERS, NUMERIC, Sheet
from csci.reading.spellings import SPELLINGS, check_names, columns_of, meaning, squeezed
from csci.reading.table import Page, pages_of, read
from csci.settings.model import Files

COLUMNS, LABELS = list(SPELLINGS["holdings"]), [*IDENTIFIERS, "name"]
PAIR = re.compile(rf'"?[\w./:&-]+"? *([{DELIMITERS} ]) *"?[-$]?[\d.][\d., eE+-]*%?"?[,;]*')  # AAPL,5.2%
TICKER = re.compile(r'"?\$?([a-z]+:)?[a-z]{1,5}([./-][a-z]{1,2})?"?[,;]*|\d{4}', re.IGNORECASE)
NOT_HELD = re.compile(r"(?i)\b(closed|sold|reali[sz]ed|watch ?list)\b")  # in a section's title
FENCE = "```"  # around a pasted table
NO_TABLE = (
    "is not an N-PORT or 13F filing, and has no columns of tickers and weights. It needs a `ticker` (or "
    "cusip, isin, name, permno or gvkey); and a `weight`, a `value`, or a `quantity` and a `price`. Say "
    "which is which, as in --column ticker=Kod --column value=Nilai, or in files.holdings_columns."
)
Namer = Callable[[Sequence[str]], tuple[str, ...]]  # from a header's cells to its columns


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
    headers: dict[str, str]  # each column's, as it is written
    above: list[str]  # the lines that may give its date
    below: list[str]
    short: list[int]  # the rows with fewer cells than the header


def find_table(name: str, parts: list[Part], options: Files) -> Found:
    check_bytes(name, sum(check_size(part, options.max_gigabytes) for part in parts), options.max_gigabytes)
    check_names(own := options.holdings_columns, COLUMNS, "files.holdings_columns", "{ticker: Kod}")
    namer = partial(columns_of, table="holdings", own=own)

    def clarity(row: list[str]) -> int:
        return 0 if has_numbers(row) else known(namer(row))

    pages = [page for part in parts for page in pages_of(part, options, clarity)]
    spans = [span for page in pages for span in spans_of(page, namer)]
    spans = [span for span in spans if set(LABELS) & set(span.sheet.columns)]
    spans = spans or [span for page in pages if (span := headless(page))]
    if not spans:
        rows = [row for page in pages for row in page.rows.values() if not has_numbers(row)]
        raise no_table(name, max(rows, key=lambda row: sum(map(bool, row)), default=[]))
    best, *others = sorted(spans, key=lambda span: merit(span.sheet.columns), reverse=True)
    notes = Notes()
    for other in others:
        if other.sheet.columns == best.sheet.columns and other.page is not best.page:
            raise InputError(f"{best.sheet} and {other.sheet} have the same columns. Join them, or keep one.")
        if merit(other.sheet.columns)[:4] == (True, *merit(best.sheet.columns)[1:4]):
            notes.notice(
                f"The table at row {other.sheet.header_row} of {other.sheet} may be holdings too. "
                f"Only that at row {best.sheet.header_row} of {best.sheet} was read."
            )
    page, first = best.page, best.sheet.header_row
    header = page.rows.get(first, [])
    if header and (alike := rivals(header, best.sheet.columns)) and not own.keys() & {"weight", "value"}:
        notes.notice(f"The column {alike[0]!r} is read, and not {alike[1]!r}. Remove it if that is wrong.")
    for column, headers in own.items():
        if set(map(squeezed, headers)).isdisjoint(map(squeezed, header)):
            notes.notice(f"No column is headed {' or '.join(headers)}, which was given for the {column}.")
    table = without_repeats(table_of(best, options, notes), header)
    named = max((n for n, cell in enumerate(header, 1) if cell.strip()), default=0)
    return Found(
        table,
        dict(zip(best.sheet.columns, header, strict=False)),
        above=[page.text(n) for n in page.rows if n < first],
        below=[page.text(n) for n, row in page.rows.items() if n >= first and sum(map(bool, row)) <= 2],
        short=[n for n in table.rows if page.lines and 0 < len(page.rows.get(n, [])) < named],
    )


def no_table(name: object, header: Collection[str]) -> InputError:
    seen = f" Its headers seem to be: {some((cell[:40] for cell in header if cell.strip()), 20)}."
    return InputError(f"{name} {NO_TABLE}{seen if any(header) else ''}")


def has_numbers(row: Sequence[str]) -> bool:
    return any(NUMERIC.fullmatch(cell[:40]) for cell in row)


def known(columns: Collection[str]) -> int:
    return len(set(COLUMNS).intersection(columns))


def is_sized(columns: Collection[str]) -> bool:
    return "weight" in columns or "value" in columns or ("quantity" in columns and "price" in columns)


def merit(columns: Collection[str]) -> tuple[int, ...]:
    """How much a header is like that of holdings, and unlike that of trades, dividends or a title."""
    stated, coded = ("weight" in columns or "value" in columns), any(name in columns for name in IDENTIFIERS)
    return is_sized(columns), "trade" not in columns, stated, coded, known(columns)


def rivals(row: Sequence[str], columns: Sequence[str]) -> list[str]:
    """The headers of figures that only their brackets tell apart: the one that is read, and then the rest."""
    for name, cell in zip(columns, row, strict=True):
        alike = [other for other in row if meaning(other, "holdings") == meaning(cell, "holdings")]
        if name in ("weight", "value") and len(alike) > 1 and meaning(cell, "holdings"):
            return alike
    return []


def spans_of(page: Page, namer: Namer) -> list[Span]:
    """Each table runs until another begins. A header that is only repeated begins none."""
    spans: list[Span] = []
    header: list[str] = []
    last, after_gap, title = max(page.rows, default=0) + 1, False, 0
    for number, row in page.rows.items():
        filled = sum(bool(cell.strip()) for cell in row)
        if spans and title and filled > 1 and known(namer(row)) > 1:
            spans[-1].titles.append(title)
            if NOT_HELD.search(page.text(title)):
                spans[-1].end, header, filled = min(spans[-1].end, number), [], 0
        if filled and row != header and not has_numbers(row):
            columns = namer(row)
            current = spans[-1].sheet.columns if spans else ()
            # Statements mark each header with one word, in a column of its own.
            marked = any(cell == above and cell for cell, above in zip(row[1:2], header[1:2], strict=False))
            apart = after_gap and is_sized(current) and (known(columns) or len(row) != len(header))
            begins = filled > 1 and (marked or apart)
            # One known word heads a list at the top of a page. Inside a table, it is only a cell.
            if begins or known(columns) >= (2 if known(current) > 1 else 1):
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
    lines = [line for line in lines if line and not line.startswith(FENCE)]
    end = max(page.rows, default=0) + 1
    if lines and (pair := PAIR.fullmatch(lines[0][:200])):
        return Span(page, replace(page.sheet, columns=("ticker", "weight"), delimiter=pair[1]), end)
    if lines and all(map(TICKER.fullmatch, lines)):
        return Span(page, replace(page.sheet, columns=("ticker",)), end)
    return None


def table_of(span: Span, options: Files, notes: Notes) -> Table:
    page = span.page
    fences = [n for n, line in enumerate(page.lines, 1) if line.startswith(FENCE)]
    skip = {*span.titles, *fences, *range(span.end, max(page.rows) + 1)}
    table = read(span.sheet, span.sheet.columns, options, notes, ragged=span.sheet.header_row > 0, skip=skip)
    check_count(span.sheet, len(table), "rows", options.max_gigabytes)
    return table


def without_repeats(table: Table, header: list[str]) -> Table:
    """The header comes again for each account or page."""
    same = [
        replace(table, guessed_encoding=False).text(name) == cell.strip()
        for name, cell in zip(table.sheet.columns, header, strict=False)
        if name in COLUMNS
    ]
    return table.keep(sum(same) < len(same)) if same and len(table) else table
