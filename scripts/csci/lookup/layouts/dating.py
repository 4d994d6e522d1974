"""The date of a table of holdings: from a column, or from a line above or below it."""

import re
from itertools import product

import pandas as pd

from csci.common.errors import InputError
from csci.common.text import folded, some
from csci.lookup.layouts.positions import BLANKS, first_of, others
from csci.lookup.layouts.tables import LABELS, Found
from csci.reading import dates
from csci.reading.cells import Table

CUES = [  # surest first
    r"\bas (?:of|at)\b|\b(?:holdings|report|statement) date\b",
    r"\b(?:fondsposition|stand|stichtag|peildatum|positions au|posiciones a)\b",
    r"\bperiod\b",
    r"\bdownloaded\b",
    r"\b(?:generated|exported)\b",
]
NAMED = "(?:" + "|".join(sorted(dates.MONTH, key=len, reverse=True)) + ")"
BIRTH = r"incept|launch|founded|since|aufleg|auflage|oprichting|lancement|creation"
NTH, OF = r"\d\d?(?:st|nd|rd|th)?", r"[-/., ]*(?:de )?"
DATE = (
    rf"\d{{1,4}}[-/.年] ?\d\d?[-/.月] ?\d{{1,4}}|{NTH}{OF}{NAMED}{OF}\d{{2,4}}"
    rf"|\b{NAMED}[-/. ]*(?:{NTH}[-/., ]+)?\d{{4}}|\b\d{{8}}\b"
)
STRAY_ROWS, STRAY_SIZE = 0.25, 0.1  # More than these shares is a second portfolio, not a stray row.
QUOTES_APART = pd.Timedelta(days=7)
US_ORDER = "Its date is read month first, since the file is in dollars or has CUSIPs. See files.date_order."


def looks_american(table: Table, text: pd.DataFrame) -> bool:
    dollars = any(text[name].str.contains("$", regex=False).any() for name in ("value", "price"))
    return (
        table.options.date_order == "auto" and table.sheet.delimiter != ";" and (dollars or "cusip" in table)
    )


def strays(table: Table, text: pd.DataFrame, size: pd.Series, basis: str) -> pd.Series:
    """The few rows left over from another date. A date that only tells when a price was quoted makes none."""
    day = text["date"].map(dates.bare, na_action="ignore")
    if day.nunique() < 2:
        return pd.Series(False, text.index)
    other, label = day.notna() & (day != day.mode()[0]), first_of(text, LABELS)
    if basis != "weight" and not label[other].isin(label[~other]).any():
        days = column_dates(table, text)
        if "value" not in table or days.max() - days.min() <= QUOTES_APART:
            return pd.Series(False, text.index)
    if other.mean() > STRAY_ROWS or size[other].abs().sum() > STRAY_SIZE * size.abs().sum():
        raise InputError(f"{table.sheet} has more than one date. Keep the rows of one.")
    rows = some(f"row {row}" for row in text.index[other])
    table.notes.notice(f"Left out, for another date than the rest: {rows}.")
    return other


def column_dates(table: Table, text: pd.DataFrame) -> pd.Series:
    try:
        return table.dates("date", BLANKS).dropna()
    except InputError as error:
        days = text["date"].dropna().map(lambda cell: dates.parse(dates.bare(cell), "mdy", None))
        if not looks_american(table, text) or days.isna().any():
            raise InputError(f"{error} Or give the holdings' month with --month.") from None
        table.notes.notice(US_ORDER)
        return pd.to_datetime(days)


def date_of(found: Found, table: Table, text: pd.DataFrame) -> pd.Timestamp | None:
    if text["date"].notna().any():
        return column_dates(table, text).max()
    for pattern, line in product(CUES, [*found.above, *found.below]):
        cue = re.search(pattern, line[:500], re.IGNORECASE)
        if cue and (days := re.findall(DATE, folded(line[cue.end() : cue.end() + 60]))):
            if pattern == CUES[-1]:
                table.notes.notice(
                    f"The holdings are taken to be of {days[0]}, the file's date. See --month."
                )
            return stated(days[-1] if cue[0].lower() == "period" else days[0], table, text)
    # Whatever the words before it, a single date above the table is the table's.
    days = dates_in(found.above)
    if len(set(days)) > 1:
        raise InputError(
            f"{table.sheet} has several dates above it: {some(days)}. Give its month with --month."
        )
    if days:
        table.notes.notice(
            f"The holdings are taken to be of {days[0]}, the one date above them. See --month."
        )
        return stated(days[0], table, text)
    # One elsewhere may be that of a purchase or a prospectus, and one above may be in another language.
    same = [text[name].iloc[0] for name in others(text) if len(set(text[name].fillna(""))) == 1]
    seen = dates_in([*found.below, *(cell for cell in same if pd.notna(cell) and not cell.isdigit())])
    if seen := seen + [line[:60] for line in found.above if re.search(r"\b\d\d?\W+\w+\W+20\d\d\b", line)]:
        table.notes.notice(f"Not taken for the holdings' date: {some(seen)}. If it is, give --month.")
    return None


def dates_in(lines: list[str]) -> list[str]:
    lines = [folded(line[:500]) for line in lines]
    days = [day for line in lines if not re.search(BIRTH, line) for day in re.findall(DATE, line)]
    return [day for day in days if any(dates.parse(dates.bare(day), order, None) for order in ("dmy", "mdy"))]


def stated(date: str, table: Table, text: pd.DataFrame) -> pd.Timestamp:
    days = {order: day for order in ("dmy", "mdy") if (day := dates.parse(dates.bare(date), order, None))}
    if len(set(days.values())) == 1:
        return pd.Timestamp(days.popitem()[1])
    if table.options.date_order in days:
        return pd.Timestamp(days[table.options.date_order])
    if days and looks_american(table, text):
        table.notes.notice(US_ORDER)
        return pd.Timestamp(days["mdy"])
    raise InputError(f"{table.sheet}: {date!r} is not one clear date. Give its month with --month.")
