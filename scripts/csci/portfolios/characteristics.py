"""What the portfolios hold (paper, table 9)."""

import pandas as pd

from csci.common.errors import Unsupported
from csci.common.numbers import by_row
from csci.portfolios.formation import Universe, strategies
from csci.settings.model import Settings

AVERAGED = ["lev", "cash", "rec", "impure", "csci"]


def characteristics(scores: pd.DataFrame, settings: Settings, keys: list[str]) -> pd.DataFrame:
    """Means over months of the holdings' count, their effective number 1/Σw², and weighted averages."""
    universe, rows = Universe(scores, settings.portfolios), {}
    if not universe.investable.any():
        raise Unsupported("No stock can be held: portfolios need a sample of at least two months.")
    for key, multiple in strategies(scores, settings, keys):
        held = universe.hold(multiple)
        rows[key] = {
            "stocks": held.monthly.size().mean(),
            "effective_n": (1 / held.monthly.sum(held.weight**2)).mean(),
            **{name: held.average(scores[name]).mean() for name in AVERAGED},
        }
    return by_row(rows)
