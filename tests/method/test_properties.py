"""What must hold on any market, tried on seeded ones."""

import numpy as np
import pandas as pd
import pytest

from csci.analysis.controls import compute_controls
from csci.analysis.descriptives import deciles
from csci.analysis.fama_macbeth import MODELS, fama_macbeth
from csci.common.notes import Notes
from csci.compliance.score import financial_score, part_scores
from csci.panel.returns import total_returns
from csci.portfolios.formation import Universe, form_portfolios, portfolio_keys, strategies
from csci.settings.load import load
from csci.settings.model import DIMENSIONS
from csci.sources import raw
from tests.markets import factors_of, simulated, study_of

SETTINGS = load()


def scores_of(market):
    return study_of(market, SETTINGS).get("scores", SETTINGS)


def returns_of(scores):
    return form_portfolios(scores, SETTINGS, portfolio_keys(SETTINGS), Notes())


@pytest.mark.parametrize("seed", range(10))
def test_the_score_stays_in_range_and_never_rises_with_a_ratio(seed):
    rng = np.random.default_rng(seed)
    options = {
        "gamma": dict(zip(DIMENSIONS, rng.uniform(1, 5, 4), strict=True)),
        "weights": dict(zip(DIMENSIONS, rng.uniform(0, 2, 4), strict=True)),
        "bounds": {
            name: {"comfort": rng.uniform(0, 0.3), "outer": rng.uniform(0.31, 1)} for name in DIMENSIONS
        },
        "missing": ["skip", "zero"][seed % 2],
    }
    score = load({"score": options}).score
    ratios = pd.DataFrame(rng.exponential(0.2, (2000, 4)), columns=DIMENSIONS).mask(
        rng.random((2000, 4)) < 0.1
    )
    ratios = ratios.dropna(how="all")
    before = financial_score(part_scores(ratios, score), score)
    assert before.between(0, 1).all() and before.nunique() > 100
    for name in DIMENSIONS:
        higher = ratios.assign(**{name: ratios[name] + rng.exponential(0.1, len(ratios))})
        assert (financial_score(part_scores(higher, score), score) <= before).all()


@pytest.mark.parametrize("seed", [1, 2])
def test_weights_are_positive_and_sum_to_one(seed):
    scores = scores_of(simulated(seed=seed))
    universe = Universe(scores, SETTINGS.portfolios)
    for _, multiple in strategies(scores, SETTINGS, portfolio_keys(SETTINGS)):
        held = universe.hold(multiple)
        pd.testing.assert_series_equal(
            universe.returns(multiple), held.returns(), check_freq=False, atol=1e-12
        )
        assert (held.weight > 0).all()
        assert held.monthly.sum(held.weight).to_numpy() == pytest.approx(np.ones(311))


def test_row_order_does_not_matter():
    market = simulated()
    scores = scores_of(market)
    shuffled = {
        name: table.sample(frac=1, random_state=0).reset_index(drop=True) for name, table in market.items()
    }
    pd.testing.assert_frame_equal(scores_of(shuffled), scores)
    mixed = scores.sample(frac=1, random_state=0)
    pd.testing.assert_frame_equal(returns_of(mixed), returns_of(scores))
    pd.testing.assert_frame_equal(deciles(mixed), deciles(scores))


def scramble(market, date, rng):
    """Change all that an investor could not know at the end of the month `date`."""
    unknown = {
        "stocks": (
            market["stocks"]["month"] > date,
            ["prc", "shrout", "ret", "common", "listed", "siccd", "naics"],
        ),
        "delistings": (market["delistings"]["month"] > date, ["dlret", "for_cause"]),
        "accounts": (
            market["accounts"]["datadate"] >= date - pd.DateOffset(months=6),
            [*raw.ITEMS, "sich", "naicsh"],
        ),
        "segments": (market["segments"]["srcdate"] >= date - pd.DateOffset(months=6), ["sales", "sics1"]),
        "links": (market["links"]["linkdt"] > date + pd.offsets.MonthEnd(), ["permno"]),
        "factors": (market["factors"]["month"] > date, [*raw.FACTORS, "rf"]),
    }
    changed = {name: table.copy() for name, table in market.items()}
    for name, (rows, columns) in unknown.items():
        for column in columns:
            values = changed[name].loc[rows, column].array
            changed[name].loc[rows, column] = values[rng.permutation(len(values))]
    return changed


def controls_of(market):
    study, returns = study_of(market, SETTINGS), total_returns(market["stocks"], market["delistings"], None)
    panel, linked = study.get("ratios", SETTINGS), study.get("linked", SETTINGS)
    return compute_controls(panel, linked, market["accounts"], returns, factors_of(market), SETTINGS.ratios)


@pytest.mark.parametrize("date", [pd.Timestamp("2008-06"), pd.Timestamp("2023-09")])
def test_nothing_unknown_at_a_date_reaches_back_to_it(date):
    market = simulated()
    other = scramble(market, date, np.random.default_rng(0))

    def known(frame):
        rows = frame[frame["month"] <= date].reset_index(drop=True)
        return rows.drop(columns="next_ret", errors="ignore")

    ours, theirs = scores_of(market), scores_of(other)
    assert ours["csci"].sum() != theirs["csci"].sum()
    pd.testing.assert_frame_equal(known(ours), known(theirs), check_exact=True, check_categorical=False)
    pd.testing.assert_frame_equal(known(returns_of(ours)), known(returns_of(theirs)), check_exact=True)
    pd.testing.assert_frame_equal(known(controls_of(market)), known(controls_of(other)), check_exact=True)


@pytest.mark.parametrize("premium", [0.0, 0.02])
def test_a_planted_premium_is_recovered(premium):
    market = simulated(firms=1500, premium=premium)
    fit = fama_macbeth(scores_of(market), factors_of(market), 6, {"with_size": MODELS["with_size"]})[
        "with_size"
    ]
    error = abs(fit["csci"] / fit["csci_t"])
    assert error < 0.002
    assert abs(fit["csci"] - premium) < 3 * error
