from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from csci.extensions.model.economy import Economy
from csci.extensions.model.on_sample import factor_covariance, limits, premium_curves
from csci.sources.raw import FACTORS
from tests.markets import factors_of, simulated


@pytest.fixture
def economy():
    rng = np.random.default_rng(0)
    roots = rng.normal(size=(12, 20))
    supply, compliance = rng.dirichlet(np.ones(12)), np.r_[0, 0, rng.random(9), 1]
    return Economy(
        roots @ roots.T / 400, supply, compliance, np.array([0, 0.2, 0.7]), np.array([0.5, 0.3, 0.2]), 3.0
    )


def test_markets_clear_and_each_investor_is_at_her_optimum(economy):
    holdings, premia = economy.holdings(), economy.premia()
    np.testing.assert_allclose(economy.wealth @ holdings, economy.supply)
    for weights, threshold in zip(holdings, economy.thresholds, strict=True):
        admitted = economy.compliance >= threshold
        assert not weights[~admitted].any()
        np.testing.assert_allclose((3 * economy.covariance @ weights)[admitted], premia[admitted])


def test_a_diagonal_matrix_gives_the_closed_form(economy):
    variances = np.diag(economy.covariance)
    base = 0.5 + 0.3 * (economy.compliance >= 0.2) + 0.2 * (economy.compliance >= 0.7)
    np.testing.assert_allclose(
        replace(economy, covariance=np.diag(variances)).premia(), 3 * economy.supply * variances / base
    )


def test_with_no_screening_the_capm_holds(economy):
    premia = replace(economy, thresholds=np.zeros(3)).premia()
    betas = economy.covariance @ economy.supply / (economy.supply @ economy.covariance @ economy.supply)
    np.testing.assert_allclose(premia, betas * (economy.supply @ premia))
    np.testing.assert_allclose(premia, economy.capm_premia())


def test_an_asset_that_no_one_may_hold_has_no_price(economy):
    with pytest.raises(ValueError, match="cannot clear"):
        replace(economy, thresholds=np.array([0.1, 0.2, 0.7])).premia()


def test_the_premium_is_flat_above_the_highest_threshold(economy):
    curve = premium_curves(replace(economy, covariance=np.diag(np.diag(economy.covariance))))["estimated"]
    assert curve["0.00"] == curve["0.19"] > curve["0.20"] == curve["0.69"] > curve["0.70"]
    assert curve["0.70":].to_numpy() == pytest.approx(0)


def test_the_models_limits_are_its_short_history_and_its_short_sales(economy):
    history = pd.Series([60] * 11 + [14])
    found = limits(economy, history).loc["model"]
    assert found[["stocks", "months", "fewest_months"]].tolist() == [12, 60, 14]
    assert found["short_share"] > 0.01
    unrelated = replace(economy, covariance=np.diag(np.diag(economy.covariance)))
    assert limits(unrelated, history).at["model", "short_share"] == 0


def test_the_factor_covariance_recovers_a_planted_one():
    factors, rng = factors_of(simulated()), np.random.default_rng(0)
    betas = rng.normal(1, 0.5, (4, 6))
    returns = factors[FACTORS].to_numpy() @ betas.T + rng.normal(0, 0.01, (len(factors), 4))
    returns[:100, 0] = np.nan
    np.testing.assert_allclose(
        factor_covariance(returns, factors),
        betas @ factors[FACTORS].cov() @ betas.T + 1e-4 * np.eye(4),
        rtol=0.1,
    )
