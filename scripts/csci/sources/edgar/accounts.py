"""Company facts in, accounts out: with the fact behind each figure, and the filers that gave none."""

from collections.abc import Iterator, Sequence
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
from csci.sources.edgar.doubts import doubts

ITEMS = [*raw.ITEMS, *raw.PROVIDER_ITEMS]
EVIDENCE = ["interest_cost", "borrowed", "repaid", "receivables_growth"]
UNREADABLE = "Its company facts are damaged."
BATCH = 200  # filers held as Python objects at a time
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
    reports: list[reports.Report]
    reason: str | None  # why it cannot be scored today


class Filings(NamedTuple):
    accounts: pd.DataFrame
    facts: pd.DataFrame
    filers: pd.DataFrame  # cik, name, reason: every filer that was read
    years: pd.DataFrame  # cik, gvkey, datadate, doubt: every row of the accounts


def filers_in(paths: Sequence[Path]) -> Iterator[Filer]:
    seen: dict[int, tuple[str, int]] = {}
    for document in documents.stream(paths):
        try:
            parsed = document.parse(reports.ACCOUNTS)
        except InputError as error:
            if not document.zipped or document.cik is None:
                raise
            log.info("%s", error)  # One member must not cost the user all the others.
            yield Filer(document.cik, None, [], UNREADABLE)
            continue
        cik = parsed.get("cik", document.cik)
        if cik is None or "tickers" in parsed:  # a profile, or some other JSON
            continue
        if cik not in seen:
            seen[cik] = document.place, hash(document.text)
            yield Filer(cik, parsed.get("entityName"), *reports.annual_reports(parsed.get("facts", {})))
        elif seen[cik][1] != hash(document.text):
            raise InputError(f"{seen[cik][0]} and {document.place} differ, but are one filer's. Keep one.")


def tabulate(filers: list[Filer]) -> tuple[pa.Table, pa.Table]:
    years, facts = [], []
    for filer in filers:
        for end, filed, accn, figures in filer.reports:
            key = {"gvkey": f"{filer.cik:06}", "datadate": end, "filed": filed}
            years.append(key | {"cik": filer.cik} | {name: one.value / 1e6 for name, one in figures.items()})
            facts += [
                key | {"item": item, "tag": tag, "value": value / 1e6, "accn": accn}
                for item in ITEMS
                if item in figures
                for tag, value in figures[item].parts
            ]
    return pa.Table.from_pylist(years, YEARS), pa.Table.from_pylist(facts, FACTS)


def as_frame(tables: Sequence[pa.Table]) -> pd.DataFrame:
    frame = pa.concat_tables(tables).to_pandas(date_as_object=False, coerce_temporal_nanoseconds=True)
    for name in frame.select_dtypes("category"):
        frame[name] = frame[name].cat.reorder_categories(sorted(frame[name].cat.categories))
    return frame.sort_values(["gvkey", "datadate"], kind="stable", ignore_index=True)


def read_filings(paths: Sequence[Path], notes: Notes) -> Filings:
    """Read zips and JSON files of company facts. Memory follows the result's size, not theirs."""
    tables, listed = [], []
    stream = filers_in(paths)
    while batch := list(islice(stream, BATCH)):
        tables.append(tabulate(batch))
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
    return Filings(raw.typed("accounts", years), facts, filers, years[["cik", "gvkey", "datadate", "doubt"]])
