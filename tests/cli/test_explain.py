import os
import re
import shutil

import pandas as pd
import pytest

from csci.common import store
from csci.common.notes import Notes
from csci.pipeline import digests, receipts
from csci.sources import raw
from tests.cli.conftest import raw_tables, write_results


def by_key(entries, key="key"):
    return {entry[key]: entry for entry in entries}


def test_the_worked_example(csci):
    answer = csci.json("explain", "exmp")
    assert (answer["month"], answer["accounts"]["year_end"]) == ("2024-12", "2023-12-31")
    assert answer["csci"] == pytest.approx(0.257543, abs=1e-6)
    assert [(r["amount"], r["base"]) for r in answer["ratios"]] == [
        (310, 1000),
        (100, 1000),
        (400, 1000),
        (2, 200),
    ]
    assert (answer["impure_share"], answer["sector"]["q"]) == (0.01, 0.1)
    assert not answer["missing"]["segments"]
    assert len(answer["history"]) == 24
    text = csci("explain", "EXMP")
    assert "debt 310.0 1,000.0 31.0% 30% 33.33% 0.490" in text.words
    assert "$1.00 to purify" in text.words
    assert "leaves out the prohibited sales" in text.words
    assert text.out.count("not a religious ruling") == 1
    assert max(map(len, text.out.splitlines())) <= 80


@pytest.mark.parametrize(
    ("month", "key", "passes", "test", "headroom"),
    [
        ("2023-08", "djim", False, "receivables", -0.07),
        ("2023-09", "djim", True, "debt", 0.02),
        ("2023-09", "aaoifi", False, "debt", -0.01),
        ("2023-09", "ftse", True, "cash_receivables", 0.25),
        ("2024-12", "ftse", False, "sector", -0.05),
    ],
)
def test_the_deciding_test_follows_the_rule_of_the_month(csci, month, key, passes, test, headroom):
    verdict = by_key(csci.json("explain", "EXMP", "--month", month)["standards"])[key]
    assert (verdict["passes"], verdict["deciding_test"]) == (passes, test)
    assert verdict["headroom"] == pytest.approx(headroom)


def test_a_pass_on_an_unknown_ratio_shows(csci):
    answer = csci.json("explain", "HAZE")
    assert answer["missing"]["ratios"] == ["lev"]
    assert all(each["passes"] and each["unknown"] == ["debt"] for each in answer["standards"])
    assert "S&P pass?" in csci("explain", "HAZE").words
    assert "pass?" not in csci("explain", "PURE").words


def test_raw_ratios_are_shown_beside_capped_ones(csci):
    answer = csci.json("explain", "USD")
    debt = answer["ratios"][0]
    assert debt["ratio"] == 5
    assert debt["scored_as"] == 2
    assert answer["impure_share"] == "Infinity"
    assert "Capped and winsorised, debt is scored as 200.0%" in csci("explain", "USD").words


@pytest.mark.parametrize(
    "name", ["DUO-A", "duo.b", "DUO/B", "DUOB", "DUO B US Equity", "permno:6", "gvkey:5"]
)
def test_any_class_and_spelling_finds_the_company(csci, name):
    firm = csci.json("explain", name)["firm"]
    assert (firm["permno"], firm["me"]) == (5, 1000)


def test_a_reused_ticker_means_the_firm_that_had_it_then(csci):
    then, now = csci.json("explain", "USED", "--month", "2023-03"), csci.json("explain", "USED")
    assert (then["firm"]["name"], now["firm"]["name"]) == ("Old Mills", "New Robots")
    assert "permno:7 (Old Mills, 2021-01 to 2023-06)" in now["notices"][0]
    last = csci.json("explain", "permno:7")
    assert last["month"] == "2023-06"
    assert "It was not listed" in last["notices"][0]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["PUER"], "PURE     Pure Tools Inc"),
        (["lender"], "BANK     First Lender"),
        (["PURE.L"], "is not in"),
        (["("], "is not in"),
        ([""], "is not in"),
        (["10104"], "permno:10104"),
        (["OTC"], "not a common share with a price on NYSE"),
        (["USED", "--month", "2024-01"], "no recent accounts. The nearest that it has is --month 2024-07"),
        (["PURE", "--month", "2025-01"], "from 2023-01 to 2024-12"),
    ],
)
def test_a_firm_with_no_score_gets_a_reason_or_suggestions(csci, arguments, message):
    assert message in csci.error("explain", *arguments)


def test_results_without_tickers(csci, tmp_path):
    tables = raw_tables()
    tables["stocks"] = raw.typed("stocks", tables["stocks"].drop(columns=["ticker", "name", "cusip"]))
    bare = write_results(tmp_path / "bare", tables=tables)
    assert csci("explain", "permno:2", results=bare).out.startswith("permno:2: CSCI 1.000")
    assert "They have no tickers" in csci.error("explain", "PURE", results=bare)
    assert "permno:2" in csci("screen", results=bare).out
    (tmp_path / "fund.csv").write_text("permno,weight\n2,1\n3,3\n")
    assert csci.json("fund", "fund.csv", results=bare)["csci"] == 0.25
    assert "permno:3" in csci("fund", "fund.csv", results=bare).out


def test_filings_and_the_sources_own_reasons(csci, tmp_path):
    folder = write_results(tmp_path / "edgar", {"source": "edgar"})
    year = {"gvkey": "000002", "datadate": pd.Timestamp("2023-12-31"), "accn": "0000000002-24-000007"}
    facts = pd.DataFrame(year | {"item": "dltt", "tag": ["NotesPayable", "Leases"], "value": [70.0, 30.0]})
    store.write(facts, folder / "raw/facts.parquet", Notes())
    unscored = {"cik": [99, 8], "name": "x", "ticker": ["NVO", "USED"], "reason": ["IFRS.", "No cash."]}
    unscored["datadate"] = pd.to_datetime([None, "2022-12-31"])
    store.write(pd.DataFrame(unscored), folder / "raw/unscored.parquet", Notes())

    text = csci("explain", "PURE", results=folder).words
    assert "long-term debt 70.0 NotesPayable 30.0 Leases" in text
    assert "https://www.sec.gov/Archives/edgar/data/2/000000000224000007/" in text
    fields = pd.DataFrame(csci.csv("explain", "PURE", results=folder)).set_index("field")["value"]
    assert fields.index.is_unique
    assert fields["accounts.figures.dltt.facts.Leases.value"] == "30.0"
    assert "cannot be scored. IFRS." in csci.error("explain", "nvo", results=folder)
    assert "No cash." in csci.error("explain", "USED", "--month", "2024-06", results=folder)


def test_the_results_own_settings_are_used_and_marked_in_every_format(csci, tmp_path):
    own = {"name": "Our Board", "rules": [{"denominator": "total_assets", "debt": 0.05}]}
    changes = {
        "source": "simulated",
        "screens.denominator": "year_end_me",
        "standards": {"own": own, "sp": None},
    }
    folder = write_results(tmp_path / "changed", changes)
    verdicts = by_key(csci.json("explain", "PURE", results=folder)["standards"])
    assert "sp" not in verdicts
    assert verdicts["own"]["headroom"] == pytest.approx(0.05 - 100 / 3000)

    (tmp_path / "fund.csv").write_text("PURE,1\n")
    for command in (["explain", "PURE"], ["screen"], ["fund", "fund.csv"]):
        for form in ("text", "json", "csv"):
            words = csci(*command, "--format", form, results=folder).words
            assert "Simulated data" in words
            assert "Audit switch on" in words
    assert csci.json("screen")["marks"] == []


def test_the_default_is_the_latest_results_here(csci, results, tmp_path):
    assert "no results here" in csci.error("screen", results=None)
    for age, name in enumerate(["results/b", "results/a", "elsewhere"]):
        shutil.copytree(results, tmp_path / name)
        os.utime(tmp_path / name / "scores.parquet", (age, age))
    assert csci.json("screen", results=None)["results"].endswith("a")
    (tmp_path / "config.yaml").write_text("results_dir: elsewhere\n")
    assert csci.json("screen", results=None)["results"] == "elsewhere"


def test_broken_or_mixed_results_are_refused(csci, results, tmp_path):
    assert "has no scores.parquet" in csci.error("screen", results=tmp_path)
    mixed = write_results(tmp_path / "mixed", {"ratios.cash_items": ["che"]})
    shutil.copy(results / "scores.parquet", mixed)
    assert "from another run" in csci.error("explain", "PURE", results=mixed)
    (mixed / "scores.parquet").write_bytes(b"PAR1")
    assert "damaged" in csci.error("screen", results=mixed)


def test_results_that_are_behind_say_so_in_every_format(csci, results, tmp_path):
    folder = shutil.copytree(results, tmp_path / "later")
    made = {"settings": {"score.gamma": digests.of_value(2)}, "inputs": {}}
    receipts.write(folder, "scores.parquet", {"recipe": made})
    (tmp_path / "fund.csv").write_text("PURE,1\n")

    def record_run(gamma, finished):
        asked = digests.by_key({"score.gamma": gamma})
        receipts.write(folder, receipts.LAST_RUN, {"settings": asked, "finished": finished})

    record_run(2, finished=True)
    assert "Run the pipeline" not in csci("screen", results=folder).words

    record_run(4, finished=True)
    for command in (["explain", "PURE"], ["screen"], ["fund", "fund.csv"], ["check", "PURE"]):
        for form in ("text", "json", "csv") if command == ["screen"] else ["csv"]:
            words = csci(*command, "--format", form, results=folder).words
            assert "behind a later run" in words
            assert "This answer is for 2024-12" in words
    record_run(2, finished=False)
    assert "has not finished" in csci.json("screen", results=folder)["notices"][0]


def test_a_recent_month_needs_no_warning(csci, monkeypatch):
    monkeypatch.setattr("csci.lookup.results.today", lambda: pd.Timestamp("2025-03-31"))
    assert csci.json("screen")["warnings"] == []
    assert "4 months ago" in csci.json("screen", "--month", "2024-11")["warnings"][0]


def test_every_answer_names_its_rulebook(csci, tmp_path):
    assert "paper's imitations" in (text := csci("explain", "PURE")).words
    assert "Imitation of" in text.out
    assert "\nMSCI M-Series " in text.out
    assert {row["rulebook"] for row in csci.csv("screen")} == {"paper"}
    folder = write_results(tmp_path / "providers", {"rulebook": "providers"})
    answer = csci.json("explain", "HAZE", results=folder)
    msci = by_key(answer["standards"])["msci"]
    assert (answer["rulebook"], msci["passes"], msci["status"]) == ("providers", False, "questionable")
    words = csci("explain", "HAZE", results=folder).words
    assert "Rulebook: providers" in words and "mitation" not in words
    assert "MSCI FAIL?" in words and "30%*" in words


def test_a_score_with_an_unknown_ratio_never_stands_bare(csci, tmp_path):
    (tmp_path / "fund.csv").write_text("HAZE,1\n")
    for command in (["explain", "HAZE"], ["screen"], ["fund", "fund.csv"], ["check", "HAZE"]):
        words = csci(*command).words
        assert "0.630?" in words
        assert not re.search(r"0\.630[^?]", words)
    assert csci.json("fund", "fund.csv")["on_unknown"] == 1
    assert csci.json("screen")["on_unknown"] == pytest.approx(1 / 9)


def test_firms_of_another_market_go_by_their_ids_and_currency(csci, tmp_path):
    tables = raw_tables()
    for name in ("links", "accounts", "segments"):
        tables[name]["gvkey"] = tables[name]["gvkey"].cat.rename_categories(
            {"000002": "0166", "000003": "166", "000004": "0042"}
        )
    tables["stocks"]["cusip"] = tables["stocks"]["cusip"].cat.rename_categories(["MYQ0166OO007"])
    folder = write_results(tmp_path / "plain", tables=tables, terms={"us": False, "currency": "MYR"})
    for firm in ("0166", "id:0166", "isin:myq0166oo007", "PURE"):
        assert csci.json("explain", firm, results=folder)["firm"]["id"] == "0166"
    assert csci.json("explain", "42", results=folder)["firm"]["id"] == "0042"
    (tmp_path / "fund.csv").write_text("id,weight,currency\n0166,3,MYR\n166,1,MYR\n")
    assert csci.json("fund", "fund.csv", results=folder)["csci"] == 0.75
    for command in (["explain", "0166"], ["screen"], ["fund", "fund.csv"], ["check", "fund.csv"]):
        words = csci(*command, results=folder).words
        assert "MYR" in words
        assert not re.search(r"\$|permno|gvkey|Compustat", words)


def test_names_stay_text(csci):
    text = csci("explain", "HAZE").out
    assert "=Haze [bold]Ltd [2J" in text
    assert "\x1b" not in text + csci.error("explain", "HAZY")
    assert by_key(csci.csv("screen"), "ticker")["HAZE"]["name"].startswith("'=Haze")
    fields = by_key(csci.csv("explain", "EXMP"), "field")
    assert fields["standards.ftse.headroom"]["value"] == "-0.05"
