"""The threshold portfolio at every hundredth of the score, for the report's reader to move along.

A portfolio holds all that a stricter one does. So each month's sums are taken once for each step of the
score, and added up from the top: the cost is that of one portfolio, not of a hundred.
"""

import numpy as np
import pandas as pd

from csci.common.by_month import divide
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.portfolios.formation import Universe, threshold_key
from csci.portfolios.performance import performance
from csci.settings.model import Settings

THRESHOLDS = np.arange(101) / 100
LEAST_FIRMS = 5  # A figure that rests on fewer would describe those firms, and is not stored.
INDUSTRIES = 12  # that are named


def add_threshold_path(
    scores: pd.DataFrame, industry: pd.Series, factors: pd.DataFrame, settings: Settings, numbers: Numbers
) -> None:
    """`scores` has formation's columns and `permco`, and `industry` names each of its rows' industry."""
    ladder = Ladder(scores, settings)
    numbers.add("threshold_path", threshold_path, ladder, factors, settings)
    numbers.add("threshold_industries", threshold_industries, ladder, industry)


class Ladder:
    """The rows that can be held, each on the step of the highest threshold that it meets."""

    def __init__(self, scores: pd.DataFrame, settings: Settings) -> None:
        universe = Universe(scores, settings.portfolios)
        self.rows, self.earned = np.flatnonzero(universe.investable), universe.monthly.calendar
        self.period, self.value = universe.monthly.place[self.rows], universe.value[self.rows]
        self.next_ret, self.csci = universe.next_ret[self.rows], scores["csci"].to_numpy()[self.rows]
        self.firm = pd.factorize(scores["permco"].to_numpy()[self.rows])[0]
        self.step = np.searchsorted(THRESHOLDS, self.csci, side="right") - 1
        self.firms = self.count_firms(self.period, len(self.earned))

    def totals(
        self, step: np.ndarray, group: np.ndarray, groups: int, values: np.ndarray | None
    ) -> np.ndarray:
        """For each threshold (down) and group (across), the sum over the steps from that one up."""
        sums = np.bincount(step * groups + group, values, minlength=len(THRESHOLDS) * groups)
        return sums.reshape(-1, groups)[::-1].cumsum(axis=0)[::-1]

    def monthly(self, values: np.ndarray | None = None) -> np.ndarray:
        return self.totals(self.step, self.period, len(self.earned), values)

    def count_firms(self, group: np.ndarray, groups: int) -> np.ndarray:
        """How many distinct firms each threshold holds in each group of rows."""
        highest = pd.Series(self.step).groupby(self.firm * groups + group, sort=False).max()
        return self.totals(highest.to_numpy(), highest.index.to_numpy() % groups, groups, None)

    def broad(self) -> dict[str, int]:
        """The key and step of each portfolio that has enough firms in most months in which it has any."""
        enough = 2 * (self.firms >= LEAST_FIRMS).sum(axis=1) > (self.firms > 0).sum(axis=1)
        if not enough[0]:
            raise Unsupported(
                f"Even the whole sample has fewer than {LEAST_FIRMS} firms to hold in most months, so the "
                "figures would be those of single firms."
            )
        return {threshold_key(THRESHOLDS[step]): int(step) for step in np.flatnonzero(enough)}


def threshold_path(ladder: Ladder, factors: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The paper's tables 9 and 10 for each threshold, with its mean share of the market's value."""
    steps = ladder.broad()
    count, value = ladder.monthly(), ladder.monthly(ladder.value)
    squares, gain, score = (
        ladder.monthly(ladder.value * each) for each in (ladder.value, ladder.next_ret, ladder.csci)
    )
    holdings, returns = {}, {}
    for key, step in steps.items():
        held = count[step] > 0
        total = value[step, held]
        returns[key] = pd.Series(gain[step, held] / total, ladder.earned[held])
        holdings[key] = {
            "threshold": THRESHOLDS[step],
            "stocks": count[step, held].mean(),
            "effective_n": (total**2 / squares[step, held]).mean(),
            "value_share": (total / value[0, held]).mean(),
            "csci": (score[step, held] / total).mean(),
        }
    return by_row(holdings).join(performance(returns, factors, settings.inference.lags))


def threshold_industries(ladder: Ladder, industry: pd.Series) -> pd.DataFrame:
    """Mean weights of the industries that are largest at some threshold. Unknown where one has few firms."""
    steps, periods = ladder.broad(), len(ladder.earned)
    code, names = pd.factorize(industry.iloc[ladder.rows], use_na_sentinel=False)
    value = ladder.totals(ladder.step, ladder.period * len(names) + code, periods * len(names), ladder.value)
    value = value.reshape(-1, periods, len(names))[list(steps.values())]
    total = value.sum(axis=2)
    weights = np.einsum("tpi,tp->ti", value, np.nan_to_num(divide(np.ones_like(total), total)))
    weights /= (total > 0).sum(axis=1, keepdims=True)

    firms = ladder.count_firms(code, len(names))[list(steps.values())]
    table = pd.DataFrame(weights, list(steps), list(names)).mask((firms > 0) & (firms < LEAST_FIRMS))
    largest = table.loc[:, table.iloc[0].notna()].max().nlargest(INDUSTRIES).index
    if largest.empty:
        raise Unsupported(f"No industry has {LEAST_FIRMS} firms.")
    return table[largest]
