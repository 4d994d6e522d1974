import numpy as np
import pandas as pd
import pytest

from csci.analysis.event import study_event
from csci.analysis.mapping import agreement, disagreement, map_standards, reclassification
from csci.common.numbers import Numbers
from csci.extensions.claims.placebo import run_placebo
from csci.settings.load import load
from tests.markets import account, factors_of, simulated, stock, study_of, tiny


def event_of(market, factors, **changes):
    settings, numbers = load(changes), Numbers()
    study = study_of(market, settings)
    scores, panel = study.get("scores", settings), study.get("ratios", settings)
    study_event(scores, panel, factors, settings, numbers)
    run_placebo(scores, panel, settings, numbers)
    return numbers


@pytest.fixture(scope="module")
def five_firms():
    """1 continues, 2 is admitted, 3 pays off its debt, 4 borrows, and 5 has too much of both."""
    items = {
        1: [{}, {}],
        2: [{"che": 60}] * 2,
        3: [{"dltt": 60}, {}],
        4: [{}, {"dltt": 60}],
        5: [{"dltt": 60, "che": 60}] * 2,
    }
    dates = ["2022-02-28", "2023-02-28", "2024-02-29"]
    accounts = [
        account(firm, date, **years[date > "2023"]) for firm, years in items.items() for date in dates
    ]
    return tiny([stock(firm, "2021-01", "2024-12", ret=0.01 * firm) for firm in items], accounts)


def test_the_groups_add_up_and_are_held_for_twelve_months(five_firms):
    numbers = event_of(five_firms, factors_of(simulated()), start="2023-01", ratios={"winsorise": "none"})
    table = numbers["event"]
    expected = {"before": 2, "after": 3, "continuing": 1, "newly": 1, "other_entrants": 1, "leavers": 1}
    assert table["n"].dropna().to_dict() == expected
    assert table.at["gap", "mean_csci"] == 1
    assert table.at["long_short", "cumulative"] == pytest.approx(0.99**12 - 1)
    assert numbers["event_returns"].dropna().index[[0, -1]].tolist() == ["2023-11", "2024-10"]


def test_a_sample_that_ends_early_keeps_the_groups_and_says_why_it_has_no_returns(five_firms):
    numbers = event_of(five_firms, factors_of(simulated()), start="2023-01", end="2024-03")
    assert numbers["event"].at["newly", "n"] == 1
    assert "run to 2024-10" in numbers.notes.gaps["event_returns"]


def test_the_placebo_at_the_real_month_is_the_event():
    numbers = event_of(simulated(), factors_of(simulated()), start="2019-01")
    placebo, monthly = numbers["placebo"], numbers["placebo_months"]
    assert placebo.at["gap", "real"] == numbers.value("event", "gap", "mean_csci")
    assert placebo.at["long_short", "real"] == numbers.value("event", "long_short", "cumulative")
    assert placebo.at["gap", "months"] == len(monthly) - 1 > 50
    assert monthly["long_short"].last_valid_index() == "2023-11"
    assert placebo.at["gap", "share_below"] == (monthly["gap"] < placebo.at["gap", "real"]).sum() / (
        len(monthly) - 1
    )


ROWS = pd.DataFrame(
    {
        "permno": [1, 2, 3, 1, 2, 3],
        "month": pd.to_datetime(["2001-01"] * 3 + ["2001-02"] * 3),
        "csci": [0, 0.2, 0.6, 0, 0.4, 0.9],
        "me": [2.0, 1, 1, 2, 1, 1],
        "pass_a": [True, False, True, False, True, True],
        "pass_b": [False, False, True, False, False, True],
    }
)


def test_the_threshold_is_the_lowest_with_the_fewest_errors():
    table = map_standards(ROWS, ["a", "b"], 0.01)
    assert table["tau"].tolist() == [0.21, 0.41]
    assert table.loc["a", ["fn_rate", "fp_rate", "error_rate"]].tolist() == pytest.approx([1 / 4, 0, 1 / 6])


def test_a_threshold_of_one_is_tried_at_any_step():
    rows = pd.DataFrame({"csci": [0.995, 1], "pass_a": [False, True]})
    assert map_standards(rows, ["a"], 0.03).loc["a", ["tau", "error_rate"]].tolist() == [1, 0]


def test_disagreement_between_standards():
    assert disagreement(ROWS, "ab").loc["disagree"].tolist() == pytest.approx([2 / 6, 3 / 8])
    np.testing.assert_allclose(agreement(ROWS, "ab"), [[1, 4 / 6], [4 / 6, 1]])


def test_reclassification():
    verdicts = {f"pass_{key}": ROWS["pass_a"] for key in load().binary_screens}
    table = reclassification(ROWS.assign(prc=1.0, next_ret=0.0, **verdicts), load())
    assert table.loc["djim"].tolist() == [8, 0.5, 1]
    assert table.loc["threshold_0.70"].tolist() == pytest.approx([4, np.nan, 1 / 3], nan_ok=True)
