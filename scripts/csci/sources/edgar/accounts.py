"""Company facts in, accounts out: with the fact behind each figure, and the filers that gave none."""

import zlib
from collections.abc import Container, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

import pandas as pd
import pyarrow as pa

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.sources import raw
from csci.sources.edgar import documents, reports
from csci.sources.edgar.doubts import EVIDENCE, OF_DEBT, doubts

ITEMS = [*raw.ITEMS, *raw.PROVIDER_ITEMS]
DEBT = ["dltt", "dlc"]
UNREADABLE = "Its company facts are damaged."
BATCH = 200  # filers whose tables are joined at a time, since a small table takes far more than its rows
TEXT, DAY, NUMBER = store.TEXT, pa.date32(), pa.float64()
YEARS = pa.schema(
    {"gvkey": TEXT, "cik": pa.int64(), "datadate": DAY, "filed": DAY}
    | dict.fromkeys(ITEMS + EVIDENCE, NUMBER)
)
FACTS = pa.schema(
    {"gvkey": TEXT, "datadate": DAY, "item": TEXT, "tag": TEXT, "value": NUMBER, "accn": TEXT, "filed": DAY}
)


class Filer(NamedTuple):
    cik: int
    name: str | None
    reason: str | None  # why it cannot be scored today
    years: pa.Table
    facts: pa.Table
    place: str
    checksum: int


class Filings(NamedTuple):
    accounts: pd.DataFrame
    facts: pd.DataFrame
    filers: pd.DataFrame  # cik, name, reason: every filer that was read
    years: pd.DataFrame  # cik, gvkey, datadate, doubt: every row of the accounts


def read_filer(document: documents.Document) -> Filer | None:
    """None for a profile, or some other JSON."""
    origin = document.place, zlib.crc32(document.text)
    try:
        parsed = document.parse(reports.ACCOUNTS)
    except InputError:
        if not document.zipped or document.cik is None:
            raise
        # One member must not cost the user all the others.
        return Filer(document.cik, None, UNREADABLE, *tabulate(document.cik, []), *origin)
    cik = parsed.get("cik", document.cik)
    if cik is None or "tickers" in parsed:
        return None
    annual, reason = reports.annual_reports(parsed.get("facts", {}))
    return Filer(cik, parsed.get("entityName"), reason, *tabulate(cik, annual), *origin)


def tabulate(cik: int, annual: list[reports.Report]) -> tuple[pa.Table, pa.Table]:
    years, facts = [], []
    for _, datadate, filed, accn, figures in annual:
        key = {"gvkey": f"{cik:06}", "datadate": datadate, "filed": filed}
        years.append(key | {"cik": cik} | {name: one.value / 1e6 for name, one in figures.items()})
        facts += [
            key | {"item": item, "tag": tag, "value": value / 1e6, "accn": accn}
            for item in ITEMS
            if item in figures
            for tag, value in figures[item].parts
        ]
    return pa.Table.from_pylist(years, YEARS), pa.Table.from_pylist(facts, FACTS)


def filers_in(paths: Sequence[Path], ciks: Container[int] | None, cores: int) -> Iterator[Filer]:
    seen: dict[int, tuple[str, int]] = {}
    for filer in filter(None, documents.each(read_filer, paths, ciks, cores)):
        if filer.reason == UNREADABLE:
            log.info("%s is not the SEC's JSON.", filer.place)
        if filer.cik not in seen:
            seen[filer.cik] = filer.place, filer.checksum
            yield filer
        elif seen[filer.cik][1] != filer.checksum:
            raise InputError(f"{seen[filer.cik][0]} and {filer.place} differ, but are one filer's. Keep one.")


def as_frame(tables: Sequence[pa.Table]) -> pd.DataFrame:
    frame = pa.concat_tables(tables).to_pandas(date_as_object=False, coerce_temporal_nanoseconds=True)
    for name in frame.select_dtypes("category"):
        frame[name] = frame[name].cat.reorder_categories(sorted(frame[name].cat.categories))
    return frame.sort_values(["gvkey", "datadate"], kind="stable", ignore_index=True)


def read_filings(
    paths: Sequence[Path], notes: Notes, ciks: Container[int] | None = None, cores: int = 1
) -> Filings:
    """Read zips and JSON files of company facts, or only `ciks`. Memory follows the result's size."""
    tables, listed = [], []
    stream = filers_in(paths, ciks, cores)
    while batch := list(islice(stream, BATCH)):
        parts = [filer.years for filer in batch], [filer.facts for filer in batch]
        tables.append([pa.concat_tables(part).combine_chunks() for part in parts])
        listed += [(filer.cik, filer.name, filer.reason) for filer in batch]
    if not listed:
        raise InputError(
            f"No company facts are in {', '.join(map(str, paths[:3]))}. Put the SEC's companyfacts.zip, "
            "or its CIK##########.json files of company facts, in data_dir."
        )
    documents.record(paths, notes)
    filers = pd.DataFrame(listed, columns=["cik", "name", "reason"]).sort_values("cik", ignore_index=True)
    if damaged := filers["reason"].eq(UNREADABLE).sum():
        notes.notice(f"The company facts of {damaged} filers are damaged, and were left out.")
    years, facts = map(as_frame, zip(*tables, strict=True))
    years["doubt"] = doubts(years)
    # What was found of such a year's debt is only a part of it, so the debt is unknown.
    partial = years["doubt"].isin(OF_DEBT)
    years.loc[partial, DEBT] = float("nan")
    behind = facts[facts["item"].isin(DEBT)].reset_index().merge(years.loc[partial, ["gvkey", "datadate"]])
    facts = facts.drop(behind["index"]).reset_index(drop=True)
    return Filings(raw.typed("accounts", years), facts, filers, years[["cik", "gvkey", "datadate", "doubt"]])
