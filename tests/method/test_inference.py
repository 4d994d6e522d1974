"""Our own numerical code against the libraries that it replaces, and worked examples of the controls."""

import numpy as np
import pandas as pd
import pytest
from linearmodels import IV2SLS, FamaMacBeth
from scipy.stats import spearmanr

from csci.analysis import controls
from csci.analysis.fama_macbeth import fama_macbeth
from csci.common.regression import regress
from csci.extensions.bootstrap import circular_blocks, sharpe_differences
from csci.extensions.robustness import crises, spearman
from csci.portfolios.statistics import sharpe
from csci.settings.load import load
from csci.sources import raw
from tests.markets import account, factors_of, simulated, study_of

NEWEY_WEST = {"cov_type": "kernel", "bandwidth": 6, "debiased": False}
MONTHS = pd.date_range("2000-01", periods=120, freq="MS")


def test_fama_macbeth_equals_linearmodels():
    market, settings = simulated(), load({"start": "2015-01"})
    scores, factors = study_of(market, settings).get("scores", settings), factors_of(market)
    regressors = ["csci", "log_me", "lev"]
    ours = fama_macbeth(scores, factors, 6, {"model": regressors})["model"]

    rf = factors["rf"].shift(-1).reindex(scores["month"]).to_numpy()
    panel = scores.assign(y=scores["next_ret"] - rf, const=1.0, log_me=np.log(1000 * scores["me"]))
    panel = panel.set_index(["permno", "month"])[["y", "const", *regressors]].dropna()
    theirs = FamaMacBeth(panel["y"], panel[["const", *regressors]]).fit(**NEWEY_WEST)
    assert ours[theirs.params.index].tolist() == pytest.approx(theirs.params.tolist(), rel=1e-8)
    assert ours[theirs.params.index + "_t"].tolist() == pytest.approx(theirs.tstats.tolist(), rel=1e-8)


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


def test_spearman_equals_scipy_on_the_rows_in_common():
    rng = np.random.default_rng(0)
    first = pd.Series(rng.normal(size=500).clip(0, 1))
    second = (first + rng.normal(size=500)).clip(0, 1).round(1)[100:]
    assert spearman(first, second) == pytest.approx(spearmanr(first[100:], second).statistic)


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
    positions = circular_blocks(130, load().bootstrap)
    assert positions.shape == (2000, 130)
    assert (np.diff(positions[:, :12]) % 130 == 1).all()
    assert (np.diff(circular_blocks(30, load().bootstrap)[:, :4]) % 30 != 1).any(axis=0).tolist() == [
        False,
        False,
        True,
    ]


def test_bootstrap_intervals_cover_a_true_difference_of_zero_and_find_a_real_one():
    rng, options, covered = np.random.default_rng(0), load({"bootstrap.draws": 200}).bootstrap, []
    for _ in range(100):
        common = rng.normal(0.005, 0.04, 312)
        a, b = (pd.Series(common + rng.normal(0, 0.01, 312)) for _ in range(2))
        found = sharpe_differences({"a": a, "b": b, "c": a + 0.01}, options)
        covered.append(found.at["b-a", "low"] < 0 < found.at["b-a", "high"])
        assert found.at["c-a", "low"] > 0
    assert found.at["b-a", "difference"] == pytest.approx(sharpe(b) - sharpe(a))
    assert 0.85 <= np.mean(covered) < 1


def test_recovery_runs_from_the_trough_past_the_window():
    returns = pd.Series([0.1, -0.5, 0.2, 0.2, 0.5, -0.9], MONTHS[:6])
    found = crises({"market": returns}, {"slump": ("2000-01", "2000-03")})["market"]
    assert found.tolist() == pytest.approx([-0.5, 3])


def test_a_crisis_survives_an_empty_month_but_not_a_sample_that_starts_inside_it():
    returns = pd.Series([-0.5, -0.5, 3], pd.to_datetime(["2000-01", "2000-03", "2000-04"]))
    found = crises({"market": returns}, {"slump": ("2000-01", "2000-03"), "early": ("1999-12", "2000-03")})
    assert found["market"].to_dict() == {"slump_drawdown": -0.75, "slump_recovery": 1}
