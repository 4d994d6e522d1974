"""Each side claim can come out each way, and the months after 2024 stand on their own."""

from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from csci.common.errors import Unsupported
from csci.extensions import inference
from csci.extensions.claims import in_text as claims
from csci.extensions.claims.after_paper import after_paper, after_paper_findings
from csci.extensions.claims.in_text import CONTRADICTED, INCONCLUSIVE, SUPPORTED
from csci.portfolios.formation import portfolio_keys
from csci.settings.load import load
from tests.extensions.panels import SETTINGS, factors, holdings, panel, series
from tests.markets import account, stock, study_of, tiny, tiny_settings

EACH_WAY = pytest.mark.parametrize(
    ("sign", "outcome"), [(1, SUPPORTED), (0, INCONCLUSIVE), (-1, CONTRADICTED)]
)
THRESHOLDS = claims.threshold_keys(SETTINGS)


def test_the_intervals_equal_scipys():
    first, second = pd.Series([1.0, 4, 2, 9]), pd.Series([0.0, 1, 1, 2, 0, 3])
    welch = stats.ttest_ind(first, second, equal_var=False).confidence_interval()
    assert list(inference.of_difference(first, second).values()) == pytest.approx(list(welch))
    plain = stats.ttest_1samp(first, 0).confidence_interval()
    assert list(inference.of_mean(first).values()) == pytest.approx(list(plain))


@pytest.fixture(scope="module")
def event():
    """Firms 1 to 10 pass DJIM throughout, 11 to 20 once its cash test goes, and 21 has too much debt."""
    books = [
        account(n, "2022-12-31", che=50.0 if n > 10 else 10.0, dltt=90.0 * (n > 20)) for n in range(1, 22)
    ]
    settings = tiny_settings(start="2023-07", end="2023-12")
    study = study_of(tiny([stock(n, "2022-01", "2023-12") for n in range(1, 22)], books), settings)
    return study.get("scores", settings), study.get("ratios", settings), settings


@EACH_WAY
def test_the_newcomers_are_compared_with_the_continuing_firms(event, sign, outcome):
    scores, figures, settings = event
    october = scores["month"] == "2023-10"
    x = 3 * sign * (scores["permno"] > 10) * october + scores["permno"] % 2 + 99 * (scores["permno"] > 20)
    table = claims.newcomers(scores.assign(me=np.exp(-x), profitability=-x, log_bm=x), figures, settings)
    assert table["difference"].tolist() == pytest.approx([-3 * sign, -3 * sign, 3 * sign])
    assert table["outcome"].tolist() == [outcome] * 3


def test_a_figure_that_too_few_newcomers_have_is_not_judged(event):
    scores, figures, settings = event
    scores = scores.assign(profitability=np.nan, log_bm=scores["me"].where(scores["permno"] != 11))
    assert claims.newcomers(scores, figures, settings).index.tolist() == ["log_me"]
    kept = scores["permno"] != 11
    with pytest.raises(Unsupported, match="must each number 10"):
        claims.newcomers(scores[kept], figures[kept], settings)


@EACH_WAY
def test_turnover_is_compared_over_whole_years(sign, outcome):
    def trading(values):
        return SimpleNamespace(turnover=lambda: series(values))

    extra = np.r_[9, np.repeat([0.001, -0.001] * 2, 12) + 0.01 * sign]  # The first month is in no whole year.
    held = {THRESHOLDS[0]: trading([0.02] * 49), THRESHOLDS[-1]: trading(0.02 + extra)}
    found = claims.turnover(held, SETTINGS).loc["turnover"]
    assert found[["difference", "n", "outcome"]].tolist() == pytest.approx([0.12 * sign, 4, outcome])
    with pytest.raises(Unsupported, match="three years"):
        claims.turnover(dict.fromkeys(THRESHOLDS, trading([0.02] * 35)), SETTINGS)


@EACH_WAY
def test_drawdowns_are_compared_over_the_whole_sample(sign, outcome):
    benchmark = series([-0.1, 0.2] * 15)
    returns = {"binary": benchmark} | dict.fromkeys(THRESHOLDS, benchmark * (1 - sign / 2))
    found = claims.drawdown(returns, SETTINGS).loc["drawdown"]
    assert found[["reference", "difference", "outcome"]].tolist() == pytest.approx(
        [0.1, -0.05 * sign, outcome]
    )


def crash(depth):
    """A fall in October 2008, and then 1% a month until the end of 2010."""
    return series([0] * 21 + [-depth] + [0.01] * 26, "2007-01")


@EACH_WAY
def test_crises_are_counted_against_each_screen(sign, outcome):
    returns = dict.fromkeys(portfolio_keys(SETTINGS), crash(0.1)) | dict.fromkeys(
        THRESHOLDS, crash(0.1 - sign / 20)
    )
    table = claims.in_crises(returns, SETTINGS)
    assert table["n"].tolist() == [4, 4, 28, 28, 5]
    assert table["outcome"].tolist() == [outcome] * 5


def test_one_standard_that_does_better_contradicts_and_no_recovery_is_the_slowest():
    returns = dict.fromkeys(portfolio_keys(SETTINGS), crash(0.5)) | dict.fromkeys(THRESHOLDS, crash(0.1))
    table = claims.in_crises(returns | {"ftse": crash(0.05), "sp": series([])}, SETTINGS)
    assert table.loc["recovery_standards"].tolist() == [24, 20, 4, CONTRADICTED]
    assert table.loc["recovery_market"].tolist() == [
        4,
        4,
        0,
        SUPPORTED,
    ]  # The benchmark never recovers either.
    other = load({"robustness.crises": {"financial_crisis": None, "later": ["2009-01", "2009-12"]}})
    assert np.isnan(claims.in_crises(returns, other).at["recovery_market", "outcome"])


@pytest.mark.parametrize(
    ("volatility", "outcome"),
    [
        ([0.15, 0.16, 0.17], SUPPORTED),
        ([0.17, 0.16, 0.15], SUPPORTED),
        ([0.15, 0.17, 0.16], CONTRADICTED),
        ([0.15, 0.1505, 0.15], INCONCLUSIVE),
    ],
)
def test_risk_is_monotone_if_no_step_goes_against_the_rest(volatility, outcome):
    combined = pd.DataFrame({"tilt": [0, 1, 1, 1], "volatility": [0.9, *volatility]})
    assert claims.monotone_risk(combined)["outcome"].item() == outcome
    with pytest.raises(Unsupported, match="three thresholds"):
        claims.monotone_risk(combined[:3])


def test_the_later_months_start_with_the_return_of_january_2025():
    scores = panel(8, "2024-09", csci=[0, 0.25, 0.5, 1], me=[100, 300, 200, 100])
    earned_later, scored_later = scores["month"] >= "2024-12", scores["month"] >= "2025-01"
    scores["next_ret"] = np.where(earned_later, 0.03, -0.01) * scores["csci"]
    scores["pass_ftse"] = scores["csci"] >= np.where(scored_later, 1, 0.25)
    scores = scores.assign(log_bm=np.nan, profitability=np.nan, asset_growth=np.nan, momentum=np.nan)
    returns = {key: each.returns() for key, each in holdings(scores).items()}

    found = after_paper(returns, factors()).loc["threshold_0.90"]
    assert found[["months", "total_return"]].tolist() == pytest.approx([5, 0.36])
    assert found["active_return"] == pytest.approx(0.36 * (1 - 275 / 700))
    table = after_paper_findings(scores, returns, factors(), SETTINGS)[["before", "after"]]
    assert table.loc["premium_with_size"].tolist() == pytest.approx([-0.01, 0.03])
    assert table.loc["return_gap"].tolist() == pytest.approx([-0.04, 0.12])
    assert table.loc["misclassified_ftse"].tolist() == [0, 0.5]  # A threshold fitted again would give 0.
    assert "premium_controls" not in table.index
    with pytest.raises(Unsupported, match="the sample has 2"):
        after_paper({key: each[:"2025-02"] for key, each in returns.items()}, factors())
