"""Stored numbers as words. A sentence whose number is unknown is never written."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

import numpy as np
import pandas as pd

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.catalogue import EXHIBITS
from csci.exhibits.table import published_value
from csci.replication.published import published
from csci.settings.model import Settings

TOO_SMALL = "The sample leaves a group or a portfolio empty, or has too few months."


@dataclass(frozen=True)
class Facts:
    numbers: Numbers
    settings: Settings

    def value(self, key: str) -> float:
        """The number under exhibit/row/column."""
        exhibit, _, rest = key.partition("/")
        row, _, column = rest.rpartition("/")
        if not np.isfinite(found := self.numbers.value(exhibit, row, column)):
            raise Unsupported(self.numbers.notes.gaps.get(exhibit, TOO_SMALL))
        return found

    def known(self, exhibit: str, column: str) -> pd.Series:
        """The known numbers of a column, of which there is at least one."""
        values = self.numbers[exhibit].reindex(columns=[column])[column]
        if not np.isfinite(values).any():
            raise Unsupported(TOO_SMALL)
        return values[np.isfinite(values)]

    def range(self, exhibit: str, column: str, style: str) -> str:
        """The least and the most in a column of portfolios, and whose they are."""
        values = self.known(exhibit, column)
        low, high = (words.number(end, style) for end in (values.min(), values.max()))
        if low == high:
            return low + " for each" * (len(values) > 1)
        return f"between {low} ({self.name(values.idxmin())}) and {high} ({self.name(values.idxmax())})"

    def __call__(self, key: str, style: str = ".2f") -> str:
        return words.number(self.value(key), style)

    def paper(self, key: str, style: str = ".2f") -> str:
        """A published figure."""
        return words.number(published().value(*key.split("/")), style)

    def beside(self, key: str, style: str = ".2f") -> str:
        """Our figure, and the published one where that applies."""
        theirs = published_value(self.numbers, *key.split("/"))
        return self(key, style) + (f" (published: {words.number(theirs, style)})" * (not np.isnan(theirs)))

    def label(self, exhibit: str) -> str:
        return EXHIBITS[exhibit].label

    def name(self, portfolio: str) -> str:
        return words.portfolio(portfolio, self.settings)

    def tell(self, passage: Callable[["Facts"], Iterator[str]]) -> str:
        """A passage's sentences up to the first that cannot be written, and then the reason."""
        sentences: list[str] = []
        try:
            for sentence in passage(self):
                sentences.append(sentence)
        except Unsupported as reason:
            sentences.append(
                f"{'The rest of this' if sentences else 'This'} cannot be measured here. {reason}"
            )
        return " ".join(sentences)


def count(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


def share(fraction: float) -> str:
    return {0.0: "none", 1.0: "all"}.get(fraction, f"{fraction:.0%}")
