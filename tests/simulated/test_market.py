import numpy as np
import pandas as pd
import pytest
from scipy import stats

from csci.common.notes import Notes
from csci.compliance.sector import prohibited
from csci.extensions.score.planted import score_of
from csci.portfolios.formation import form_portfolios
from csci.replication import rates
from csci.settings.load import load
from csci.settings.scope import narrow
from csci.sources import raw
from csci.sources.simulated.firms import INDUSTRIES
from csci.sources.simulated.market import simulate
from csci.study.memory import Study


def scored(tables, settings):
    return Study.of(tables, settings).get("scores", settings)


@pytest.fixture(scope="module")
def market():
    return simulate(narrow(load(), ["simulation", "start", "end"]))


@pytest.fixture(scope="module")
def scores(market):
    return scored(market, load())


def test_the_seed_alone_decides_the_market_within_the_default_period():
    small = {"simulation.firms": 40}
    first, again = simulate(load(small)), simulate(load(small, {"start": "2010-03", "end": "2015-06"}))
    for name in raw.TABLES:
        pd.testing.assert_frame_equal(first[name], again[name], check_exact=True)
    assert not simulate(load(small, {"simulation.seed": 1}))["stocks"].equals(first["stocks"])


@pytest.mark.parametrize(("firms", "premium"), [(1, 0), (5, 0), (30, -0.2)])
def test_a_tiny_market_has_scores_in_every_month_of_a_longer_period(firms, premium):
    settings = load(
        {"simulation": {"firms": firms, "premium": premium}, "start": "1990-01", "end": "2030-06"}
    )
    tables = simulate(settings, score_of)
    assert tables["stocks"]["month"].min() == raw.stocks_from(settings)
    assert np.isfinite(tables["factors"].drop(columns="month")).all(axis=None)
    assert scored(tables, settings)["month"].nunique() == 40 * 12 + 6


def test_the_market_has_the_size_and_skew_of_the_real_one(market, scores):
    assert len(market["stocks"]) * 10 == pytest.approx(1_600_000, rel=0.05)
    assert scores["me"].mean() > 3 * scores["me"].median()
    assert not market["stocks"].duplicated(["permno", "month"]).any()
    assert not market["accounts"].duplicated(["gvkey", "datadate"]).any()
    assert market["stocks"]["name"].cat.categories.str.startswith("Simulated ").all()


def test_the_market_factor_is_the_value_weighted_return_of_the_stocks(market, scores):
    returns = form_portfolios(scores, load(), ["market"], Notes()).set_index("month")["ret"]
    factors = market["factors"].set_index("month")
    factor = factors["mktrf"] + factors["rf"]
    assert returns.corr(factor) > 0.995
    assert abs((returns - factor).mean()) * 12 < 0.005
    assert 0.05 < 12 * factors["mktrf"].mean() < 0.10
    assert (1 + factor["2008"]).prod() < 0.75
    assert (1 + factor["2020-02":"2020-03"]).prod() < 0.85


def test_ratios_persist_and_rise_when_prices_fall(scores):
    december = scores[(scores["month"].dt.month == 12) & (scores["datadate"].dt.month == 12)]
    lev = december.pivot(index="permno", columns="datadate", values="lev")
    before, after = lev[["2007-12-31", "2008-12-31"]].dropna().to_numpy().T
    assert np.corrcoef(before, after)[0, 1] > 0.7
    assert np.median(after[before > 0] / before[before > 0]) > 1.2


def test_it_holds_what_trips_up_code_for_real_data(market):
    stocks, delistings, links, accounts, segments = (market[name] for name in raw.TABLES[:5])
    last = delistings.merge(stocks, "left", on=["permno", "month"])
    assert 0.1 < last["prc"].isna().mean() < 0.5
    assert last["dlret"].isna().any()
    assert last.loc[last["for_cause"], "dlret"].mean() < -0.2
    assert (stocks.groupby("permno")["listed"].diff() == True).sum() > 20  # noqa: E712
    assert not stocks["common"].all()
    assert stocks["permno"].nunique() > stocks["permco"].nunique()
    assert set(links.loc[links["linkenddt"].isna(), "permno"]) == set(stocks["permno"]) - set(last["permno"])
    assert links.groupby("permno")["gvkey"].nunique().max() == 2
    assert accounts["datadate"].dt.month.nunique() == 12
    assert accounts[raw.ITEMS].notna().mean().min() > 0.7
    assert accounts[["dltt", "rect", "idit", "sale"]].isna().any().all()
    assert set(segments["stype"]) == {"BUSSEG", "OPSEG", "GEOSEG"}
    assert (segments["srcdate"] > segments["datadate"]).any()


def test_the_industries_agree_with_the_papers_list():
    verdicts = prohibited(INDUSTRIES["sic"], INDUSTRIES["naics"], load().sector.lists["paper"])
    assert list(verdicts) == list(INDUSTRIES["prohibited"])


def test_every_portfolio_and_event_group_has_firms(scores):
    assert scores["sector_factor"].between(0, 1, "neither").mean() > 0.02
    assert scores[scores["csci"] >= 0.9].groupby("month").size().min() >= 20
    djim = scores.pivot(index="permno", columns="month", values="pass_djim")
    before, after = djim[["2023-08-01", "2023-10-01"]].dropna().to_numpy(bool).T
    assert (before & after).sum() >= 50
    assert (~before & after).sum() >= 20


@pytest.mark.parametrize("premium", [0, 0.01])
def test_over_many_seeds_csci_earns_the_premium_that_was_planted(premium):
    """With equal loadings the slope is unbiased, so any run of seeds passes 999 times in 1,000."""
    slopes = rates.slope_by_seed(12, 600, premium=premium, loading_spread=0)["slope"]
    assert slopes.sem() < 0.01
    assert stats.ttest_1samp(slopes, 12 * premium).pvalue > 0.001


def test_the_premium_is_planted_on_the_pipelines_own_score_of_the_month_before():
    """A premium too small to change any firm's fate leaves the noise as it was, so it can be read off."""
    settings = [load({"simulation": {"firms": 300, "premium": premium}}) for premium in (0, 1e-7)]
    plain, planted = (scored(simulate(each, score_of), each) for each in settings)
    gain = (planted["next_ret"] - plain["next_ret"]) / 1e-7
    csci = plain.groupby("permno")["csci"]
    rows = pd.concat([csci.shift(1), plain["csci"], csci.shift(-1), gain], axis=1).dropna().to_numpy()
    assert np.linalg.lstsq(rows[:, :3], rows[:, 3])[0] == pytest.approx([0, 1, 0], abs=0.06)
