import numpy as np
import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.portfolios import statistics
from csci.portfolios.formation import check_holdings, form_portfolios, net_of_costs, threshold_key
from csci.portfolios.performance import characteristics, loadings, performance, wealth
from csci.settings.load import load
from csci.sources.raw import FACTORS

NAN = np.nan
SCORES = pd.DataFrame(
    [
        (1, "2001-01", 100, 10, 0.10, 1.0, 0.1),
        (2, "2001-01", 300, 4, -0.20, 0.5, NAN),
        (3, "2001-01", 600, 10, NAN, 1.0, 0.3),
        (1, "2001-02", 110, 11, 0.00, 0.6, 0.1),
        (2, "2001-02", 240, 3, 0.05, 0.0, 0.4),
        (1, "2001-03", 110, 11, 0.02, 1.0, 0.1),
        (1, "2001-04", 112, 11, NAN, 1.0, 0.1),
    ],
    columns=["permno", "month", "me", "prc", "next_ret", "csci", "lev"],
).astype({"month": "datetime64[ns]"})
SCORES = SCORES.assign(
    cash=0.0, rec=0.0, impure=0.0, **{f"pass_{key}": True for key in load().binary_screens}
)


def portfolio(key, notes=None, **options):
    return form_portfolios(SCORES, load({"portfolios": options}), [key], notes or Notes()).set_index("month")


@pytest.mark.parametrize(
    ("key", "options", "first"),
    [
        ("market", {}, (10 - 60) / 400),
        ("market", {"missing_return": "zero"}, (10 - 60) / 1000),
        ("market", {"weight_timing": "same_month"}, (11 - 48) / 350),
        ("market", {"min_price": 5}, 0.1),
        ("market", {"min_me": 200}, -0.2),
        ("threshold_0.50", {}, (10 - 60) / 400),
        ("threshold_0.70", {}, 0.1),
        ("tilt_1", {}, (10 - 30) / 250),
        ("tilt_2", {}, (10 - 15) / 175),
    ],
)
def test_weights_of_one_month_earn_the_next(key, options, first):
    returns = portfolio(key, **options)["ret"]
    assert returns["2001-02-01"] == pytest.approx(first)
    assert returns.index.max() <= pd.Timestamp("2001-04")


def test_no_tilt_holds_a_score_of_zero():
    assert portfolio("tilt_0").at["2001-03-01", "ret"] == 0


def test_turnover_is_against_drifted_weights():
    assert portfolio("market")["turnover"].tolist() == pytest.approx([NAN, 0, 252 / 362], nan_ok=True)


def test_an_empty_month_has_no_return_and_the_next_no_turnover():
    held = portfolio("threshold_0.90")
    assert held.index.strftime("%m").tolist() == ["02", "04"]
    assert held["turnover"].isna().all()
    assert net_of_costs(held, 25).tolist() == held["ret"].tolist()


def test_months_with_no_holding_are_reported_even_for_the_market():
    check_holdings(
        portfolio("market"), ["market"], load({"start": "2001-01", "end": "2001-04"}), notes := Notes()
    )
    assert not notes.notices
    check_holdings(portfolio("market"), ["market"], load({"start": "2000-12", "end": "2001-04"}), notes)
    assert "1 of the 1 portfolios hold no stock in some months" in notes.notices[0]


def test_costs_are_charged_on_turnover():
    assert net_of_costs(portfolio("market"), 25).iloc[-1] == pytest.approx(0.02 - 0.0025 * 252 / 362)


def test_rows_with_no_next_return_are_counted():
    portfolio("market", notes := Notes())
    assert {step["reason"]: step["dropped"] for step in notes.funnel}["no return in the next month"] == 1


def test_characteristics_average_over_holdings_that_have_the_value():
    market = characteristics(SCORES, load(), ["market"]).loc["market"]
    assert market["stocks"] == pytest.approx(5 / 3)
    assert market["effective_n"] == pytest.approx((1.6 + 350**2 / (110**2 + 240**2) + 1) / 3)
    assert market["lev"] == pytest.approx((0.1 + (11 + 96) / 350 + 0.1) / 3)


def test_near_thresholds_keep_distinct_keys():
    assert [threshold_key(tau) for tau in (0.5, 0.555, 0.556)] == [
        "threshold_0.50",
        "threshold_0.555",
        "threshold_0.556",
    ]


def test_keys_hold_no_exponent():
    assert (threshold_key(1e-5), threshold_key(1.0)) == ("threshold_0.00001", "threshold_1.00")


def test_summary_measures():
    months = pd.date_range("2001-01", periods=4, freq="MS")
    found = statistics.summary(
        pd.Series([-0.09, 0.21, -0.19, 0.31], months), pd.DataFrame({"rf": 0.01}, months)
    )
    # Excess returns are −0.1, 0.2, −0.2 and 0.3.
    assert found["excess_return"] == pytest.approx(0.6)
    assert found["volatility"] == pytest.approx(np.sqrt(12 * 0.17 / 3))
    assert found["sharpe"] == pytest.approx(0.6 / np.sqrt(12 * 0.17 / 3))
    assert found["sortino"] == pytest.approx(0.6 / np.sqrt(12 * 0.05 / 4))
    assert found["max_drawdown"] == pytest.approx(-0.19)


def test_alpha_is_twelve_times_the_intercept_on_the_factors_that_exist():
    months = pd.date_range("2001-01", periods=24, freq="MS")
    factors = pd.DataFrame(np.random.default_rng(0).normal(0, 0.04, (24, 7)), months, [*FACTORS, "rf"])
    returns = {"fund": factors["rf"] + 0.002 + 1.2 * factors["mktrf"] - 0.3 * factors["hml"]}
    for absent in ([], ["rmw", "cma", "umd"]):
        held = factors.assign(**dict.fromkeys(absent, NAN))
        assert performance(returns, held, 6).at["fund", "alpha"] == pytest.approx(0.024)
        found = loadings(returns, held, 6).loc["fund"]
        assert found["hml"] == pytest.approx(-0.3) and len(found) == 2 * (6 - len(absent))


def test_the_market_holds_every_row_and_a_screen_its_passers():
    scores = SCORES.assign(pass_binary=SCORES["permno"] == 2, pass_ftse=SCORES["permno"] == 1)
    returns = form_portfolios(scores, load(), ["market", "binary", "ftse"], Notes())
    assert returns[returns["month"] == "2001-02-01"]["ret"].tolist() == pytest.approx([-0.125, -0.2, 0.1])


def test_wealth_compounds_from_one_and_rests_in_an_empty_month():
    assert wealth({"top": portfolio("threshold_0.90")["ret"]})["top"].tolist() == pytest.approx(
        [1, 1.1, 1.1, 1.122]
    )


def test_a_first_loss_is_a_drawdown():
    assert statistics.drawdowns(pd.Series([-0.5, 0.1])).min() == -0.5


def test_factors_must_reach_the_end():
    factors = pd.DataFrame({"month": pd.date_range("1999-01", "2024-10", freq="MS"), "rf": 0.0})
    factors[FACTORS] = 0.0
    with pytest.raises(InputError, match=r"lack 2 month\(s\).*2024-11"):
        statistics.monthly_factors(factors, load())
