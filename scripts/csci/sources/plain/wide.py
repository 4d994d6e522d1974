"""Sheets that spread firms or dates over their columns, as vendors' spreadsheets do.

Whatever the layout, each column gets a Role from the first rows. reshape.py then makes the sheet long.
"""

import re
from collections.abc import Sequence
from dataclasses import replace
from pathlib import PurePosixPath

from csci.common.text import some
from csci.reading import dates
from csci.reading.sheets import NUMERIC, Sheet
from csci.reading.spellings import meaning
from csci.sources.files.folder import Found, Role
from csci.sources.plain import columns
from csci.sources.plain.columns import SERIES, Mapping

# How one header can hold a firm and a field. The first two are Datastream's, whose fields need not be known.
COMPOUNDS = [
    r"(?P<id>.+?)\s*\((?P<field>[^()]*)\)(~\S+)?",  # 905123(MV)~U$
    r"(?P<id>.+) - (?P<field>.*)",  # TOP GLOVE - MARKET VALUE
    r"\('(?P<field>.*)', '(?P<id>.*)'\)",
    r"\('(?P<id>.*)', '(?P<field>.*)'\)",
    r"(?P<id>[^ _]+)[ _.](?P<field>.+)",  # 7113.KL.Adjusted
    r"(?P<field>.+)[ _](?P<id>[^ _]+)",
]
NO_IDS = r"(?i)(start|end|from|to|period|frequency|currency)\b"  # as a row is labelled
FAILED = ("#", "$$ER")  # a request
ENDINGS = r"(?i)(\.([ct]sv|txt|xls\w?|ods|html?|xml|dta|parquet|feather|zip|gz|bz2|xz))+$"


def recognise(rows: list[Sheet], mapping: Mapping) -> Found | None:
    """A wide sheet, from its first rows. One whose figures have no known name is given with the reason."""
    for delimiter in ("", *"\t;|,"):
        table = [row for row in rows if row.delimiter == delimiter and len(row.columns) > 1]
        width = max((len(row.columns) for row in table), default=0)
        grid = [[*map(str.strip, row.columns), *[""] * (width - len(row.columns))] for row in table]
        if table and (found := dates_down(table, grid, mapping) or dates_across(table, grid, mapping)):
            return found
    return None


def found_as(sheet: Sheet, roles: list[Role], layout: str, fields: Sequence[str] = ()) -> Found:
    if any(role.name in SERIES and role.label for role in roles):
        places = tuple(f"column {n}" for n in range(1, len(roles) + 1))  # Headers can be blank, or repeat.
        return Found("wide", replace(sheet, columns=places), roles=tuple(roles))
    unread = f"{layout}, and no series in it is named {' or '.join(SERIES)}"
    return Found(None, replace(sheet, columns=(), unread=unread), titles=(titles(sheet)[0], *fields))


def titles(sheet: Sheet) -> list[str]:
    """The worksheet's name, unless it is a default, and then the file's."""
    file = re.sub(ENDINGS, "", PurePosixPath(sheet.part.member or sheet.part.name).name)
    return [file] if re.fullmatch(r"(?i)(sheet ?\d*)?", sheet.tab) else [sheet.tab, file]


def titled_series(sheet: Sheet, mapping: Mapping) -> str:
    """What a sheet holds, by its name or its file's. A number may follow, where it is split."""
    stems = [text for each in titles(sheet) for text in (each, re.sub(r"\..*|[\W_]*\d[\d\W_]*$", "", each))]
    return next((name for stem in stems for name in columns.resolve([stem], mapping) if name in SERIES), "")


def field_of(cell: str, mapping: Mapping) -> str:
    """The series that a header names; `other` for a figure that is not read; and nothing for a firm."""
    own = [name for name in SERIES if columns.bare(cell) in map(columns.bare, [*mapping.get(name, []), name])]
    return own[0] if own else (meaning(cell, "fields") or [""])[0]


def is_currency(label: str, mapping: Mapping) -> bool:
    return "currency" in columns.resolve([label], mapping)


def is_date(cell: str) -> bool:
    text = dates.bare(cell.strip())
    if dates.DAY_COUNT.fullmatch(text):
        return 25_000 < float(text) < 60_000  # as Excel counts days
    return any(dates.parse(text, order, None) for order in ("dmy", "mdy"))


def holds_dates(cells: Sequence[str], like: str) -> bool:
    """Plain numbers must run one way, and stand beside dates of their own kind."""
    cells = [cell for cell in cells if cell]
    if cells and re.fullmatch(r"[\d,]*\.?\d+", cells[0]):
        figures = [float(cell) for cell in (like, *cells) if re.fullmatch(r"\d+(\.0)?", cell)]
        ordered = sorted(set(figures[1:])) in (figures[1:], figures[:0:-1])
        return len(figures) > len(cells) > 2 and ordered and all(map(is_date, cells))
    return bool(cells) and is_date(cells[0]) and sum(map(is_date, cells)) > len(cells) / 2


def dates_down(rows: list[Sheet], grid: list[list[str]], mapping: Mapping) -> Found | None:
    """Under rows of ids and fields, with one column of dates or one for each firm."""
    if rows[0].header_row:
        side = min((n for row in grid for n, cell in enumerate(row[:5]) if cell), default=0)
        headed = [n for n, cell in enumerate(grid[0]) if "date" in columns.resolve([cell], mapping)]
        side = headed[0] if headed and titled_series(rows[0], mapping) else side
        first = next((n for n, row in enumerate(grid) if is_date(row[side]) and sum(map(bool, row)) > 1), 0)
        if not first or sum(is_date(row[side]) for row in grid[first : first + 4]) < min(
            2, len(grid) - first
        ):
            return None
        sheet, head = replace(rows[first], header_row=rows[first].header_row - 1), grid[:first]
        below = list(zip(*grid[first:], strict=True))
        dated = {side, *(n for n, cells in enumerate(below) if holds_dates(cells, grid[first][side]))}
    else:  # The format keeps its names apart, and pandas stores dates as its index.
        sheet, head = rows[0], grid
        date = columns.resolve(head[0], mapping).get("date", "__index_level_0__")
        if date not in head[0]:
            return None
        dated = {side := head[0].index(date)}
    for row in head:  # It may be long, with its dates first. Among many columns, ID and MC are tickers.
        coded = len(row) < 100 and columns.guess([["id"]], row[:side] + row[side + 1 :])
        if coded and columns.guess([["market_value"], ["return", "adj_close"], ["debt"]], row):
            return None

    ids, fields = ids_and_fields([spread(row, dated) for row in head], [row[side] for row in head], mapping)
    fields = [
        each if n not in dated and not ids[n].startswith(FAILED) else "" for n, each in enumerate(fields)
    ]
    series, names = titled_series(sheet, mapping), [field_of(each, mapping) for each in fields]
    if series and len(set(fields) - {""}) < 2:
        names = [series] * len(names)
    elif not any(ids) and not series and all(name for name, each in zip(names, fields, strict=True) if each):
        ids = [titles(sheet)[0]] * len(ids)  # one firm's sheet
    currencies = next((row for row in head if is_currency(row[side], mapping)), [""] * len(ids))
    roles = [
        Role("date") if n in dated else Role("" if firm.startswith(FAILED) else name, firm, currency, field)
        for n, (name, firm, currency, field) in enumerate(zip(names, ids, currencies, fields, strict=True))
    ]
    seen = some(filter(None, fields if any(fields) else ids), 6)
    return found_as(
        sheet, roles, f"it has dates beside {seen}, but no column id", list(dict.fromkeys(fields))
    )


def spread(row: list[str], dated: set[int]) -> list[str]:
    """A header serves the blank ones after it. Where each firm has its own dates, it may be above those."""
    cells, last = [], ""
    for n, cell in enumerate(row):
        if n in dated:
            last = cell if len(dated) > 1 else ""
        elif cell and not cell.startswith("Unnamed: "):  # as pandas fills a blank
            last = cell
        cells.append(last)
    return cells


def ids_and_fields(head: list[list[str]], labels: list[str], mapping: Mapping) -> tuple[list[str], list[str]]:
    """Each column's firm and field. The ids are in the row so labelled, or else in the most distinct."""

    def are_fields(cells: Sequence[str]) -> bool:
        cells = [cell for cell in cells if cell]
        known = [cell for cell in cells if field_of(cell, mapping)]
        return len(known) > len(cells) / 2 or len(known) > len(set(known)) + 1

    own, blank = {"id", "code", *map(columns.bare, mapping.get("id", []))}, [""] * len(head[0])
    rows = [
        (row, label)
        for row, label in zip(head, labels, strict=True)
        if not re.match(NO_IDS, label) and not is_currency(label, mapping)
    ]
    field_rows = [row for row, _ in rows if are_fields(row)]
    coded = [row for row, label in rows if columns.bare(label) in own]
    others = coded or [row for row, _ in rows if row not in field_rows]
    ids = max(others[::-1], key=lambda row: len(set(row) - {""}), default=blank)
    ids = [re.sub(r"^(\d+)\.0$", r"\1", cell) for cell in ids]
    for n, pattern in enumerate(COMPOUNDS):
        parts = {cell: re.fullmatch(pattern, cell) for cell in ids if cell and not cell.startswith(FAILED)}
        fields = {cell: found["field"] for cell, found in parts.items() if found}
        alike = n < 2 and len(set(fields.values())) == 1
        if parts and all(parts.values()) and (alike or are_fields(list(fields.values()))):
            field_rows.append([fields.get(cell, "") for cell in ids])
            ids = [found["id"] if (found := parts.get(cell)) else cell for cell in ids]
            break
    return ids, max(
        field_rows, key=lambda row: sum(field_of(cell, mapping) in SERIES for cell in row), default=blank
    )


def dates_across(rows: list[Sheet], grid: list[list[str]], mapping: Mapping) -> Found | None:
    """With a row for each firm."""
    for sheet, row in zip(rows, grid, strict=True):
        days = [cell for cell in row if is_date(cell)]
        if len(days) > max(2, sum(map(bool, row)) / 2) and holds_dates(days, days[0]):
            sides, series = [cell for cell in row if not is_date(cell)], titled_series(sheet, mapping)
            if not sides:
                return None
            held = {"id": sides[0]} | columns.guess([["id"]], sides) | columns.resolve(sides, mapping)
            roles = [Role(series, cell) if is_date(cell) else Role("", field=cell) for cell in row]
            for name in held.keys() & {"id", "currency"}:
                roles[row.index(held[name])] = Role(name)
            return found_as(sheet, roles, "it has firms down the side and dates across the top")
        if sum(bool(NUMERIC.fullmatch(cell)) for cell in row) > 2:
            return None  # Its figures have begun.
    return None
