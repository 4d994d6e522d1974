"""The terms in which a sample is described: its months, its currency and its factor model.

The defaults are the paper's. A source that differs says so in its notes, which every later stage inherits.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from csci.common.notes import Notes

if TYPE_CHECKING:
    import pandas as pd

FACTORS = {"mktrf": "market", "smb": "SMB", "hml": "HML", "rmw": "RMW", "cma": "CMA", "umd": "momentum"}
MODELS = {
    "mktrf": "CAPM",
    "mktrf smb hml": "three-factor",
    "mktrf smb hml umd": "four-factor",
    "mktrf smb hml rmw cma": "five-factor",
    "mktrf smb hml rmw cma umd": "six-factor",
}


def held_factors(factors: pd.DataFrame) -> list[str]:
    """The factors to regress on. One that the sample lacks is a column with no value; the market never is."""
    return [name for name in FACTORS if name == "mktrf" or factors[name].notna().any()]


@dataclass(frozen=True)
class Terms:
    us: bool = True  # The paper's market, so that its figures, CRSP and US exchanges may be spoken of.
    currency: str = "USD"  # empty where the user gave none
    factors: Sequence[str] = tuple(FACTORS)
    factor_currency: str = ""  # where it is not that of the returns
    own_market: bool = False  # The market factor is the sample's own, and so no check on the sample.
    priced: bool = True  # Otherwise `prc` is no share price, and a price filter means nothing.
    price_vendor: str = ""  # where csci downloaded them
    months: Sequence[str] = ()  # the panel's first and last, which can lie inside the settings' own

    @classmethod
    def of(cls, notes: Notes) -> Terms:
        return cls(**getattr(notes, "terms", {}))

    @property
    def model(self) -> str:
        """To stand before "alpha" or "model": six-factor, CAPM."""
        return MODELS.get(" ".join(self.factors), f"{len(self.factors)}-factor")

    @property
    def model_note(self) -> str:
        """A sentence for the note of an exhibit that shows an alpha, a beta or a loading."""
        *others, last = (FACTORS[name] for name in self.factors)
        named = f"the {', '.join(others)} and {last} factors" if others else "the market factor"
        named = "the sample's own value-weighted market" if self.own_market else named
        mixed = (
            f" Factors are in {self.factor_currency}, and returns are not." if self.factor_currency else ""
        )
        model = self.model if self.model == "CAPM" else f"{self.model} model"
        return f"The {model} regresses excess returns on {named}.{mixed}"

    def money(self, amount: str) -> str:
        """A formatted amount with its currency: $5, MYR 100m, or bare where there is no label."""
        return f"${amount}" if self.currency == "USD" else f"{self.currency} {amount}".strip()
