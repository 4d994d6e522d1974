"""From Ken French's files, the five factors and momentum, to the raw `factors`.

They are in percent, with a preamble above the monthly rows and an annual block below them. Users also merge
them, turn them into decimals, and keep the daily files beside them.
"""

from collections.abc import Iterable
from pathlib import Path

import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.reading.limits import limited
from csci.reading.parts import parts_of
from csci.reading.sheets import Sheet, sheets_of
from csci.reading.table import read
from csci.settings.load import load
from csci.settings.model import Files
from csci.sources import raw, tidy
from csci.sources.files.kinds import FRENCH_SPELLINGS, french_columns, require_french

RENAMING = {"mkt-rf": "mktrf", "mom": "umd"}
MISSING = [-99.99, -999]
TYPICAL = 0.25  # No factor's mean absolute monthly return is above this in decimals, or below it in percent.
MEGABYTES = 50


def factors(paths: Iterable[str | Path], notes: Notes, options: Files | None = None) -> pd.DataFrame:
    """The raw factors, from those of `paths` that are French's CSVs or zips. Other files are passed over."""
    options = options or load().files
    parts = [part for path in paths for part in parts_of(path, Path(path).name)]
    sheets = [sheet for part in parts for sheet in sheets_of(part, FRENCH_SPELLINGS, options)]
    return from_sheets(sheets, notes, options)


def from_sheets(sheets: list[Sheet], notes: Notes, options: Files) -> pd.DataFrame:
    require_french(sheets)
    wanted = {sheet: columns for sheet in sheets if (columns := french_columns(sheet))}
    frame = merged(wanted, notes, options)
    return raw.typed(
        "factors", notes.keep(frame, frame.notna().all(axis=1), "factors", "a factor is missing")
    )


def merged(sheets: dict[Sheet, list[str]], notes: Notes, options: Files) -> pd.DataFrame:
    """The given columns by month, in decimals. A daily file is passed over where monthly ones will do."""
    frames = {sheet: monthly(sheet, columns, notes, options) for sheet, columns in sheets.items()}
    usable = {str(sheet): frame for sheet, frame in frames.items() if frame is not None}
    held = {name for frame in usable.values() for name in frame}
    for sheet in [sheet for sheet, frame in frames.items() if frame is None]:
        if not held.issuperset(RENAMING.get(name, name) for name in sheets[sheet]):
            raise InputError(f"{sheet} holds daily or weekly factors. Use the monthly file in its place.")
        log.info("%s is passed over: it holds daily or weekly factors", sheet)
    return agreed(usable).reset_index()


def monthly(sheet: Sheet, columns: list[str], notes: Notes, options: Files) -> pd.DataFrame | None:
    """One file's monthly rows in decimals, by month and row. None if it is daily or weekly."""
    others = [name for name in sheet.columns if name not in columns]
    date = next((name for name in others if name in ("date", "dateff", "month", "yyyymm")), others[0])
    table = read(sheet, [date, *columns], limited(options, MEGABYTES, "factors"), notes, ragged=True)
    label = table.text(date).astype(object).fillna("")
    figures = table.text(columns[0]).astype(object).fillna("").str.contains(r"\d")
    table = table.keep((figures | label.str.match(r"\d")) & ~label.str.fullmatch(r"\d{4}(\.0)?"))
    if not len(table):
        raise InputError(f"{sheet} has no monthly rows. Download the monthly file again.")
    days = table.dates(date, required=True, monthly=True)
    if days.nunique() > 2 * months.floor(days).nunique():
        return None
    frame = pd.DataFrame({name: table.numbers(name) for name in columns})
    table.refuse(frame.isna().all(axis=1), columns[0], "is not allowed: the month has no factor at all.")
    frame = in_decimals(frame.mask(frame.isin(MISSING)), sheet).rename(columns=RENAMING)
    return frame.set_index([months.floor(days).rename("month"), table.rows])


def in_decimals(frame: pd.DataFrame, sheet: Sheet) -> pd.DataFrame:
    """A file's unit is that of its first factor. With under a year of rows, only large values tell."""
    size = frame.abs().mean()
    percent = size.iloc[0] > TYPICAL or (len(frame) < 12 and sheet.columns[0] == "column 1")
    odd = (size < TYPICAL / 3) & (size > 0) & (len(frame) >= 12) if percent else size > TYPICAL
    if "rf" in frame:
        odd["rf"] = size["rf"] > (5 if percent else 0.05)
    if odd.any():
        raise InputError(
            f"{sheet}, column {size.index[0]} is in {'percent' if percent else 'decimals'} a month, but "
            f"column {odd.idxmax()} is not. Give all the factors one unit."
        )
    return (frame / 100).round(12) if percent else frame


def agreed(files: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """One row a month, from files that may overlap."""
    rows = pd.concat(files)
    if (found := tidy.conflict(rows, rows.index.get_level_values("month"))) is not None:
        (one, month, row), (other, _, other_row) = found.index[:2]
        raise InputError(
            f"{one}, row {row} and {other}, row {other_row} disagree on {found.name} in {month:%Y-%m}. "
            "Keep only one download of one region's factors."
        )
    return rows.groupby("month").first()
