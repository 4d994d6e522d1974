"""Small operations on wide frames that pandas would do by copying every column."""

import numpy as np
import pandas as pd


def extend(frame: pd.DataFrame, **columns: object) -> pd.DataFrame:
    """`frame.assign`, sharing the columns that do not change."""
    return pd.DataFrame({**dict(frame.items()), **columns}, index=frame.index, copy=False)


def select(frame: pd.DataFrame, names: list[str]) -> pd.DataFrame:
    """`frame[names]`, sharing its columns."""
    return pd.DataFrame({name: frame[name] for name in names}, copy=False)


def take(frame: pd.DataFrame, rows: np.ndarray) -> pd.DataFrame:
    """The rows at these positions, numbered from 0."""
    return pd.DataFrame({name: column.values.take(rows) for name, column in frame.items()}, copy=False)


def divide(numerator: np.ndarray, denominator: np.ndarray) -> np.ndarray:
    """Division in which 0 / 0 is unknown, without a warning."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return numerator / denominator
