"""The three standings, the checks behind them, and survivorship."""

import numpy as np
import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.common.numbers import Numbers, by_row
from csci.replication import standing
from csci.replication.assessment import assess_figures
from csci.replication.audit import run_audit
from csci.replication.checks import LIMITS, judge, run_checks, with_estimators
from csci.replication.findings import CRITERIA
from csci.replication.published import read_published
from csci.replication.scorecard import lookup
from csci.replication.survivorship import survivorship
from csci.report import summary
from csci.settings.load import load
from csci.sources import raw
from csci.sources.simulated.market import simulate
from tests.markets import factors_of, simulated, stock, study_of
from tests.replication.runs import judged

pytestmark = pytest.mark.xdist_group("audit")
QUICK = {"bootstrap.draws": 200}


def standing_of(firms=2500, largest=(10107, 14593), first="1999-01", scored=0.9, fails=None, **changes):
    permnos = [*largest, *range(50_000, 50_000 + firms - 2)]
    months = pd.date_range(first, "2024-12", freq="MS")
    scores = pd.DataFrame({"permno": np.tile(permnos, len(months)), "month": months.repeat(firms)})
    checks = judge({name: -1 if name == fails else limits[1] for name, limits in LIMITS.items()})
    settings = load({"source": "wrds"}, changes)
    found = standing.standing(
        scores.assign(me=-scores["permno"]),
        checks,
        checks,
        pd.Series([scored]),
        settings,
        settings.source == "simulated",
    )
    return {(1, 0): "reproduction", (0, 1): "another", (0, 0): "none"}[
        tuple(found.loc["sample", ["can_judge", "another_sample"]])
    ]


@pytest.mark.parametrize(
    ("fault", "expected"),
    [
        ({}, "reproduction"),
        ({"end": "2026-03"}, "reproduction"),
        ({"end": "2024-11"}, "another"),
        ({"start": "2000-01"}, "another"),
        ({"first": "1999-06"}, "another"),
        ({"largest": (1, 2)}, "another"),
        ({"firms": 2499}, "another"),
        ({"fails": "known_rec"}, "reproduction"),
        ({"fails": "linked_value"}, "another"),
        ({"source": "simulated"}, "none"),
        ({"firms": 499}, "none"),
        ({"fails": "market_gap"}, "none"),
        ({"fails": "market_correlation"}, "none"),
        ({"fails": "scored_value", "scored": 0.3}, "none"),
    ],
)
def test_the_three_standings(fault, expected):
    assert standing_of(**fault) == expected


def test_a_small_market_dressed_up_as_crsp_gets_no_verdict():
    """It has CRSP's landmark firms, and penny stocks with no accounts to make up CRSP's numbers."""
    market, settings = simulated(), load({"source": "files", "data_dir": "made-up"}, QUICK)
    landmarks = {10001: 10107, 10002: 14593, 10107: 10001}
    market = {
        name: table.replace({"permno": landmarks}) if "permno" in table else table
        for name, table in market.items()
    }
    real = market["stocks"].assign(
        shrout=lambda rows: rows["shrout"].mask(rows["permno"].isin([10107, 14593]), 1e8)
    )
    penny = raw.typed("stocks", stock(0, "1999-01", "2024-12", prc=0.1, shrout=1.0)).astype(real.dtypes)
    pennies = penny.iloc[np.tile(np.arange(312), 3000)].assign(permno=np.arange(3000).repeat(312) + 50_000)
    stocks = pd.concat([real, pennies.assign(permco=pennies["permno"])], ignore_index=True)
    assert stocks[stocks["month"] >= "1999"].groupby("month").size().min() > 3000

    say = judged(market | {"stocks": stocks}, settings)
    assert say.numbers["standing"].loc["sample", ["crsp_source", "paper_period", "crsp_firms"]].all()
    assert summary.verdict(say).startswith("No verdict: this sample cannot stand for a market: it has ")
    assert "does not track the market factor" in summary.verdict(say)
    assert all(each.status == "Not judged" for each in summary.findings(say))


def test_a_later_end_is_judged_on_the_papers_months(monkeypatch):
    """After 2024 this market fails its checks, and has a premium."""
    later, usual = (
        load({"source": "wrds", "simulation.firms": 250, "end": end}, QUICK) for end in ("2026-12", "2024-12")
    )
    market = simulate(later)
    stocks = market["stocks"]
    stocks.loc[stocks["month"] > "2024-12", "ret"] += 0.2 + stocks["permno"] % 7 / 10
    monkeypatch.setattr(standing, "CRSP_FIRMS", 30)
    monkeypatch.setattr(standing, "LANDMARKS", {})
    long, short = judged(market, later), judged(market, usual)
    run_audit(study_of(market, later), factors_of(market), read_published(), later, long.numbers)
    assess_figures(long.numbers, read_published())

    assert long.numbers["checks"].at["market_gap", "passed"] == 0
    assert summary.verdict(long).startswith("Reproduction: judged on the paper's months")
    pd.testing.assert_frame_equal(*(say.numbers["criteria"].loc[list(CRITERIA)] for say in (long, short)))
    expected = lookup(short.numbers, read_published()).dropna()
    np.testing.assert_allclose(long.numbers["scorecard"].loc[expected.index, "ours"], expected, atol=1e-12)
    assert long.numbers["performance"].at["market", "months"] == 335


@pytest.mark.parametrize(
    ("terms", "changes", "verdict"),
    [
        ({}, {}, "But it is not CRSP over the paper's months"),
        ({}, {"score.gamma": 3}, "The settings depart from the paper's method."),
        ({"us": False}, {}, "evidence from another market"),
        (
            {"us": False, "own_market": True},
            {},
            "No verdict: this sample cannot stand for a market: there is no",
        ),
    ],
)
def test_another_sample_gets_outcomes_and_no_score(monkeypatch, terms, changes, verdict):
    monkeypatch.setattr(standing, "BROAD_FIRMS", 50)
    say = judged(simulated(), load({"source": "wrds", "start": "2020-01"}, QUICK, changes), **terms)
    assert verdict in summary.verdict(say) and "tolerance" not in summary.verdict(say)
    assert ("depart" in summary.verdict(say)) == bool(changes)
    assert summary.findings(say)[0].judged == ("own_market" not in terms)
    assert ("CRSP" in summary.verdict(say)) == (not terms)


def test_the_coverage_check_catches_a_missing_item():
    market, numbers, settings = simulated(), Numbers(), load({"start": "2023-01"})
    study = study_of(market | {"accounts": market["accounts"].assign(rect=float("nan"))}, settings)
    scores, returns = study.get("scores", settings), study.get("returns", settings)
    run_checks(scores, returns, market["links"], factors_of(market), settings, numbers)
    assert numbers["checks"].loc["known_rec", ["value", "passed"]].tolist() == [0, 0]


@pytest.mark.parametrize(("difference", "passed"), [(1e-14, 1), (1e-4, 0), (np.inf, 0), (np.nan, np.nan)])
def test_the_two_estimators_must_agree(difference, passed):
    numbers = Numbers()
    numbers.add("checks", judge, {"market_gap": 0})
    numbers.add("estimators", by_row, {"largest_difference": {"value": difference}})
    numbers.add("checks", with_estimators, numbers)
    assert numbers["checks"].at["estimators", "passed"] == pytest.approx(passed, nan_ok=True)


@pytest.mark.parametrize(
    ("listed_in", "warning"),
    [
        (None, None),
        ("2024-12", "leaves the sample (0.0% a year)"),
        ("2021-01", "leaves the sample up to 2020 ("),
    ],
)
def test_a_list_of_firms_drawn_up_late_is_survivorship(listed_in, warning):
    rows, notes = simulated()["stocks"].query("month >= '1999'"), Notes()
    if listed_in:
        rows = rows[rows.groupby("permco")["month"].transform("max") >= listed_in]
    found = survivorship(rows, rows, notes).loc["sample"]
    assert found["survivors"] == bool(warning) == len(notes.notices)
    assert warning in notes.notices[0] if warning else 0.05 < found["exit_rate"] < 0.12


@pytest.mark.parametrize(("last", "warned"), [("2000-01", False), ("2000-06", False), ("2003-12", True)])
def test_a_few_chosen_firms_are_survivors_once_the_sample_is_a_year_long(last, warned):
    rows = pd.concat([stock(1, last=last), stock(2, last=last)])
    assert survivorship(rows, rows, Notes()).at["sample", "survivors"] == warned
