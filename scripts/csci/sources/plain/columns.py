"""The columns of the plain tables, the headers that stand for them, and guesses at the others."""

import json
import re
from collections.abc import Iterable, Sequence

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
ALSO = SPELLINGS["plain"] | {
    name: SPELLINGS["plain"].get(name, []) + SPELLINGS["wrds"][name] for name in FACTORS
}
RATIO = re.compile(r"(?i)%|\b(ratio|to|on|per|growth|margin|turns|days)\b")  # never an item of the accounts
PART = re.compile(
    r"(?i)(?!.*(&|\+|\band\b)).*\b(short|long|(non.?)?current|[sl]t|net debt|other|lease|due\b)"
)  # of one
WHOLE = r"(?i)tot|gross|&|\band\b|^\W*(debt|borrowings?)\W*$|wc03255"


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
        own = [each for each in (name, *ALSO.get(name, [])) if shared or bare(each) not in mapped]
        if matches := [given[bare(each)] for each in (*mapping.get(name, []), *own) if bare(each) in given]:
            found[name] = matches[0]
    return found


def lacking(table: str, held: Iterable[str]) -> list[list[str]]:
    held = set(held)
    return [group for group in NEEDS[table] if not held.intersection(group)]


def words_of(header: str) -> str:
    return " ".join(re.findall(r"[^\W_]+", header.lower()))


def parts_of(item: str, headers: Sequence[str]) -> list[str]:
    """The headers like parts of an item: by their words, or as several kinds of debt with no total."""
    like = [each for each in headers if re.fullmatch("|".join(SPELLINGS["vendors"][item]), words_of(each))]
    like = [each for each in like if not RATIO.search(each.replace("_", " "))]
    rest = [each for each in like if not PART.match(re.sub(r"_|(?<=[a-z])(?=[A-Z])", " ", each))]
    split = item == "debt" and len(like) > 1 and not any(re.search(WHOLE, each) for each in rest)
    return like if split else [each for each in like if each not in rest]


def guess(groups: list[list[str]], headers: Sequence[str]) -> dict[str, str]:
    """For each group of names, the header that looks most like one of them. No header serves twice."""
    words = {header: words_of(header) for header in headers if header.strip()}
    found: dict[str, str] = {}
    for group in sorted(groups, key=lambda group: group == ["id"]):  # "SIC Code" is no id.
        names = [name for name in SPELLINGS["vendors"] if name in group]
        choices = [(name, each) for name in names for each in SPELLINGS["vendors"][name]]
        likely = (
            (name, h)
            for name, each in choices
            for h, text in words.items()
            if re.fullmatch(each, text)
            and not (name in ITEMS and (RATIO.search(h.replace("_", " ")) or h in parts_of(name, headers)))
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
