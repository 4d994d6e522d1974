"""What the CRSP and Compustat tables share: text, industry codes, and rows that repeat."""

from collections.abc import Callable, Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from csci.common.errors import InputError
from csci.common.notes import Notes

REPEATS = "repeats of another row"


def text(column: pd.Series, change: Callable[[pd.Series], pd.Series] | None = None) -> pd.Series:
    """A column as trimmed, categorical text. Blanks are missing. `change` sees each distinct value once."""
    column = column.astype("category")
    values = pd.Series(column.cat.categories.astype(str), dtype=object).str.strip()
    if column.cat.categories.dtype.kind == "f":
        values = values.str.removesuffix(".0")
    values = values.mask(values == "")
    codes, distinct = pd.factorize(change(values) if change else values)
    codes = np.append(codes, -1).astype("int32")[column.cat.codes]  # -1, a missing value, stays -1
    return pd.Series(pd.Categorical.from_codes(codes, distinct), index=column.index)


def flag(column: pd.Series) -> pd.Series:
    """A column of letter codes, in capitals."""
    return text(column, lambda values: values.str.upper())


def number(column: pd.Series) -> pd.Series:
    """A column of codes as floats, whether they came as numbers or as text. Letters mean unknown."""
    if pd.api.types.is_numeric_dtype(column):
        return column.astype("float64")
    column = column.astype("category")
    values = pd.to_numeric(column.cat.categories.astype(object), errors="coerce").to_numpy("float64")
    return pd.Series(np.append(values, np.nan)[column.cat.codes], index=column.index)


def industry(column: pd.Series) -> pd.Series:
    """SIC or NAICS codes, in which 0 means unknown."""
    codes = number(column).to_numpy()
    known = codes > 0
    return pd.Series(pd.arrays.IntegerArray(np.where(known, codes, 0).astype("int32"), ~known), column.index)


def gvkey(column: pd.Series) -> pd.Series:
    """Compustat's identifier, with the leading zeros that a spreadsheet drops."""
    return text(column, lambda values: values.str.removesuffix(".0").str.zfill(6))


def present(frame: pd.DataFrame, columns: Sequence[str]) -> list[str]:
    return [name for name in columns if name in frame]


def conflict(rows: pd.DataFrame, groups: ArrayLike) -> pd.Series | None:
    """The first values of one column that differ within a group, under their rows' labels."""
    groups = np.asarray(groups)
    for column in rows:
        if (differs := rows[column].groupby(groups).transform("nunique") > 1).any():
            return rows[column][groups == groups[differs.argmax()]].dropna().drop_duplicates()
    return None


def one_row_each(
    frame: pd.DataFrame, keys: list[str], values: Sequence[str], table: str, notes: Notes
) -> pd.DataFrame:
    """Merge the rows that share `keys`, preferring filled cells. They must agree on `values`."""
    repeats = frame.duplicated(keys, keep=False)
    merged = frame
    if repeats.any():
        groups = frame[repeats].groupby(keys, observed=True, dropna=False)
        if (found := conflict(frame.loc[repeats, present(frame, values)], groups.ngroup())) is not None:
            key = frame.loc[[found.index[0]], keys].convert_dtypes().astype(str).iloc[0]
            raise InputError(
                f"The {table} hold rows for {', '.join(f'{name} {value}' for name, value in key.items())} "
                f"that disagree on {found.name}. They may come from downloads of different "
                "dates: keep one download, or download the table again."
            )
        merged = pd.concat([frame[~repeats], groups.first().reset_index().astype(frame.dtypes)])
        merged = merged.reset_index(drop=True)
    notes.count(table, REPEATS, len(frame), len(frame) - len(merged))
    return merged
