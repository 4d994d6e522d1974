"""The columns of the plain tables, the headers that stand for them, and guesses at the others."""

import difflib
import json
import re
from collections.abc import Iterable, Sequence

from csci.common.errors import InputError
from csci.reading.spellings import SPELLINGS

Mapping = dict[str, list[str]]  # plain.columns
SERIES = ["market_value", "return", "adj_close", "price"]
LABELS = ["name", "ticker", "isin"]
SECTORS = ["sic", "industry", "prohibited_share"]
# Each item of the accounts, with the raw table's name for it.
ITEMS = {"total_assets": "at", "debt": "dltt", "cash": "che", "receivables": "rect"}
ITEMS |= {"revenue": "sale", "impure_income": "idit"}
CONTROLS = {"book_equity": "seq", "cost_of_sales": "cogs", "overheads": "xsga", "interest_expense": "xint"}
FACTORS = ["mktrf", "smb", "hml", "rmw", "cma", "umd", "rf"]
NEEDS = {  # One column of each group.
    "prices": [["id"], ["date"], ["market_value"], ["return", "adj_close"]],
    "accounts": [["id"], ["year_end"], *([item] for item in ITEMS), SECTORS],
}
NAMES = [
    "id",
    "date",
    "year_end",
    "filed",
    "months",
    "currency",
    *SERIES,
    *LABELS,
    *SECTORS,
    *ITEMS,
    *CONTROLS,
]
NAMES += FACTORS
RATIO = re.compile(r"(?i)%|\b(ratio|to|on|per|growth|margin|turns|days)\b")  # never an item of the accounts


def check(mapping: Mapping) -> None:
    for name in mapping:
        if name not in NAMES:
            near = difflib.get_close_matches(name, NAMES, 1)
            advice = f"Did you mean {near[0]}?" if near else f"The names are {', '.join(NAMES)}."
            raise InputError(
                f"plain.columns: {name} is no column of csci's. {advice} Its name comes first, and then your "
                "header: {market_value: Mkt Cap}."
            )


def bare(header: str) -> str:
    return re.sub(r"[\s_\ufeff-]", "", header.casefold())


def resolve(headers: Sequence[str], mapping: Mapping) -> dict[str, str]:
    """For each name that a sheet has, its header. The user's come before csci's own."""
    given = {bare(header): header for header in reversed(headers)}
    mapped = {bare(header) for each in mapping.values() for header in each}
    found = {}
    for name in NAMES:
        # A header to which the user has given another meaning keeps its own only as a label or a date.
        shared = name in (*LABELS, "date")
        own = [
            each for each in (name, *SPELLINGS["plain"].get(name, [])) if shared or bare(each) not in mapped
        ]
        if matches := [given[bare(each)] for each in (*mapping.get(name, []), *own) if bare(each) in given]:
            found[name] = matches[0]
    return found


def lacking(table: str, held: Iterable[str]) -> list[list[str]]:
    held = set(held)
    return [group for group in NEEDS[table] if not held.intersection(group)]


def guess(groups: list[list[str]], headers: Sequence[str]) -> dict[str, str]:
    """For each group of names, the header that looks most like one of them. No header serves twice."""
    words = {header: " ".join(re.findall(r"[^\W_]+", header.lower())) for header in headers if header.strip()}
    found: dict[str, str] = {}
    for group in sorted(groups, key=lambda group: group == ["id"]):  # "SIC Code" is no id.
        names = [name for name in SPELLINGS["vendors"] if name in group]
        choices = [(name, each) for name in names for each in SPELLINGS["vendors"][name]]
        likely = (
            (name, h)
            for name, each in choices
            for h, text in words.items()
            if re.fullmatch(each, text) and not (name in ITEMS and RATIO.search(h.replace("_", " ")))
        )
        for name, header in likely:
            found[name] = header
            del words[header]
            break
    return found


def as_setting(mapping: Mapping) -> str:
    """Lines for config.yaml."""

    def quoted(header: str) -> str:
        simple = re.fullmatch(r"[A-Za-z][\w ./()%-]*", header) and header.lower() != "null"
        return header if simple else json.dumps(header, ensure_ascii=False)

    def value(headers: list[str]) -> str:
        return quoted(headers[0]) if len(headers) == 1 else f"[{', '.join(map(quoted, headers))}]"

    entries = [f"{name}: {value(mapping[name])}" for name in NAMES if mapping.get(name)]
    return f"plain:\n  columns: {{{', '.join(entries)}}}"
