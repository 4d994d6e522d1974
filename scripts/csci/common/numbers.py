"""Every reported number, by exhibit, row and column. Tables, figures and prose only format these."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.parquet as pq

from csci.common import store
from csci.common.errors import Unsupported
from csci.common.notes import Notes, log

KEYS = ["exhibit", "row", "column"]


class Numbers:
    def __init__(self, notes: Notes | None = None) -> None:
        self.notes = notes or Notes()
        self.exhibits: dict[str, pd.DataFrame] = {}

    def add(self, exhibit: str, compute: Callable[..., pd.DataFrame], *arguments: Any) -> None:
        """Store an exhibit's table, or the reason why the sample cannot support it."""
        try:
            self.exhibits[exhibit] = compute(*arguments).rename(index=str, columns=str).astype("float64")
        except Unsupported as reason:
            log.info("no %s: %s", exhibit, reason)
            self.notes.gaps[exhibit] = self.notes.advised(reason.fact, reason.advice)

    def __getitem__(self, exhibit: str) -> pd.DataFrame:
        if exhibit not in self.exhibits:
            raise Unsupported(self.notes.gaps.get(exhibit, "The settings ask for nothing that it shows."))
        return self.exhibits[exhibit]

    def value(self, exhibit: str, row: str, column: str) -> float:
        """One number. NaN where there is none."""
        try:
            return float(self.exhibits[exhibit].at[row, column])
        except KeyError:
            return np.nan

    def long(self, exhibits: Iterable[str] | None = None) -> pd.DataFrame:
        """One line for each number, as stored."""
        tables = {name: self.exhibits[name] for name in exhibits or self.exhibits if name in self.exhibits}
        lines = [
            (name, row, column, value)
            for name, table in tables.items()
            for row, values in zip(table.index, table.to_numpy(), strict=True)
            for column, value in zip(table.columns, values, strict=True)
        ]
        return pd.DataFrame(lines, columns=[*KEYS, "value"]).astype({"value": "float64"})

    @classmethod
    def from_long(cls, lines: pd.DataFrame, notes: Notes | None = None) -> Numbers:
        numbers = cls(notes)
        for name, part in lines.groupby("exhibit", sort=False):
            (row, rows), (column, columns) = pd.factorize(part["row"]), pd.factorize(part["column"])
            cells = np.full((len(rows), len(columns)), np.nan)
            cells[row, column] = part["value"]
            numbers.exhibits[name] = pd.DataFrame(cells, rows, columns)
        return numbers

    @classmethod
    def stored(cls, paths: Iterable[str | Path], notes: Notes | None = None) -> Numbers:
        """The numbers in some results, with their notes. A stage of the panel has notes alone."""
        numbers = cls(notes)
        for path in paths:
            numbers.notes.inherit(store.read_notes(path))
            if "exhibit" in pq.read_schema(path).names:
                numbers.exhibits |= cls.from_long(store.read(path)).exhibits
        return numbers


def by_row(rows: dict[Any, Any]) -> pd.DataFrame:
    """A table from a dictionary of rows, each a dictionary of numbers, in the order given."""
    return pd.DataFrame([dict(row) for row in rows.values()], index=list(rows))
