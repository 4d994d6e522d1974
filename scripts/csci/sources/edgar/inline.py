"""The facts and tables of a filing's main document: inline XBRL, or the instance that is extracted from it.

The parser expands no entity, and opens no file or connection.
"""

import math
import re
from collections.abc import Iterator
from contextlib import suppress
from datetime import date
from typing import Any, NamedTuple

from lxml import etree

from csci.common.errors import InputError

MAX_BYTES = 100_000_000
MAX_TAGS = 2_000_000  # Each takes a few hundred bytes of memory.
MAX_LABEL = 200  # characters
REMEDY = "Download the filing's main document again from the SEC, or move it out of data_dir."
XBRL = re.compile(rb"xbrl\.org/2003/instance")
CONTEXT = re.compile(rb"<([\w.-]+:)?context\s|/inlineXBRL")
COVER = ("EntityCentralIndexKey", "EntityRegistrantName", "DocumentType")
Element = Any


class Fact(NamedTuple):
    tag: str  # without its prefix
    taxonomy: str  # us-gaap, ifrs-full, or the filer's own prefix
    start: date | None
    end: date
    members: tuple[tuple[str, str], ...]  # each axis, with its member
    unit: str
    value: float
    decimals: float
    label: str  # the text at the head of its table row


class Filing(NamedTuple):
    cover: dict[str, str]
    facts: list[Fact]  # in the order of the page
    tables: list[list[list[str]]]  # the text of each cell, by row


def parse(text: bytes, place: str) -> Filing | None:
    """None for a document that has no XBRL, such as an exhibit or a linkbase."""
    if len(text) > MAX_BYTES or text.count(b"<") > 2 * MAX_TAGS:
        raise InputError(f"{place} is larger than any filing's main document. {REMEDY}")
    if text[:2] in (b"\xff\xfe", b"\xfe\xff"):
        text = re.sub(r"<\?xml[^>]*>", "", text.decode("utf-16", "replace"), count=1).encode()
    if b"<!ENTITY" in text:
        raise InputError(f"{place} declares entities, which no filing does. {REMEDY}")
    if not (XBRL.search(text) and CONTEXT.search(text)):
        return None
    root = tree_of(text, place)
    contexts, units, cover, tagged, tables = {}, {}, dict[str, str](), [], []
    for element in root.iter(etree.Element):
        kind = kind_of(element)
        if kind == "context":
            with suppress(ValueError, KeyError):  # Its facts are then passed over.
                contexts[element.get("id")] = context_of(element)
        elif kind == "unit":
            units[element.get("id")] = "/".join(local(part) for part in text_of(element).split())
        elif kind == "table":
            tables.append(element)
        elif attribute(element, "unitRef"):
            tagged.append(element)
        elif attribute(element, "contextRef") and (name := name_of(element)[1]) in COVER:
            cover.setdefault(name, text_of(element))
    if not contexts:
        return None
    facts = []
    for element in tagged:
        context, value = contexts.get(attribute(element, "contextRef")), value_of(element)
        if context and math.isfinite(value):
            (taxonomy, tag), places = name_of(element), element.get("decimals", "")
            decimals = float(places) if re.fullmatch(r"-?\d+", places) else math.inf
            unit = units.get(attribute(element, "unitRef"), "").upper()
            facts.append(Fact(tag, taxonomy, *context, unit, value, decimals, label_of(element)))
    return Filing(cover, facts, [list(rows_of(table)) for table in tables])


def tree_of(text: bytes, place: str) -> Element:
    """A filing is XML. A browser saves it as HTML, and the SEC's archive wraps it in lines of its own.

    The parser of HTML forgives a lost part. It shows in contexts that no fact uses, which the SEC forbids.
    """
    options = {"no_network": True, "remove_comments": True, "remove_pis": True}
    start = max(text.find(b"<?xml", 0, 2000), 0)
    with suppress(etree.XMLSyntaxError, ValueError, LookupError):
        return etree.fromstring(text[start:], etree.XMLParser(resolve_entities=False, **options))
    if re.search(rb"</html\s*>", text[-2000:], re.IGNORECASE):
        parser = etree.HTMLParser(encoding="utf-8", **options)
        with suppress(etree.XMLSyntaxError):
            root = etree.fromstring(text.decode(errors="replace").encode(), parser)
            if root is not None and not parser.error_log.filter_from_fatals():
                ids = {each.get("id") for each in root.iter(etree.Element) if kind_of(each) == "context"}
                if ids <= set(root.xpath("//@contextref")) and b"\0" not in text:
                    return root
    raise InputError(f"{place} is damaged or cut off. {REMEDY}")


def local(name: str) -> str:
    return name.rpartition("}")[2].rpartition(":")[2]


def kind_of(element: Element) -> str:
    return local(element.tag).lower()


def attribute(element: Element, name: str) -> str:
    return element.get(name) or element.get(name.lower(), "")  # HTML has no capitals.


def text_of(element: Element) -> str:
    return " ".join("".join(element.itertext()).split())


def name_of(element: Element) -> tuple[str, str]:
    if name := element.get("name"):
        return name.rpartition(":")[0], local(name)
    return element.prefix or "", local(element.tag)


def context_of(context: Element) -> tuple[date | None, date, tuple[tuple[str, str], ...]]:
    days, members = {}, []
    for part in context.iter(etree.Element):
        if (kind := kind_of(part)) in ("startdate", "enddate", "instant"):
            days[kind] = date.fromisoformat(text_of(part)[:10])
        elif kind in ("explicitmember", "typedmember"):
            members.append((local(part.get("dimension", "")), local(text_of(part)).removesuffix("Member")))
    return days.get("startdate"), days.get("instant") or days["enddate"], tuple(sorted(members))


def value_of(element: Element) -> float:
    """The text × 10^scale, negated by `sign`. NaN where it is nil, or not a number."""
    form, text = local(element.get("format", "")).replace("-", ""), text_of(element)
    if re.search("zero|dash", form) or text.lower() in ("no", "none"):
        return 0.0
    if form:
        text = text.replace(".", "").replace(",", ".") if "commadecimal" in form else text.replace(",", "")
    try:
        value = float(f"{text.replace(' ', '')}e{int(element.get('scale') or 0)}")
    except ValueError:
        return math.nan
    return -value if element.get("sign") == "-" else value


def label_of(element: Element) -> str:
    row = next((parent for parent in element.iterancestors() if kind_of(parent) == "tr"), ())
    texts = (text_of(cell)[:MAX_LABEL] for cell in row[:3])
    return next((text for text in texts if re.search(r"[^\W\d]", text)), "")


def rows_of(table: Element) -> Iterator[list[str]]:
    for part in table:
        for row in [part] if kind_of(part) == "tr" else part:
            # A cell that holds a table is only its frame.
            own = (cell for cell in row if not any(kind_of(inner) == "table" for inner in cell))
            if cells := [text[:MAX_LABEL] for cell in own if (text := text_of(cell))]:
                yield cells
