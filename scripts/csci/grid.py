"""A table of identifiers by calendar months, for leads, lags and trailing windows that skip no gap."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np
import pandas as pd


@dataclass(frozen=True)
class Grid:
    ids: pd.Index
    first: int  # month number
    cells: np.ndarray  # months down, identifiers across; NaN where there is no value

    @classmethod
    def of(cls, ids: pd.Series, month: np.ndarray, values: pd.Series | np.ndarray) -> Grid:
        column, distinct = pd.factorize(ids)
        first, last = (month.min(), month.max()) if len(month) else (0, -1)
        cells = np.full((last - first + 1, len(distinct)), np.nan)
        cells[month - first, column] = values
        return cls(distinct, first, cells)

    def at(self, ids: pd.Series, month: np.ndarray) -> np.ndarray:
        """The value for each identifier and month number. NaN where there is none."""
        row, column = month - self.first, self.ids.get_indexer(ids)
        inside = (row >= 0) & (row < len(self.cells)) & (column >= 0)
        found = np.full(len(month), np.nan)
        found[inside] = self.cells[row[inside], column[inside]]
        return found

    def holding(self, cells: np.ndarray) -> Grid:
        """The same identifiers and months, with other values."""
        return replace(self, cells=cells)

    def trailing_mean(self, length: int, at_least: int = 1) -> Grid:
        """The mean over those of the `length` months up to each month that have a value."""
        known = ~np.isnan(self.cells)
        total, count = np.where(known, self.cells, 0).cumsum(0), known.cumsum(0, dtype="int16")
        total[length:] -= total[:-length].copy()
        count[length:] -= count[:-length].copy()
        total /= np.maximum(count, 1)
        total[count < at_least] = np.nan
        return self.holding(total)
