import io

import numpy as np
import pandas as pd
import pytest
from scipy.stats import mannwhitneyu

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.common.numbers import Numbers
from csci.exhibits.tables.official import official_lists
from csci.extensions.official import agreement, ranking
from csci.extensions.official.lists import companies, read_lists
from tests.markets import account, stock, tiny, traced

HEADER = "list,standard,date,ticker,member\n"
MARKET = tiny(
    [
        stock(1, ticker="NA", cusip="03783310"),
        stock(2, ticker="BF-B", name="=1+1"),
        stock(3, last="2001-09", ticker="OLD"),
        stock(3, first="2001-10", ticker="NEW"),
        stock(4, first="2000-06", last="2001-09", ticker="D"),
        stock(4, first="2001-10", ticker="OLD"),
        stock(5, ticker="BANK", siccd=6021),
        stock(6, ticker="NAB", permco=1, shrout=1),
        stock(7, ticker="YOUNG"),
    ],
    [
        account(1, "2000-12-31"),
        account(2, "2000-12-31", dltt=80),
        account(3, "2000-12-31", idit=2.5),
        account(4, "2000-12-31", dltt=50),
        account(5, "2000-12-31"),
    ],
)


@pytest.fixture(scope="module")
def scored():
    return traced(MARKET)


@pytest.fixture
def read(tmp_path, scored):
    def read(text, market=MARKET, source="files"):
        (path := tmp_path / "Index.csv").write_text(text, encoding="utf-8")
        lists = read_lists(path, scored[1].model_copy(update={"source": source}), Notes())
        return lists.assign(permco=companies(lists, market["stocks"], market["links"]))

    return read


def test_a_list_is_held_against_its_standard_in_both_directions(read, scored):
    members = {"NA": 1, "NAB": 0, "BF.B": 1, "NEW": 1, "OLD": 0, "BANK": 0, "YOUNG": 1, "NONE": 0}
    lines = [f"Fund,ftse,2001-12-15,{ticker},{member}\n" for ticker, member in members.items()]
    lists = read("".join([HEADER, *lines, lines[0], "Early,sp,1990-01-31,NA,1\n"]))
    rows, unscored = agreement.with_scores(lists, scored[0])
    numbers = Numbers(Notes(settings={"rulebook": "paper", "source": "simulated"}))
    numbers.add("official_lists", agreement.agreement, rows, unscored, 0.01)
    numbers.add("official_standards", agreement.standard_of, lists)

    counts = {"members_pass": 2, "members_fail": 1, "others_pass": 1, "others_fail": 1, "unscored": 2}
    scores = {"members_csci": (1 + 0.5**0.5) / 3, "others_csci": 0, "auc": 5 / 6, "tau": 0.01}
    expected = counts | scores | {"dates": 1, "firms": 5, "agreement": 0.6, "tau_agreement": 0.8}
    assert numbers["official_lists"].loc["Fund"].to_dict() == pytest.approx(expected)
    table = official_lists(numbers, scored[1])
    assert [[cell.text for cell in table.rows[at]] for at in (0, 7)] == [
        ["Standard", "S&P", "FTSE"],
        ["Agreement", "–", "60.0%"],
    ]
    agreement.check_lists(numbers["official_lists"], numbers.notes)
    assert "In Fund, 2 of 7 listed firms have no score" in numbers.notes.notices[1]

    firms = pd.read_csv(
        io.StringIO(agreement.as_csv(agreement.disagreements(rows, scored[1]), numbers.notes))
    )
    assert firms[["firm", "member", "deciding_test", "ratio", "limit", "rulebook"]].to_numpy().tolist() == [
        ["BF.B", True, "debt", 0.4, 0.3333, "paper"],
        ["OLD", False, "debt", 0.25, 0.3333, "paper"],
    ]
    assert firms["name"][0] == "'=1+1" and firms["marks"].str.startswith("Simulated").all()
    reasons = agreement.reasons(unscored, scored[0]["month"])["reason"]
    assert reasons.str[:14].tolist() == ["It has no scor", "No one company", "Its date is ou"]


@pytest.mark.parametrize("line", ["Fund,sp,2001-12-31,NA,1", "Fund,sp,2030-12-31,NA,1"])
def test_a_list_with_no_disagreement_or_no_match_still_has_its_files(read, scored, line):
    rows, unscored = agreement.with_scores(read(HEADER + line), scored[0])
    assert np.isnan(agreement.agreement(rows, unscored, 0.01).at["Fund", "auc"])
    text = agreement.as_csv(agreement.disagreements(rows, scored[1]), Notes(settings={"rulebook": "paper"}))
    assert len(text.splitlines()) == 1 and "deciding_test" in text


def test_a_ticker_means_its_holder_on_the_date(read):
    lists = read("Date,Symbol,Member\n2001-09-30,old,yes\n2001-10-01,OLD,No\n2001-10-01,bf/b,TRUE\n")
    assert lists["permco"].tolist() == [3, 4, 2] and lists["member"].tolist() == [True, False, True]
    assert lists[["list", "standard"]].iloc[0].tolist() == ["Index", "binary"]


@pytest.mark.parametrize(
    ("column", "name", "permco"),
    [
        ("permno", "6", 1),
        ("gvkey", "2", 2),
        ("cusip", "037833100", 1),
        ("isin", "US0378331005", 1),
    ],
)
def test_other_identifiers(read, column, name, permco):
    assert read(f"date,{column},member\n2001-12-31,{name},1\n")["permco"].tolist() == [permco]


def test_a_plain_sources_own_ids_match_exactly_before_they_lose_zeros(read):
    ids = MARKET["links"]["gvkey"].cat.rename_categories(["0166", "166", "0200", "top glove", "x"])
    market = MARKET | {"links": MARKET["links"].assign(gvkey=ids)}
    text = "date,id,member\n" + "".join(
        f"2001-12-31,{name},1\n" for name in ["0166", "166", "200", "Top Glove"]
    )
    assert read(text, market, "plain")["permco"].tolist() == [1, 2, 3, 4]


@pytest.mark.parametrize(("source", "permco"), [("files", 1), ("edgar", 3), ("plain", 2)])
def test_only_the_sources_own_numbers_are_matched(read, source, permco):
    lists = read("date,id,cik,ticker,member\n2001-12-31,2,0000000003,NA,1\n", source=source)
    assert lists["permco"].tolist() == [permco]


def test_one_list_under_two_standards_is_two(read):
    lists = read(HEADER + "A,S&P,2001-12-31,NA,1\na,FTSE,2001-12-31,NA,1.00\n")
    assert lists["list"].tolist() == ["A (sp)", "A (ftse)"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (HEADER + "A,spus,2001-12-31,NA,1\n", "row 2, column standard: 'spus' is not a standard"),
        (HEADER + "A,sp,2001-12-31,NA,maybe\n", "row 2, column member: 'maybe' is neither 1 nor 0"),
        (HEADER + "A,sp,2001-12-31,NA,1\nA,sp,2001-12-31,NA,0\n", "row 3, column member: '0' contradicts"),
        (HEADER + "A,sp,2001-12-31,,1\n", "row 2, column ticker.*must name a firm"),
        (HEADER, "has no rows"),
        ("list,date,member\nA,2001-12-31,1\n", "names no firms"),
        ("date,ticker\n2001-12-31,NA\n", "no column member"),
    ],
)
def test_a_list_that_cannot_be_used_is_refused(read, text, message):
    with pytest.raises(InputError, match=f"Index.csv.*{message}"):
        read(text)


def test_auc_is_mann_and_whitneys():
    rng = np.random.default_rng(0)
    csci, member = pd.Series(rng.normal(size=300).clip(0, 1)), pd.Series(rng.random(300) < 0.3)
    u = mannwhitneyu(csci[member], csci[~member]).statistic
    assert ranking.auc(csci, member) == pytest.approx(u / member.sum() / (~member).sum())


def test_the_anchored_score_puts_the_outer_thresholds_at_the_standards_limits():
    rule = {"denominator": "total_assets", "debt": 0.45, "impure": 0.1}
    years = [account(1, "2000-12-31", dltt=85.5, idit=5), account(2, "2000-12-31", dltt=108)]
    own = {"standards.own": {"name": "Own", "rules": [rule]}}
    rows, settings = traced(tiny([stock(1), stock(2)], years), start="2001-07", end="2001-07", **own)
    used = ranking.shares_of_limits(rows, settings.standards["own"])
    assert used.max(axis=1).tolist() == pytest.approx([0.95, 1.2])
    # Debt and income are each half-way from comfort to the limit, so each part is a quarter.
    assert ranking.anchored(used, settings).tolist() == pytest.approx([0.25, 0], abs=1e-3)


def test_a_verdict_that_holds_from_a_review_is_explained_by_that_review(read):
    market = tiny([stock(1, ticker="A")], [account(1, "2000-12-31", dltt=90), account(1, "2001-03-31")])
    scores, settings = traced(market, **{"standards.ftse.reviews": 9})
    rows, _ = agreement.with_scores(read(HEADER + "A,ftse,2001-12-31,A,1\n", market), scores)
    found = agreement.disagreements(rows, settings, scores)
    assert found[["deciding_test", "ratio"]].to_numpy().tolist() == [["debt", 0.45]]
