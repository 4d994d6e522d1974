"""Mandates beside the paper's portfolios, and the frontier of tracking error against mean score."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from csci.common.notes import Notes
from csci.common.numbers import by_row
from csci.extensions.design import mandates
from csci.portfolios.formation import Holdings, Universe, strategies, threshold_key
from csci.portfolios.performance import require_returns
from csci.settings.model import Mandate, Settings

LARGE = 0.10  # a common limit on a fund's weight in one stock


def benchmarks(settings: Settings, standards: list[str | None]) -> dict[str, Mandate]:
    """The paper's portfolios to compare with, and the terms by which a stock fails each."""
    return {
        "market": Mandate(),
        **{key: Mandate(standard=key) for key in ["binary", *standards] if key},
        **{threshold_key(tau): Mandate(min_score=tau) for tau in settings.portfolios.thresholds},
    }


def compare(
    scores: pd.DataFrame, weights: pd.DataFrame, stored: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    universe = Universe(scores, settings.portfolios)
    terms = benchmarks(settings, [each.standard for each in settings.mandates.values()])
    held = {key: universe.hold(multiple) for key, multiple in strategies(scores, settings, list(terms))}
    for key, mandate in settings.mandates.items():
        name = f"mandate_{key}"
        held[name], terms[name] = mandates.holdings(weights[weights["portfolio"] == name], universe), mandate
    market = held["market"].returns()
    require_returns({"market": market}, 2, "A comparison of portfolios needs")
    table = by_row({key: describe(held[key], terms[key], market) for key in held})
    return table.assign(net_return=12 * stored.groupby("portfolio")["net_ret"].mean())


def describe(held: Holdings, terms: Mandate, market: pd.Series) -> dict[str, float]:
    """What a manager asks of a portfolio. Returns, turnover and sales are for a year."""
    scores, earned = held.universe.scores, mandates.backtest(held)
    active = earned["ret"] - market[earned.index]
    failing = ~mandates.passes(scores, terms).to_numpy()
    largest = pd.Series(held.weight).groupby(held.monthly.place).max()
    return {
        "months": len(earned),
        "mean_score": held.average(scores["csci"]).mean(),
        "tracking_error": np.sqrt(12) * active.std(),
        "turnover": 12 * earned["turnover"].mean(),
        "sold_failing": 12 * sold(held, failing).reindex(earned["turnover"].dropna().index).fillna(0).mean(),
        "held_failing": held.monthly.sum(held.weight * failing[held.rows]).mean(),
        "largest": largest.max(),
        "months_large": (largest > LARGE + 1e-9).sum(),
        "holdings": held.monthly.size().mean(),
        "active_return": 12 * active.mean(),
    }


def sold(held: Holdings, among: np.ndarray) -> pd.Series:
    """Each month's drifted weight in the rows `among` that are no longer held, dated as its turnover is."""
    universe, left = held.universe, among.copy()
    left[held.rows] = False
    drifted = np.zeros(len(among) + 1)  # The last stands for a row that has no month before.
    drifted[held.rows] = held.monthly.share(held.weight * (1 + universe.next_ret[held.rows]))
    return universe.monthly.sum(drifted[universe.month_before.position] * left)


def frontier(
    scores: pd.DataFrame, returns: pd.DataFrame, settings: Settings, notes: Notes, tick: Callable[[], object]
) -> pd.DataFrame:
    """A tracking mandate for each least mean score, after the paper's portfolios."""
    options, universe = settings.frontier, Universe(scores, settings.portfolios)
    terms = benchmarks(settings, [options.standard])
    held = {key: universe.hold(multiple) for key, multiple in strategies(scores, settings, list(terms))}
    market = held["market"].returns()
    require_returns({"market": market}, 2, "A frontier needs")
    for score in options.mean_scores:
        key = f"track_{score:g}"
        terms[key] = Mandate(
            weighting="track", mean_score=score, standard=options.standard, max_weight=options.max_weight
        )
        rows = mandates.market_rows(scores, terms[key], settings)
        weights = mandates.follow(f"The frontier at {score:g}", rows, terms[key], returns, notes, tick)
        held[key] = mandates.holdings(weights, universe)
    return by_row({key: describe(held[key], terms[key], market) for key in held})
