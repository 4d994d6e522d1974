"""Read the sheets of one kind as one typed frame, under WRDS's column names, and check what they hold."""

import re

import numpy as np
import pandas as pd
import pyarrow as pa

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.reading.cells import CORRECT, Table
from csci.reading.sheets import Sheet
from csci.reading.table import read
from csci.settings.model import Files
from csci.sources import crsp, raw, tidy
from csci.sources.files import returns
from csci.sources.files.choice import MAY_DIFFER
from csci.sources.files.folder import LEAVE_OUT, Found
from csci.sources.files.kinds import FORMAT, KINDS, column_for

AMOUNTS = {*raw.ITEMS, *raw.FACTORS, *returns.COLUMNS, "rf", "prc", "mthprc", "shrout", "sales"}
CODES = {"permno", "lpermno", "permco", "gvkey", "cik", "shrcd", "exchcd", "dlstcd"}
CODES |= {"siccd", "naics", "sich", "naicsh", "sics1", "naicss1"}
DATES = {"date", "mthcaldt", "namedt", "secinfostartdt", "dlstdt", "delistingdt"}
DATES |= {"datadate", "filed", "srcdate", "linkdt", "linkenddt", "nameendt", "secinfoenddt"}
# SAS's special missing values, which an export writes as letters.
LETTERS = {"ret": "ABCDE", "dlret": "ASTP", "siccd": "Z", "linkdt": "B", "linkenddt": "E"}
NO_END = ["99999999", "99991231", "9999-12-31", "12/31/9999", "31/12/9999"]
NO_TICKER = [".", "NULL", "NaN", "nan", "None", "<NA>", "#N/A"]  # NA is a ticker.
NO_FLAG = [*NO_TICKER, "NA"]  # N/A is one of CRSP's codes.
CUSIP = r"[\w*@#]{8,9}"
MAY_BE_BLANK = {"lpermno", "dlstdt", "delistingdt", "mktrf"}  # among the keys
IDENTITY = {  # The columns that identify a row, where they are not the kind's keys. Links may overlap.
    "accounts": ["gvkey", "datadate", *FORMAT.split()],
    "factors": ["date"],
}


def frame_of(kind: str, found: list[Found], options: Files, notes: Notes) -> pd.DataFrame | None:
    """All the sheets of a kind, if there are any."""
    sheets = [entry.sheet for entry in found if entry.kind == kind]
    frames = [typed(kind, sheet, options, notes) for sheet in sheets]
    if not frames:
        return None
    pa.default_memory_pool().release_unused()  # The text is no longer needed.
    frame = frames[0] if len(frames) == 1 else pd.concat(alike(frames))
    expected = [name for name in KINDS[kind].needed if name != "linkenddt" and "delistings" not in kind]
    if empty := [name for name in tidy.present(frame, expected) if frame[name].isna().all()]:
        notes.notice(f"{sheets[0]} has no value at all in {', '.join(empty)}.")
    if not kind.endswith(("links", "segments")):
        check_repeats(kind, frame, sheets, np.cumsum([len(part) for part in frames]))
    return frame.reset_index(drop=True)


def typed(kind: str, sheet: Sheet, options: Files, notes: Notes) -> pd.DataFrame:
    log.info("%s is taken for %s", sheet, KINDS[kind].title)
    columns = {name: column for name in KINDS[kind].columns if (column := column_for(name, sheet))}
    if "filed" in columns and not options.wait_for_filed:
        del columns["filed"]
        notes.notice(
            "The accounts' filing dates are not used: the lag alone decides when accounts apply, as in the "
            "paper, so a late filer's can come early.",
            "To wait for the column `filed`, set files.wait_for_filed=true.",
        )
    table = read(sheet, list(columns.values()), options, notes)
    if not len(table):
        raise InputError(
            f"{sheet} has a header and no rows. Check the query's dates and firms, and export it again. "
            f"{LEAVE_OUT}"
        )
    frame = pd.DataFrame(
        {name: convert(table, column, name, kind) for name, column in columns.items()}, copy=False
    )
    if kind == "factors":
        returns.check_factors(frame, sheet)
    elif KINDS[kind].crsp:
        returns.to_decimals(frame, sheet, options.returns)
    return frame


def convert(table: Table, column: str, name: str, kind: str) -> pd.Series:
    missing = [*LETTERS.get(name, ""), *(NO_END if name in ("linkenddt", "nameendt", "secinfoenddt") else [])]
    required = name in ["date", *KINDS[kind].keys] and name not in MAY_BE_BLANK
    if name in DATES:
        return table.dates(column, missing, required, monthly=kind == "factors")
    if name in CODES:
        return table.integers(column, missing, required)
    if name in AMOUNTS:
        return table.numbers(column, missing)
    if name == "ticker":
        return tickers(table)
    if name.endswith("cusip"):
        return cusips(table, column)
    if name in MAY_DIFFER or name == "sid":
        return table.text(column, [*NO_FLAG, "N/A"])
    flags = table.text(column, NO_FLAG)  # A garbled one would fail its filter, and the row would vanish.
    if garbled := [flag for flag in flags.cat.categories if not re.fullmatch(r"[\w/*-]+", flag, re.ASCII)]:
        table.refuse(flags.isin(garbled), column, f"is not one of WRDS's codes. {CORRECT}")
    return flags


def tickers(table: Table) -> pd.Series:
    """NA is a ticker, but not on a row where R has written it for the name as well."""
    found = table.text("ticker", NO_TICKER)
    if "NA" in found.cat.categories:
        for name in {"comnam", "issuernm"}.intersection(table.cells):
            found = found.mask((found == "NA") & (table.text(name) == "NA"))
    return found


def cusips(table: Table, column: str) -> pd.Series:
    """A spreadsheet turns both 00999410 and 99941E01 into 999410, so such a CUSIP cannot be recovered."""
    found = table.text(column, [*NO_FLAG, "N/A"])
    codes = found.cat.categories.astype(str)
    lost = ~codes.str.fullmatch(CUSIP)
    if lost.any() or not pa.types.is_string(table.cells[column].type):
        lost |= codes.str.fullmatch(r"\d+00")  # 12345E03
    if lost.any():
        table.notes.notice(
            f"{table.sheet}, column {column}: {lost.sum():,} CUSIPs are left out, since a spreadsheet has "
            "made them into numbers or cut them short.",
            "Use the file as it was exported.",
        )
    return found.cat.remove_categories(codes[lost])


def alike(frames: list[pd.DataFrame]) -> list[pd.DataFrame]:
    """Give the parts of a table the same columns and categories, so that joining them keeps the types."""
    for name in dict.fromkeys(name for frame in frames for name in frame):
        given = [frame[name] for frame in frames if name in frame]
        dtype = given[0].dtype
        if dtype == "category":
            dtype = pd.CategoricalDtype(sorted({word for column in given for word in column.cat.categories}))
        for frame in frames:
            frame[name] = (frame[name] if name in frame else pd.Series(np.nan, frame.index)).astype(dtype)
    return frames


def check_repeats(kind: str, frame: pd.DataFrame, sheets: list[Sheet], ends: np.ndarray) -> None:
    """Rows that describe the same thing must agree wherever both are filled."""
    keys = frame[tidy.present(frame, IDENTITY.get(kind, KINDS[kind].keys))]
    date = keys.columns[-1] if kind.endswith(("stocks", "factors")) else None
    if date:
        keys = keys.assign(**{date: months.floor(keys[date])})
    if kind.endswith("stocks") and (np.diff(crsp.position(keys["permno"], keys[date])) > 0).all():
        return  # In order and with no repeat, as most files are, and this is quicker to see.
    positions = np.flatnonzero(keys.duplicated(keep=False))
    if not positions.size:
        return
    rows = frame.take(positions).set_axis(positions)
    group = keys.take(positions).groupby(list(keys), observed=True, dropna=False).ngroup().to_numpy()

    def place(position: int) -> str:
        return f"{sheets[np.searchsorted(ends, position, 'right')]}, row {frame.index[position]}"

    if date and (daily := (dates := rows[date].groupby(group).transform("nunique")) > 2).any():
        raise InputError(
            f"{place(daily.idxmax())} starts a month with {dates[daily.idxmax()]} dates, so this "
            f"is daily or weekly data. Export the monthly table in its place. {LEAVE_OUT}"
        )
    for name, meaning in {"prc": pd.Series.abs, "siccd": crsp.sic, "naics": tidy.industry}.items():
        if name in rows:
            rows[name] = meaning(rows[name])
    if (found := tidy.conflict(rows.drop(columns=[*keys, *MAY_DIFFER], errors="ignore"), group)) is not None:
        absent = [name for name in FORMAT.split() if name not in frame and kind == "accounts"]
        hint = f" Or export {', '.join(absent)} too, which tell a year's versions apart." if absent else ""
        raise InputError(
            f"{place(found.index[0])} and {place(found.index[1])} have the same {', '.join(keys)}, but "
            f"disagree in column {found.name}: {found.iloc[0]} and {found.iloc[1]}. Remove the wrong row. "
            "If the files are downloads of different dates, keep one, and move the other or list it in "
            f"files.ignore.{hint}"
        )
