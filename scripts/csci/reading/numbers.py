"""Turn text into numbers, with either decimal mark and any thousands separator."""

from collections.abc import Collection

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from csci.common.text import folded

# How R, SAS, Stata, SQL, pandas and Excel write a missing value.
BLANKS = ["", ".", "NA", "N/A", "n/a", "#N/A", "NaN", "nan", "NULL", "null", "None", "<NA>", "NaT", r"\N"]
BLANKS += [f".{letter}" for letter in "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"]
MARKS = {"point": (".", ","), "comma": (",", ".")}  # the decimal mark, and the other
SPACES = " '’\xa0\u202f\u2009"  # between thousands
REWRITES = {
    "[−–]": "-",
    "٫": ".",
    "٬": ",",
    r"^\((.*)\)$": r"-\1",
    r"^([^-]+)-$": r"-\1",
    r"^([+-]?)\$ ?": r"\1",
    r"^\+": "",
}


def without(values: pa.Array, words: Collection[str]) -> pa.Array:
    """Make the given words, and the usual words for nothing, missing."""
    blank = pc.is_in(values, pa.array([*BLANKS, *words]))
    return pc.if_else(blank, None, values) if pc.any(blank).as_py() else values


def trimmed(values: pa.Array) -> pa.Array:
    """Without outer spaces, or the wrappings that keep leading zeros in Excel: ="001690" and '001690."""
    values = pc.utf8_trim(pc.utf8_trim_whitespace(values), "\ufeff\u200b")
    return pc.replace_substring_regex(values, r"""^="(.*)"$|^'(\d+)$""", r"\1\2")


def signed(values: pa.Array) -> pa.Array:
    """In Western digits, with a leading minus or no sign."""
    if not pc.all(pc.string_is_ascii(values), min_count=0).as_py():
        values = pa.array([each and folded(each) for each in values.to_pylist()], pa.string())
    for pattern, replacement in REWRITES.items():
        values = pc.replace_substring_regex(values, pattern, replacement)
    return values


def matches(values: pa.Array, pattern: str) -> np.ndarray:
    return pc.match_substring_regex(values, pattern).to_numpy(zero_copy_only=False)


def fits(values: pa.Array, style: str) -> np.ndarray:
    mark, other = MARKS[style]
    whole = rf"\d+|[1-9]\d{{0,2}}(\{other}\d{{3}})+|[1-9]\d{{0,2}}([{SPACES}]\d{{3}})+"
    return matches(values, rf"^-?(({whole})(\{mark}\d*)?|\{mark}\d+)([eE][+-]?\d+|[{SPACES}]?%)?$")


def shown_style(column: pa.Array, clearly: bool = False) -> str | None:
    """The decimal mark that most values show. 1.234 shows none, while 0.234 and 1.23 do.

    `clearly` asks that those values also outnumber the ones that could be read either way.
    """
    values = signed(trimmed(pc.unique(column.drop_null())))
    point, comma = fits(values, "point"), fits(values, "comma")
    lead = point.sum() - comma.sum()
    if abs(lead) <= ((point & comma & matches(values, "[.,]")).sum() if clearly else 0):
        return None
    return "point" if lead > 0 else "comma"


def convert(values: pa.Array, style: str) -> pa.Array:
    """Numbers from text that fits the style. 15% is 0.15."""
    mark, other = MARKS[style]
    values = pc.replace_substring_regex(values, f"[{other}{SPACES}]", "")
    return pc.replace_substring(pc.replace_substring(values, mark, "."), "%", "e-2").cast(pa.float64())
