"""Give a header its meaning, by the spellings in spellings.yaml."""

import re
import unicodedata
from collections.abc import Sequence
from functools import cache, lru_cache
from pathlib import Path

import yaml

from csci.settings.load import TextLoader

SPELLINGS: dict[str, dict[str, list[str]]] = {
    table: {name: spellings.split("; ") for name, spellings in columns.items()}
    for table, columns in yaml.load(Path(__file__).with_suffix(".yaml").read_bytes(), TextLoader).items()
}
CURRENCIES = "usd|eur|gbp|cad|aud|myr|sar|aed|qar|kwd|sgd|chf"
# What may follow a name without changing its meaning; and what, in brackets, makes it another figure.
UNIT = rf"(?i)\(.*\)|\[.*\]|(?<=\w)\W*%$|[ _](in )?({CURRENCIES})\b|\bas (of|at) .*\d.*"
OTHER = r"(?i)[(\[].*\b(cost|paid|purchase|book|av(g|erage)|bench(mark)?|active|target|prev(ious)?|change)\b"


def names_in(table: str) -> dict[str, str]:
    """Each spelling, with the name of its column."""
    return {spelling: name for name, spellings in SPELLINGS[table].items() for spelling in spellings}


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", re.sub("%|pct|percentage", "percent", text.lower().replace("#", "number")))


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


def columns_of(row: Sequence[str], table: str) -> tuple[str, ...]:
    """A name for each cell of a header: its meaning, or else its place."""
    columns = [f"{'other' if cell.strip() else 'column'} {n}" for n, cell in enumerate(row, 1)]
    for (name, _), n in sorted((found, n) for n, cell in enumerate(row) if (found := meaning(cell, table))):
        if name not in columns:
            columns[n] = name
    return tuple(columns)
