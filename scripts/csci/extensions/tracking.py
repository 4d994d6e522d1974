"""How far each portfolio strays from the market, and how much of it lies in a few stocks."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from csci.common.numbers import by_row
from csci.portfolios import statistics
from csci.portfolios.formation import Holdings
from csci.portfolios.performance import require_returns

LARGEST = 10


def tracking(held: Mapping[str, Holdings], returns: dict[str, pd.Series]) -> pd.DataFrame:
    require_returns(returns, 2, "Tracking error needs")
    rows = {}
    for key, series in returns.items():
        active = (series - returns["market"]).dropna()
        rows[key] = {
            "active_return": 12 * active.mean(),
            "tracking_error": np.sqrt(12) * active.std(),
            "information_ratio": statistics.sharpe(active),
            "top_ten": top_weight(held[key]).mean(),
        }
    return by_row(rows)


def top_weight(held: Holdings) -> pd.Series:
    """The weight of each month's largest holdings."""
    return pd.Series(
        [np.sort(held.weight[rows])[-LARGEST:].sum() for rows in held.monthly.groups], dtype=float
    )
