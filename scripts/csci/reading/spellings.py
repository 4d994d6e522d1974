"""Give a header its meaning, by the spellings in spellings.yaml."""

import difflib
import re
import unicodedata
from collections.abc import Collection, Mapping, Sequence
from functools import cache, lru_cache
from pathlib import Path

import yaml

from csci.common.errors import InputError
from csci.common.text import folded
from csci.settings.load import TextLoader

SPELLINGS: dict[str, dict[str, list[str]]] = {
    table: {name: spellings.split("; ") for name, spellings in columns.items()}
    for table, columns in yaml.load(Path(__file__).with_suffix(".yaml").read_bytes(), TextLoader).items()
}
CURRENCIES = "|".join(code.lower() for code in SPELLINGS["markets"])
SUBUNITS = {
    sign: (unit[:3], int(unit[4:])) for unit, signs in SPELLINGS["subunits"].items() for sign in signs
}
# What may follow a name without changing its meaning; and what, in brackets, makes it another figure.
UNIT = rf"(?i)\(.*\)|\[.*\]|(?<=\w)\W*%$|[ _](in |en |i |em )?({CURRENCIES})\b|\bas (of|at) .*\d.*"
OTHER = r"(?i)[(\[].*\b(cost|paid|purchase|book|av(g|erage)|bench(mark)?|active|target|prev(ious)?|change)\b"


def names_in(table: str) -> dict[str, str]:
    """Each spelling, with the name of its column."""
    return {spelling: name for name, spellings in SPELLINGS[table].items() for spelling in spellings}


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", re.sub("%|pct|percentage", "percent", folded(text).replace("#", "number")))


@cache
def meanings(table: str) -> dict[str, tuple[str, int]]:
    return {squeezed(each): (name, place) for place, (each, name) in enumerate(names_in(table).items())}


@lru_cache(maxsize=4096)
def meaning(cell: str, table: str) -> tuple[str, int] | None:
    """The column that a header names, with or without a unit as in `Mkt Val ($)`, and the spelling's rank."""
    text, known = unicodedata.normalize("NFKC", cell[:80]).strip(), meanings(table)
    found = known.get(squeezed(text)) or known.get(squeezed(re.sub(UNIT, "", text)))
    if not found or re.search(OTHER, text):
        return None
    return (found[0], len(known) + found[1]) if "local" in text.lower() and found[0] == "value" else found


def columns_of(row: Sequence[str], table: str, own: Mapping[str, Sequence[str]]) -> tuple[str, ...]:
    """A name for each cell of a header: the user's `own` for it, or its meaning, or else its place."""
    given = {squeezed(header): (name, -1) for name, headers in own.items() for header in headers}
    found = [
        (given and cell.strip() and given.get(squeezed(cell[:80]))) or meaning(cell, table) for cell in row
    ]
    columns = [f"{'other' if cell.strip() else 'column'} {n}" for n, cell in enumerate(row, 1)]
    for (name, _), n in sorted((each, n) for n, each in enumerate(found) if each):
        if name not in columns:
            columns[n] = name
    return tuple(columns)


def check_names(own: Collection[str], names: Sequence[str], setting: str, example: str) -> None:
    """The columns to which a setting gives the user's own headers."""
    for name in own:
        if name not in names:
            near = difflib.get_close_matches(name, names, 1)
            advice = f"Did you mean {near[0]}?" if near else f"The names are {', '.join(names)}."
            raise InputError(
                f"{setting}: {name} is no column of csci's. {advice} Its name comes first, and then your "
                f"header: {example}."
            )


@lru_cache(maxsize=4096)
def market_of(text: str) -> str | None:
    """The currency of the market that a currency, a country or an exchange belongs to."""
    if text in SUBUNITS:
        return SUBUNITS[text][0]
    plain = folded(text[:80]).strip()
    for code, signs in SPELLINGS["markets"].items():
        for sign in map(folded, [code, *signs]):
            if sign == plain or (len(sign) > 3 and re.search(rf"\b{re.escape(sign)}\b", plain)):
                return code
    return None
