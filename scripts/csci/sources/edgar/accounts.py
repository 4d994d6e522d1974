"""Company facts and documents in, accounts out: with each figure's facts, and the filers that gave none."""

import zlib
from collections import defaultdict
from collections.abc import Container, Iterator, Mapping, Sequence
from datetime import date, timedelta
from functools import partial
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

import pandas as pd
import pyarrow as pa

from csci.common import store
from csci.common.activities import DOUBTFUL
from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.common.text import some
from csci.sources import raw
from csci.sources.edgar import documents, reports, statements
from csci.sources.edgar.doubts import EVIDENCE, OF_DEBT, doubts
from csci.sources.edgar.lines import interest_in
from csci.sources.edgar.reports import Report
from csci.sources.edgar.statements import Statement

ITEMS = [*raw.ITEMS, *raw.PROVIDER_ITEMS]
# Columns of the accounts that only this source has: see docs/edgar.md.
OWN_ITEMS = ["period_months", "loan_interest", "interest_in_lines", "funds_before"]
DEBT = ["dltt", "dlc"]
UNREADABLE = "Its company facts are damaged."
DAMAGED, NO_XBRL = "are damaged", "are no annual or quarterly report in XBRL"
BATCH = 200  # filers whose tables are joined at a time, since a small table takes far more than its rows
TEXT, DAY, NUMBER, CODE = store.TEXT, pa.date32(), pa.float64(), pa.int32()
KEY = {"gvkey": TEXT, "datadate": DAY}
SCHEMAS = [
    pa.schema(
        KEY
        | {"cik": pa.int64(), "filed": DAY, "quarter": pa.bool_(), "whole": pa.bool_()}
        | dict.fromkeys(ITEMS + OWN_ITEMS + EVIDENCE, NUMBER)
    ),
    pa.schema(KEY | {"item": TEXT, "tag": TEXT, "value": NUMBER, "accn": TEXT, "filed": DAY}),
    pa.schema(
        KEY
        | {"sid": TEXT, "sales": NUMBER, "sics1": CODE, "doubtful_sic": CODE, "label": TEXT, "tag": TEXT}
        | {"activity": TEXT, "period_end": DAY, "whole": pa.bool_()}
    ),
]
Words = Mapping[str, str]


class Filer(NamedTuple):
    cik: int
    name: str | None
    reason: str | None  # why it cannot be scored today
    tables: list[pa.Table]  # its periods, facts and lines
    reports: list[Report]  # in their place, where they wait for its documents
    place: str = ""
    checksum: int = 0


class Filings(NamedTuple):
    accounts: pd.DataFrame
    facts: pd.DataFrame
    segments: pd.DataFrame
    filers: pd.DataFrame  # cik, name, reason: every filer that was read
    years: pd.DataFrame  # cik, gvkey, datadate, doubt, whole: every row of the accounts
    quarter_accounts: pd.DataFrame  # The same three tables for 10-Qs, which only `csci check` reads
    quarter_facts: pd.DataFrame
    quarter_segments: pd.DataFrame


def read_filer(words: Words, waiting: Container[int], document: documents.Document) -> Filer | None:
    """None for a profile, or some other JSON."""
    origin = document.place, zlib.crc32(document.text)
    try:
        parsed = document.parse(reports.ACCOUNTS)
    except InputError:
        if not document.zipped or document.cik is None:
            raise
        # One member must not cost the user all the others.
        return Filer(document.cik, None, UNREADABLE, tabulate(document.cik, [], words), [], *origin)
    cik = parsed.get("cik", document.cik)
    if cik is None or "tickers" in parsed:
        return None
    found, reason = reports.annual_reports(parsed.get("facts", {}))
    found += reports.quarterly_reports(parsed.get("facts", {}))
    tables, waits = ([], found) if cik in waiting else (tabulate(cik, found, words), [])
    return Filer(cik, parsed.get("entityName"), reason, tables, waits, *origin)


def periods(found: Sequence[Report], words: Words) -> Iterator[tuple[date, bool, Report]]:
    """Each report's `datadate`, whether it is a quarter's, and the report, with a year's flows if it can."""
    years = [reports.with_tagged_lines(report, words) for report in found if not report.start]
    for datadate, year in zip(reports.dated([year.end for year in years]), years, strict=True):
        yield datadate, False, year
    for report in found:
        if report.start and not any(reports.is_near(report.end, year.end) for year in years):
            quarter = reports.with_tagged_lines(report, words)
            last = next((year for year in years if reports.is_near(year.end, report.start)), None)
            rolled = reports.over_four_quarters(quarter, last) if last else None
            if rolled or (quarter.whole and not last):
                yield reports.dated([quarter.end])[0], True, rolled or quarter


def tabulate(cik: int, found: Sequence[Report], words: Words) -> list[pa.Table]:
    rows: list[list[dict[str, Any]]] = [[], [], []]
    for datadate, is_quarter, report in periods(found, words):
        key, figures = {"gvkey": f"{cik:06}", "datadate": datadate, "filed": report.filed}, report.figures
        amounts = {name: figure.value / 1e6 for name, figure in figures.items()}
        if report.start:
            amounts["period_months"] = max(round((report.end - report.start) / timedelta(days=30.4)), 1)
        if {"sale", "interest_income"} <= figures.keys() and (both := interest_in(report.lines, figures)):
            amounts["interest_in_lines"] = both / 1e6
        rows[0].append(key | amounts | {"cik": cik, "quarter": is_quarter, "whole": report.whole})
        rows[1] += [
            key | {"item": item, "tag": tag, "value": value / 1e6, "accn": report.accn}
            for item in ITEMS
            if item in figures
            for tag, value in figures[item].parts
        ]
        rows[2] += [
            key
            | {"sid": f"{place:02}", "sales": value / 1e6, "label": label, "tag": tag or None}
            | {"doubtful_sic" if status == DOUBTFUL else "sics1": sic, "activity": activity or None}
            | {"period_end": report.lines_end, "whole": report.lines_whole}
            for place, (label, value, tag, _, (status, activity, sic)) in enumerate(report.lines, 1)
        ]
    return [pa.Table.from_pylist(own, schema) for own, schema in zip(rows, SCHEMAS, strict=True)]


def read_statement(words: Words, document: documents.Document) -> Statement | tuple[str, str]:
    """Or else why it is left out, and its name."""
    name = document.place.partition(" in ")[0] if document.zipped else Path(document.place).name
    try:
        return statements.read(document, words) or (NO_XBRL, name)
    except InputError as error:
        if not document.zipped:
            raise
        log.info("%s", error)  # One member must not cost the user all the others.
        return DAMAGED, name


def statements_in(
    paths: Sequence[Path], ciks: Container[int] | None, cores: int, words: Words, notes: Notes
) -> dict[int, list[Statement]]:
    found = list(documents.each(partial(read_statement, words), paths, ciks, cores, documents.MARKUP))
    left_out = [each for each in found if not isinstance(each, Statement)]
    for why in (DAMAGED, NO_XBRL):
        if names := [name for reason, name in left_out if reason == why]:
            notes.notice(
                f"{len(names):,} of {len(found):,} web pages and XML files {why}, and were passed over.",
                f"They are {some(names)}.",
            )
    by_filer = defaultdict(list)
    for statement in sorted(
        (each for each in found if isinstance(each, Statement)), key=lambda each: each.rank
    ):
        by_filer[statement.cik].append(statement)
    return by_filer


def with_statements(filer: Filer, own: Sequence[Statement], words: Words) -> Filer:
    read = [statement.report for statement in own if statement.report]
    found = [
        report
        for is_year in (True, False)
        for report in reports.with_documents(
            *([report for report in some if is_year == (not report.start)] for some in (filer.reports, read))
        )
    ]
    reason = filer.reason
    if reason in (reports.NO_REPORT, UNREADABLE):
        reason = None if read else own[0].reason
    return filer._replace(
        name=filer.name or own[0].name, reason=reason, tables=tabulate(filer.cik, found, words)
    )


def filers_in(
    paths: Sequence[Path], ciks: Container[int] | None, cores: int, words: Words, notes: Notes
) -> Iterator[Filer]:
    read = statements_in(paths, ciks, cores, words, notes)
    seen: dict[int, tuple[str, int]] = {}
    for filer in filter(None, documents.each(partial(read_filer, words, set(read)), paths, ciks, cores)):
        if filer.reason == UNREADABLE:
            log.info("%s is not the SEC's JSON.", filer.place)
        if filer.cik not in seen:
            seen[filer.cik] = filer.place, filer.checksum
            yield with_statements(filer, read[filer.cik], words) if filer.cik in read else filer
        elif seen[filer.cik][1] != filer.checksum:
            raise InputError(f"{seen[filer.cik][0]} and {filer.place} differ, but are one filer's. Keep one.")
    for cik in read.keys() - seen.keys():
        yield with_statements(Filer(cik, None, reports.NO_REPORT, [], []), read[cik], words)


def as_frame(tables: Sequence[pa.Table]) -> pd.DataFrame:
    frame = pa.concat_tables(tables).to_pandas(date_as_object=False, coerce_temporal_nanoseconds=True)
    for name in frame.select_dtypes("category"):
        frame[name] = frame[name].cat.reorder_categories(sorted(frame[name].cat.categories))
    return frame.sort_values(["gvkey", "datadate"], kind="stable", ignore_index=True)


def read_filings(
    paths: Sequence[Path],
    notes: Notes,
    ciks: Container[int] | None = None,
    cores: int = 1,
    words: Words | None = None,
) -> Filings:
    """Read company facts and documents, loose or in zips, or only `ciks`. Memory follows the result."""
    tables, listed = [], []
    stream = filers_in(paths, ciks, cores, words or {}, notes)
    while batch := list(islice(stream, BATCH)):
        parts = zip(*(filer.tables for filer in batch), strict=True)
        tables.append([pa.concat_tables(part).combine_chunks() for part in parts])
        listed += [(filer.cik, filer.name, filer.reason) for filer in batch]
    if not listed:
        raise InputError(
            f"No company facts are in {', '.join(map(str, paths[:3]))}. Put the SEC's companyfacts.zip, its "
            "CIK##########.json files of company facts, or the main documents of 10-Ks in data_dir. A "
            "document must be in inline XBRL, as filings have been since 2019 to 2021."
        )
    documents.record(paths, notes)
    filers = pd.DataFrame(listed, columns=["cik", "name", "reason"]).sort_values("cik", ignore_index=True)
    if damaged := filers["reason"].eq(UNREADABLE).sum():
        notes.notice(f"The company facts of {damaged} filers are damaged, and were left out.")
    rows, facts, lines = map(as_frame, zip(*tables, strict=True))
    years, quarters = years_and_quarters(rows, notes)
    # What was found of such a year's debt is only a part of it, so the debt is unknown.
    unsure = years["doubt"].isin(OF_DEBT)
    years.loc[unsure, DEBT] = float("nan")
    behind = facts[facts["item"].isin(DEBT)].reset_index().merge(years.loc[unsure, list(KEY)])
    facts = facts.drop(behind["index"])
    listing = years[["cik", *KEY, "doubt", "whole"]]
    return Filings(*raw_tables(years, facts, lines), filers, listing, *raw_tables(quarters, facts, lines))


def years_and_quarters(rows: pd.DataFrame, notes: Notes) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Both with their doubts. A quarter in doubt is dropped, and the report before it stands.

    A 10-Q's document counts among the years where the year before it is absent or in doubt.
    """
    rows = rows.sort_values([*KEY, "quarter"]).drop_duplicates(list(KEY))
    quarter = rows["quarter"]
    rows = rows.assign(doubt=doubts(rows[~quarter]).combine_first(doubts(rows)[quarter]))
    sound_year = rows["doubt"].isna().astype(float).mask(quarter).groupby(rows["cik"]).ffill()
    follows = (sound_year == 1) & rows["period_months"].isna()
    stands_in = quarter & rows["whole"] & ~follows & (rows["doubt"].isna() | sound_year.isna())
    if stands_in.any():
        notes.notice(
            f"{stands_in.sum():,} quarterly reports stand in for annual ones that are absent or in doubt."
        )
    years, quarters = rows[~quarter | stands_in], rows[quarter & follows & rows["doubt"].isna()]
    return years.reset_index(drop=True), quarters.reset_index(drop=True)


def raw_tables(
    rows: pd.DataFrame, facts: pd.DataFrame, lines: pd.DataFrame
) -> tuple[pd.DataFrame, pd.DataFrame, pd.DataFrame]:
    """The accounts, facts and segments of some periods. The first and last have this source's columns too."""
    facts, lines = (table.merge(rows[list(KEY)]) for table in (facts, lines))
    lines = lines.assign(srcdate=lines["datadate"], stype="BUSSEG").sort_values(
        [*KEY, "sid"], ignore_index=True
    )
    more = lines[["label", "tag", "activity", "doubtful_sic", "period_end", "whole"]]
    segments = raw.typed("segments", lines).join(more.astype({"doubtful_sic": "Int32"}))
    return raw.typed("accounts", rows).join(rows[OWN_ITEMS].fillna({"period_months": 12})), facts, segments
