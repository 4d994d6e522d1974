"""The anatomy of the score, and the tests of its price."""

import numpy as np
import pandas as pd
import pytest

from csci.common.errors import Unsupported
from csci.compliance.score import financial_score
from csci.extensions.returns.industries import classify
from csci.extensions.returns.pricing import large, pricing_variants
from csci.extensions.returns.sorts import grs, sorts
from csci.extensions.score.anatomy import anatomy, causes
from csci.portfolios.formation import Universe
from csci.settings.load import load
from csci.settings.model import DIMENSIONS
from tests.extensions.panels import SETTINGS, factors, panel

# The sector factor, and the parts for debt, cash, receivables and impure income.
PARTS = [
    (0, 0, 1, 1, 1),
    (1, 0, 1, 1, 0.5),
    (1, 0, 1, 1, 1),
    (1, 1, 1, 1, 0),
    (1, np.nan, 1, 1, 0.5),
    (1, 1, 0.5, 1, 0.5),
    (0.5, 1, 1, 1, 1),
    (1, 1, 1, 1, 1),
]


def scored(options):
    parts = pd.DataFrame(PARTS, columns=["sector", *DIMENSIONS], dtype=float)
    csci = parts["sector"] * financial_score(parts, options)
    return panel(
        1, csci=csci, me=[1.0] * 7 + [13], sector_factor=parts["sector"], **parts.add_suffix("_score")
    )


def test_the_scores_are_split_by_region_and_by_cause():
    scores = scored(SETTINGS.score)
    scores.loc[6, "pass_binary"] = False
    table = anatomy(scores, SETTINGS.score)
    assert table["share"].iloc[:5].tolist() == pytest.approx([4 / 8, 3 / 8, 1 / 8, 1 / 3, 7 / 8])
    assert table["value_share"].iloc[:3].tolist() == pytest.approx([0.2, 0.15, 0.65])
    table = causes(scores, SETTINGS.score)
    assert table["zero_any"].iloc[:5].tolist() == [1 / 4, 3 / 4, 0, 0, 1 / 4]
    assert table["zero_only"].tolist() == [0, 2 / 4, 0, 0, 1 / 4, 1 / 4]
    assert table["between_only"].tolist() == [1 / 3, 0, 0, 0, 1 / 3, 1 / 3]


def test_a_ratio_with_no_weight_causes_nothing_and_an_unknown_one_can():
    options = load({"score.weights.lev": 0}).score
    expected = {"sector": 0.5, "cash": 0, "rec": 0, "impure": 0.5, "several": 0}
    assert causes(scored(options), options)["zero_only"].to_dict() == expected
    options = load({"score.missing": "zero"}).score
    assert causes(scored(options), options).loc[["lev", "unknown"], "zero_only"].tolist() == [2 / 5, 1 / 5]


def variants_of(scores):
    return pricing_variants(scores, classify(scores["sic"]), 6)["csci"]


@pytest.fixture
def firms():
    random = np.random.default_rng(1)
    csci = random.uniform(-0.5, 1, 60).clip(0)
    return panel(3, csci=csci, me=np.exp(random.normal(5, 2, 60)), sic=np.where(csci > 0.4, 2834, 7372))


def test_a_jump_at_zero_is_no_slope_once_zeros_are_set_apart(firms):
    found = variants_of(firms.assign(next_ret=0.01 * firms["csci"] - 0.05 * (firms["csci"] == 0)))
    assert found[["positive", "zero_dummy"]].tolist() == pytest.approx([0.01, 0.01])
    assert found["industry"] > 0.03


def test_an_industrys_return_is_no_slope_with_industry_effects(firms):
    found = variants_of(
        firms.assign(next_ret=0.01 * firms["csci"] + 0.05 * (firms["sic"] == 2834).astype(float))
    )
    assert found["industry"] == pytest.approx(0.01)
    assert found.drop("industry").min() > 0.03
    assert "industry" not in variants_of(firms.assign(sic=firms["sic"].mask(firms["me"] > 0)))


def test_a_premium_among_microcaps_goes_with_them(firms):
    tiny = firms["permno"] >= 10
    firms["me"] = np.where(tiny, 1e-9 * firms["me"], 100 + firms["permno"])
    found = variants_of(firms.assign(next_ret=0.05 * firms["csci"] * tiny))
    assert found[["no_microcaps", "value_weighted"]].tolist() == pytest.approx([0, 0], abs=1e-6)
    assert found["positive"] > 0.02


def test_the_firm_that_crosses_97_percent_is_the_last_one_taken():
    assert large(panel(1, me=[2, 90, 1.5, 6.5])).tolist() == [True, True, False, True]
    assert large(panel(1, me=[2, 90, 1, 7])).tolist() == [False, True, False, True]


def test_too_few_stocks_give_a_reason():
    with pytest.raises(Unsupported, match="enough stocks"):
        variants_of(panel(5, csci=[0, 1]))


@pytest.mark.parametrize("held", [["mktrf"], ["mktrf", "smb", "hml", "rmw", "cma", "umd"]])
def test_sorts_find_the_alphas_planted_at_the_edges_of_each_range(held):
    scores, monthly = (
        panel(24, csci=[0, 0.49, 0.5, 0.9], next_ret=[0.001, 0.002, 0.003, 0.005]),
        factors(held),
    )
    scores["next_ret"] += (monthly["mktrf"] + monthly["rf"]).shift(-1)[scores["month"]].to_numpy()
    table = sorts(scores["csci"], Universe(scores, SETTINGS.portfolios), monthly, 6)
    assert table["alpha"].iloc[:5].tolist() == pytest.approx([0.012, 0.024, 0.036, 0.06, 0.048])
    assert table.at["high_less_zero", "excess_return"] == pytest.approx(0.048)
    assert np.isnan(table.at["grs", "f"])  # Residuals of 0 have no covariance to invert.


def test_grs_is_the_exact_f_test_of_the_intercepts():
    from statsmodels.multivariate.manova import MANOVA

    monthly = factors().iloc[:30, :3]
    excess = pd.DataFrame(np.random.default_rng(2).normal(0.004, 0.02, (30, 4)), monthly.index)
    fit = MANOVA(excess.to_numpy(), np.column_stack([np.ones(30), monthly])).mv_test()
    expected = fit.results["x0"]["stat"].loc["Wilks' lambda", ["F Value", "Pr > F"]]
    found = grs(excess, monthly)
    assert [found["f"], found["p"]] == pytest.approx(expected.tolist())
    assert np.isnan(grs(excess[:7], monthly)["p"]) and np.isfinite(grs(excess[:8], monthly)["p"])
