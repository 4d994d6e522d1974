"""From Ken French's files, the five factors and momentum, to the raw `factors`.

They are in percent, with a preamble above the monthly rows and an annual block below them.
"""

from collections.abc import Iterable
from pathlib import Path

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading.parts import parts_of
from csci.reading.sheets import Sheet, sheets_of
from csci.reading.table import read
from csci.settings.load import load
from csci.settings.model import Files
from csci.sources import raw
from csci.sources.files.kinds import FRENCH_FILES, FRENCH_SPELLINGS, french_columns

RENAMING = {"mkt-rf": "mktrf", "mom": "umd"}
MISSING = [-99.99, -999]
TYPICAL = 0.25  # No factor's mean absolute monthly return is above this in decimals, or below it in percent.


def factors(paths: Iterable[str | Path], notes: Notes, options: Files | None = None) -> pd.DataFrame:
    """The raw factors, from those of `paths` that are French's CSVs or zips. Other files are passed over."""
    options = options or load().files
    parts = [part for path in paths for part in parts_of(path, Path(path).name)]
    sheets = [sheet for part in parts for sheet in sheets_of(part, FRENCH_SPELLINGS, options)]
    return from_sheets(sheets, notes, options)


def from_sheets(sheets: list[Sheet], notes: Notes, options: Files) -> pd.DataFrame:
    frames = []
    for name, columns in FRENCH_FILES.items():
        found = [sheet for sheet in sheets if french_columns(sheet) == columns]
        if not found:
            raise InputError(
                f"No file holds Ken French's {', '.join(columns)}. Download {name} from his data library, "
                "and put it with the other data."
            )
        frames.append(agreed({str(sheet): monthly(sheet, notes, options) for sheet in found}))
    frame = pd.concat(frames, axis=1).rename(columns=RENAMING).rename_axis("month").reset_index()
    return raw.typed(
        "factors", notes.keep(frame, frame.notna().all(axis=1), "factors", "a factor is missing")
    )


def monthly(sheet: Sheet, notes: Notes, options: Files) -> pd.DataFrame:
    """One file's monthly rows in decimals, by month and row."""
    columns = french_columns(sheet)
    date = next(name for name in sheet.columns if name not in columns)
    table = read(sheet, [date, *columns], options, notes, ragged=True)
    label = table.text(date).astype(object).fillna("")
    figures = table.text(columns[0]).astype(object).fillna("").str.contains(r"\d")
    table = table.keep((figures | label.str.match(r"\d")) & ~label.str.fullmatch(r"\d{4}(\.0)?"))
    if not len(table):
        raise InputError(f"{sheet} has no monthly rows. Download the monthly file again.")
    days = table.dates(date, required=True, monthly=True)
    if days.nunique() > 2 * months.floor(days).nunique():
        raise InputError(f"{sheet} holds daily or weekly factors. Use the monthly file in its place.")
    frame = pd.DataFrame({name: table.numbers(name, required=True) for name in columns})
    frame = frame.mask(frame.isin(MISSING))
    if len(frame) >= 12 and frame[columns[0]].abs().mean() < TYPICAL:
        raise InputError(
            f"{sheet}, column {columns[0]} is in decimals, but Ken French's layout is in percent. "
            "Use the file as he publishes it."
        )
    return (frame / 100).round(12).set_index([months.floor(days).rename("month"), table.rows])


def agreed(files: dict[str, pd.DataFrame]) -> pd.DataFrame:
    """One row a month, from files that may overlap."""
    rows = pd.concat(files)
    by_month = rows.groupby("month")
    if (conflicts := np.argwhere(by_month.nunique() > 1)).size:
        month, column = by_month.size().index[conflicts[0, 0]], rows.columns[conflicts[0, 1]]
        (one, row), (other, other_row) = (
            rows.xs(month, level="month")[column].dropna().drop_duplicates().index[:2]
        )
        raise InputError(
            f"{one}, row {row} and {other}, row {other_row} disagree on {column} in {month:%Y-%m}. "
            "Keep only one download of the US factors."
        )
    return by_month.first()
