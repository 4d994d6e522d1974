import numpy as np
import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.common.numbers import Numbers
from csci.extensions.returns.threshold_path import add_threshold_path
from csci.portfolios.formation import form_portfolios, threshold_key
from csci.portfolios.performance import characteristics, performance
from csci.portfolios.statistics import by_portfolio
from csci.report.explorer import explorer
from csci.report.facts import Facts
from csci.settings.load import load
from tests.markets import factors_of, simulated, study_of


def path_of(scores, industry, settings):
    numbers = Numbers()
    add_threshold_path(scores, industry, factors_of(simulated()), settings, numbers)
    return numbers


def panel(firms):
    """A year of rows for each (permco, score, market value, industry)."""
    rows = pd.DataFrame(firms, columns=["permco", "csci", "me", "industry"]).rename_axis("permno")
    rows = rows.reset_index().merge(
        pd.Series(pd.date_range("2001-01", periods=12, freq="MS"), name="month"), how="cross"
    )
    return rows.assign(prc=10.0, next_ret=np.random.default_rng(0).normal(0, 0.05, len(rows)))


@pytest.mark.parametrize(
    "options", [{}, {"min_price": 5, "missing_return": "zero", "weight_timing": "same_month"}], ids=str
)
def test_the_path_passes_through_the_pipelines_own_portfolios(options):
    settings = load({"portfolios": {"thresholds": [0.01, 0.5, 0.7, 0.85, 0.9], **options}})
    scores = study_of(simulated(), settings).get("scores", settings)
    keys = ["market", *map(threshold_key, settings.portfolios.thresholds)]
    returns = by_portfolio(form_portfolios(scores, settings, keys, Notes()), keys)
    expected = performance(returns, factors_of(simulated()), settings.inference.lags).join(
        characteristics(scores, settings, keys)[["stocks", "effective_n", "csci"]]
    )

    path = path_of(scores, scores["sic"] // 100, settings)["threshold_path"]
    found = path.rename(index={"threshold_0.00": "market"}).loc[keys, expected.columns]
    pd.testing.assert_frame_equal(found, expected, check_dtype=False, rtol=1e-9)
    assert path.at["threshold_0.85", "threshold"] == 0.85


def test_weights_are_means_over_the_months_in_which_the_portfolio_holds_something():
    scores = panel(
        [(n, 0.0, 30.0, "Banks") for n in range(5)] + [(n, 0.7, 10.0, "Food") for n in range(5, 10)]
    )
    scores.loc[scores["month"] > "2001-09", "csci"] = 0.0
    numbers = path_of(scores, scores["industry"], load())
    weights, path = numbers["threshold_industries"], numbers["threshold_path"]
    assert weights.loc["threshold_0.00"].to_dict() == pytest.approx({"Banks": 0.75, "Food": 0.25})
    assert weights.loc["threshold_0.70"].to_dict() == pytest.approx({"Banks": 0, "Food": 1})
    assert path.loc["threshold_0.70", ["value_share", "months"]].tolist() == pytest.approx([0.25, 9])
    assert path.index[-1] == weights.index[-1] == "threshold_0.70"


def test_nothing_is_stored_that_describes_a_few_firms():
    broad = [(n, 0.5, 10.0, "Food") for n in range(5)]
    two_with_share_classes = [(permco, 0.9, 100.0, "Food") for permco in (5, 5, 5, 6, 6, 6)]
    mining = [(n, 0.2, 10.0, "Mining") for n in range(7, 11)] + [(11, 0.4, 10.0, "Mining")]
    scores = panel([*broad, *two_with_share_classes, *mining, (12, 0.3, 900.0, "Tobacco")])
    numbers = path_of(scores, scores["industry"], load())
    weights = numbers["threshold_industries"]
    assert numbers["threshold_path"].index[-1] == weights.index[-1] == "threshold_0.50"
    assert list(weights) == ["Food", "Mining"]
    mining = weights["Mining"]
    assert mining["threshold_0.20"] > 0 and np.isnan(mining["threshold_0.21"])
    assert mining["threshold_0.41"] == 0


def test_a_sample_of_a_few_firms_has_no_path():
    scores = panel([(n, 1.0, 10.0, "Food") for n in range(4)])
    numbers = path_of(scores, scores["industry"], load())
    assert not numbers.exhibits and "fewer than 5 firms" in numbers.notes.gaps["threshold_path"]


@pytest.mark.parametrize("months", [1, 2, 3])
def test_a_sample_of_a_few_months_gives_what_it_can(months):
    scores = panel([(n, n / 10, 10.0, "Food") for n in range(10)])
    scores = scores[scores["month"].dt.month <= months].copy()
    scores.loc[scores["month"].dt.month == months, "next_ret"] = np.nan
    numbers = path_of(scores, scores["industry"], load())
    if months < 3:
        assert "threshold_path" in numbers.notes.gaps
    else:
        shown = explorer(Facts(numbers, load()))
        assert shown.thresholds[shown.start] == "0.50"  # the tightest of the settings' that has five firms
        assert [shown.measures[key].texts[shown.start] for key in ("stocks", "alpha")] == ["5", "–"]
