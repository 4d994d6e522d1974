"""From the cached pieces to the raw tables."""

from collections.abc import Iterator
from datetime import date
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.parquet as pq

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.pipeline.digests import sha256_of
from csci.settings.model import Settings
from csci.sources import compustat, crsp, cusips, raw
from csci.sources.wrds.queries import queries

# By how many months each table's last year-end may come before `end` without a notice.
REPORTING_MONTHS = {"accounts": 6, "segments": 12}
FAR_FUTURE = date(2200, 1, 1)


def raw_tables(pieces: pd.DataFrame, settings: Settings) -> Iterator[tuple[str, pd.DataFrame, Notes]]:
    """Each raw table, with its name and the notes that concern it alone."""
    end = pd.Timestamp(settings.end)

    def read(role: str, first: pd.Timestamp | None = None) -> pd.DataFrame:
        """A table, cut to the months from `first` to `end`: what else the cache holds changes nothing."""
        query = queries(settings)[role]
        files = pieces.loc[pieces["role"] == role, ["path", "sha256"]].to_numpy()
        table = pa.concat_tables([query.schema.empty_table(), *(read_piece(*file) for file in files)])
        if first is not None:
            day = pc.field(query.date)
            table = table.filter((day >= first.date()) & (day < months.shift(end, 1).date()))
        frame = as_frame(table)
        del table
        pa.default_memory_pool().release_unused()
        return frame

    notes, first = Notes(), raw.stocks_from(settings)
    convert = crsp.ciz if settings.wrds.crsp == "ciz" else crsp.legacy
    events = read("delistings")
    if events.empty:
        notes.notice("WRDS sent no delistings, which biases returns.", "Run with refresh=true to ask again.")
    stocks, delistings = convert(read("stocks", first), notes, names := read("names"), events)
    if raw.to_the_present(settings) and len(stocks):
        end = stocks["month"].max()
    yield "stocks", stocks, notes
    stocks = stocks[["permno", "month"]]
    yield "delistings", raw.typed("delistings", delistings[delistings["month"].between(first, end)]), notes

    notes = Notes()
    if settings.link.by == "cusip":
        securities = crsp.cleaned(names, crsp.LEGACY | crsp.CIZ)
        yield "links", cusips.links(securities, read("cusips"), stocks, notes), notes
    else:
        yield "links", compustat.links(read("links"), notes), notes
    notes = Notes()
    yield "factors", compustat.factors(read("factors", first), notes), notes
    for role, tidied in {"accounts": compustat.accounts, "segments": compustat.segments}.items():
        notes = Notes()
        frame = tidied(read(role, raw.accounts_from(settings)), notes)
        if (last := frame["datadate"].max()) < months.shift(end, -REPORTING_MONTHS[role]):
            notes.notice(f"The {role} from WRDS end in {last:%Y-%m}, and the sample in {end:%Y-%m}.")
        elif frame.empty and role in set(pieces["role"]):
            notes.notice(f"WRDS has no {role} for the years of the sample.")
        yield role, frame, notes


def read_piece(path: str, sha256: str) -> pa.Table:
    if not Path(path).is_file() or sha256_of(Path(path)) != sha256:
        raise InputError(f"{path} is missing or damaged. Run again with --forcerun download_wrds.")
    with pq.ParquetFile(path) as file:
        return file.read()


def as_frame(table: pa.Table) -> pd.DataFrame:
    for position, field in enumerate(table.schema):
        if pa.types.is_date(field.type):  # A date such as 9999-12-31 means none, and pandas cannot hold it.
            days = pc.if_else(pc.less(table[position], FAR_FUTURE), table[position], None)
            table = table.set_column(position, field.name, days.cast(pa.timestamp("ns")))
    return table.to_pandas(strings_to_categorical=True, split_blocks=True)
