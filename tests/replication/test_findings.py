"""Each finding can come out every way, and its intervals are of the size that they claim."""

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.regression.linear_model import OLS

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.exhibits import replication_words as names
from csci.exhibits.table import build_table
from csci.extensions.inference import hac_error, sharpe_differences
from csci.portfolios.statistics import sharpe
from csci.replication import evidence, rates
from csci.replication.findings import (
    CRITERIA,
    FROM_TABLES,
    OUTCOMES,
    criteria,
    findings,
    from_tables,
    outcome,
)
from csci.replication.published import published
from csci.report import summary
from csci.report.facts import Facts
from csci.settings.load import load
from tests.markets import simulated
from tests.replication.runs import judged

pytestmark = pytest.mark.xdist_group("audit")

SUPPORTED = {
    **{"fit_market_value": (0.03, 0.06), "fit_total_assets": (0.03, 0.06)},
    **{"distinct": (0.1, 0.2), "varied": (0.4, 0.5), "modest": (-0.1, -0.02), "diversified": (30, 40)},
    **{"gap": (0.5, 0.7), "placebo": (0.01, 0.2), "premium": (-0.03, 0.02), "premium_full": (-0.03, 0.02)},
}
POOR = (0.30, 0.34)


@pytest.fixture(scope="module")
def run():
    return judged(simulated(), load({"start": "2015-01", "bootstrap.draws": 200}))


@pytest.mark.parametrize(
    ("changes", "expected"),
    [
        ({"fit_total_assets": (0.03, 0.06)}, "supported"),
        ({"fit_total_assets": POOR}, "in_part"),
        ({"fit_market_value": (0.08, 0.12)}, "inconclusive"),
        ({"distinct": (0, 0.02), "fit_market_value": POOR, "fit_total_assets": POOR}, "contradicted"),
        ({"modest": (-0.1, -0.02)}, "supported"),
        ({"modest": (-0.1, 0.04)}, "supported"),
        ({"modest": (0.01, 0.2)}, "supported"),
        ({"modest": (-0.4, 0.04)}, "inconclusive"),
        ({"modest": (-0.4, -0.04)}, "inconclusive"),
        ({"modest": (-0.4, -0.2)}, "in_part"),
        ({"diversified": (10, 15)}, "in_part"),
        ({"modest": (-0.4, -0.2), "diversified": (10, 15)}, "contradicted"),
        ({"gap": (0.5, 0.7)}, "supported"),
        ({"placebo": (-0.1, 0.1)}, "by_construction"),
        ({"placebo": (-0.2, -0.1)}, "by_construction"),
        ({"placebo": (np.nan, np.nan)}, "inconclusive"),
        ({"gap": (-0.1, 0.1), "placebo": (-0.1, 0.1)}, "contradicted"),
        ({"gap": (-0.1, 0.1)}, "contradicted"),
        ({"gap": (-0.1, 0.3), "placebo": (-0.1, 0.1)}, "inconclusive"),
        ({"premium": (-0.2, -0.1)}, "supported"),
        ({"premium": (-0.05, 0.05)}, "undetected"),
        ({"premium_full": (-0.03, 0.049)}, "undetected"),
        ({"premium_full": (np.nan, np.nan)}, "inconclusive"),
        ({"premium": (0.001, 0.02), "premium_full": (-0.01, 0.05)}, "contradicted"),
    ],
)
def test_an_outcome_follows_from_the_intervals(run, changes, expected):
    numbers = with_intervals(run, changes)
    finding, table = CRITERIA[next(iter(changes))].finding, numbers["findings"]
    assert outcome(table.loc[finding]) == expected
    assert table.drop(finding).apply(outcome, axis=1).tolist() == ["supported"] * 3
    assert (table[list(OUTCOMES)].sum(axis=1) == 1).all()  # as programs written for these four expect
    told = {each.key: each for each in summary.findings(Facts(numbers, run.settings))}
    assert told[finding].reason and "nan" not in told[finding].evidence


@pytest.mark.parametrize(
    ("changes", "said"),
    [
        ({"fit_total_assets": (0.03, 0.06)}, "market value, and reproduces those based on total assets."),
        (
            {"fit_total_assets": POOR},
            "market value, but reproduces only some of those based on total assets.",
        ),
        ({"fit_market_value": (0.08, 0.12)}, "is borderline for the standards based on market value"),
        ({"fit_market_value": POOR, "fit_total_assets": POOR}, "The standards' mean scores do differ."),
        ({"distinct": (0, 0.02)}, "The standards lie too close together"),
        ({"modest": (-0.1, -0.02)}, "but at most modestly; the estimate closely replicates the paper's."),
        ({"modest": (-0.04, 0.04)}, "is at most modest, and there may be none."),
        ({"modest": (-0.12, -0.003)}, "the interval lies below zero, but only just."),
        ({"modest": (0.01, 0.2)}, "raises the Sharpe ratio"),
        ({"modest": (-0.4, 0.04)}, "it could be large, or nothing."),
        ({"modest": (-0.4, -0.04)}, "we cannot tell whether the fall is modest."),
        (
            {"modest": (-0.4, -0.2)},
            "more than a modest fall in the Sharpe ratio. The tightest portfolio does",
        ),
        ({"diversified": (10, 15)}, "is too concentrated"),
        ({"gap": (0.5, 0.7)}, "the gap exceeds that of months with no change."),
        ({"placebo": (-0.1, 0.1)}, "as large a gap appears in months with no change."),
        ({"placebo": (np.nan, np.nan)}, "placebo months. The continuing firms' mean score exceeds"),
        ({"gap": (-0.1, 0.1)}, "do not score much lower"),
        ({"premium": (-0.2, -0.1)}, "rule out one above 2.0% a year under both sets of controls."),
        ({"premium_full": (-0.03, 0.049)}, "cannot rule out one as large as 4.9% a year."),
        ({"premium": (0.001, 0.02)}, "a reliable premium under one of the two sets of controls."),
    ],
)
def test_the_words_of_a_verdict_follow_from_the_intervals(run, changes, said):
    numbers = with_intervals(run, changes)
    numbers["standing"].loc["sample", "another_sample"] = 1
    told = {each.key: each for each in summary.findings(Facts(numbers, run.settings))}
    assert said in told[CRITERIA[next(iter(changes))].finding].evidence


def with_intervals(run, changes):
    more = {"standard": 0, "standards": 3, "best": 0.03, "months": 57, "detectable": 0.08, "controls": 5}
    ends = SUPPORTED | changes
    ends |= {"any_cost": ends["modest"], "fit": max(ends["fit_market_value"], ends["fit_total_assets"])}
    given = {
        name: {"ours": (low + high) / 2, "low": low, "high": high} | more
        for name, (low, high) in ends.items()
    }
    numbers = Numbers.from_long(run.numbers.long())
    numbers.add("criteria", criteria, by_row(given), numbers, published())
    numbers.add("findings", findings, numbers["criteria"])
    return numbers


@pytest.mark.parametrize(
    ("interval", "expected"),
    [((-0.1, -0.02), "supported"), ((-0.1, 0.0002), "inconclusive"), ((0.01, 0.1), "contradicted")],
)
def test_whether_there_is_any_cost_is_reported_apart(run, interval, expected):
    numbers = with_intervals(run, {"modest": interval})
    assert outcome(numbers["criteria"].loc["any_cost"]) == expected
    assert outcome(numbers["findings"].loc["frontier"]) == "supported"


def test_no_interval_turns_on_the_bootstrap(run):
    other = judged(simulated(), load({"start": "2015-01", "bootstrap": {"draws": 100, "seed": 7}}))
    pd.testing.assert_frame_equal(other.numbers["criteria"], run.numbers["criteria"], check_exact=True)


def test_another_market_is_not_asked_about_a_change_in_us_indices():
    say = judged(simulated(), load({"start": "2023-01", "bootstrap.draws": 100}), us=False)
    assert outcome(say.numbers["findings"].loc["event"]) == "not_judged"


def test_a_narrow_market_needs_fewer_effective_stocks(run):
    row = run.numbers["criteria"].loc["diversified"]
    assert row["market"] == pytest.approx(run.value("characteristics/market/effective_n"))
    assert row["least"] == pytest.approx(row["market"] / 3) and row["least"] < CRITERIA["diversified"].least


def test_a_kind_of_standard_that_is_absent_decides_nothing():
    settings = load({"start": "2023-01", "screens.denominator": "year_end_me", "bootstrap.draws": 100})
    numbers = judged(simulated(), settings).numbers
    assert outcome(numbers["criteria"].loc["fit_total_assets"]) == "not_judged"
    assert numbers.value("criteria", "fit_market_value", "standards") == 7
    assert outcome(numbers["findings"].loc["standards"]) != "not_judged"


def test_rounding_never_hides_the_side_of_a_bound():
    assert [names.style(CRITERIA["modest"], low, 0.02) for low in (-0.12, -0.1503, -0.15)] == [
        ".3f",
        ".4f",
        ".3f",
    ]


def test_the_premium_is_judged_on_the_controls_that_a_market_has():
    market = simulated() | {"accounts": simulated()["accounts"].assign(cogs=np.nan, xsga=np.nan, xint=np.nan)}
    pricing = summary.findings(judged(market, load({"start": "2023-01", "bootstrap.draws": 100})))[-1]
    assert "lacks some of the usual controls" in pricing.evidence and np.isfinite(pricing.deciding.high)


def test_survivors_cannot_settle_the_premium():
    numbers = Numbers()
    numbers.add("survivorship", by_row, {"sample": {"survivors": 1}})
    given = by_row({"premium": {"ours": -0.05, "low": -0.07, "high": -0.03}})
    assert outcome(criteria(given, numbers, published()).loc["premium"]) == "inconclusive"


def test_the_estimates_are_those_of_the_tables(run):
    table = run.numbers["criteria"]
    for name in CRITERIA.keys() & FROM_TABLES:
        assert table.at[name, "ours"] == pytest.approx(from_tables(name, run.numbers))
        assert table.at[name, "low"] <= table.at[name, "ours"] <= table.at[name, "high"]


def test_the_published_estimates_lie_within_the_bounds():
    met = criteria(pd.DataFrame(), published(), published())["met"]
    assert met.dropna().tolist() == [1] * 11


@pytest.mark.parametrize(
    "changes", [{"start": "2024-12"}, {"start": "2024-06", "portfolios.thresholds": [0.5]}]
)
def test_a_sample_too_small_is_inconclusive_and_says_why(changes):
    say = judged(simulated(20), load(changes))
    for each in summary.findings(say):
        assert each.outcome == "inconclusive" and each.reason.startswith("This cannot be tested here. ")
        assert "nan" not in each.evidence
    assert len(build_table("findings", say.numbers, say.settings).rows) == 14


def test_the_gaps_interval_is_welchs():
    rng, numbers = np.random.default_rng(0), Numbers()
    first, second = rng.random(40), rng.random(9) / 2
    test = stats.ttest_ind(first, second, equal_var=False)
    row = {"mean_csci": first.mean() - second.mean(), "welch_t": test.statistic, "welch_df": test.df}
    numbers.add("event", by_row, {"gap": row})
    found = evidence.admitted(numbers, load())["gap"]
    assert (found["low"], found["high"]) == pytest.approx(test.confidence_interval())


def test_repeating_each_firms_months_does_not_narrow_the_fit():
    rng, settings = np.random.default_rng(0), load()
    csci = rng.random(150)
    verdicts = {f"pass_{key}": csci + rng.normal(0, 0.2, 150) > 0.5 for key in settings.standards}
    firms = pd.DataFrame({"permno": range(150), "csci": csci, **verdicts})
    once, often = (evidence.standards(pd.concat([firms] * n), settings)["fit"] for n in (1, 50))
    assert often == pytest.approx(once) and once["high"] - once["low"] > 0.07


@pytest.mark.parametrize("seed", [1, 2, 3])
def test_planted_effects_change_the_outcomes(seed):
    """Only what came out the same way in all 80 markets of docs/replication.md is asserted."""
    table = rates.outcomes(seed, 1500)
    found, estimates = table.drop(columns="estimate").idxmax(axis=1), table["estimate"]
    assert found["standards"]["nothing"] not in ("supported", "inconclusive")
    assert found["standards"]["standards are thresholds"] in ("supported", "inconclusive")
    assert estimates["frontier"].is_monotonic_decreasing and found["frontier"]["large cost"] != "supported"
    assert found["event"]["nothing"] == "by_construction" and estimates["event"].is_monotonic_increasing
    assert np.diff(estimates["pricing"]) == pytest.approx(0.03)
    assert found["pricing"]["6% a year"] == "contradicted"


@pytest.mark.parametrize("months", [57, 311])
def test_the_sharpe_intervals_reject_a_true_null_about_one_time_in_twenty(months):
    size = rates.sharpe_size(200, months, draws=100)
    assert 0.03 < size["one_pair"] < 0.065 and 0.025 < size["finding"] < 0.07
    assert 0.01 <= size["simultaneous"] <= 0.08 < size["any_pair"] / 3


def test_the_sharpe_intervals_find_a_real_difference_and_allow_equal_portfolios():
    a, b, *_ = rates.equal_sharpes(311, np.random.default_rng(0)).values()
    found = sharpe_differences({"a": a, "b": b + 0.004, "same": a}, load().bootstrap)
    assert found.at["b-a", "difference"] == pytest.approx(sharpe(b + 0.004) - sharpe(a))
    assert 0 < found.at["b-a", "joint_low"] <= found.at["b-a", "low"]
    assert (found.loc["same-a"] == 0).all()
    with pytest.raises(Unsupported, match="24 months"):
        sharpe_differences({"a": a[:23], "b": b}, load().bootstrap)


def test_the_standard_error_allows_for_autocorrelation():
    noise = np.random.default_rng(0).normal(size=3050)
    series = np.convolve(noise, 0.5 ** np.arange(51), "valid")  # Its long-run deviation is 2.
    assert hac_error(series - series.mean()) * np.sqrt(3000) == pytest.approx(2, rel=0.1)


def test_the_events_table_prints_ols_t_statistics(run):
    returns, factors = run.numbers["event_returns"].dropna(), simulated()["factors"].set_index("month")
    factors = factors.loc[pd.to_datetime(returns.index)]
    design = factors.drop(columns="rf").assign(const=1)
    t = OLS(returns["newly"].to_numpy() - factors["rf"], design).fit().tvalues
    printed = {
        row[0].text: row[-1].text for row in build_table("event_regressions", run.numbers, run.settings).rows
    }
    assert printed["Market"] == f"({t['mktrf']:.2f})" != f"({run.value('event/newly/beta_mktrf_t'):.2f})"
