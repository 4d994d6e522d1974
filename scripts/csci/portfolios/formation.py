"""Value-weighted portfolios, formed in one month and held through the next (paper, section 6)."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.frames import divide
from csci.common.grid import Grid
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
    """The members of each threshold portfolio."""
    return {threshold_key(tau): (scores["csci"] >= tau).to_numpy() for tau in options.thresholds}


def strategies(scores: pd.DataFrame, settings: Settings, keys: list[str]) -> Iterator[tuple[str, np.ndarray]]:
    """Each key, and the multiple of its market value at which that portfolio holds each row."""
    members = {"market": np.ones(len(scores), bool), **frontier(scores, settings.portfolios)}
    members |= {key: scores[f"pass_{key}"].to_numpy() for key in settings.binary_screens}
    tilts = {tilt_key(kappa): kappa for kappa in settings.portfolios.tilts}
    for key in keys:
        yield key, members[key] if key in members else tilt(scores["csci"], tilts[key])


class Universe:
    """The panel's rows as candidates for the next month's portfolios."""

    def __init__(self, scores: pd.DataFrame, options: Portfolios, notes: Notes | None = None) -> None:
        self.permno, self.next_ret = scores["permno"], scores["next_ret"].fillna(0).to_numpy()
        self.value = scores["me"].to_numpy()
        if options.weight_timing == "same_month":  # The audit's switch: the value once the return is in.
            self.value = self.value * (1 + self.next_ret)
        formed = months.number(scores["month"])
        self.period = formed - formed.min()
        self.earned = months.timestamps(np.arange(formed.min(), formed.max() + 1) + 1)  # for each period

        has_return = scores["next_ret"].notna().to_numpy()
        tests = {
            "the sample's last month": self.period <= self.period.max(where=has_return, initial=-1),
            "no return in the next month": has_return | (options.missing_return == "zero"),
            "below the least price or size": (scores["prc"].to_numpy() >= options.min_price)
            & (scores["me"].to_numpy() >= options.min_me),
        }
        if options.weight_timing == "same_month":
            tests["a total loss (audit switch)"] = self.value > 0
        self.investable = np.asarray((notes or Notes()).passing(tests, "portfolios"))

    def hold(self, multiple: np.ndarray) -> Holdings:
        """Weights in proportion to market value × `multiple`, within each month."""
        rows = np.flatnonzero(self.investable & multiple.astype(bool, copy=False))
        period, value = self.period[rows], self.value[rows] * multiple[rows]
        return Holdings(self, rows, period, value / np.bincount(period, value)[period])

    @cached_property
    def last_months_row(self) -> np.ndarray:
        """The position of the same security's row a month earlier, or −1."""
        positions = Grid.of(self.permno, self.period, np.arange(len(self.period)))
        return np.nan_to_num(positions.at(self.permno, self.period - 1), nan=-1).astype("int64")


@dataclass(frozen=True)
class Holdings:
    """One portfolio through time. Its series are indexed by the month in which the return is earned."""

    universe: Universe
    rows: np.ndarray
    period: np.ndarray
    weight: np.ndarray

    def total(self, values: np.ndarray | None = None) -> np.ndarray:
        return np.bincount(self.period, values, minlength=len(self.universe.earned))

    @cached_property
    def count(self) -> np.ndarray:
        return self.total()

    def monthly(self, values: np.ndarray) -> pd.Series:
        """A month with no holding has no value."""
        return pd.Series(values[self.count > 0], self.universe.earned[self.count > 0], dtype="float64")

    def returns(self) -> pd.Series:
        return self.monthly(self.total(self.weight * self.universe.next_ret[self.rows]))

    def average(self, column: pd.Series) -> pd.Series:
        """The weighted average over the holdings that have a value."""
        values = column.to_numpy()[self.rows]
        known = ~np.isnan(values)
        total = self.total(np.where(known, values * self.weight, 0))
        return self.monthly(divide(total, self.total(known * self.weight)))

    def turnover(self) -> pd.Series:
        """½ Σ |new weight − last month's weight drifted by its return|. None after an empty month."""
        grown = self.weight * (1 + self.universe.next_ret[self.rows])
        drifted = np.zeros(len(self.universe.period) + 1)  # The extra 0 is for rows with no earlier one.
        drifted[self.rows] = divide(grown, self.total(grown)[self.period])
        carried = drifted[self.universe.last_months_row[self.rows]]
        sold_out = np.maximum(1 - self.total(carried), 0)
        traded = self.total(np.abs(self.weight - carried)) + sold_out
        return self.monthly(np.where(np.r_[0, self.count[:-1]] > 0, traded / 2, np.nan))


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
    expected = return_months(settings)
    if short := sum(len(frame) < expected for frame in frames):
        notes.notice(
            f"{short} of the {len(frames)} portfolios hold no stock in some months, which have no return."
        )
    return pd.concat(frames).reset_index()[["portfolio", "month", "ret", "turnover"]]
