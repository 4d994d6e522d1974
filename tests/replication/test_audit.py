"""The scorecard and the audit."""

import numpy as np
import pandas as pd
import pytest

from csci.common.numbers import Numbers
from csci.exhibits import replication_words as names
from csci.exhibits.table import build_table
from csci.replication.assessment import assess_figures
from csci.replication.audit import rank_correlations, run_audit
from csci.replication.cases import CASES
from csci.replication.checks import judge
from csci.replication.contradictions import contradictions
from csci.replication.published import published, read_published, tolerance
from csci.replication.rates import within_by_chance
from csci.replication.scorecard import CHANCE, lookup
from csci.report.facts import Facts
from csci.settings.load import load
from tests.markets import factors_of, simulated, study_of
from tests.replication.runs import papers_exhibits

pytestmark = pytest.mark.xdist_group("audit")

SWITCHED = {
    "same_month": {"portfolios.weight_timing": "same_month"},
    "open_links": {"link.drop_open_ended": True},
    "floor": {"score.floor": 0.001},
    "market_value": {"screens.denominator": "year_end_me"},
}


def run_alone(case):
    """The figures of a run of its own, which shares no work with any other case."""
    settings, numbers = load(*(SWITCHED[switch] for switch in CASES[case])), Numbers()
    study = study_of(simulated(), settings)
    papers_exhibits(study, factors_of(simulated()), settings, numbers)
    numbers.add("robustness", rank_correlations(study, {case: settings}, read_published())[case].copy)
    return numbers


@pytest.fixture(scope="module")
def audited():
    numbers = run_alone("none")
    run_audit(study_of(simulated(), load()), factors_of(simulated()), read_published(), load(), numbers)
    return numbers.long()


def assessed(audited, figures, standing="can_judge"):
    numbers = Numbers.from_long(audited)
    numbers.add("standing", pd.DataFrame, {standing: {"sample": 1}})
    assess_figures(numbers, figures)
    return Facts(numbers, load())


@pytest.mark.parametrize("cause", ["none", "same_month+floor", "floor+market_value", "open_links", "all"])
def test_the_audit_finds_the_switches_with_which_the_figures_were_made(audited, cause):
    figures = read_published()
    figures["value"] = lookup(run_alone(cause), figures).to_numpy()
    say = assessed(audited, figures.dropna())
    table = say.numbers["audit"]
    np.testing.assert_allclose(say.numbers["audit_figures"][cause], figures["value"], atol=1e-12)
    assert len(table) == 16 and table.index[table["nearest"] == 1].tolist() == [cause]
    assert table.at[cause, "closer"] == table.at[cause, "moved"] >= (cause != "none")
    assert f"the nearest to the published figures is that with {names.case(cause)}:" in say.tell(
        "all_switches"
    )


def test_no_case_is_nearest_on_data_that_none_fits(audited):
    say = assessed(audited, read_published())
    assert not say.numbers["audit"]["nearest"].any()
    assert "None of the 16 cases fits" in say.tell("all_switches")


def test_the_audit_tells_of_figures_that_move_away_and_claims_no_proof(audited):
    say = assessed(audited, read_published(), "another_sample")
    for text in (say.tell("audit_headline"), say.tell("all_switches")):
        assert "not proof" in text and f"{say('audit/all/further', '.0f')} move away" in text
    assert assessed(audited, read_published(), "neither").tell("audit_headline") == ""


def test_the_checks_catch_two_of_the_switches(audited):
    passed = Numbers.from_long(audited)["audit_checks"].apply(lambda values: judge(values)["passed"])
    assert passed.loc["market_gap", ["none", "same_month"]].tolist() == [1, 0]
    assert passed.loc["linked_value", ["none", "open_links"]].tolist() == [1, 0]


def test_every_published_figure_has_one_of_ours_and_a_name(audited):
    say = assessed(audited, read_published())
    card = say.numbers["scorecard"]
    assert len(card) == card["ours"].count() == 257
    assert card.loc["performance/market/excess_return", ["published", "within"]].tolist() == [0.225, 0]
    for name in ("scorecard", "scorecard_totals", "audit", "audit_figures"):
        table = build_table(name, say.numbers, say.settings)
        assert not [cell.text for row in table.rows for cell in row if "_" in cell.text]


@pytest.mark.parametrize(
    ("exhibit", "column", "first", "second"),
    [
        *(
            ("performance", name, "threshold_0.50", "threshold_0.90")
            for name in ("sharpe", "alpha", "excess_return")
        ),
        *(
            ("characteristics", name, "threshold_0.50", "threshold_0.90")
            for name in ("csci", "lev", "effective_n")
        ),
        ("performance", "max_drawdown", "market", "binary"),
        ("mapping", "tau", "aaoifi", "djim"),
        ("mapping", "pass_rate", "sc_malaysia", "djim"),
        ("event", "beta_mktrf", "continuing", "newly"),
    ],
)
def test_a_tolerance_is_at_most_half_the_effect_that_the_paper_reads(exhibit, column, first, second):
    one, other = published()[exhibit].loc[[first, second], column]
    assert tolerance(exhibit, first, column, one) <= abs(one - other) / 2 + 1e-12


def test_the_stored_chance_level_is_what_its_command_gives():
    stored = pd.read_csv(CHANCE, index_col="seed")
    assert within_by_chance(1, load().simulation.firms).to_dict() == stored.loc[1].to_dict()


def test_contradictions_come_from_the_published_figures_alone():
    table = contradictions(published())
    assert table.loc["mean_score"].tolist() == pytest.approx([0.36, 0.2781])
    assert table.loc["zeros"].tolist() == pytest.approx([0.19, 1 - 535_084 / 661_439])
    assert table.at["positive_mapping", "second"] == pytest.approx(0.32, abs=0.005)
    assert table.loc["denominators"].tolist() == [11, 11]
