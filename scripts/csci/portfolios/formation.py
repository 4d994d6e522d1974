"""Value-weighted portfolios, formed in one month and held through the next (paper, section 6)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.by_month import ByMonth
from csci.common.history import MonthBefore
from csci.common.notes import Notes
from csci.settings.model import Portfolios, Settings

HOLDING = ["permno", "month", "prc", "me", "next_ret", "csci"]  # the scores' columns needed here


def columns_for(settings: Settings) -> list[str]:
    return [*HOLDING, *(f"pass_{key}" for key in settings.binary_screens)]


def threshold_key(tau: float) -> str:
    return f"threshold_{np.format_float_positional(tau, min_digits=2)}"


def tilt_key(kappa: float) -> str:
    return f"tilt_{np.format_float_positional(kappa, trim='-')}"


def ranked_keys(settings: Settings) -> list[str]:
    """The portfolios that the paper ranks."""
    return ["market", "binary", *map(threshold_key, settings.portfolios.thresholds)]


def portfolio_keys(settings: Settings) -> list[str]:
    return [*ranked_keys(settings), *map(tilt_key, settings.portfolios.tilts), *settings.standards]


def tilt(csci: pd.Series, kappa: float) -> np.ndarray:
    """The multiple of its market value at which a stock is held (eq. 14). A score of 0 is never held."""
    return np.where(csci > 0, csci**kappa, 0)


def frontier(scores: pd.DataFrame, options: Portfolios) -> dict[str, np.ndarray]:
    """The members of each threshold portfolio: CSCI ≥ τ (section 6.3)."""
    return {threshold_key(tau): (scores["csci"] >= tau).to_numpy() for tau in options.thresholds}


def strategies(scores: pd.DataFrame, settings: Settings, keys: list[str]) -> Iterator[tuple[str, np.ndarray]]:
    """Each key, and the multiple of its market value at which that portfolio holds each row."""
    members = {"market": np.ones(len(scores), bool), **frontier(scores, settings.portfolios)}
    members |= {key: scores[f"pass_{key}"].to_numpy() for key in settings.binary_screens}
    tilts = {tilt_key(kappa): kappa for kappa in settings.portfolios.tilts}
    for key in keys:
        yield key, members[key] if key in members else tilt(scores["csci"], tilts[key])


class Universe:
    """The panel's rows of month t − 1, as candidates for the portfolios of month t (section 6.1)."""

    def __init__(self, scores: pd.DataFrame, options: Portfolios, notes: Notes | None = None) -> None:
        self.scores, self.monthly = scores, ByMonth.of(scores["month"], later=1)
        self.value, self.next_ret = scores["me"].to_numpy(), scores["next_ret"].fillna(0).to_numpy()
        has_return = scores["next_ret"].notna().to_numpy()
        tests = {
            "the sample's last month": self.monthly.until_last(has_return),
            "no return in the next month": has_return | (options.missing_return == "zero"),
            "below the least price or size": (scores["prc"].to_numpy() >= options.min_price)
            & (self.value >= options.min_me),
        }
        if options.weight_timing == "same_month":  # The audit's switch: the value once the return is in.
            self.value = self.value * (1 + self.next_ret)
            tests["a total loss (audit switch)"] = self.value > 0
        self.investable = np.asarray((notes or Notes()).passing(tests, "portfolios"))

    def hold(self, multiple: np.ndarray) -> Holdings:
        """Weights in proportion to market value × `multiple`, within each month (eq. 14)."""
        rows = np.flatnonzero(self.investable & multiple.astype(bool, copy=False))
        monthly = self.monthly.among(rows)
        return Holdings(self, rows, monthly, weight=monthly.share(self.value[rows] * multiple[rows]))

    def returns(self, multiple: np.ndarray) -> pd.Series:
        """`hold(multiple).returns()`, without the weights: quicker, for the hundreds of variants."""
        value = self.investable_value * multiple
        total = self.monthly.sum(value)
        return (self.monthly.sum(value * self.next_ret) / total)[total > 0]

    @cached_property
    def investable_value(self) -> np.ndarray:
        return np.where(self.investable, self.value, 0)

    @cached_property
    def month_before(self) -> MonthBefore:
        return MonthBefore.of(self.scores, by="permno")


@dataclass(frozen=True)
class Holdings:
    """One portfolio through time. Its series have the months in which it earns a return, and no others."""

    universe: Universe
    rows: np.ndarray  # positions in the scores
    monthly: ByMonth
    weight: np.ndarray

    def returns(self) -> pd.Series:
        """Σ weight in t − 1 × return in t."""
        return self.monthly.sum(self.weight * self.universe.next_ret[self.rows])

    def average(self, column: pd.Series) -> pd.Series:
        """The weighted average over the holdings that have a value."""
        return self.monthly.mean(column.to_numpy()[self.rows], self.weight)

    def turnover(self) -> pd.Series:
        """½ Σ |new weight − last month's weight drifted by its return|. None after an empty month."""
        drifted = self.monthly.share(self.weight * (1 + self.universe.next_ret[self.rows]))
        carried = self.universe.month_before.values(drifted, self.rows, fill=0)
        sold_out = np.maximum(1 - self.monthly.sum(carried), 0)
        traded = self.monthly.sum(np.abs(self.weight - carried)) + sold_out
        follows_a_holding = np.diff(months.number(traded.index), prepend=np.nan) == 1
        return (traded / 2).where(follows_a_holding)


def return_months(settings: Settings) -> int:
    """How many returns a portfolio has if it always holds something."""
    return len(pd.date_range(settings.start, settings.end, freq="MS")) - 1


def net_of_costs(returns: pd.DataFrame, cost_bp: float) -> pd.Series:
    return returns["ret"] - cost_bp / 10_000 * returns["turnover"].fillna(0)


def form_portfolios(scores: pd.DataFrame, settings: Settings, keys: list[str], notes: Notes) -> pd.DataFrame:
    """Each portfolio's gross return and one-way turnover, in each month in which it holds something."""
    universe, frames = Universe(scores, settings.portfolios, notes), []
    for key, multiple in strategies(scores, settings, keys):
        held = universe.hold(multiple)
        frames.append(pd.DataFrame({"portfolio": key, "ret": held.returns(), "turnover": held.turnover()}))
    return pd.concat(frames).reset_index()[["portfolio", "month", "ret", "turnover"]]


def check_holdings(returns: pd.DataFrame, keys: list[str], settings: Settings, notes: Notes) -> None:
    held = returns["portfolio"].value_counts().reindex(keys, fill_value=0)
    if short := (held < return_months(settings)).sum():
        notes.notice(
            f"{short} of the {len(keys)} portfolios hold no stock in some months, which have no return."
        )
