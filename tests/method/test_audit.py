"""The scorecard, the audit and the specification grid."""

import pandas as pd
import pytest

from csci.common.numbers import Numbers
from csci.extensions.robustness import frontier_sharpes
from csci.extensions.specifications import combinations, run_specifications
from csci.replication.audit import published_exhibits, rank_correlations, run_audit
from csci.replication.checks import judge, run_checks
from csci.replication.contradictions import contradictions
from csci.replication.findings import criteria, findings
from csci.replication.identity import standing
from csci.replication.published import published, read_published
from csci.replication.scorecard import lookup, scorecard
from csci.replication.verdict import assess
from csci.settings.load import load
from tests.markets import factors_of, simulated, study_of

pytestmark = pytest.mark.xdist_group("audit")

SWITCHED = {
    "none": {},
    "same_month": {"portfolios.weight_timing": "same_month"},
    "open_links": {"link.drop_open_ended": True},
    "floor": {"score.floor": 0.001},
    "market_value": {"screens.denominator": "year_end_me"},
}
SWITCHED["all"] = {key: value for changes in SWITCHED.values() for key, value in changes.items()}


def checked(market, settings, numbers):
    study = study_of(market, settings)
    scores, returns = study.get("scores", settings), study.get("returns", settings)
    run_checks(scores, returns, market["links"], factors_of(market), settings, numbers)


def exhibits(changes):
    settings, numbers = load(changes), Numbers()
    study = study_of(simulated(), settings)
    published_exhibits(study, factors_of(simulated()), settings, numbers)
    checked(simulated(), settings, numbers)
    rank_correlations(study, read_published(), settings, numbers)
    return numbers


@pytest.fixture(scope="module")
def audited():
    numbers, study = exhibits({}), study_of(simulated(), load())
    run_audit(study, factors_of(simulated()), read_published(), load(), numbers)
    return numbers


@pytest.mark.parametrize("cause", SWITCHED)
def test_the_audit_finds_the_switch_with_which_the_figures_were_made(audited, cause):
    figures = read_published()
    figures["value"] = lookup(exhibits(SWITCHED[cause]), figures).round(4).to_numpy()
    numbers = Numbers.from_long(audited.long())
    assess(numbers, figures.dropna())
    table = numbers["audit"]
    assert table["nearest"].idxmax() == cause
    assert table.at[cause, "within"] == len(figures.dropna())
    assert table.at[cause, "closer"] == table.at[cause, "moved"] >= (cause != "none")


def test_the_checks_pass_on_a_sound_run_and_catch_two_faults(audited):
    assert audited["checks"].loc[["market_gap", "market_correlation", "linked_value"], "passed"].all()
    assert not judge(audited["audit_checks"]["same_month"]).at["market_gap", "passed"]
    assert not judge(audited["audit_checks"]["open_links"]).at["linked_value", "passed"]


def test_the_coverage_check_catches_a_missing_item():
    market, numbers = simulated(), Numbers()
    market = market | {"accounts": market["accounts"].assign(rect=float("nan"))}
    checked(market, load(), numbers)
    assert numbers["checks"].loc["known_rec", ["value", "passed"]].tolist() == [0, 0]


def test_every_published_figure_has_one_of_ours(audited):
    card = scorecard(audited, read_published())
    assert len(card) == card["ours"].count() == 257
    assert card.loc["performance/market/excess_return", ["published", "tolerance", "within"]].tolist() == [
        0.225,
        0.015,
        0,
    ]


def test_the_published_figures_meet_the_criteria_that_they_can_test():
    judged = criteria(published(), published())
    assert judged["met"].dropna().tolist() == [1] * 7
    assert findings(judged)["holds"].fillna(-1).to_dict() == {
        "standards": -1,
        "frontier": 1,
        "event": 1,
        "pricing": -1,
    }


def test_one_failed_criterion_sinks_a_finding():
    figures = read_published().set_index(["exhibit", "row", "column"])
    figures.loc[("fama_macbeth", "csci_t", "with_size")] = 3.0
    assert (
        findings(criteria(Numbers.from_long(figures.reset_index()), published())).at["pricing", "holds"] == 0
    )


def test_contradictions_come_from_the_published_figures_alone():
    table = contradictions(published())
    assert table.loc["mean_score"].tolist() == pytest.approx([0.36, 0.2781])
    assert table.loc["zeros"].tolist() == pytest.approx([0.19, 1 - 535_084 / 661_439])
    assert table.at["positive_mapping", "second"] == pytest.approx(0.32, abs=0.005)
    assert table.loc["denominators"].tolist() == [11, 11]


def can_judge(source="wrds", firms=3000, largest=(10107, 14593), first="1999-01", scored=0.9, **changes):
    permnos = [*largest, *range(50_000, 50_000 + firms)]
    rows = pd.DataFrame({"permno": permnos, "cap": range(len(permnos), 0, -1)})
    returns = rows.merge(pd.DataFrame({"month": pd.date_range(first, "2024-12", freq="MS")}), how="cross")
    return standing(returns, pd.Series([scored]), load({"source": source}, changes)).at["sample", "can_judge"]


@pytest.mark.parametrize(
    "fault",
    [
        {"source": "simulated"},
        {"firms": 300},
        {"largest": (1, 2)},
        {"first": "1999-06"},
        {"scored": 0.3},
        {"start": "2000-01"},
    ],
)
def test_only_all_of_crsp_over_the_papers_period_can_judge_it(fault):
    assert can_judge() and not can_judge(**fault)


def test_the_default_grid_has_96_combinations():
    assert len({tuple(each.items()) for each in combinations(load().specifications.grid)}) == 96


def test_shared_work_and_split_jobs_give_what_separate_runs_give():
    grid = [
        {"setting": "score.gamma", "values": [2, 6]},
        {"setting": "accounts.lag_months", "values": [6, 3]},
        {"setting": "sector.list", "values": ["paper", "extended"]},
    ]
    settings, market = load({"start": "2018-01", "specifications.grid": grid}), simulated()
    parts = [
        run_specifications(study_of(market, settings), factors_of(market), settings, part, 3)
        for part in range(3)
    ]
    table = pd.concat(parts)
    assert len(table) == 8 and table["baseline"].sum() == 1
    for _, row in table.iterrows():
        alone = load(
            {"start": "2018-01"},
            {choice["setting"]: choice["values"][int(row[choice["setting"]])] for choice in grid},
        )
        expected = frontier_sharpes(study_of(market, alone).scored(alone), factors_of(market), alone)
        assert row[list(expected)].to_dict() == expected
