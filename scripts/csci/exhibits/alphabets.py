"""Text as LaTeX, in any alphabet. What an engine or a font cannot set gives way to a stand-in."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from csci.settings.model import Settings

GREEK = {"α": "alpha", "β": "beta", "γ": "gamma", "δ": "delta", "κ": "kappa", "τ": "tau", "φ": "phi"}
SYMBOLS = {
    **{character: f"\\{character}" for character in "&%$#_{}"},
    **{character: f"$\\{name}$" for character, name in (GREEK | {"Σ": "Sigma", "∞": "infty"}).items()},
    **{"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}", "|": r"\textbar{}"},
    **{"<": "$<$", ">": "$>$", "≥": r"$\geq$", "≤": r"$\leq$", "−": "$-$", "×": r"$\times$", "±": r"$\pm$"},
    **{"–": "--", "—": "---", "‘": "`", "’": "'", "“": "``", "”": "''", '"': "''", "ʿ": "`", "ʾ": "'"},
    **{"²": "$^2$", "…": r"\ldots{}", "→": r"$\to$", "≈": r"$\approx$", "‐": "-", "‑": "-", "\xa0": "~"},
    **{"[": "{[}", "]": "{]}", "*": "{*}"},  # which would be arguments after a line's end
}
LATIN = re.compile(r"(?![ĦħĸĿŀŉŦŧſ])[ -~¡-ſ€•™ȘșȚț]")  # what pdfLaTeX's fonts hold
# \anyscript{text}{stand-in} sets the stand-in, unless the document has a font for the text and says so.
ANYSCRIPT = r"\providecommand{\anyscript}[2]{#2}"
OMITTED = "[…]"
QUOTED = re.compile(r"""(["`])(.*?)\1""")
ARABIC = r"\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc"  # and Hebrew
RIGHT_TO_LEFT = re.compile(rf"([{ARABIC}](?:[^A-Za-z]*[{ARABIC}])?(?: ?\d+%?)?)")
NUMBER = re.compile(r"(\d+(?:[.,]\d+)*)")


def font() -> Path:
    """DejaVu Sans, which comes with matplotlib and holds Arabic, Cyrillic, Greek and Hebrew."""
    package = find_spec("matplotlib")
    assert package and package.origin
    return Path(package.origin).parent / "mpl-data/fonts/ttf/DejaVuSans.ttf"


@cache
def characters_in_font() -> set[str]:
    from matplotlib.ft2font import FT2Font

    return set(map(chr, FT2Font(str(font())).get_charmap()))


@cache
def in_latin(character: str) -> str | None:
    """A character for pdfLaTeX, without its accents if need be. None where that has nothing like it."""
    if character in SYMBOLS:
        return SYMBOLS[character]
    if LATIN.match(character):
        return character
    if character.isspace():
        return " "
    if unicodedata.category(character) in ("Cc", "Cf") or "\u0300" <= character <= "\u036f":
        return ""
    base = unicodedata.normalize("NFD", character)[0]
    return base if base.isascii() and base.isalpha() else None


def foreign(text: str) -> set[str]:
    return {character for character in text if in_latin(character) is None}


def in_font(text: str) -> bool:
    return not foreign(text) or foreign(text) <= characters_in_font()


def stand_ins(settings: Settings) -> dict[str, str]:
    """The key of each standard that is named in another alphabet, by that name."""
    return {
        name: key
        for key, standard in settings.binary_screens.items()
        for name in (standard.name, standard.label)
        if name and foreign(name)
    }


def pieces(text: str, keys: Mapping[str, str]) -> Iterator[tuple[str, str | None]]:
    """The text in pieces, each with its stand-in if it is in another alphabet: a name's key, or else […]."""
    names = "|".join(map(re.escape, sorted(keys, key=len, reverse=True)))
    for at, part in enumerate(re.split(f"({names})", text) if keys else [text]):
        key = keys[part] if at % 2 else None
        part = QUOTED.sub(r"“\2”", unicodedata.normalize("NFC", part))
        if key or not (letters := re.escape("".join(foreign(part)))):
            yield part, key
        else:
            runs = re.split(f"([{letters}](?:[^A-Za-z]*[{letters}])?)", part)
            yield from ((run, OMITTED if inner % 2 else None) for inner, run in enumerate(runs))


def escape(text: str, keys: Mapping[str, str] | None = None) -> str:
    """Text that stays text."""
    return "".join(
        rf"\anyscript{{{in_other_font(part)}}}{{{spelt(stand_in)}}}"
        if stand_in and in_font(part)
        else spelt(stand_in or part)
        for part, stand_in in pieces(text, keys or {})
    )


def spelt(text: str) -> str:
    return "".join(character if (latin := in_latin(character)) is None else latin for character in text)


def in_other_font(text: str) -> str:
    """For the article's LuaLaTeX. Right-to-left words are marked, and the numbers in them turned back."""
    parts = RIGHT_TO_LEFT.split(text)
    for at, part in enumerate(parts):
        if at % 2:
            inner = (
                rf"\ltr{{{spelt(each)}}}" if n % 2 else spelt(each)
                for n, each in enumerate(NUMBER.split(part))
            )
            parts[at] = rf"\rtl{{{''.join(inner)}}}"
        else:
            parts[at] = rf"\otherfont{{{spelt(part)}}}" if foreign(part) else spelt(part)
    return "".join(parts)


def notice(text: str, keys: Mapping[str, str], with_font: bool) -> str:
    """What a reader must be told of the stand-ins in `text`, where the font is at hand or where it is not."""
    used = {each for part, each in pieces(text, keys) if each and not (with_font and in_font(part))}
    named = ", ".join(sorted(used - {OMITTED}))
    told = [f"A standard whose name cannot be typeset here is shown by its key: {named}."] if named else []
    if OMITTED in used:
        told.append(f"Text that cannot be typeset here is shown as {OMITTED}.")
    return " ".join(told)


def typeset_notice(text: str, keys: Mapping[str, str]) -> str:
    """That notice as LaTeX, for either kind of engine."""
    with_font, without = (spelt(notice(text, keys, at_hand)) for at_hand in (True, False))
    return rf"\anyscript{{{with_font}}}{{{without}}}" if without else ""
