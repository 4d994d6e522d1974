"""Operations across the columns of each row. Each docstring gives the plain pandas that it equals."""

from collections.abc import Callable, Mapping

import numpy as np
import pandas as pd


def any_known(frame: pd.DataFrame) -> np.ndarray:
    """`frame.notna().any(axis=1)`"""
    return np.logical_or.reduce([~np.isnan(column.to_numpy()) for _, column in frame.items()])


def unknown_names(frame: pd.DataFrame) -> pd.Categorical:
    """`frame.isna().apply(lambda row: ",".join(row.index[row]), axis=1)`, for up to seven columns."""
    # Every subset of the names, at the position whose binary digits say which are in it.
    subsets = [
        ",".join(name for bit, name in enumerate(frame) if n >> bit & 1) for n in range(2 ** frame.shape[1])
    ]
    position = sum(frame[name].isna().to_numpy("int8") << bit for bit, name in enumerate(frame))
    return pd.Categorical.from_codes(position, subsets)


def geometric_mean(frame: pd.DataFrame, weights: Mapping[str, float], fill: float | None = None) -> pd.Series:
    """`(frame**weights).prod(axis=1, min_count=1) ** (1 / (frame.notna() * weights).sum(axis=1))`

    The values lie from 0 to 1. `fill` stands in for the unknown ones of a row that has a known one.
    """
    logs, total = np.zeros(len(frame)), np.zeros(len(frame))
    with np.errstate(divide="ignore", invalid="ignore"):  # The log of 0 is −∞, which gives a mean of 0.
        for name, weight in weights.items():
            values = frame[name].to_numpy()
            known = ~np.isnan(values)
            logs += weight * np.log(np.fmin(values, 1) if fill is None else np.where(known, values, fill))
            total += weight * known
        if fill is not None:
            total = np.where(total > 0, sum(weights.values()), np.nan)
        return pd.Series(np.exp(logs / total), frame.index)


def for_distinct(
    function: Callable[[pd.Series, pd.Series], pd.Series], first: pd.Series, second: pd.Series
) -> np.ndarray:
    """`function(first, second)`, worked out once for each distinct pair of codes. An unknown code is −1."""
    high, low = (codes.to_numpy("int64", na_value=-1) + 1 for codes in (first, second))
    position, pairs = pd.factorize(high << 32 | low)
    return function(pd.Series((pairs >> 32) - 1), pd.Series((pairs & (2**32 - 1)) - 1)).to_numpy()[position]
