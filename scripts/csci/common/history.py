"""Each firm's values through calendar time: leads, lags and trailing windows that skip no gap.

Each docstring gives the plain pandas that its method equals, where `wide` is a table of months by firms.
"""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from csci.common import months
from csci.common.by_month import divide

BLOCK = 500  # firms at a time: blocks that fit the processor's cache are quicker


@dataclass(frozen=True)
class History:
    by: str  # the column that names the firm
    firms: pd.Index
    first: int  # month number
    cells: np.ndarray  # firms down, months across; NaN where there is no value

    @classmethod
    def of(cls, rows: pd.DataFrame, column: str, by: str, add: bool = False) -> History:
        """`rows.groupby(["month", by])[column].sum().unstack().asfreq("MS")`; without `add`, the last row."""
        (firm, firms), month = pd.factorize(rows[by]), months.number(rows["month"])
        first, last = (month.min(), month.max()) if len(month) else (0, -1)
        shape = len(firms), last - first + 1
        cell, cells = firm * shape[1] + (month - first), np.full(shape[0] * shape[1], np.nan)
        cells[cell] = 0 if add else rows[column].to_numpy()
        if add:
            np.add.at(cells, cell, rows[column].to_numpy())
        return cls(by, firms, first, cells.reshape(shape))

    @property
    def months(self) -> pd.DatetimeIndex:
        return months.timestamps(self.first + np.arange(self.cells.shape[1]))

    def at(self, rows: pd.DataFrame, month: str = "month") -> np.ndarray:
        """`wide.stack().reindex(zip(rows[month], rows[by]))`: the value for each row's firm and month."""
        if not self.cells.size:
            return np.full(len(rows), np.nan)
        firm, column = self.firms.get_indexer(rows[self.by]), months.number(rows[month], since=self.first)
        width = self.cells.shape[1]
        found = self.cells.take(firm * width + column, mode="clip")
        found[(firm < 0) | (column < 0) | (column >= width)] = np.nan
        return found

    def updated(self, rows: pd.DataFrame, values: pd.Series) -> History:
        """`wide.loc[month, firm] = value` for each row, whose firm or month may be new."""
        month, width = months.number(rows["month"]), self.cells.shape[1]
        span = [*month, *([self.first, self.first + width - 1] if width else [])] or [0]
        firms, first = self.firms.append(pd.Index(rows[self.by])).unique(), min(span)
        cells = np.full((len(firms), max(span) - first + 1), np.nan)
        cells[: len(self.firms), self.first - first :][:, :width] = self.cells
        cells[firms.get_indexer(rows[self.by]), month - first] = values
        return History(self.by, firms, first, cells)

    def lead(self, length: int) -> History:
        """`wide.shift(-length, freq="MS")`"""
        return replace(self, first=self.first - length)

    def lag(self, length: int) -> History:
        """`wide.shift(length, freq="MS")`"""
        return self.lead(-length)

    def less(self, series: pd.Series) -> History:
        """`wide.sub(series, axis=0)`"""
        return replace(self, cells=self.cells - series.reindex(self.months).to_numpy())

    def compounded(self, length: int) -> History:
        """`(1 + wide).rolling(length).apply(np.prod) - 1`"""
        growth = np.full_like(self.cells, np.nan)
        if self.cells.shape[1] >= length:
            growth[:, length - 1 :] = sliding_window_view(1 + self.cells, length, axis=1).prod(axis=2)
        return replace(self, cells=growth - 1)

    def trailing_mean(self, length: int, at_least: int = 1) -> History:
        """`wide.rolling(length, at_least).mean()`"""
        means = np.full_like(self.cells, np.nan)
        for start in range(0, len(means), BLOCK):
            block = self.cells[start : start + BLOCK]
            known = ~np.isnan(block)
            total, count = np.where(known, block, 0).cumsum(axis=1), known.cumsum(axis=1, dtype="int16")
            total[:, length:] -= total[:, :-length].copy()
            count[:, length:] -= count[:, :-length].copy()
            np.divide(total, count, out=means[start : start + BLOCK], where=count >= at_least)
        return replace(self, cells=means)

    def trailing_slope(self, on: pd.Series, length: int, at_least: int) -> History:
        """`x.cov(y) / x.var()` for each firm's y, with `x = on.where(y.notna()).rolling(length, at_least)`"""
        x = np.where(np.isnan(self.cells), np.nan, on.reindex(self.months).to_numpy())
        y = np.where(np.isnan(x), np.nan, self.cells)

        def mean(cells: np.ndarray) -> np.ndarray:
            return replace(self, cells=cells).trailing_mean(length, at_least).cells

        mean_x = mean(x)
        return replace(self, cells=divide(mean(x * y) - mean_x * mean(y), mean(x * x) - mean_x**2))


@dataclass(frozen=True)
class MonthBefore:
    """Each row's predecessor: the same firm's row of the month before."""

    position: np.ndarray  # −1 where there is none

    @classmethod
    def of(cls, rows: pd.DataFrame, by: str) -> MonthBefore:
        numbered = pd.DataFrame({by: rows[by], "month": rows["month"], "row": range(len(rows))}, copy=False)
        earlier = History.of(numbered, "row", by).lag(1).at(rows)
        return cls(np.nan_to_num(earlier, copy=False, nan=-1).astype("int64"))

    def values(self, values: np.ndarray, rows: np.ndarray, fill: float) -> np.ndarray:
        """For the rows at these positions, which have these values: each one's predecessor's, else `fill`."""
        everyones = np.full(len(self.position) + 1, fill, "float64")
        everyones[rows] = values
        return everyones[self.position[rows]]
