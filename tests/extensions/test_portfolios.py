"""Tracking, industries, and a threshold with a tilt."""

import numpy as np
import pandas as pd
import pytest

from csci.common.errors import Unsupported
from csci.extensions.returns import industries
from csci.extensions.returns.sorts import threshold_tilt, tracking
from csci.portfolios.formation import Universe
from csci.settings.load import load
from tests.extensions.panels import factors, holdings, panel


def test_tracking_error_and_the_ten_largest():
    scores = panel(2, csci=[1] * 11 + [0], me=[*range(1, 12), 66])
    scores["next_ret"] = [0.02] * 11 + [0] + [0.06] * 11 + [0]  # The market earns half: 1% and 3%.
    held = holdings(scores)
    table = tracking(held, {key: each.returns() for key, each in held.items()})
    error = np.sqrt(12) * np.sqrt(2) / 100
    assert table.loc["binary"].tolist() == pytest.approx([0.24, error, 0.24 / error, 65 / 66])
    assert table.loc["market", ["tracking_error", "top_ten"]].tolist() == pytest.approx([0, 129 / 132])


def test_industries_have_names_and_the_unknown_form_one():
    sic = pd.Series([2834, 2899, 100, None, 0, 1850], dtype="Int32")
    expected = [*["Chemicals and drugs (28)"] * 2, "Crops (01)", *[industries.UNKNOWN] * 2, "SIC 18"]
    assert industries.classify(sic).tolist() == expected
    own = pd.Series(["Palm oil", "Palm oil", "Gloves", "Gloves", "Banks", None], [3] * 6, "category")
    assert industries.classify(sic, own).tolist() == [*own[:5], industries.UNKNOWN]
    assert industries.classify(sic, own.where(own == "Banks")).tolist() == expected


@pytest.fixture
def market():
    """Drugs are half of the market, software and an unknown industry a fifth each, and banks a tenth."""
    scores = panel(
        3,
        sic=[2834, 2834, 2834, 7372, None, 6021],
        me=[10, 30, 10, 20, 20, 10],
        csci=[1, 0, 0.6, 1, 1, 0],
        next_ret=[0.01, 0.5, 0.03, 0.04, 0.05, 0.5],
    )
    return scores, holdings(scores), industries.classify(scores["sic"])


def test_the_neutral_portfolio_has_the_markets_weights_in_the_industries_that_it_holds(market):
    _, held, industry = market
    loosest = {"threshold_0.50": held["threshold_0.50"]}
    table = industries.industry_neutral(loosest, held["market"], industry, factors(), 6)
    monthly = (0.5 * 0.02 + 0.2 * 0.04 + 0.2 * 0.05) / 0.9
    assert table["excess_return"].item() == pytest.approx(12 * (monthly - 0.002))
    distance = industries.industry_distance(held, industry).loc["threshold_0.50"]
    assert distance.tolist() == pytest.approx([2 * (1 / 3 - 0.2), 0.9])


def test_industries_with_few_firms_are_added_up(market):
    scores, held, industry = market
    many = scores["permno"].where(scores["permno"] > 2, np.arange(len(scores)) + 10)  # nine drug makers
    table = industries.industry_weights(held, industry, many)
    assert table.index.tolist() == ["Chemicals and drugs (28)", industries.SMALL]
    assert table[["market", "threshold_0.90"]].to_numpy().ravel() == pytest.approx([0.5, 0.2, 0.5, 0.8])
    with pytest.raises(Unsupported, match="No industry has 5 firms"):
        industries.industry_weights(held, industry, scores["permno"])


@pytest.mark.parametrize(("sic", "reason"), [(None, "No firm's industry"), (2834, "one industry")])
def test_without_two_industries_there_is_a_reason(sic, reason):
    scores = panel(3, sic=[sic] * 6)
    with pytest.raises(Unsupported, match=reason):
        industries.industry_distance(holdings(scores), industries.classify(scores["sic"]))


def test_a_tilt_applies_within_the_threshold():
    scores = panel(3, csci=[0.6, 0.75, 1], me=[500, 100, 25], next_ret=[0.5, 0.01, 0.05])
    settings = load({"portfolios": {"thresholds": [0.7], "tilts": []}})
    table = threshold_tilt(scores, Universe(scores, settings.portfolios), factors(), settings)
    assert table.index.tolist() == ["threshold_0.70_tilt_0", "threshold_0.70_tilt_1"]
    assert table["csci"].tolist() == pytest.approx([0.8, 0.8125])
    assert table["excess_return"].tolist() == pytest.approx([12 * 0.016, 12 * 0.018])
