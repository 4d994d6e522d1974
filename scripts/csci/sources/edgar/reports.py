"""One filer's years, each as it was first filed, and its latest quarters."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from datetime import date, timedelta
from typing import Any, NamedTuple, NotRequired

from pydantic import TypeAdapter
from typing_extensions import TypedDict

from csci.sources.edgar import lines, mapping
from csci.sources.edgar.lines import Line
from csci.sources.edgar.mapping import Figure, Found, scaled

ANNUAL_FORMS = {form + amended for form in ("10-K", "10-KT", "20-F", "40-F") for amended in ("", "/A")}
YEAR_DAYS = range(350, 381)  # 52 and 53 weeks too
QUARTERS_KEPT = timedelta(days=3 * 366)  # before the last filing
YEAR, NINE_MONTHS = timedelta(days=365), 300
SAME_YEAR_END = timedelta(days=15)  # a later filing may round the date
EARLIEST = date(1990, 1, 1)  # a date before this is a slip of the pen
FLOWS = [  # the entries of the tag table that a quarter takes over four quarters
    *("sale", "revt", "cogs", "xsga", "xint", "idit", "nopi", "interest_income", "interest_in_revenue"),
    *("loan_interest", "lending_revenue", "premiums", "interest_cost", "borrowed", "borrowed_long", "repaid"),
]
IFRS = "It reports under IFRS, and only US GAAP tags are mapped."
NO_REPORT = (
    "It has no annual report with a balance sheet in XBRL. If it is a new holding company, give "
    "edgar.tickers its ticker with the old filer's CIK, as XOM:34088."
)


class Fact(TypedDict):
    start: NotRequired[date | None]
    end: date
    val: float | None
    accn: str
    form: str | None
    filed: date


class Concept(TypedDict):
    units: dict[str, list[Fact]]


def shape(taxonomies: dict[str, list[str]]) -> TypeAdapter[Any]:
    """A parser of company facts that checks the given tags and skips the rest, which is most of a file."""

    def some_of(fields: dict[str, Any]) -> Any:
        return TypedDict("Object", fields, total=False)  # type: ignore[operator]

    facts = some_of({name: some_of(dict.fromkeys(tags, Concept)) for name, tags in taxonomies.items()})
    return TypeAdapter(some_of({"cik": int, "entityName": str | None, "facts": facts, "tickers": Any}))


ACCOUNTS = shape({"us-gaap": mapping.TAGS, "ifrs-full": ["Assets"]})


class Report(NamedTuple):
    end: date
    filed: date | None  # A document does not say.
    accn: str
    figures: Found
    start: date | None = None  # of a quarter's flows. None for a year.
    year_before: Found | None = None  # a quarter's flows, as they were then
    lines: Sequence[Line] = ()  # of revenue, for the period that ends with `lines_end`
    lines_end: date | None = None
    lines_whole: bool = False  # They are from a document, and not just those with tags of their own.
    whole: bool = False  # It was read from the filing's document.


def annual_facts(facts: dict[str, Any], taxonomy: str, tag: str) -> list[tuple[str, Fact]]:
    units = facts.get(taxonomy, {}).get(tag, {"units": {}})["units"]
    return [(unit, fact) for unit in units for fact in units[unit] if fact["form"] in ANNUAL_FORMS]


def currency_obstacle(units: Sequence[str]) -> str | None:
    """From the units of a filing's total assets."""
    # Foreign filers translate their latest year into dollars for convenience, so dollars lose a tie.
    _, _, unit = max((count, unit != "USD", unit) for unit, count in Counter(units).items())
    return None if unit == "USD" else f"It reports in {unit}, not in US dollars."


def obstacles(facts: dict[str, Any]) -> dict[tuple[date, str], str | None]:
    """Why each filing, by date and accession number, cannot be used: None where it can."""
    units = defaultdict(list)
    for unit, fact in annual_facts(facts, "us-gaap", "Assets"):
        units[fact["filed"], fact["accn"]].append(unit)
    ifrs = {(fact["filed"], fact["accn"]): IFRS for _, fact in annual_facts(facts, "ifrs-full", "Assets")}
    return ifrs | {filing: currency_obstacle(own) for filing, own in units.items()}


def years_in(facts: dict[str, Any]) -> dict[tuple[date, str, date], dict[str, float]]:
    """Dollars by tag, for each annual filing and each year-end in it: balances, and flows of a whole year."""
    amounts: dict[tuple[date, str, date], dict[str, float]] = defaultdict(dict)
    year_ends = set()
    for tag, concept in facts.get("us-gaap", {}).items():
        for fact in concept["units"].get("USD", ()):
            if fact["form"] in ANNUAL_FORMS and fact["val"] is not None:
                start, end = fact.get("start"), fact["end"]
                if start is None or (end - start).days in YEAR_DAYS:
                    amounts[fact["filed"], fact["accn"], end].setdefault(tag, fact["val"])
                    if start and EARLIEST < end <= fact["filed"]:
                        year_ends.add(end)
    return {key: tagged for key, tagged in amounts.items() if key[2] in year_ends}


def dated(ends: Sequence[date]) -> list[date]:
    """Year-ends as the lag counts them. A 53-week year must not fall 13 months after the year before.

    As in Compustat, a year that ends in the first half of a month is dated to the end of the month before.
    """
    dates: list[date] = []
    for end in ends:
        late = any(
            (end - other).days in YEAR_DAYS and 12 * (end.year - day.year) + end.month - day.month > 12
            for other, day in zip(ends, dates, strict=False)
        )
        dates.append(end.replace(day=1) - timedelta(days=1) if end.day < 15 or late else end)
    return dates


def is_near(first: date, second: date) -> bool:
    return abs(first - second) < SAME_YEAR_END


def figures_of(amounts: Mapping[str, float], summed: Found | None = None) -> Found:
    figures = mapping.figures(amounts, summed)
    if "idit" not in figures and "nopi" in figures and figures["nopi"].value <= 0:
        del figures["nopi"]  # Losses can hide interest income: they do not show that there is none.
    return figures


def has_balance_sheet(amounts: Mapping[str, float]) -> bool:
    return all(amounts.keys() & mapping.NEEDS[name] for name in ("at", "balance_sheet"))


def annual_reports(facts: dict[str, Any]) -> tuple[list[Report], str | None]:
    """A report for each year-end, and why the filer cannot be scored today, if it cannot.

    All of a year's figures come from the first filing that holds its balance sheet. So a restatement,
    or a figure that only a later filing tags, neither leaks into the year nor delays it.
    """
    unusable = obstacles(facts)
    reports: list[Report] = []
    for (filed, accn, end), tagged in sorted(years_in(facts).items()):
        is_new = not unusable.get((filed, accn)) and not any(is_near(end, other.end) for other in reports)
        if is_new and has_balance_sheet(tagged):
            reports.append(Report(end, filed, accn, figures_of(tagged)))
    latest = unusable[max(unusable)] if unusable else None
    return reports, latest or (None if reports else NO_REPORT)


Amount = tuple[str, date | None, date, float]  # a tag, its start and end, and its value


def amounts_of(amounts: Iterable[Amount], start: date | None, end: date) -> dict[str, float]:
    """By tag, the balances at `end` and the flows from about `start`. The first of two values stands."""
    found: dict[str, float] = {}
    for tag, first, last, value in amounts:
        if last == end and (first is None or (start and is_near(first, start))):
            found.setdefault(tag, value)
    return found


def start_of(amounts: Iterable[Amount], end: date, longest: int) -> date | None:
    """Of the flows that end with a report, the start of the longest that is common: the year to date."""
    starts = Counter(
        first for _, first, last, _ in amounts if first and last == end and (end - first).days <= longest
    )
    return min((first for first, count in starts.items() if 5 * count >= max(starts.values())), default=None)


def year_before(amounts: Sequence[Amount], start: date, end: date) -> Found:
    ends = [last for _, first, last, _ in amounts if first and is_near(last, end - YEAR)]
    return figures_of(amounts_of(amounts, start - YEAR, Counter(ends).most_common(1)[0][0])) if ends else {}


def quarterly_reports(facts: dict[str, Any]) -> list[Report]:
    """The last three years' 10-Qs, each with its flows for the year to date."""
    sheets = facts.get("us-gaap", {}).get("Assets", {"units": {}})["units"].get("USD", [])
    since = max((fact["filed"] for fact in sheets), default=EARLIEST) - QUARTERS_KEPT
    ends: dict[tuple[date, str], date] = {}
    for fact in sorted(sheets, key=lambda fact: fact["end"]):
        if fact["form"] == "10-Q" and since < fact["end"] <= fact["filed"]:
            ends[fact["filed"], fact["accn"]] = fact["end"]
    filings: dict[str, list[Amount]] = {accn: [] for _, accn in ends}
    for tag, concept in facts["us-gaap"].items() if filings else ():
        for fact in concept["units"].get("USD", ()):
            if fact["accn"] in filings and fact["val"] is not None:
                filings[fact["accn"]].append((tag, fact.get("start"), fact["end"], fact["val"]))
    reports: dict[date, Report] = {}
    for (filed, accn), end in sorted(ends.items()):
        amounts = filings[accn]
        if end not in reports and (start := start_of(amounts, end, NINE_MONTHS)):
            figures = figures_of(amounts_of(amounts, start, end))
            reports[end] = Report(end, filed, accn, figures, start, year_before(amounts, start, end))
    return list(reports.values())


def with_documents(reports: Sequence[Report], documents: Iterable[Report]) -> list[Report]:
    """A document has all that the company facts have of its period, and more. They know when it was filed."""
    reports = list(reports)
    for document in documents:
        twin = next((report for report in reports if is_near(report.end, document.end)), None)
        if twin is None:
            reports.append(document)
        elif not twin.whole:
            reports[reports.index(twin)] = document._replace(
                filed=twin.filed, accn=twin.accn, year_before=document.year_before or twin.year_before
            )
    return sorted(reports, key=lambda report: report.end)


def with_tagged_lines(report: Report, words: Mapping[str, str]) -> Report:
    tagged = lines.from_tags(report.figures, words)
    if lines.merit(tagged, lines.LOOSE) > lines.merit(report.lines, 1) or not report.lines:
        return report._replace(lines=tagged, lines_end=report.end, lines_whole=report.whole)
    return report


def over_four_quarters(quarter: Report, year: Report) -> Report | None:
    """Each flow is the last year's, plus this year's to date, less the same of the year before.

    A 10-Q tags less than a 10-K. What it lacks of the flows, leases and lines is the last year's.
    None if it lacks revenue or a balance that the year has.
    """
    now, then = quarter.figures, quarter.year_before or {}
    figures = {name: figure for name, figure in now.items() if name not in FLOWS}
    for name in [*FLOWS, "operating_leases"]:
        if name in year.figures and name not in figures:
            figures[name] = last = marked(year.figures[name], f"year to {year.end}")
            if name in now and name in then:
                terms = [
                    last,
                    marked(now[name], "since then"),
                    marked(scaled(then[name], -1), "a year before"),
                ]
                if (rolled := mapping.added(terms)) and (rolled.value >= 0 or name in mapping.SIGNED):
                    figures[name] = rolled
    lacking = [name for name in ("debt", "che", "rect") if name not in now and name in year.figures]
    if "sale" not in now.keys() & then.keys() or any(year.figures[name].value for name in lacking):
        return None
    # Its own lines are newer, but must show as much.
    newer = (
        quarter.lines
        and quarter.lines_whole >= year.lines_whole
        and lines.merit(quarter.lines, 1) >= lines.merit(year.lines, lines.LOOSE)
    )
    source = quarter if newer else year
    return quarter._replace(
        figures=figures,
        start=None,
        lines=source.lines,
        lines_end=source.lines_end,
        lines_whole=source.lines_whole,
    )


def marked(figure: Figure, period: str) -> Figure:
    return Figure(figure.value, tuple((f"{tag} ({period})", value) for tag, value in figure.parts))
