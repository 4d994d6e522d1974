"""Tell a business from its name, by the words in `activities.yaml` and the user's `sector.words`."""

import re
import unicodedata
from collections.abc import Iterable, Mapping, Sequence
from functools import cache
from pathlib import Path
from typing import Any, NamedTuple

import yaml

WORDS = Path(__file__).with_name("activities.yaml")
ALLOWED, DOUBTFUL, PROHIBITED = GRAVITY = "allowed", "doubtful", "prohibited"
FINANCE = range(6000, 7000)
OWN = "named in sector.words"  # the activity of a user's word that the table lacks
OWN_SIC = 7993  # Every shipped list prohibits it.


class Activity(NamedTuple):
    status: str = ALLOWED
    name: str = ""  # such as "conventional finance"
    sic: int | None = None  # a code that stands for it


@cache
def table() -> dict[str, Any]:
    return yaml.safe_load(WORDS.read_text("utf-8"))


def in_words(name: str) -> str:
    """`Wine&SpiritsMember` as `Wine and Spirits Member`."""
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", name)).replace("&", " and ")
    text = re.sub(r"(?<=[a-z]{3})(?=of[A-Z])|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z]{2})", " ", text)
    return " ".join(re.findall(r"[^\W_]+", text))


@cache
def pattern(*phrases: str) -> re.Pattern[str]:
    stems = [in_words(phrase).lower() + (r"\w*" if phrase.endswith("*") else "") for phrase in phrases]
    return re.compile(rf"\b(?:{'|'.join(sorted(stems, key=len, reverse=True))})\b")


def has(name: str, kind: str) -> bool:
    """Whether a name holds a phrase of one of the table's plain lists."""
    return bool(pattern(*table()[kind]).search(in_words(name).lower()))


@cache
def shipped() -> list[tuple[re.Pattern[str], Activity]]:
    return [(pattern(*table()[ALLOWED]), Activity())] + [
        (pattern(*entry[status]), Activity(status, name.replace("_", " "), entry["sic"]))
        for name, entry in table()["activities"].items()
        for status in (DOUBTFUL, PROHIBITED)
        if status in entry
    ]


def gravest(activities: Iterable[Activity]) -> Activity:
    return max(activities, key=lambda activity: GRAVITY.index(activity.status), default=Activity())


def classify(
    name: str, own: Mapping[str, str] | None = None, *other_names: str, beside: Sequence[str] = ()
) -> Activity:
    """`own` gives phrases a status, as `sector.words` does. A name that has one of them is settled by it.

    `beside` are the names of all the lines that it is one of.
    """
    texts = [in_words(each).lower() for each in (name, *other_names)]
    known = gravest(map(by_table, texts))
    if known.sic in FINANCE and sum(has(other, "customers") for other in beside) > 1:
        known = softened(known)
    if known[:2] == (DOUBTFUL, "gambling") and any(has(other, "computing") for other in beside):
        known = Activity()
    said = [status for phrase, status in (own or {}).items() if any(map(pattern(phrase).search, texts))]
    if not said:
        return known
    status = max(said, key=GRAVITY.index)
    return Activity() if status == ALLOWED else Activity(status, known.name or OWN, OWN_SIC)


@cache
def by_table(text: str) -> Activity:
    text = re.sub(r"\bnon \w+( of \w+)?", "", pattern(*table()["exclusions"]).split(text)[0])
    found = [(*match.span(), activity) for words, activity in shipped() for match in words.finditer(text)]
    if has(text, "islamic"):
        found = [(start, end, activity) for start, end, activity in found if activity.sic not in FINANCE]
    activity = gravest(
        activity
        for start, end, activity in found
        if not any(first <= start and end <= last and last - first > end - start for first, last, _ in found)
    )
    return softened(activity) if has(text, "suppliers") else activity


def softened(activity: Activity) -> Activity:
    return activity._replace(status=DOUBTFUL) if activity.status == PROHIBITED else activity
