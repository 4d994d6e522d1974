"""A table of identifiers by calendar months, for leads, lags and trailing windows that skip no gap."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Grid:
    ids: pd.Index
    first: int  # month number
    cells: np.ndarray  # identifiers down, months across; NaN where there is no value

    @classmethod
    def of(cls, ids: pd.Series, month: np.ndarray, values: pd.Series | np.ndarray, add: bool = False) -> Grid:
        """Values that share a cell are added up if `add` is set. Otherwise the last one stands."""
        row, distinct = pd.factorize(ids)
        first, last = (month.min(), month.max()) if len(month) else (0, -1)
        shape = len(distinct), last - first + 1
        cell, cells = row * shape[1] + (month - first), np.full(shape[0] * shape[1], np.nan)
        cells[cell] = 0 if add else values
        if add:
            np.add.at(cells, cell, np.asarray(values))
        return cls(distinct, first, cells.reshape(shape))

    @property
    def months(self) -> np.ndarray:
        return self.first + np.arange(self.cells.shape[1])

    def at(self, ids: pd.Series, month: np.ndarray) -> np.ndarray:
        """The value for each identifier and month number. NaN where there is none."""
        if not self.cells.size:
            return np.full(len(month), np.nan)
        row, column, width = self.ids.get_indexer(ids), month - self.first, self.cells.shape[1]
        found = self.cells.take(row * width + column, mode="clip")
        found[(row < 0) | (column < 0) | (column >= width)] = np.nan
        return found

    def holding(self, cells: np.ndarray) -> Grid:
        """The same identifiers and months, with other values."""
        return replace(self, cells=cells)

    def trailing_mean(self, length: int, at_least: int = 1) -> Grid:
        """The mean over those of the `length` months up to each month that have a value."""
        means = np.full_like(self.cells, np.nan)
        for start in range(0, len(means), 500):  # Blocks that fit the processor's cache are quicker.
            block = self.cells[start : start + 500]
            known = ~np.isnan(block)
            total, count = np.where(known, block, 0).cumsum(axis=1), known.cumsum(axis=1, dtype="int16")
            total[:, length:] -= total[:, :-length].copy()
            count[:, length:] -= count[:, :-length].copy()
            np.divide(total, count, out=means[start : start + 500], where=count >= at_least)
        return self.holding(means)
