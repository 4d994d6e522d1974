"""Read the holdings in a fund's N-PORT filing, or in a manager's 13F."""

import re
from typing import NamedTuple
from xml.etree import ElementTree
from xml.etree.ElementTree import Element

import pandas as pd

from csci.common.errors import InputError
from csci.reading.limits import check_count
from csci.reading.parts import Part, blocks, marked_encoding
from csci.settings.model import Files

ROOT = re.compile(r"<(\w+:)?(edgarSubmission|informationTable)\b")
REMEDY = "Download the filing's XML again."
NOT_COMMON = r"(?i)\b(pfd|pref\w*|notes?|bonds?|dbcv|wts?|warrants?|w exp|rights?|etf)\b"
PERCENT_SLACK = 0.005  # of net assets


class Filing(NamedTuple):
    name: str | None
    date: pd.Timestamp | None
    rows: pd.DataFrame
    notices: list[str]


def read_filing(part: Part, options: Files) -> Filing:
    content = b"".join(blocks(part, options.max_gigabytes))
    check_count(part, content.count(b"<"), "tags", options.max_gigabytes)
    declared = re.search(rb"<\?xml[^>]{,80}encoding=.([\w-]+)", content)
    try:
        whole = content.decode(marked_encoding(content) or (declared[1].decode() if declared else "utf-8"))
        cover, table = (element(whole, root) for root in ("edgarSubmission", "informationTable"))
    except (ElementTree.ParseError, UnicodeError, LookupError) as error:
        raise InputError(f"{part} is cut off or damaged ({error}). {REMEDY}") from None
    return from_13f(part, cover, table) if len(table) else from_nport(part, cover)


def element(whole: str, root: str) -> Element:
    """A root element alone: the SEC's text files wrap it in other matter, and it needs no entities."""
    start = re.search(rf"<((\w+:)?{root})\b", whole)
    if not start:
        return Element(root)
    end = re.compile(rf"</{start[1]}\s*>").search(whole, start.end())
    return ElementTree.fromstring(whole[start.start() : end.end() if end else None])


def text(parent: Element, tag: str, within: str = "") -> str | None:
    found = " ".join(parent.findtext(f"{within}{{*}}{tag}", "").split())
    return None if found in ("", "N/A") else found


def numbers(cells: pd.Series) -> pd.Series:
    found = pd.to_numeric(cells, errors="coerce").astype("float64")
    return found.where(found.abs() < float("inf"))


def require(values: pd.Series, part: Part, tag: str) -> pd.Series:
    if values.isna().any():
        raise InputError(f"{part}: holding {values.isna().idxmax() + 1} has no number in {tag}. {REMEDY}")
    return values


def from_nport(part: Part, filing: Element) -> Filing:
    """Shares of net assets: from the values where they are given, since filers miscalculate percentages."""
    rows = pd.DataFrame(map(investment, filing.iterfind(".//{*}invstOrSec")))
    date = pd.to_datetime(text(filing, "repPdDate", ".//"), format="ISO8601", errors="coerce")
    if rows.empty or pd.isna(date):
        raise InputError(
            f"{part} has no holdings, or no date for them. Give a filing of form N-PORT, or a 13F's "
            "information table."
        )
    net_assets = numbers(pd.Series([text(filing, "netAssets", ".//")]))[0]
    stated, valued = numbers(rows.pop("percent")) / 100, numbers(rows.pop("value")) / net_assets
    rows["weight"] = require(valued.fillna(stated) if net_assets > 0 else stated, part, "pctVal")
    odd = rows.loc[(rows["weight"] - stated).abs() > PERCENT_SLACK, "name"]
    notices = [
        f"For {len(odd):,} of the holdings, such as {name}, the filing's percentage does not agree with its "
        "value. The values are used."
        for name in odd[:1]
    ]
    # The filing lists investments only. The rest of net assets is cash, less what the fund owes.
    rest = {"name": "Other net assets", "weight": 1 - rows["weight"].sum(), "equity": False, "abroad": False}
    rows = pd.DataFrame([*rows.to_dict("records"), rest])
    return Filing(text(filing, "seriesName", ".//"), date, rows, notices)


def investment(entry: Element) -> dict[str, object]:
    given = {each.tag.rpartition("}")[2]: each.get("value") for each in entry.findall("{*}identifiers/*")}
    return {
        "name": text(entry, "name"),
        "cusip": text(entry, "cusip"),
        "isin": given.get("isin"),
        "ticker": None if given.get("ticker") in ("N/A", "") else given.get("ticker"),
        "percent": text(entry, "pctVal"),
        "value": text(entry, "valUSD"),
        "equity": text(entry, "assetCat") == "EC",
        "abroad": text(entry, "curCd") != "USD",  # Another currency has an element of its own.
    }


def from_13f(part: Part, cover: Element, table: Element) -> Filing:
    """Only the whole submission has the cover, with the manager's name and the date."""
    rows = pd.DataFrame(
        {
            "name": text(entry, "nameOfIssuer"),
            "cusip": text(entry, "cusip"),
            "weight": text(entry, "value"),
            "equity": not text(entry, "putCall")
            and text(entry, "sshPrnamtType", ".//") != "PRN"
            and not re.search(NOT_COMMON, text(entry, "titleOfClass") or ""),
            "abroad": False,
        }
        for entry in table
    )
    values = require(numbers(rows["weight"]), part, "value")
    if not values.sum() > 0:
        raise InputError(f"{part} has no holdings with a positive value. {REMEDY}")
    date = pd.to_datetime(text(cover, "periodOfReport", ".//"), format="%m-%d-%Y", errors="coerce")
    name = text(cover, "name", ".//{*}filingManager/")
    return Filing(name, None if pd.isna(date) else date, rows.assign(weight=values / values.sum()), [])
