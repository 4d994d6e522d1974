"""Read the holdings in a fund's N-PORT filing."""

import re
from xml.etree import ElementTree

import pandas as pd

from csci.common.errors import InputError
from csci.reading.parts import Part, blocks
from csci.reading.sheets import marked_encoding
from csci.settings.model import Files

ROOT = "edgarSubmission"
REMEDY = "Download the filing's primary_doc.xml again."


def read_nport(part: Part, options: Files) -> tuple[str | None, pd.Timestamp, pd.DataFrame]:
    """The fund's name, the holdings' date, and the holdings as shares of net assets."""
    filing = parse(part, options)
    holdings = filing.findall(".//{*}invstOrSec")
    date = pd.to_datetime(text(filing, "repPdDate"), format="ISO8601", errors="coerce")
    if not holdings or pd.isna(date):
        raise InputError(f"{part} has no holdings, or no date for them. Give a filing of form N-PORT.")
    rows = pd.DataFrame(map(holding, holdings))
    rows["weight"] = pd.to_numeric(rows["weight"], errors="coerce") / 100
    if (unweighted := ~(rows["weight"].abs() < float("inf"))).any():
        raise InputError(f"{part}: holding {unweighted.idxmax() + 1} has no number in pctVal. {REMEDY}")
    # The filing lists investments only. The rest of net assets is cash, less what the fund owes.
    rest = {"name": "Other net assets", "weight": 1 - rows["weight"].sum(), "equity": False, "abroad": False}
    return text(filing, "seriesName"), date, pd.DataFrame([*rows.to_dict("records"), rest])


def parse(part: Part, options: Files) -> ElementTree.Element:
    """The root element alone: the SEC's text files wrap it in other matter, and it needs no entities."""
    content = b"".join(blocks(part, options.max_gigabytes))
    declared = re.search(rb"<\?xml[^>]*encoding=.([\w-]+)", content)
    try:
        whole = content.decode(marked_encoding(content) or (declared[1].decode() if declared else "utf-8"))
        root = re.search(rf"<(\w+:)?{ROOT}\b.*{ROOT}\s*>", whole, re.DOTALL)
        return ElementTree.fromstring(root[0] if root else whole)
    except (ElementTree.ParseError, UnicodeError, LookupError) as error:
        raise InputError(f"{part} is cut off or damaged ({error}). {REMEDY}") from None


def text(parent: ElementTree.Element, tag: str, within: str = ".//") -> str | None:
    found = " ".join(parent.findtext(f"{within}{{*}}{tag}", "").split())
    return None if found in ("", "N/A") else found


def holding(element: ElementTree.Element) -> dict[str, object]:
    given = {each.tag.rpartition("}")[2]: each.get("value") for each in element.findall("{*}identifiers/*")}
    return {
        "name": text(element, "name", ""),
        "cusip": text(element, "cusip", ""),
        "isin": given.get("isin"),
        "ticker": None if given.get("ticker") == "N/A" else given.get("ticker"),
        "weight": text(element, "pctVal", ""),
        "equity": text(element, "assetCat", "") == "EC",
        "abroad": text(element, "curCd", "") != "USD",  # Another currency has an element of its own.
    }
