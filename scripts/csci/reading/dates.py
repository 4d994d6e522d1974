"""Turn text into dates. These functions see only a column's distinct values, which are few."""

import re
from collections.abc import Iterable
from datetime import UTC, date, datetime, time, timedelta
from functools import lru_cache

from csci.common.text import folded
from csci.reading.spellings import SPELLINGS

STARTS = {
    (folded(name)[:length], int(month))
    for month, names in SPELLINGS["months"].items()
    for name in names
    for length in (3, 4, None)
}
MONTH = {start: month for start, month in STARTS if sum(start == other for other, _ in STARTS) == 1}
TIME = re.compile(
    r"[t :,]+(\d\d?):(\d\d)(?::(\d\d)(?:[.,]\d+)?)? ?([ap]m)? ?(z|utc|gmt|[+-]\d\d(?::?\d\d)?)?$"
)
YEAR, GAP, NAME = r"(?P<y>\d{4}|\d\d)", r"[-/.,' ]*", r"(?P<m>[^\W\d_]+)"
DAY = r"(?P<d>\d\d?)(st|nd|rd|th)?"
CLEAR = [
    re.compile(pattern)
    for pattern in (
        r"(?P<y>\d{4})(?P<m>\d\d)(?P<d>\d\d)(\.0+)?",
        r"(?P<y>\d{4})(?P<m>\d\d)(\.0+)?",
        r"(?P<y>\d{4})[-/.m ](?P<m>\d\d?)([-/. ](?P<d>\d\d?))?",
        r"(?P<m>\d\d?)[-/.](?P<y>\d{4})",
        rf"{DAY}{GAP}{NAME}{GAP}{YEAR}",
        rf"{NAME}{GAP}{DAY}[-/., ]+{YEAR}",
        rf"{NAME}{GAP}{YEAR}",
        rf"(?P<y>\d\d)-{NAME}",
        rf"(?P<y>\d{{4}}){GAP}{NAME}({GAP}{DAY})?",
    )
]
DAY_AND_MONTH = re.compile(r"(\d\d?)[-/.] ?(\d\d?)[-/.] ?(\d{4}|\d\d)")
DAY_COUNT = re.compile(r"-?\d{1,5}(\.\d+)?")
EXCEL, SAS = date(1899, 12, 30), date(1960, 1, 1)


@lru_cache(maxsize=1 << 15)  # A wide sheet can repeat its dates for each firm.
def bare(text: str) -> str:
    """Without a weekday, a time of day, or the separators that a spreadsheet puts in 20,240,131."""
    text = re.sub(r"^(\d\d|\d{3}(?=.{4}$))[,.'\s](\d{3})(?:[,.'\s](\d{3}))?$", r"\1\2\3", text)
    text = re.sub("[年月]", "-", TIME.sub("", folded(text))).replace(" de ", " ").rstrip("-日")
    return re.sub(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ", "", text)


def build(year: str, month: str, day: str) -> date | None:
    number = int(year)
    if len(year) == 2:  # 1950 is Compustat's first year. An earlier date would land in the future.
        number += 1900 if number >= 50 else 2000
        if number > date.today().year + 1:
            return None
    try:
        built = date(number, MONTH.get(month) or int(month), int(day))
    except ValueError:
        return None
    return built if 1800 <= number < 2200 else None


@lru_cache(maxsize=1 << 15)
def parse(text: str, order: str | None, epoch: date | None) -> date | None:
    """The date that bare text spells, if any. A month stands for its first day."""
    if found := DAY_AND_MONTH.fullmatch(text):
        first, second, year = found.groups()
        return build(year, second, first) if order == "dmy" else build(year, first, second)
    if DAY_COUNT.fullmatch(text):
        return epoch and epoch + timedelta(int(float(text)))
    for pattern in CLEAR:
        if found := pattern.fullmatch(text):
            return build(found["y"], found["m"], found.groupdict().get("d") or "1")
    return None


def shown_order(texts: Iterable[str], monthly: bool = False) -> str | None:
    """Whether day or month comes first in most of the dates that show it, as 31/01/2024 does."""
    pairs = [(int(found[1]), int(found[2])) for found in map(DAY_AND_MONTH.fullmatch, texts) if found]
    lead = sum((first > 12) - (second > 12) for first, second in pairs)
    if not lead and monthly:  # One row a month: the day is the number that is always 1.
        lead = all(first == 1 for first, _ in pairs) - all(second == 1 for _, second in pairs)
    return None if lead == 0 else "dmy" if lead > 0 else "mdy"


def shown_epoch(texts: list[str], format: str) -> date | None:
    """The day from which a column of plain numbers counts. Excel's are too large to be Stata's or SAS's."""
    if not texts or not all(map(DAY_COUNT.fullmatch, texts)):
        return None
    counts = sorted(map(float, texts))
    if counts[len(counts) // 2] > 29_000 and counts[0] > 9_000:
        return EXCEL
    return (
        SAS if format in ("sas", "xport", "stata") and counts[-1] > 3_000 else None
    )  # Less may be years or months.


def year_may_be_first(texts: list[str]) -> bool:
    """Whether dates such as 13/01/31 all end as month-ends do, and do not all start so."""
    parts = [(int(found[1]), int(found[3])) for found in map(DAY_AND_MONTH.fullmatch, texts) if found]
    ends_late = all(26 <= last <= 31 for _, last in parts)
    return ends_late and len({last for _, last in parts}) > 1 and any(first < 26 for first, _ in parts)


def half_converted(texts: list[str]) -> str | None:
    """A date whose day and month a spreadsheet may have swapped, while it left the others as text."""
    others = [text for text in texts if not DAY_AND_MONTH.fullmatch(text)]
    if 0 < len(others) < len(texts):
        days = [parse(text, None, None) for text in others]
        if all(day and day.day <= 12 for day in days):
            return others[0]
    return None


def stamp(text: str, day: date | None) -> datetime | None:
    """The day with the time that its text gives, however the day is spelled."""
    if not day or not (found := ":" in text and TIME.search(folded(text))):
        return None
    hour, minute, second, half, zone = found.groups("")
    hours = int(hour) % 12 + 12 * (half == "pm") if half else int(hour)
    try:
        clock = time.fromisoformat(f"{hours:02}:{minute}:{second or '00'}{'Z' if zone.isalpha() else zone}")
    except ValueError:
        return None
    return datetime.combine(day, clock)


def before_midnight(stamps: Iterable[datetime]) -> datetime | None:
    """One of stamps that may be a market's midnight, as a clock to its west shows it: on the day before.

    They are late and on the quarter hour, as a close is. But a close is neither at weekends nor always on a
    month's last day. London's midnight is UTC's in winter alone.
    """
    late = [each for each in stamps if each.time() != time(0)]
    if late and all(each.time() >= time(11) and not (each.minute % 15 or each.second) for each in late):
        at_ends = len(late) > 2 and all((each + timedelta(1)).day == 1 for each in late)
        if at_ends or any(each.weekday() > 4 and each.tzinfo == UTC for each in late):
            return late[0]
    return None
