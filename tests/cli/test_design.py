"""The distance to breach in each command, and `csci trades`."""

import math
import shutil

import pytest

from tests.cli.conftest import write_results

# PURE is worth 3,000 and owes 100. Its returns never vary, so its volatility is the least allowed.
FAR, FALL = math.log(100), "A fall of 89% in its price would breach the debt limit."
NEAR = {"standards.own": {"name": "Own", "rules": [{"denominator": "mean_me_24", "debt": 0.035}]}}


@pytest.fixture
def holdings(tmp_path):
    lines = ["ticker,weight", "PURE,20", "BANK,30", "DUO-A,10", "DUO-B,10", "OTC,10", "NOPE,20"]
    (path := tmp_path / "held.csv").write_text("\n".join(lines))
    return path


def test_explain_gives_the_distance_and_what_it_would_take(csci):
    standards = {each["key"]: each for each in csci.json("explain", "PURE")["standards"]}
    assert (standards["aaoifi"]["distance"], standards["aaoifi"]["breach"]) == (pytest.approx(FAR), FALL)
    assert standards["ftse"]["distance"] == pytest.approx(FAR)
    assert standards["ftse"]["breach"] == "A rise of 67% in its debt would breach the debt limit."
    assert "our own measure, and no part of the CSCI" in csci("explain", "PURE").words
    assert "none to breach" in csci("explain", "BANK").words
    assert "A rise of 100% in its impure income would breach" in csci("explain", "HAZE").words


def test_check_says_it_plainly_of_a_firm_that_passes(csci):
    answer = csci("check", "PURE", "BANK")
    assert answer.out.count(FALL) == 1 == answer.out.count("would breach")
    assert "our own measure, and no part of the CSCI" in answer.words
    assert csci.json("check", "PURE")["firms"][0]["distance"] == pytest.approx(FAR)


def test_screen_and_fund_give_the_distance_under_your_own_standard(csci, tmp_path, holdings):
    results, near = write_results(tmp_path / "own-results", NEAR), math.log(1.05) / 0.10
    (firm,) = (
        each
        for each in csci.json("screen", "--standard", "own", results=results)["firms"]
        if each["ticker"] == "PURE"
    )
    assert (firm["distance"], firm["distance_own"], firm["distance_binary"]) == pytest.approx(
        (near, near, FAR)
    )
    assert "0.49" in csci("screen", "--standard", "own", results=results).out
    weights = {
        each["key"]: each["near_breach"] for each in csci.json("fund", holdings, results=results)["standards"]
    }
    assert (weights["own"], weights["binary"]) == pytest.approx((20 / 70, 0))


def test_a_young_stock_takes_the_markets_volatility_but_not_that_of_a_check(csci, tmp_path):
    results = write_results(tmp_path / "young", {"accounts.lag_months": 0, "end": "2024-03"})
    assert csci.json("explain", "USED", results=results)["standards"][0]["distance"] == pytest.approx(FAR)
    young = write_results(tmp_path / "checks/abc", {"accounts.lag_months": 0, "end": "2024-03"})
    assert csci.json("explain", "USED", results=young)["standards"][0]["distance"] is None


def test_screen_answers_without_the_stages(csci, results, tmp_path):
    copy = shutil.copytree(results, tmp_path / "copy", ignore=shutil.ignore_patterns("stages"))
    answer = csci.json("screen", results=copy)
    assert answer["firms"][0]["distance"] is None
    assert any("distance to breach is not known" in notice for notice in answer["notices"])


def test_trades_reach_the_mandate_and_leave_the_unmatched_alone(csci, tmp_path, holdings):
    (tmp_path / "config.yaml").write_text(
        "mandates: {own: {standard: aaoifi, min_score: 0.9, max_weight: 0.5}}"
    )
    answer = csci.json("trades", holdings, "--mandate", "own", "--value", 1000)
    trades = {each["ticker"]: (each["value"], each["reason"]) for each in answer["trades"]}
    # Of the 800 that is matched, PURE gets half, and Duo Brands and New Robots a quarter each.
    assert {ticker: value for ticker, (value, _) in trades.items()} == pytest.approx(
        {"BANK": -300, "OTC": -100, "PURE": 200, "USED": 200}
    )
    assert trades["BANK"][1] == "It fails AAOIFI. Its business is prohibited (SIC 6021)."
    assert trades["OTC"][1].startswith("It has no score.") and "not held" in trades["USED"][1]
    assert (answer["turnover"], answer["cost"]) == pytest.approx((0.4, 1))
    assert [(each["identifier"], each["value"]) for each in answer["left_alone"]] == [("NOPE", 200)]

    words = csci("trades", holdings, "--mandate", "own").words
    assert all(each in words for each in ["BANK $300,000", "Left alone", "NOPE", "no investment advice"])
    rows = csci.csv("trades", holdings, "--mandate", "own")
    assert [(row["permno"], row["held_as"]) for row in (rows[0], rows[-1])] == [("3", "BANK"), ("", "NOPE")]


def test_what_is_held_stays_at_a_distance_at_which_it_could_not_enter(csci, tmp_path, holdings):
    results = write_results(tmp_path / "own-results", NEAR)
    terms = "standard: aaoifi, enter_distance: 1, stay_distance: 0, rebalance: yearly"
    (tmp_path / "config.yaml").write_text(
        f"mandates: {{own: {{{terms}}}, far: {{standard: aaoifi, stay_distance: 1}}}}"
    )

    def haze(mandate):
        answer = csci.json("trades", holdings, "--mandate", mandate, results=results)
        return answer["notices"], [each for each in answer["trades"] if each["ticker"] == "HAZE"]

    notices, trades = haze("own")
    assert not trades and "No yearly review is due in 2024-12. These trades make one." in notices
    holdings.write_text("ticker,weight\nHAZE,1\nPURE,99")
    assert haze("own")[1][0]["value"] > 0
    assert haze("far")[1][0]["reason"] == "Its distance to breach of 0.69 is below 1."


def test_trades_say_that_the_holdings_are_old(csci, holdings):
    holdings.write_text("ticker,weight,date\nPURE,100,2020-01-31")
    assert "holdings are of 2020-01" in csci("trades", holdings, "--mandate", "early_exit").words


def test_trades_refuse_what_cannot_be_done(csci, holdings):
    assert "There are: capped_score, quarterly_review" in csci.error("trades", holdings, "--mandate", "nope")
    assert "too few stocks" in csci.error("trades", holdings, "--mandate", "capped_score")
    holdings.write_text("ticker,weight\nNOPE,100")
    assert "nothing to trade" in csci.error("trades", holdings, "--mandate", "early_exit")
    with pytest.raises(SystemExit):
        csci("trades", holdings, "--mandate", "early_exit", "--value", 0)


def test_a_firm_that_a_standard_exempts_is_near_no_breach(csci, tmp_path):
    results = write_results(tmp_path / "exempt", {"standards.aaoifi.exempt": "ticker:USD"})
    aaoifi = csci.json("explain", "USD", results=results)["standards"][0]
    assert (aaoifi["passes"], aaoifi["distance"], aaoifi["breach"]) == (True, pytest.approx(FAR), None)
