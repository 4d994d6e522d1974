"""Small operations on wide frames that pandas would do by copying every column."""

from collections.abc import Iterable

import numpy as np
import pandas as pd


def extend(frame: pd.DataFrame, **columns: object) -> pd.DataFrame:
    """`frame.assign`, sharing the columns that do not change."""
    return pd.DataFrame({**dict(frame.items()), **columns}, index=frame.index, copy=False)


def select(frame: pd.DataFrame, names: Iterable[str]) -> pd.DataFrame:
    """`frame[names]`, sharing its columns."""
    return pd.DataFrame({name: frame[name] for name in names}, copy=False)


def take(frame: pd.DataFrame, rows: pd.Series | np.ndarray) -> pd.DataFrame:
    """`frame.iloc[rows].reset_index(drop=True)`"""
    rows = np.asarray(rows)
    return pd.DataFrame({name: column.values.take(rows) for name, column in frame.items()}, copy=False)


def where(frame: pd.DataFrame, kept: pd.Series | np.ndarray) -> pd.DataFrame:
    """`frame[kept].reset_index(drop=True)`"""
    return take(frame, np.flatnonzero(kept))


def divide(numerator: np.ndarray, denominator: np.ndarray | int) -> np.ndarray:
    """Division in which 0 / 0 is unknown, without a warning."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return numerator / denominator
