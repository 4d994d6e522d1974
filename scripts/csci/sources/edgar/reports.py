"""Split one filer's company facts into its annual reports, each as it was first filed."""

from collections import Counter, defaultdict
from datetime import date, timedelta
from typing import Any, NamedTuple, NotRequired

from pydantic import TypeAdapter
from typing_extensions import TypedDict

from csci.sources.edgar import mapping

ANNUAL_FORMS = {form + amended for form in ("10-K", "10-KT", "20-F", "40-F") for amended in ("", "/A")}
YEAR_DAYS = range(350, 381)  # 52 and 53 weeks too
SAME_YEAR_END = timedelta(days=15)  # a later filing may round the date
EARLIEST = date(1990, 1, 1)  # a date before this is a slip of the pen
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
    datadate: date
    filed: date
    accn: str
    figures: dict[str, mapping.Figure]


def annual_facts(facts: dict[str, Any], taxonomy: str, tag: str) -> list[tuple[str, Fact]]:
    units = facts.get(taxonomy, {}).get(tag, {"units": {}})["units"]
    return [(unit, fact) for unit in units for fact in units[unit] if fact["form"] in ANNUAL_FORMS]


def obstacles(facts: dict[str, Any]) -> dict[tuple[date, str], str | None]:
    """Why each filing, by date and accession number, cannot be used: None where it can."""
    currencies: dict[tuple[date, str], Counter[str]] = defaultdict(Counter)
    for unit, fact in annual_facts(facts, "us-gaap", "Assets"):
        currencies[fact["filed"], fact["accn"]][unit] += 1
    found: dict[tuple[date, str], str | None] = {
        (fact["filed"], fact["accn"]): IFRS for _, fact in annual_facts(facts, "ifrs-full", "Assets")
    }
    for filing, counts in currencies.items():
        # Foreign filers translate their latest year into dollars for convenience, so dollars lose a tie.
        _, _, unit = max((count, unit != "USD", unit) for unit, count in counts.items())
        found[filing] = None if unit == "USD" else f"It reports in {unit}, not in US dollars."
    return found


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


def dated(end: date, earlier: list[Report]) -> date:
    """A year-end as the lag counts it. A 53-week year must not fall 13 months after the year before.

    As in Compustat, a year that ends in the first half of a month is dated to the end of the month before.
    """
    late = any(
        (end - other.end).days in YEAR_DAYS
        and 12 * (end.year - other.datadate.year) + end.month - other.datadate.month > 12
        for other in earlier
    )
    return end.replace(day=1) - timedelta(days=1) if end.day < 15 or late else end


def annual_reports(facts: dict[str, Any]) -> tuple[list[Report], str | None]:
    """A report for each year-end, and why the filer cannot be scored today, if it cannot.

    All of a year's figures come from the first filing that holds its balance sheet. So a restatement,
    or a figure that only a later filing tags, neither leaks into the year nor delays it.
    """
    unusable = obstacles(facts)
    reports: list[Report] = []
    for (filed, accn, end), tagged in sorted(years_in(facts).items()):
        if unusable.get((filed, accn)) or any(abs(end - other.end) < SAME_YEAR_END for other in reports):
            continue
        if all(tagged.keys() & mapping.NEEDS[name] for name in ("at", "balance_sheet")):
            figures = mapping.figures(tagged)
            if "idit" not in figures and "nopi" in figures and figures["nopi"].value <= 0:
                del figures["nopi"]  # Losses can hide interest income: they do not show that there is none.
            reports.append(Report(end, dated(end, reports), filed, accn, figures))
    latest = unusable[max(unusable)] if unusable else None
    return reports, latest or (None if reports else NO_REPORT)
