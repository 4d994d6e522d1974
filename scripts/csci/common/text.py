"""Text from users' files: compare it, list it, and keep it from steering a terminal or a spreadsheet."""

import re
import unicodedata
from collections.abc import Iterable
from typing import Any

CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]")
FORMULA_STARTS = ("=", "+", "-", "@")


def printable(text: str) -> str:
    return CONTROLS.sub(" ", text)


def inert(value: Any) -> Any:
    """Text that a spreadsheet will not run as a formula."""
    if not isinstance(value, str):
        return value
    text = printable(value).strip()
    return f"'{text}" if text.startswith(FORMULA_STARTS) else text


def some(cases: Iterable[str], most: int = 3) -> str:
    """The first few distinct cases, and how many more there are."""
    cases = list(dict.fromkeys(cases))
    return "; ".join([*cases[:most], f"and {len(cases) - most:,} more"] if len(cases) > most else cases)


def folded(text: str) -> str:
    """In lower case and Western digits, without accents, hamzas or the unseen marks of right-to-left text."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text).casefold()
    kept = (each for each in letters if unicodedata.category(each) not in ("Mn", "Cf"))
    return "".join(str(unicodedata.decimal(each, each)) for each in kept)
