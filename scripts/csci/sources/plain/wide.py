"""Sheets with dates down the side and a column for each firm, as vendors' spreadsheets come."""

import re
from pathlib import PurePosixPath

from csci.reading import dates
from csci.reading.sheets import Sheet
from csci.sources.plain import columns

# What Datastream adds to each code or name: 905123(MV)~U$, and TOP GLOVE - MARKET VALUE.
SUFFIXES = [r"\([^()]*\)(~\S+)?$", r" - (?!.* - ).*$"]


def titles(sheet: Sheet) -> list[str]:
    """The worksheet's name, unless it is a default, and then the file's."""
    file = PurePosixPath(sheet.part.member or sheet.part.name).name.partition(".")[0]
    return [file] if re.fullmatch(r"(?i)(sheet ?\d*)?", sheet.tab) else [sheet.tab, file]


def is_date(cell: str) -> bool:
    text = dates.bare(cell.strip())
    if dates.DAY_COUNT.fullmatch(text):
        return 25_000 < float(text) < 60_000  # as Excel counts days
    return any(dates.parse(text, order, None) for order in ("dmy", "mdy"))


def header(rows: list[Sheet], mapping: columns.Mapping) -> Sheet | None:
    """The row of ids, if the sheet is wide. Vendors put names and currencies above the dates as well."""
    if not rows[0].header_row:  # The format keeps its names apart.
        found = rows[0] if date_column(rows[0], mapping) is not None else None
    else:
        tables = ([row for row in rows if row.delimiter == each] for each in ("", *"\t;|,"))
        found = next(filter(None, (above_dates(table, mapping) for table in tables)), None)
    # It may be long, with its dates first. Among many columns, ID and MC are tickers.
    if found and len(found.columns) < 100 and columns.guess([["id"]], found.columns[1:]):
        return None if columns.guess([["market_value"], ["return"], ["debt"]], found.columns) else found
    return found


def above_dates(rows: list[Sheet], mapping: columns.Mapping) -> Sheet | None:
    """Of the rows above the first date, that labelled as the ids, or else that with most distinct cells."""
    rows = [row for row in rows if len(row.columns) > 1]
    side = min((n for row in rows for n, cell in enumerate(row.columns[:5]) if cell.strip()), default=0)
    first = next((n for n, row in enumerate(rows) if is_date("".join(row.columns[side : side + 1]))), 0)
    labels = {"id", "code", *map(columns.bare, mapping.get("id", []))}
    coded = [row for row in rows[:first] if labels.intersection(map(columns.bare, row.columns[: side + 1]))]
    return max((coded or rows[:first])[::-1], key=lambda row: len(set(row.columns) - {""}), default=None)


def date_column(sheet: Sheet, mapping: columns.Mapping) -> int | None:
    """Where a format that keeps its names apart has the dates. pandas stores them as its index."""
    date = columns.resolve(sheet.columns, mapping).get("date", "__index_level_0__")
    return sheet.columns.index(date) if date in sheet.columns else None


def ids(headers: list[str]) -> list[str]:
    """The firms' ids, without a datatype that follows every one. A failed request has none."""
    found = [
        "" if cell.startswith(("#", "$$ER")) else re.sub(r"^(\d+)\.0$", r"\1", cell.strip())
        for cell in headers
    ]
    for suffix in SUFFIXES:
        endings = {(match := re.search(suffix, cell)) and match[0] for cell in found if cell}
        if len(endings) == 1 and (ending := endings.pop()):
            return [cell.removesuffix(ending).strip() for cell in found]
    return found
