"""Review calendars, buffers that lapse, dated rules and exempt firms."""

import numpy as np
import pandas as pd
import pytest

from csci.compliance.outcomes import outcomes, verdicts
from csci.compliance.reviews import held_verdicts, next_review
from csci.settings.load import load
from csci.settings.model import Standard
from tests.markets import account, run, stock, tiny, traced

PROVIDERS = {"rulebook": "providers"}


def own(**terms):
    return {"standards.own": {"name": "Own", "rules": [{"denominator": "current_me", "debt": 0.3}], **terms}}


def drifting(percents, first="2001-07"):
    """A firm whose debt is these percents of its value, month by month."""
    rows = stock(1, last=f"{pd.Timestamp(first) + pd.DateOffset(months=len(percents) - 1):%Y-%m}")
    rows.loc[rows["month"] >= first, "prc"] = [100 / each for each in percents]
    return tiny([rows], [account(1, "2000-12-31")])


@pytest.mark.parametrize(
    ("terms", "percents", "passes"),
    [
        ({}, [20, 40, 40, 20, 20, 20, 40], "1001110"),
        ({"reviews": [3, 6, 9, 12]}, [20, 40, 40, 20, 20, 20, 40], "1100011"),
        ({"reviews": 11}, [40, 20, 20, 20, 20, 40], "000011"),
        ({"buffer": 0.02}, [20, 31, 31, 31, 31, 33, 29, 29, 29, 29, 27], "11111000001"),
        ({"buffer": 0.02, "buffer_reviews": 3}, [20, 31, 31, 31, 31, 29, 29, 29, 29], "111100001"),
        ({"buffer": 0.02, "buffer_reviews": 2}, [20, 31, 31, 29, 31, 31, 31], "1111110"),
        ({"buffer": 0.02, "exit": {"debt": 0.4}}, [29, 27, 39], "011"),
        ({"buffer": 0.02, "buffer_reviews": 1, "reviews": [9, 12]}, [20, 31, 31, 20, 31, 31, 20], "1111100"),
    ],
)
def test_verdicts_hold_between_reviews_and_inside_a_buffer(terms, percents, passes):
    rows, settings = traced(drifting(percents), **own(**terms))
    assert "".join(str(int(each)) for each in rows["pass_own"]) == passes
    reviews = rows[rows.get("reviewed_own", rows["month"]) == rows["month"]]
    assert verdicts(outcomes(reviews, "own", settings))["passes"].tolist() == reviews["pass_own"].tolist()


@pytest.mark.parametrize("calendar", [None, [5, 11], [3, 6, 9, 12]])
def test_against_a_loop_over_firms_that_come_and_go(calendar):
    random = np.random.default_rng(0)
    rows = pd.MultiIndex.from_product([pd.date_range("2000", periods=60, freq="MS"), range(30)])
    rows = rows.to_frame(False, ["month", "permco"]).sample(frac=0.8, random_state=0).sort_index()
    debt = random.normal(0.3, 0.012, len(rows))
    rules = [{"denominator": "current_me"}]
    standard = Standard(name="", rules=rules, reviews=calendar, buffer_reviews=2)
    found = held_verdicts(rows, standard, debt <= 0.28, debt <= 0.3, debt <= 0.32)

    firms, wanted = {}, []
    for month, firm, ratio in zip(rows["month"], rows["permco"], debt, strict=True):
        verdict, spared, due = firms.get(firm, (False, 0, month))
        if month >= due:
            in_buffer = 0.3 < ratio <= 0.32 if verdict else 0.28 < ratio <= 0.3
            verdict, spared = (verdict, spared + 1) if in_buffer and spared < 2 else (ratio <= 0.3, 0)
            firms[firm] = verdict, spared, next_review(month, standard)
        wanted.append(verdict)
    assert found["pass"].tolist() == wanted and found["lapsed"].any()


@pytest.mark.parametrize(
    ("key", "sic", "items", "passing", "failing"),
    [
        ("sp", 3571, {"che": 40}, "2026-08", "2026-09"),
        ("djim", 3571, {"che": 40}, "2026-08", "2026-09"),
        ("djim", 7011, {}, "2026-03", "2026-02"),  # The new list waits for the next review.
        ("djim", 3760, {}, "2026-03", "2026-02"),
        ("ojk", 3571, {"idit": 8}, "2026-04", "2026-05"),
    ],
)
def test_the_rules_of_2026(key, sic, items, passing, failing):
    market = tiny([stock(1, "2022-01", "2026-12", siccd=sic)], [account(1, "2025-09-30", **items)])
    passes = run(market, start="2026-01", end="2026-12", **PROVIDERS).loc[1, f"pass_{key}"]
    assert passes[passing].item() and not passes[failing].item() and passes.diff().sum() == 1


@pytest.mark.parametrize("key", ["sp", "djim"])
def test_debt_of_31_percent_outlasts_the_new_limit_by_three_reviews(key):
    years = [account(1, f"{year}-09-30", dltt=30.5) for year in (2025, 2026)]
    passes = run(tiny([stock(1, "2022-01", "2027-12")], years), start="2026-01", end="2027-12", **PROVIDERS)
    passes = passes.loc[1, f"pass_{key}"]
    assert f"{passes.idxmin():%Y-%m}" == {"sp": "2026-12", "djim": "2027-06"}[key]


def test_malaysia_had_no_ratios_before_november_2013_and_allows_hotels():
    market = tiny([stock(1, "2012-01", "2013-12", siccd=7011)], [account(1, "2012-12-31", dltt=100)])
    rows = run(market, start="2013-10", end="2013-12", **PROVIDERS)
    assert rows["pass_sc_malaysia"].tolist() == [True, False, False]


def test_an_exempt_firm_passes_that_standard_alone():
    banks = [account(firm, "2000-12-31", dltt=150) for firm in (1, 2)]
    market = tiny([stock(1, siccd=6021, ticker="ISLM"), stock(2, siccd=6021)], banks)
    rows, settings = traced(
        market, start="2001-07", end="2001-07", **PROVIDERS, **{"standards.msci.exempt": "ticker:ISLM"}
    )
    assert rows["pass_msci"].tolist() == [True, False] and not rows["pass_ftse"].any()
    assert outcomes(rows, "msci", settings).index.unique().tolist() == [1]


def test_the_papers_standards_have_no_memory():
    for standard in load().binary_screens.values():
        assert standard.reviews is standard.buffer is standard.exempt is None
