"""Sums, shares, ranks and quantiles within each month's cross-section.

Each docstring gives the plain pandas that its method equals, where `grouped` is `values.groupby(month)`.
"""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from csci.common import months


@dataclass(frozen=True)
class ByMonth:
    calendar: pd.DatetimeIndex  # every month from the first to the last
    place: np.ndarray  # each row's month, as a position in the calendar

    @classmethod
    def of(cls, month: pd.Series, later: int = 0) -> ByMonth:
        """Group rows by their month, or by the month that comes `later`."""
        place = months.number(month)
        first, last = (place.min(), place.max()) if len(place) else (0, -1)
        place -= first
        return cls(months.timestamps(np.arange(first, last + 1) + later), place)

    def among(self, rows: np.ndarray) -> ByMonth:
        """The same grouping, of the rows at these positions."""
        return ByMonth(self.calendar, self.place[rows])

    def size(self) -> pd.Series:
        """`grouped.size()`"""
        return self._series(self._sizes)

    def sum(self, values: np.ndarray) -> pd.Series:
        """`grouped.sum()`, but unknown where any value is."""
        return self._series(self._sums(values))

    def share(self, values: np.ndarray) -> np.ndarray:
        """`values / grouped.transform("sum")`"""
        sums = self._sums(values)
        return divide(values, sums.repeat(self._sizes) if self._in_order else sums[self.place])

    def mean(self, values: np.ndarray, weights: np.ndarray) -> pd.Series:
        """`(values * weights).groupby(month).sum() / weights.where(values.notna()).groupby(month).sum()`"""
        known = ~np.isnan(values)
        return self._series(
            divide(self._sums(np.where(known, values * weights, 0)), self._sums(known * weights))
        )

    def winsorise(self, values: np.ndarray, tail: float) -> np.ndarray:
        """`values.clip(grouped.transform("quantile", tail), grouped.transform("quantile", 1 - tail))`"""
        clipped = np.empty_like(values)
        for rows in self.groups:
            clipped[rows] = winsorise(values[rows], tail)
        return clipped

    def bucket(self, count: int, values: np.ndarray, then: np.ndarray) -> np.ndarray:
        """`count * grouped.cumcount() // grouped.transform("size") + 1`, in order of `values`, `then`."""
        buckets = np.empty(len(values), "int64")
        for rows in self.groups:
            order = np.lexsort([then[rows], values[rows]])
            rank = np.empty_like(order)
            rank[order] = np.arange(len(order))
            buckets[rows] = count * rank // len(order) + 1
        return buckets

    def until_last(self, condition: np.ndarray) -> np.ndarray:
        """`month <= month[condition].max()`"""
        return self.place <= self.place.max(where=condition, initial=-1)

    @cached_property
    def groups(self) -> list[slice] | list[np.ndarray]:
        """The positions of each month's rows, earliest month first."""
        if self._in_order:  # Slices copy nothing.
            edges = np.unique([0, *self._sizes.cumsum()])
            return [slice(first, stop) for first, stop in pairwise(edges)]
        return np.split(np.argsort(self.place, kind="stable"), self._sizes[self._sizes > 0].cumsum()[:-1])

    @cached_property
    def _in_order(self) -> bool:
        """As stored. Each month's rows are then one run, which is far quicker to count and add."""
        return bool((self.place[1:] >= self.place[:-1]).all())

    @cached_property
    def _sizes(self) -> np.ndarray:
        if self._in_order:
            return np.diff(np.searchsorted(self.place, np.arange(len(self.calendar) + 1)))
        return np.bincount(self.place, minlength=len(self.calendar))

    def _sums(self, values: np.ndarray) -> np.ndarray:
        if not self._in_order:
            return np.bincount(self.place, values, len(self.calendar))
        sums, held = np.zeros(len(self.calendar)), self._sizes > 0
        sums[held] = np.add.reduceat(values, (self._sizes.cumsum() - self._sizes)[held], dtype="float64")
        return sums

    def _series(self, totals: np.ndarray) -> pd.Series:
        return pd.Series(totals[self._sizes > 0], self.calendar[self._sizes > 0], dtype="float64")


def winsorise(values: np.ndarray, tail: float) -> np.ndarray:
    """`values.clip(values.quantile(tail), values.quantile(1 - tail))`"""
    known = np.sort(values)  # Unknown values sort last.
    if not (count := np.searchsorted(known, np.nan)):
        return values
    return values.clip(
        *np.interp([tail * (count - 1), (1 - tail) * (count - 1)], np.arange(count), known[:count])
    )


def divide(numerator: np.ndarray, denominator: np.ndarray | int) -> np.ndarray:
    """Division in which 0 / 0 is unknown, without a warning."""
    with np.errstate(divide="ignore", invalid="ignore"):
        return numerator / denominator
