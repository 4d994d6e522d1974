"""Our own numerical code against the libraries that it replaces, and worked examples of the controls."""

import numpy as np
import pandas as pd
import pytest
from linearmodels import IV2SLS, FamaMacBeth
from scipy.stats import linregress, spearmanr

from csci.analysis import controls
from csci.analysis.fama_macbeth import CONTROLS, MODELS, estimate_premium, fama_macbeth, with_linearmodels
from csci.analysis.robustness import crises, rank_correlation_with
from csci.common.history import History
from csci.common.numbers import Numbers
from csci.common.regression import mean_with_t, monthly_slopes, regress
from csci.extensions.inference import circular_blocks
from csci.settings.load import load
from csci.sources import raw
from tests.markets import account, factors_of, simulated, stock, study_of, tiny, tiny_settings

NEWEY_WEST = {"cov_type": "kernel", "bandwidth": 6, "debiased": False}
MONTHS = pd.date_range("2000-01", periods=120, freq="MS")


@pytest.fixture(scope="module")
def rows():
    """Four years of scores, with made-up controls of which one is never known."""
    settings = load({"start": "2021-01"})
    scores = study_of(simulated(), settings).get("scores", settings)
    made_up = np.random.default_rng(0).normal(size=(len(CONTROLS), len(scores)))
    return scores.assign(**dict(zip(CONTROLS, made_up, strict=True))).assign(profitability=np.nan)


def test_table_11_is_by_linearmodels_and_the_quick_estimator_agrees(rows):
    rows = rows.assign(csci=rows["csci"].mask(rows["month"] == "2022-03-01", 0.3))
    factors = factors_of(simulated())
    estimate_premium(rows, factors, 6, numbers := Numbers())
    table, theirs = numbers["fama_macbeth"], fama_macbeth(rows, factors, 6, MODELS, with_linearmodels)
    pd.testing.assert_frame_equal(table, theirs.reindex(table.index), rtol=1e-8)
    assert table["with_size"].dropna().to_dict() == theirs["with_size"].dropna().to_dict()
    assert (table.loc["months"] == 46).all() and "profitability" not in table.index
    assert numbers.value("estimators", "largest_difference", "value") < 1e-9


def test_a_difference_between_the_estimators_is_stored(rows, monkeypatch):
    monkeypatch.setattr("csci.analysis.fama_macbeth.mean_with_t", lambda slopes, _: mean_with_t(slopes, 0))
    estimate_premium(rows, factors_of(simulated()), 6, numbers := Numbers())
    assert numbers.value("estimators", "largest_difference", "value") > 0.01


@pytest.mark.parametrize(("months", "compared"), [(2, False), (6, False), (7, True)])
def test_a_sample_too_short_for_linearmodels_has_the_quick_estimates_alone(rows, months, compared):
    short = rows[rows["month"] < pd.Timestamp("2021-01") + pd.DateOffset(months=months)]
    estimate_premium(short, factors_of(simulated()), 6, numbers := Numbers())
    assert np.isfinite(numbers.value("fama_macbeth", "csci_t", "with_size"))
    assert (numbers.value("estimators", "largest_difference", "value") < 1e-9) == compared


def test_weighted_slopes_equal_linearmodels(rows):
    panel = rows.assign(const=1.0).dropna(subset="next_ret").set_index(["permno", "month"])
    theirs = FamaMacBeth(panel["next_ret"], panel[["const", "csci"]], weights=panel["me"]).fit().all_params
    np.testing.assert_allclose(monthly_slopes(rows, "next_ret", ["csci"], "me")[["const", "csci"]], theirs)


@pytest.mark.parametrize("csci", [np.nan, 0.3], ids=["no complete rows", "no variation"])
def test_months_that_cannot_be_fitted_give_no_slopes(rows, csci):
    slopes = monthly_slopes(rows.assign(csci=csci), "next_ret", ["csci"])
    assert slopes.empty and list(slopes) == ["const", "csci", "stocks"]


def test_the_debt_ratio_is_winsorised_once_as_a_control():
    market, found = simulated(), {}
    for mode in ("monthly", "none"):
        settings = load({"start": "2024-01", "ratios.winsorise": mode})
        panel, linked = (study_of(market, settings).get(name, settings) for name in ("ratios", "linked"))
        inputs = (
            panel,
            linked,
            market["accounts"],
            History.of(market["stocks"], "ret", "permno"),
            factors_of(market),
        )
        found[mode] = panel["lev"], controls.compute_controls(*inputs, settings.ratios)["lev"]
    assert found["monthly"][0].equals(found["monthly"][1]) and found["monthly"][0].equals(found["none"][1])
    assert not found["none"][0].equals(found["none"][1])


def test_momentum_skips_the_last_month_and_beta_needs_two_years():
    factors = pd.DataFrame({"mktrf": np.random.default_rng(0).normal(0, 0.05, 120), "rf": 0.002}, MONTHS)
    returns = (factors["rf"] + 1.5 * factors["mktrf"])[:48]
    market = tiny([stock(1, ret=returns.to_numpy())], [account(1, "2000-12-31")])
    settings = tiny_settings()
    panel, linked = (study_of(market, settings).get(name, settings) for name in ("ratios", "linked"))
    history = History.of(market["stocks"], "ret", "permno")
    found = controls.compute_controls(panel, linked, linked, history, factors, settings.ratios).set_index(
        "month"
    )
    assert found.at["2001-12-01", "momentum"] == pytest.approx((1 + returns["2001-01":"2001-11"]).prod() - 1)
    assert found["beta"]["2001-11":"2001-12"].tolist() == pytest.approx([np.nan, 1.5], nan_ok=True)


def test_a_month_with_one_score_fits_no_slope():
    rng = np.random.default_rng(0)
    rows = pd.DataFrame(
        {"month": MONTHS[:5].repeat(20), "next_ret": rng.normal(size=100), "csci": rng.random(100), "me": 1.0}
    )
    rows.loc[:19, "csci"] = 0.3
    assert (
        fama_macbeth(rows, pd.DataFrame({"rf": 0.0}, MONTHS), 6, {"model": ["csci"]}).at["months", "model"]
        == 4
    )


def test_newey_west_equals_linearmodels():
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(120, 3)), MONTHS, ["y", "a", "b"]).cumsum()
    theirs = IV2SLS(data["y"], data.assign(const=1.0)[["const", "a", "b"]], None, None).fit(**NEWEY_WEST)
    assert regress(data["y"], data[["a", "b"]], 6)["t"].tolist() == pytest.approx(theirs.tstats.tolist())


def test_without_lags_the_t_statistics_are_ordinary():
    data = pd.DataFrame(np.random.default_rng(0).normal(size=(12, 2)), MONTHS[:12], ["y", "a"])
    line = linregress(data["a"], data["y"])
    assert regress(data["y"], data[["a"]], None).at["a", "t"] == pytest.approx(line.slope / line.stderr)


def test_spearman_equals_scipy_on_the_rows_in_common():
    rng = np.random.default_rng(0)
    first = pd.Series(rng.normal(size=500).clip(0, 1))
    second = (first + rng.normal(size=500)).clip(0, 1).round(1)[100:]
    assert rank_correlation_with(first)(second) == pytest.approx(spearmanr(first[100:], second).statistic)


def test_book_equity_and_profit_fall_back_in_order():
    years = [
        account(1, "2000-12-31", seq=50, ceq=1, txditc=5, pstkrv=3, pstk=9, revt=120, cogs=60),
        account(2, "2000-12-31", ceq=40, pstk=10, pstkl=4, cogs=50, xsga=10, xint=5),
        account(3, "2000-12-31", lt=170),
        account(4, "2000-12-31", seq=-5),
    ]
    accounts = raw.typed("accounts", pd.DataFrame(years))
    assert controls.book_equity(accounts).tolist() == pytest.approx([52, 46, 30, np.nan], nan_ok=True)
    assert controls.operating_profit(accounts).tolist() == pytest.approx(
        [60, 35, np.nan, np.nan], nan_ok=True
    )


def test_asset_growth_needs_the_year_before():
    years = [
        account(1, f"{year}-12-31", at=assets) for year, assets in [(2000, 100), (2001, 125), (2003, 300)]
    ]
    accounts = raw.typed("accounts", pd.DataFrame(years))
    assert controls.asset_growth(accounts, accounts).tolist() == pytest.approx(
        [np.nan, 0.25, np.nan], nan_ok=True
    )


def test_bootstrap_blocks_run_on_and_wrap():
    positions = circular_blocks(130, load({"bootstrap.block_months": 12}).bootstrap)
    assert positions.shape == (2000, 130)
    assert (np.diff(positions[:, :12]) % 130 == 1).all()
    assert (np.diff(circular_blocks(30, load().bootstrap)[:, :4]) % 30 != 1).any(axis=0).tolist() == [
        False,
        False,
        True,
    ]


def test_recovery_runs_from_the_trough_past_the_window():
    returns = pd.Series([0.1, -0.5, 0.2, 0.2, 0.5, -0.9], MONTHS[:6])
    found = crises({"market": returns}, {"slump": ("2000-01", "2000-03")})["market"]
    assert found.tolist() == pytest.approx([-0.5, 3])


def test_a_crisis_survives_an_empty_month_but_not_a_sample_that_starts_inside_it():
    returns = pd.Series([-0.5, -0.5, 3], pd.to_datetime(["2000-01", "2000-03", "2000-04"]))
    found = crises({"market": returns}, {"slump": ("2000-01", "2000-03"), "early": ("1999-12", "2000-03")})
    assert found["market"].to_dict() == {"slump_drawdown": -0.75, "slump_recovery": 1}


def test_a_market_regressed_on_itself_has_no_t_statistics():
    market = pd.Series(np.random.default_rng(0).normal(0.01, 0.04, 120))
    fit = regress(market + 0.003 - 0.003, market.to_frame("mktrf"), 6)
    assert fit["estimate"].tolist() == pytest.approx([0, 1], abs=1e-12) and fit["t"].isna().all()
