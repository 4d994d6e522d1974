import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

from csci.common.numbers import Numbers
from csci.extensions.design import breach, distance
from csci.settings.model import Standard
from tests.design.conftest import SETTINGS

MONTHS = pd.date_range("2020-01", periods=40, freq="MS")
FIRM = {"month": MONTHS[0], "debt": 100.0, "cash_assets": np.nan, "receivables": 0.0, "impure_share": np.nan}
FIRM |= {"me": 500.0, "year_end_me": 1000.0, "total_assets": 400.0}


@pytest.mark.parametrize(
    ("rules", "changes", "expected"),
    [
        ([{"denominator": "year_end_me", "debt": 0.4, "cash": 0.4}], {}, np.log(2) / 0.5),
        ([{"denominator": "total_assets", "debt": 0.3}], {}, np.log(1.2) / 0.5),
        ([{"denominator": "year_end_me", "debt": 0.4}], {"impure_share": 0.04}, np.log(1.25)),
        ([{"denominator": "year_end_me", "debt": 0.4}], {"impure_share": np.inf}, -3),
        ([{"denominator": "year_end_me", "debt": 0.0}], {}, -3),
        ([{"denominator": "year_end_me", "receivables": 0.0}], {}, np.log(100)),
        ([{"denominator": "year_end_me", "impure": None}], {}, np.log(100)),
        (
            [
                {"denominator": "total_assets", "debt": 0.1},
                {"since": "2020-01", "denominator": "current_me", "debt": 0.4},
                {"since": "2020-02", "denominator": "total_assets", "debt": 0.1},
            ],
            {},
            np.log(2) / 0.5,
        ),
    ],
)
def test_the_distance_by_hand(rules, changes, expected):
    use = distance.use_of_limits(pd.DataFrame([FIRM | changes]), Standard(name="Own", rules=rules))
    assert distance.distance(use, pd.Series([0.5]))[0] == pytest.approx(expected)


def test_volatility_counts_calendar_months_and_falls_back_on_the_median():
    moves = np.resize([0.1, -0.1, -1.0], 40)
    stocks = pd.concat(
        pd.DataFrame({"permno": permno, "month": MONTHS, "ret": moves / permno}).iloc[kept]
        for permno, kept in {1: slice(None), 2: np.r_[0:10, 30:40], 3: np.r_[0:5, 30:40]}.items()
    )
    rows = pd.DataFrame({"permno": [1, 2, 3], "month": MONTHS[-1]})
    first = np.log1p(moves.clip(-0.99))[4:].std(ddof=1) * 12**0.5
    second = np.log1p(moves / 2)[np.r_[4:10, 30:40]].std(ddof=1) * 12**0.5
    found = distance.volatility(rows, distance.past_returns(stocks, rows))
    assert list(found) == pytest.approx([first, second, (first + second) / 2])


def test_a_failure_counts_for_twelve_months_and_a_firm_that_leaves_has_not_failed():
    rows = pd.DataFrame({"month": MONTHS[:15]}).merge(pd.DataFrame({"permno": [1, 2]}), how="cross")
    rows = rows.assign(**{name: value for name, value in FIRM.items() if name != "month"})
    rows = rows[(rows["permno"] == 1) | (rows["month"] <= MONTHS[1])].assign(csci=1.0, volatility=0.3)
    rows["pass_binary"] = rows["month"] != MONTHS[13]
    cases = breach.followed(rows, "binary", SETTINGS.benchmark)
    assert cases.groupby("permno")["failed"].agg(list).to_dict() == {1: [False, True, True], 2: [False] * 2}


def test_the_interval_is_that_of_ranking_each_sample_of_firms_afresh():
    random = np.random.default_rng(0)
    firm = np.repeat(np.arange(200), 10)  # A firm's rows are alike, so rows are no sample.
    value = (random.normal(size=200)[firm] + random.normal(0, 0.2, 2000)).round(1)
    failed = value + random.normal(size=200)[firm] < -0.5
    cases = pd.DataFrame({"permno": firm, "month": MONTHS[0], "failed": failed, "csci": 1.0})
    found = breach.foresight(cases.assign(headroom=-value, repriced=value, distance=value), seed=1)

    def auc(rows):
        lower, higher = value[rows][failed[rows]], value[rows][~failed[rows]]
        return mannwhitneyu(higher, lower).statistic / len(lower) / len(higher)

    every = np.arange(2000)
    exact = [auc(every.reshape(200, 10)[random.integers(200, size=200)].ravel()) for _ in range(600)]
    assert (found["auc_csci"], found["auc_distance"]) == pytest.approx((0.5, auc(every)))
    assert found["auc_headroom"] == pytest.approx(1 - auc(every))
    ends = found["auc_distance_low"], found["auc_distance_high"]
    assert ends == pytest.approx(np.quantile(exact, [0.025, 0.975]), abs=0.015)


def test_the_bands_add_up_and_a_short_sample_is_a_gap(made_up):
    numbers = Numbers()
    breach.add_breach_risk(made_up[0], SETTINGS, numbers)
    bands, whole = numbers["breach_bands"].loc["binary"], numbers["breach"].loc["binary"]
    failures = sum(np.nan_to_num(bands[name]) * bands[f"{name}_rows"] for name in breach.BANDS)
    assert failures == pytest.approx(whole["rows"] * whole["failed"]) and failures > 0

    numbers = Numbers()
    breach.add_breach_risk(made_up[0].query("month < '2021-01'"), SETTINGS, numbers)
    assert not numbers.exhibits and "12 more months" in numbers.notes.gaps["breach"]
