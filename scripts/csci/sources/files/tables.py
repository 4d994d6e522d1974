"""From the chosen sheets to the raw tables, by the rules that the WRDS source follows too."""

import numpy as np
import pandas as pd

from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.reading.table import read
from csci.settings.model import Files
from csci.sources import compustat, crsp, cusips, french, raw
from csci.sources.files.choice import GUIDE
from csci.sources.files.exports import convert, frame_of
from csci.sources.files.folder import Found
from csci.sources.files.kinds import KINDS, column_for


def stocks(found: list[Found], options: Files, notes: Notes) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The raw stocks and delistings."""
    form = KINDS[str(found[0].kind)].crsp
    rows, names, events = (
        frame_of(f"{form} {kind}", found, options, notes) for kind in ("stocks", "names", "delistings")
    )
    assert rows is not None
    if form == "ciz" and names is None:
        notes.notice(
            "The folder has no CRSP names file, so SIC codes may be the latest, not those of the time."
        )
    made, delistings = (crsp.ciz if form == "ciz" else crsp.legacy)(rows, notes, names, events)
    note_gaps(made["month"], "M", "stock files", notes)
    return made, delistings


def other(table: str, found: list[Found], options: Files, notes: Notes) -> pd.DataFrame:
    """The raw links, accounts, segments or factors."""
    if not found:
        notes.notice("The data has no business segments, so sectors rest on each firm's main code alone.")
        return raw.empty("segments")
    kind = str(found[0].kind)
    if kind == "french":
        made = french.from_sheets([entry.sheet for entry in found], notes, options)
    else:
        frame = frame_of(kind, found, options, notes)
        assert frame is not None
        if absent := [name for name in KINDS[kind].optional if name not in frame]:
            log.info("Columns that the %s do not have: %s", table, ", ".join(absent))
        if table == "accounts" and "sich" in absent:
            notes.notice("The accounts have no SIC codes (SICH), so industries come from the stock file.")
        made = MAKERS[table](frame, notes)
    if made.empty:
        reasons = "; ".join(
            f"{step['dropped']:,}: {step['reason']}" for step in notes.funnel if step["dropped"]
        )
        raise InputError(
            f"No row of {found[0].sheet} can be used. Rows dropped: {reasons}. Export it again: {GUIDE}"
        )
    if table == "accounts":
        note_gaps(made["datadate"], "Y", "accounts", notes)
    if table == "factors":
        note_gaps(made.dropna()["month"], "M", "factors", notes)
    return made


def links_by_cusip(found: list[Found], stocks: pd.DataFrame, options: Files, notes: Notes) -> pd.DataFrame:
    """The raw links. In the legacy format `ncusip` is that of the time, and `cusip` today's."""
    securities, firms = [], []
    for entry in found:
        kind, held = str(entry.kind), entry.sheet.columns
        key, date = KINDS[kind].keys
        codes = [name for name in ("ncusip", "cusip") if name in held]
        table = read(entry.sheet, [key, str(column_for(date, entry.sheet)), *codes], options, notes)
        rows = pd.DataFrame({key: convert(table, key, key, kind)})
        if kind == "accounts":
            firms.append(rows.assign(cusip=convert(table, codes[-1], "cusip", kind)))
            continue
        since = convert(table, str(column_for(date, entry.sheet)), date, kind)
        for code in codes:
            dated = since.where(pd.Series(code == codes[0], since.index))
            securities.append(rows.assign(cusip=convert(table, code, code, kind), since=dated))
    return cusips.links(
        pd.concat(securities, ignore_index=True), pd.concat(firms, ignore_index=True), stocks, notes
    )


def note_gaps(dates: pd.Series, unit: str, what: str, notes: Notes) -> None:
    """A month or year with no row at all shows that a part of a split table is absent."""
    periods = np.unique(dates.unique().to_numpy().astype(f"datetime64[{unit}]"))
    if periods.size and (gaps := np.setdiff1d(np.arange(periods[0], periods[-1]), periods)).size:
        notes.notice(
            f"The {what} have no row in {gaps.size} {'months' if unit == 'M' else 'years'} between "
            f"{gaps[0]} and {gaps[-1]}.",
            "Is a file missing?",
        )


MAKERS = {
    "links": compustat.links,
    "accounts": compustat.accounts,
    "segments": compustat.segments,
    "factors": compustat.factors,
}
