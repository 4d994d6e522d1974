import re

import numpy as np
import pandas as pd
import pytest
from scipy.optimize import minimize

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.common.numbers import Numbers
from csci.exhibits.figures.build import draw
from csci.exhibits.table import build_table
from csci.exhibits.tables import design
from csci.extensions.design import breach, comparison, mandates, tracker
from csci.portfolios.formation import form_portfolios, portfolio_keys
from csci.report.facts import Facts, passages_of
from csci.settings.load import load
from csci.settings.model import Mandate
from tests.design.conftest import SETTINGS, formed, market

TRACK = {"standard": "binary", "weighting": "track", "max_weight": 0.08}


@pytest.mark.parametrize(
    ("key", "terms"),
    [("threshold_0.70", {"min_score": 0.7}), ("sp", {"standard": "sp"}), ("tilt_2", {"tilt": 2})],
)
def test_a_mandate_with_one_term_is_the_papers_portfolio(made_up, key, terms):
    paper = form_portfolios(made_up[0], SETTINGS, [key], Notes()).set_index("month")
    columns = ["ret", "turnover"]
    pd.testing.assert_frame_equal(formed(*made_up, **terms)[1][columns], paper[columns], rtol=1e-10)


@pytest.mark.parametrize(("enter", "warned"), [(None, True), (0, True), (1, False)])
def test_entering_nearer_a_breach_than_a_stock_may_stay_is_warned_of(made_up, enter, warned):
    formed(*made_up, notes := Notes(), standard="binary", enter_distance=enter, stay_distance=1)
    assert any("back and forth" in notice for notice in notes.notices) == warned


def test_the_report_credits_a_term_only_with_a_gap_from_one_of_the_papers_portfolios():
    others = {"equal": {"weighting": "equal"}, "tilted": {"tilt": 1}, "odd": {"min_score": 0.6}}
    others |= {"both": {"standard": "sp", "min_score": 0.9}, "fair": {"min_score": 0.8}}
    settings = load({"mandates": {key: each | {"rebalance": "yearly"} for key, each in others.items()}})
    found = {key: design.counterpart(each) for key, each in design.featuring("calendar", settings)}
    assert found == {"quarterly_review": "binary", "fair": "threshold_0.80"}


def test_the_cap_is_applied_until_no_weight_is_above_it():
    assert mandates.capped(np.array([60.0, 25, 10, 5]), 0.35) == pytest.approx([0.35, 0.35, 0.2, 0.1])
    assert mandates.capped(np.arange(1.0, 11), 0.1) == pytest.approx([0.1] * 10)


def three_stocks(*failures):
    """Worth 1, 1 and 2 from February to July 2020. The first doubles in April."""
    rows = pd.DataFrame({"month": pd.date_range("2020-02", "2020-07", freq="MS")})
    rows = rows.merge(pd.DataFrame({"permno": [1, 2, 3], "me": [1.0, 1, 2]}), how="cross")
    rows = rows.assign(prc=1.0, csci=1.0, next_ret=np.where(rows["month"] < "2020-07", 0.0, np.nan))
    rows = rows.set_index(["month", "permno"])
    rows.loc[("2020-03-01", 1), "next_ret"] = 1.0
    rows.loc[list(failures), "csci"] = 0.0
    return rows.reset_index().assign(pass_binary=lambda rows: rows["csci"] > 0)


def test_between_reviews_weights_drift_a_failure_is_kept_and_a_stock_that_leaves_is_sold():
    scores = three_stocks(*((f"2020-{month:02}-01", 2) for month in (4, 5, 6, 7)))
    scores = scores[(scores["permno"] != 3) | (scores["month"] != "2020-05")].reset_index(drop=True)
    weights, earned = formed(scores, None, standard="binary", rebalance="quarterly")
    assert weights["2020-04-01"].to_dict() == pytest.approx({1: 0.4, 2: 0.2, 3: 0.4})
    assert weights["2020-05-01"].to_dict() == pytest.approx({1: 2 / 3, 2: 1 / 3})
    assert weights["2020-06-01"].to_dict() == pytest.approx({1: 1 / 3, 3: 2 / 3})

    own = {"own": Mandate(standard="binary", rebalance="quarterly")}
    scores = scores.assign(**{f"pass_{key}": True for key in SETTINGS.standards})
    stored = weights.reset_index().assign(portfolio="mandate_own")
    table = comparison.compare(
        scores, stored, earned.assign(net_ret=0.01), SETTINGS.model_copy(update={"mandates": own})
    )
    # Five months have a return, and four of them a turnover.
    expected = {"held_failing": (0.2 + 1 / 3) / 5, "sold_failing": 12 * (1 / 3) / 4, "largest": 2 / 3}
    assert table.loc["mandate_own", list(expected)].to_dict() == pytest.approx(expected)
    assert table.loc["binary", ["held_failing", "sold_failing"]].tolist() == pytest.approx([0, 12 * 0.2 / 4])
    assert table.at["mandate_own", "net_return"] == pytest.approx(0.12)


def test_a_stock_enters_at_one_distance_and_stays_at_the_other(made_up):
    terms = {"standard": "binary", "enter_distance": 1, "stay_distance": 0.3}
    rows = mandates.market_rows(made_up[0], Mandate(**terms), SETTINGS).set_index("month", append=True)
    distance = rows["distance"].unstack("permno")
    held = formed(*made_up, **terms)[0].unstack().reindex_like(distance).notna()
    before = held.shift(fill_value=False)
    assert held.equals((distance >= 1) | (before & (distance >= 0.3)))
    assert (held & (distance < 1)).any(axis=None) and (before & ~held).any(axis=None)


@pytest.mark.parametrize(
    ("terms", "why"),
    [
        ({"max_weight": 0.01}, "too few stocks meet its terms for a cap of 1%"),
        ({"min_score": 1}, "no stock meets its terms"),
        (TRACK | {"mean_score": 0.99}, "no weights reach a mean score of 0.99"),
    ],
)
def test_terms_that_cannot_be_met_are_reported_and_nothing_is_held(made_up, terms, why):
    weights, earned = formed(*made_up, notes := Notes(), **terms)
    assert weights.empty and earned.empty
    assert len(notes.notices) == 1 and why in notes.notices[0] and "2020-01" in notes.notices[0]


def test_after_an_empty_month_there_is_a_review_and_no_turnover():
    scores = three_stocks(*(("2020-03-01", permno) for permno in (1, 2, 3)))
    earned = formed(scores, None, standard="binary", rebalance="quarterly")[1]
    assert earned["turnover"].isna().to_dict() == {
        pd.Timestamp(f"2020-{month:02}"): month in (3, 5) for month in (3, 5, 6, 7)
    }


def test_tracking_meets_its_constraints(made_up):
    weights = formed(*made_up, **TRACK, mean_score=0.65)[0]
    rows = made_up[0].set_index(["month", "permno"]).loc[weights.index]
    assert rows["pass_binary"].all() and weights.between(0, 0.08, "right").all()
    assert weights.max() == pytest.approx(0.08)
    assert weights.groupby("month").sum().tolist() == pytest.approx([1] * 18)
    assert (weights * rows["csci"]).groupby("month").sum().min() == pytest.approx(0.65005, abs=5e-5)


def test_tracking_finds_the_optimum_that_another_solver_finds():
    scores, returns = market(firms=20)
    mandate = Mandate(standard="binary", weighting="track", max_weight=0.2)
    rows = mandates.market_rows(scores, mandate, SETTINGS).query(
        "month.dt.year == 2020 and month.dt.month == 6"
    )
    held, (exposures, own) = pd.Series(1 / 20, rows.index), tracker.risk_model(rows, returns)

    def loss(weights):
        active = weights - (rows["me"] / rows["me"].sum()).to_numpy()
        traded = np.abs(weights - 1 / 20).sum()
        return 1000 * (((active @ exposures) ** 2).sum() + own @ active**2 + tracker.CHARGE * traded)

    whole, bounds = {"type": "eq", "fun": lambda w: w.sum() - 1}, [(0, 0.2 * each) for each in rows["passes"]]
    other = minimize(loss, held, bounds=bounds, constraints=whole, tol=1e-10, options={"maxiter": 500})
    ours = mandates.review(rows, held, mandate, returns)
    assert other.fun - 0.01 < loss(ours.reindex(rows.index, fill_value=0).to_numpy()) < other.fun + 1e-4
    assert mandates.review(rows, ours, mandate, returns).to_dict() == pytest.approx(ours.to_dict(), abs=1e-5)


def test_tracking_never_looks_ahead(made_up):
    (scores, returns), (other_scores, other_returns), cut = made_up, market(seed=1), pd.Timestamp("2020-06")
    later = scores["month"] > cut
    changed = pd.concat([scores[~later], other_scores[later]])
    changed["next_ret"] = changed["next_ret"].mask(changed["month"] == cut, other_scores["next_ret"])
    changed_returns = pd.concat([returns[returns.index <= cut], other_returns[returns.index > cut]])
    first, second = formed(scores, returns, **TRACK)[0], formed(changed, changed_returns, **TRACK)[0]
    pd.testing.assert_series_equal(first[:cut], second[:cut], check_exact=True)
    # The month's own return is known, and is used.
    changed_returns.loc[cut] = other_returns.loc[cut]
    assert not formed(changed, changed_returns, **TRACK)[0][cut].equals(first[cut])


@pytest.mark.parametrize("months", [1, 3, 13])
def test_tracking_needs_no_history(made_up, months):
    scores, returns = made_up
    scores = scores[scores["month"] <= "2020-02"]
    weights = formed(scores, returns[:"2020-02"].tail(months + 1), **TRACK)[0]
    assert weights.groupby("month").sum().tolist() == pytest.approx([1, 1])


@pytest.mark.parametrize(
    ("terms", "message"),
    [
        ({"standard": "aoifi"}, "mandates.own.standard is aoifi, but the screens are binary, aaoifi"),
        ({"enter_distance": 1}, "a distance is from a screen's limits"),
        ({"mean_score": 0.9}, "mean_score needs weighting: track"),
        ({"tilt": 1, "weighting": "equal"}, "tilt needs weighting: value"),
        ({"max_weight": 8}, "max_weight"),
        ({"cap": 0.1}, "cap"),
    ],
)
def test_a_term_that_cannot_count_is_refused(terms, message):
    with pytest.raises(InputError, match=message):
        load({"mandates": {"own": terms}})


@pytest.mark.parametrize(("firms", "end"), [(1, "2020-01"), (1, "2020-02"), (2, "2020-03"), (3, "2021-06")])
def test_a_tiny_sample_gets_reasons_and_no_unknown_in_its_prose(firms, end):
    scores, returns = market(firms)
    scores = scores[scores["month"] <= end]
    scores = scores.assign(next_ret=scores["next_ret"].where(scores["month"] < end))
    settings = load({"mandates.own": {"weighting": "track"}, "frontier.mean_scores": [0.1, 1]})
    numbers = Numbers()
    weights, earned = mandates.form_mandates(scores, returns, settings, numbers.notes, lambda: None)
    breach.add_breach_risk(scores, settings, numbers)
    paper = form_portfolios(scores, settings, portfolio_keys(settings), Notes())
    stored = pd.concat([each for each in (paper, earned) if len(each)] or [paper]).eval("net_ret = ret")
    numbers.add("mandates", comparison.compare, scores, weights, stored, settings)
    numbers.add("tracking_frontier", comparison.frontier, scores, returns, settings, Notes(), lambda: None)

    for name in ("breach_bands", "tracking_frontier"):
        draw(name, numbers, settings)
    tables = [build_table(name, numbers, settings) for name in ("breach", "mandates", "frontier_points")]
    assert [isinstance(table, str) for table in tables] == [end < "2021", *[end < "2020-03"] * 2]
    text = " ".join(Facts(numbers, settings).tell(passage) for passage in passages_of("Design"))
    assert not re.search(r"\b(nan|inf)\b|–", text)
    assert any("too few stocks" in notice or "no stock" in notice for notice in numbers.notes.notices)
