"""Hold industries of any scheme against the user's prohibited list."""

import re
from collections.abc import Mapping

import pandas as pd

from csci.common.activities import PROHIBITED, classify, in_words, pattern
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.common.text import folded

# `gics`: finance, alcohol, tobacco and gambling, with the names of every level, past and present, and a
# few of other schemes. The table of words, common/activities.yaml, tells those four under any other name.
GICS_CODES = ("4010", "4020", "4030", "25301010", "30201010", "30201020", "302030")
GICS_NAMES = """
40; financials; banks; commercial banks; diversified banks; regional banks; thrifts & mortgage finance;
financial services; diversified financials; diversified financial services; multi-sector holdings;
other diversified financial services; specialized finance; commercial & residential mortgage finance;
transaction & payment processing services; consumer finance; capital markets; diversified capital markets;
asset management & custody banks; investment banking & brokerage; financial exchanges & data; mortgage reits;
mortgage real estate investment trusts (reits); insurance; insurance brokers; life & health insurance;
multi-line insurance; property & casualty insurance; reinsurance;
asset management; investment management; investment companies;
casinos & gaming; brewers; distillers & vintners; tobacco
"""
# The levels that hold both prohibited and permitted sub-industries.
GICS_MIXED = """
25; 2530; 253010; 30; 3020; 302010; consumer discretionary; consumer services; hotels, restaurants & leisure;
consumer staples; food, beverage & tobacco; beverages
"""
GICS_CODE = r"([1-5][05]|60)(\d\d){0,3}"
GICS_ACTIVITIES = ("conventional finance", "insurance", "alcohol", "tobacco", "gambling")


def words(name: str) -> str:
    """Without "and", a plural's s, or Arabic's article."""
    return " ".join(re.findall(r"[^\W_]+", re.sub(r"\band\b|(?<=\w{3})s\b|\bال", "", folded(name))))


def unformatted(industry: str) -> str:
    """A code that a spreadsheet took for a number: 40,101,010 or 40101010.0."""
    number = re.fullmatch(r"(\d+)\.0+|(\d{1,3}([,' ]\d{3})+|\d{1,3}(\.\d{3}){2,})", folded(industry))
    return re.sub(r"\D", "", number[1] or number[2]) if number else industry


def among(name: str, listed: str) -> bool:
    return words(name) in map(words, listed.split(";"))


def prohibited_in_gics(industry: str, own: Mapping[str, str]) -> bool:
    """By its code, or else by its name: in the user's `own` words, in GICS, or in the table of words."""
    if re.search(rf"(^|\()({'|'.join(GICS_CODES)})", industry):
        return True
    if any(pattern(phrase).search(in_words(industry).lower()) for phrase in own):
        return classify(industry, own).status == PROHIBITED
    if among(industry, GICS_NAMES) or among(industry, GICS_MIXED):
        return among(industry, GICS_NAMES)
    # In a line of revenue, financial institutions may be the customers. As an industry, they are the firms.
    activity = classify(re.sub(r"(?i)\binstitutions?\b", "", industry))
    return activity.status == PROHIBITED and activity.name in GICS_ACTIVITIES


def matches(entry: str, industry: str, own: Mapping[str, str]) -> bool:
    """Digits match the start of a code. Words match whole words of a name, unless "non" comes before."""
    if entry.lower() == "gics":
        return prohibited_in_gics(industry, own)
    if entry.isdigit():
        return industry.startswith(entry)
    return bool(re.search(rf"(?<!\bnon )\b{re.escape(words(entry))}\b", words(industry)) and words(entry))


def prohibited_share(
    years: pd.DataFrame, entries: list[str], own: Mapping[str, str], notes: Notes
) -> pd.Series:
    """1 in a prohibited industry, and otherwise the share that the user gave."""
    industry = years["industry"].map(unformatted, na_action="ignore")
    share = years["prohibited_share"]
    names = sorted(industry.dropna().unique())
    if names and not entries:
        if years["sic"].isna().all() and share.isna().all():
            raise InputError(
                f"The accounts give each firm's industry, such as {names[0]!r}, but no setting says which "
                "are prohibited. Set plain.prohibited to gics, or to your own words or leading digits, such "
                "as [Banks, Tobacco, 5510]."
            )
        notes.notice("The accounts' industries are not screened, since plain.prohibited is empty.")
    if "gics" in map(str.lower, entries):
        check_gics(names, notes)
    hits = {entry: [name for name in names if matches(entry, name, own)] for entry in entries}
    if unmatched := [entry for entry, found in hits.items() if not found]:
        notes.notice(
            f"No firm's industry matches {', '.join(unmatched)} in plain.prohibited.", "Is that right?"
        )
    banned = sorted({name for found in hits.values() for name in found})
    if banned:
        more = f"; and {len(banned) - 20} more" if len(banned) > 20 else ""
        notes.notice(f"plain.prohibited excludes these industries: {'; '.join(banned[:20])}{more}.")
    suspect = {name: classify(name, own) for name in names if name not in banned}
    missed = [
        name for name, each in suspect.items() if each.status == PROHIBITED or each.name in GICS_ACTIVITIES
    ]
    if entries and missed:
        notes.notice(f"These industries pass, since plain.prohibited lacks them: {'; '.join(missed[:20])}.")
    known = years["sic"].gt(0) | share.notna() | (industry.notna() & bool(entries))
    if not known.all():
        given = years["month"].count()  # The other rows only hold the sector of a firm with no accounts.
        notes.notice(f"{(~known).sum():,} of {given:,} firm-years have no sector, and pass that screen.")
    return share.mask(industry.isin(banned), 1.0)


def check_gics(names: list[str], notes: Notes) -> None:
    if others := [name for name in names if name.isdigit() and not re.fullmatch(GICS_CODE, name)]:
        raise InputError(
            f"plain.prohibited has gics, but the industry {others[0]} is no GICS code. For another scheme, "
            "list the leading digits of its prohibited industries."
        )
    if mixed := [name for name in names if among(name, GICS_MIXED)]:
        notes.notice(
            f"The industries {'; '.join(mixed)} are too broad to show alcohol, tobacco or gambling, so their "
            "firms pass.",
            "Give GICS sub-industries, or name such firms in sector.prohibit.",
        )
