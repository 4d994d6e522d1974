"""A filing's main document as a report, with debt by segment and revenue by line."""

import re
from collections import defaultdict
from collections.abc import Mapping, Sequence
from datetime import date
from pathlib import PurePath
from typing import NamedTuple

from csci.common.activities import in_words
from csci.common.errors import InputError
from csci.sources.edgar import inline, lines, mapping, reports
from csci.sources.edgar.documents import Document
from csci.sources.edgar.inline import Fact
from csci.sources.edgar.mapping import Figure, Found
from csci.sources.edgar.reports import Report

ORIGIN = re.compile(r"(\d{10}-\d\d-\d{6})(?:_(\d{4}-[01]\d-[0-3]\d))?")  # accession number, and day of filing
DEBT = re.compile(
    r"\b(debts?|borrowings?|(notes?|loans?|bonds?|mortgages?) (and \w+ )?payable|debentures|term loans?|"
    r"(senior|convertible|secured) notes|commercial paper|lines? of credit|credit facilit\w+|floor ?plan|"
    r"(finance|capital) lease (liabilit|obligation)\w+|financ(e|ing) (obligation|liabilit)\w+)\b"
)
NOT_DEBT = re.compile(
    r"Discount|Unamortized|IssuanceCost|FinanceCost|Interest(?!Bearing)|Receivable|Securities(?!Sold)|FairValue|"
    r"Derivative|Stock|Equity|Capacity|AccountsPayable|AccruedLiab|OperatingLease|^(Other)?Liabilities"
)
UNTAGGED = re.compile(r"(Floor[Pp]lan\w*(Payable|Financing)|Financ(e|ing)Obligations?)(Current|Noncurrent)?")
SEGMENT_AXIS = re.compile(r"Segment|BusinessGroup|ProductOrService")
OWED = re.compile(r"Debt|Borrowings|(Notes|Loans)Payable")
LENT = re.compile(r"(Loans|Notes)ReceivableNet|^FinancingReceivable")
LOAN_TAGS = {
    tag for tag in mapping.TAGS if LENT.search(tag) or (OWED.search(tag) and not NOT_DEBT.search(tag))
}


class Statement(NamedTuple):
    cik: int
    name: str | None
    report: Report | None
    reason: str | None  # why there is none
    rank: tuple[bool, bool]  # among documents of one period: an amendment is last, and one with tables first


def read(document: Document, words: Mapping[str, str]) -> Statement | None:
    """None for a document that is no annual or quarterly report in XBRL."""
    filing = inline.parse(document.text, document.place)
    form = filing.cover.get("DocumentType", "10-K").upper() if filing else ""
    if not filing or form.removesuffix("/A") not in (*reports.ANNUAL_FORMS, "10-Q"):
        return None
    key = filing.cover.get("EntityCentralIndexKey", "")
    if not (cik := int(key) if re.fullmatch("[0-9]{1,10}", key) else document.cik):
        raise InputError(f"{document.place} does not give its filer's CIK. {inline.REMEDY}")
    origin = ORIGIN.search(document.place)
    accn = origin[1] if origin else PurePath(document.place).name
    filed = date.fromisoformat(origin[2]) if origin and origin[2] and document.zipped else None
    reason = obstacle(filing.facts)
    report = None if reason else report_of(filing, form.startswith("10-Q"), words)
    return Statement(
        cik,
        filing.cover.get("EntityRegistrantName"),
        report and report._replace(filed=filed, accn=accn),
        reason or (None if report else reports.NO_REPORT),
        (form.endswith("/A"), not filing.tables),
    )


def obstacle(facts: Sequence[Fact]) -> str | None:
    assets = [fact for fact in facts if fact.tag == "Assets" and not fact.members]
    if any(fact.taxonomy.startswith("ifrs") for fact in assets):
        return reports.IFRS
    units = [unit for unit, _ in {(fact.unit, fact.end) for fact in assets}]
    return reports.currency_obstacle(units) if units else None


def report_of(filing: inline.Filing, is_quarter: bool, words: Mapping[str, str]) -> Report | None:
    facts = [fact for fact in filing.facts if fact.unit == "USD" and fact.end > reports.EARLIEST]
    # The text can repeat a fact, rounded. A filer's own tag can repeat a standard one's name.
    plain = sorted(
        (fact for fact in facts if not fact.members), key=lambda f: (f.taxonomy != "us-gaap", -f.decimals)
    )
    amounts = [(fact.tag, fact.start, fact.end, fact.value) for fact in plain]
    sheets = sorted({fact.end for fact in plain if fact.tag in mapping.NEEDS["at"] and not fact.start})
    if not sheets:
        return None
    end = sheets[-1]
    whole_years = (a for a in amounts if a[1] and (a[2] - a[1]).days in reports.YEAR_DAYS)
    start = reports.start_of(
        amounts if is_quarter else whole_years, end, reports.NINE_MONTHS if is_quarter else 380
    )
    if not start:
        return None
    balances = [fact for fact in facts if fact.end == end and not fact.start]
    tagged = reports.amounts_of(amounts, start, end)
    figures = reports.figures_of(tagged, by_segment(balances, tagged) | sheet_debt(balances))
    earlier = mapping.figures(reports.amounts_of(amounts, None, sheets[-2])) if sheets[1:] else {}
    if funds := mapping.added([earlier[name] for name in ("che", "ivao") if name in earlier]):
        figures["funds_before"] = funds
    flows = [fact for fact in facts if fact.end == end and fact.start and reports.is_near(fact.start, start)]
    split = lines.from_filing(figures["sale"].value, flows, filing.tables, words) if "sale" in figures else []
    report = Report(end, None, "", figures, lines=split, lines_end=end, lines_whole=True, whole=True)
    if is_quarter:
        return report._replace(start=start, year_before=reports.year_before(amounts, start, end))
    return report


def summed(facts: Sequence[Fact]) -> Figure | None:
    """The facts of distinct tags and members, added without their subtotals."""
    distinct = {(fact.tag, fact.members): fact for fact in reversed(facts)}
    rows = [lines.Line(f.label, f.value, f.tag, lines.business_of(f)) for f in reversed(distinct.values())]
    *_, kept = [], *lines.without_subtotals(rows[: lines.MOST_LINES])
    # A line can equal a sum by chance.
    parts = [
        row
        for row in rows
        if row in kept
        or not row.value
        or not re.search("(?i)total|consolidated", f"{row.label} {row.members}")
    ]
    named = [(", ".join([line.tag, *dict(line.members).values()]), line.value) for line in parts]
    return mapping.added([Figure(value, ((name, value),)) for name, value in named])


def by_segment(balances: Sequence[Fact], tagged: Mapping[str, float]) -> Found:
    """Each tag of debt or of loans made that has no total, as the sum of the segments along one axis."""
    groups: dict[tuple[str, str], dict[str, Fact]] = defaultdict(dict)
    for fact in balances:
        if fact.tag in LOAN_TAGS and fact.tag not in tagged and len(members := lines.business_of(fact)) == 1:
            [(axis, member)] = members
            # Loans by product are a note's, and can lie within the sheet's receivables.
            if SEGMENT_AXIS.search(axis) and not ("Product" in axis and LENT.search(fact.tag)):
                groups[fact.tag, axis].setdefault(member, fact)
    sums = [(tag, figure) for (tag, _), own in groups.items() if (figure := summed(list(own.values())))]
    return dict(sorted(sums, key=lambda pair: pair[1].value))  # The axis with the most stands.


def sheet_debt(balances: Sequence[Fact]) -> Found:
    """The liabilities that are debt by their tag or label: floor-plan loans and financing obligations too.

    A document has its facts in the order of the page, so these stand between the sheet's two totals.
    """
    totals = [fact.tag if not fact.members else "" for fact in balances]
    last = (
        totals.index("LiabilitiesAndStockholdersEquity")
        if "LiabilitiesAndStockholdersEquity" in totals
        else len(totals)
    )
    first = max((n for n in range(last) if totals[n] == "Assets"), default=0)
    if last == len(totals) and last - first > 2 * lines.MOST_LINES:  # It is not clear where the sheet ends.
        return {}
    current = (
        totals.index("LiabilitiesCurrent", first) if "LiabilitiesCurrent" in totals[first:last] else None
    )
    rows = [
        (fact, n < current if current else fact.tag.endswith("Current"))
        for n, fact in enumerate(balances[first:last], first)
        if DEBT.search(f"{in_words(fact.tag)}; {fact.label[:60]}".lower())
        and not NOT_DEBT.search(fact.tag)
        and not (fact.members and fact.tag in totals[first:last])
    ]
    # Two kinds have no standard tag, and can lie in other liabilities.
    if not any(
        re.search("floor ?plan|financ(e|ing) obligation", f"{in_words(f.tag)} {f.label}".lower())
        for f, _ in rows
    ):
        rows += [
            (f, f.tag.endswith("Current")) for f in balances if UNTAGGED.fullmatch(f.tag) and not f.members
        ]
    found = {"BalanceSheetDebt": summed([fact for fact, _ in rows])}
    # Where the only current line is for leases, any other debt lies in accrued liabilities.
    if any(
        is_current and "Lease" not in fact.tag.replace("AndCapitalLease", "") for fact, is_current in rows
    ):
        found["BalanceSheetDebtCurrent"] = summed([fact for fact, is_current in rows if is_current])
    return {name: figure for name, figure in found.items() if figure}
