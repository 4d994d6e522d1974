import io
import json
import shutil
import sys
from pathlib import Path
from types import SimpleNamespace

import pandas as pd
import pytest

from csci.cli import personal
from csci.common import store
from csci.common.notes import Notes
from csci.lookup import downloads
from csci.settings.load import load
from csci.sources import raw
from csci.sources.edgar import folder as edgar_folder
from csci.sources.edgar import market
from csci.sources.edgar.accounts import read_filings
from tests.cli.conftest import write_results
from tests.edgar import sec
from tests.edgar.conftest import waits  # noqa: F401  (It stands in for Yahoo in every test.)
from tests.edgar.filings import company, profile, report
from tests.edgar.stand_in import yfinance

TODAY = pd.Timestamp.today().normalize()
YEAR_END = TODAY.replace(day=1) - pd.DateOffset(months=1, days=1)
CLEAN = {"LongTermDebt": 100, "InvestmentIncomeInterest": 8, "AccountsReceivableNetCurrent": 50}
FIRMS = {  # ticker: SIC, and the amounts of its last year, which was filed today
    "GOOD": (3571, CLEAN),
    "DEBT": (3571, CLEAN | {"LongTermDebt": 500}),
    "FOOD": (5411, CLEAN),
    "ARMS": (3760, CLEAN),
    "HAZY": (3571, CLEAN | {"InvestmentIncomeInterest": None, "LongTermInvestments": 500}),
    "MISS": (3571, CLEAN | {"CashAndCashEquivalentsAtCarryingValue": None}),
    "BANK": (6021, None),
    "IFRS": (2834, None),
}


def pages():
    found, shares = {}, {"EntityCommonStockSharesOutstanding": 10}
    listed = [(cik, name) for cik, name in enumerate(FIRMS, 1)] + [(1, "GOOD-PA")]
    for cik, (name, (sic, amounts)) in enumerate(FIRMS.items(), 1):
        found[f"/submissions/CIK{cik:010}.json"] = profile(cik, name, sic=str(sic))
        earlier = [f"{YEAR_END - pd.offsets.MonthEnd(12 * n):%Y-%m-%d}" for n in (2, 1)]
        if amounts:
            found[f"/api/xbrl/companyfacts/CIK{cik:010}.json"] = company(
                cik,
                *(report(day, **CLEAN) for day in earlier),
                *(report(day, unit="shares", taxonomy="dei", base=shares) for day in earlier),
                report(f"{YEAR_END:%Y-%m-%d}", f"{TODAY:%Y-%m-%d}", **amounts),
            )
    found["/files/company_tickers.json"] = {
        n: {"cik_str": cik, "ticker": name, "title": f"{name} Works Inc"}
        for n, (cik, name) in enumerate(listed)
    }
    return {path: json.dumps(page).encode() for path, page in found.items()}


@pytest.fixture
def today(csci, monkeypatch):
    """`csci check` with stand-ins for the SEC and Yahoo, where every firm is worth $1,000m."""
    yahoo = SimpleNamespace(last=TODAY, fault=None, asked=0)

    def history(self, **_):
        yahoo.asked += 1
        if yahoo.fault:
            raise yahoo.fault
        days = pd.date_range(end=yahoo.last, periods=200, freq="5D", tz="America/New_York")
        return pd.DataFrame({"Close": 100.0, "Adj Close": 100.0, "Stock Splits": 0.0}, days)

    monkeypatch.setattr(yfinance.Ticker, "history", history)
    with sec.serving() as server:
        server.pages = pages()
        store.write_text(f"edgar: {{mirror: '{server.address}'}}\n", personal.settings_file())
        monkeypatch.setenv(personal.VARIABLE, sec.AGENT)

        def check(*arguments, **options):
            return csci("check", *arguments, results=None, **options)

        check.json = lambda *given, **options: json.loads(check(*given, "--format", "json", **options).out)
        check.server, check.yahoo = server, yahoo
        yield check


def by_firm(answer, *fields):
    return {firm["identifier"]: tuple(firm[name] for name in fields) for firm in answer["firms"]}


def test_it_says_where_todays_figures_would_change_the_last_reviews_verdict(today):
    label, calendar = ("SC Malaysia", (5, 11)) if TODAY.month % 3 == 0 else ("DJIM", (3, 6, 9, 12))
    around = pd.period_range(TODAY - pd.DateOffset(months=6), periods=13, freq="M")
    reviews = around[around.month.isin(calendar)]
    last, following = reviews[reviews < around[6]][-1], reviews[reviews > around[6]][0]
    said = f"It passed {label} at the review of {last}, and these figures would fail it in {following}."
    found = by_firm(today.json("DEBT", "GOOD"), "pending")
    assert said in found["DEBT"][0] and found["GOOD"] == (None,)
    assert said in " ".join(today("DEBT", "GOOD").out.split())


def test_each_firm_gets_a_verdict_from_its_last_filing(today, csci, results, tmp_path):
    answer = today.json(*FIRMS)
    assert (answer["rulebook"], answer["month"], answer["warnings"]) == ("providers", f"{TODAY:%Y-%m}", [])
    found = by_firm(answer, "verdict", "reason")
    expected = {
        "GOOD": ("compliant", "debt, 10.0% of current value (limit 30%)"),
        "DEBT": ("not compliant", "debt, 50.0%"),
        "FOOD": ("questionable", "groceries (SIC 5411)"),
        "ARMS": ("not compliant", "weapons and defence"),
        "HAZY": ("questionable", "impure income"),
        "MISS": ("questionable", f"year to {YEAR_END:%Y-%m-%d} is not scored"),
        "BANK": ("not compliant", "conventional finance"),
        "IFRS": ("questionable", ""),
    }
    for name, (verdict, reason) in expected.items():
        assert found[name][0] == verdict and reason in found[name][1], found[name]
    fields = by_firm(answer, "csci", "accounts_age_months", "priced")
    assert fields["GOOD"] == (pytest.approx(0.8**0.5), 2, f"{TODAY:%Y-%m-%d}")
    assert fields["MISS"][0] is None
    assert not any("french" in path for path, _ in today.server.asked)
    assert [path.name for path in tmp_path.iterdir()] == ["own"]

    asked = len(today.server.asked), today.yahoo.asked
    lines = today(*FIRMS, "--standard", "SP").out.splitlines()
    assert lines[1].startswith("DEBT (Firm 2 Inc.): not compliant. Over a limit: debt, 50.0% of 36-month")
    assert "CSCI 1.000? (unknown: impure income)" in lines[4]
    assert csci.csv("check", *FIRMS, results=None)[1]["verdict_msci"] == "not compliant"
    assert (len(today.server.asked), today.yahoo.asked) == asked
    shutil.copytree(results, tmp_path / "results/study")  # It lacks this firm.
    assert csci.json("explain", "good", results=None)["csci"] == fields["GOOD"][0]


def test_the_same_question_is_not_worked_out_twice(today, monkeypatch):
    first = today("GOOD").out
    monkeypatch.setattr(downloads, "read_filings", None)
    assert today("good").out == first


@pytest.mark.parametrize(
    "files",
    ["checks/*/scores.parquet", "checks/*/verdicts.parquet", "edgar/**/*"],
)
def test_a_truncated_file_in_the_cache_is_made_again(today, csci, tmp_path, files):
    first = today("GOOD").out
    cut = [path for path in (tmp_path / "own/cache").glob(files) if path.is_file()]
    for path in cut:
        path.write_bytes(path.read_bytes()[: path.stat().st_size // 2])
    if "scores" in files:
        assert "csci check TICKER" in csci.error("explain", "GOOD", results=None)
    assert cut and today("GOOD").out == first


def test_no_firm_can_be_scored_or_found(today):
    answer = today.json("BANK,IFRS", "GOOF", "GOOD.PA", status=1)
    assert [each["verdict"] for each in answer["firms"]] == [
        "not compliant",
        "questionable",
        "not found",
        "not a stock",
    ]
    assert "Did you mean GOOD" in today("GOOF", status=1).out
    assert "one of aaoifi" in today("GOOD", "--standard", "s&p", status=1).err
    assert "absent.csv cannot be read" in today("absent.csv", status=1).err


def test_a_file_of_holdings(today, tmp_path):
    (tmp_path / "mine.csv").write_text("ticker,name,value\nGOOD,,50\n,DEBT WORKS,30\nSPY,,15\nCash,,5\n")
    answer = today.json("mine.csv")
    assert list(answer["weights"].values()) == pytest.approx([0.5, 0, 0.3, 0.15, 0.05])
    assert answer["purification"]["share"] == pytest.approx(0.01)
    assert "DEBT WORKS (matched by name): not compliant" in today("mine.csv").out


def test_old_prices_are_renewed_or_said_to_be_old(today, monkeypatch):
    today.yahoo.last = old = TODAY - pd.Timedelta(days=10)
    today("GOOD")
    monkeypatch.setattr(downloads.vintage, "since", lambda _: "9999-01-01")  # a later day
    today.yahoo.last, today.yahoo.fault = TODAY, ConnectionError("no network")
    words = today("GOOD").words
    assert "could not be renewed" in words
    assert f"not today's: some end on {old:%Y-%m-%d}" in words
    today.yahoo.fault = None
    answer = today.json("GOOD")
    assert (answer["firms"][0]["priced"], answer["warnings"]) == (f"{TODAY:%Y-%m-%d}", [])


def test_the_name_and_email_are_asked_once(today, monkeypatch):
    monkeypatch.delenv(personal.VARIABLE)
    assert "--user-agent" in today("GOOF", status=1).err
    assert "not a name and an email" in today("GOOF", "--user-agent", "me", status=1).err
    assert not today.server.asked

    terminal = io.StringIO(f"nobody\n{sec.AGENT}\n")
    terminal.isatty = lambda: True
    monkeypatch.setattr(sys, "stdin", terminal)
    assert "are kept in" in today("GOOF", status=1).err
    assert today("IFRS").err == ""
    assert {agent for _, agent in today.server.asked} == {sec.AGENT}
    assert today.server.address in personal.settings_file().read_text()


def test_finished_results_are_judged_again_under_the_providers_rules(csci, tmp_path):
    own = {"name": "Our Board", "rules": [{"denominator": "total_assets", "debt": 0.05}]}
    folder = write_results(tmp_path / "paper", {"standards.own": own, "sector.prohibit": ["ticker:DUO-A"]})
    answer = csci.json("check", "PURE", "duo.b", "permno:7", "BANK", results=folder)
    assert answer["rulebook"] == "providers"
    assert list(by_firm(answer, "verdict", "verdict_own").values()) == [
        ("compliant", "not compliant"),
        ("not compliant", "not compliant"),
        ("questionable", "questionable"),
        ("not compliant", "not compliant"),
    ]
    assert "Did you mean PURE" in csci("check", "PUER", results=folder, status=1).words


def from_filings(name, place):
    files = edgar_folder.find(str(Path(__file__).with_name("filings") / name))
    files = {kind: list(map(Path, paths)) for kind, paths in files.items()}
    changes = {"source": "edgar", "start": "2024-07"}
    filings = read_filings(files["facts"], Notes())
    tables = market.raw_tables(filings.filers, filings.years, files, load(changes), Notes())
    tables |= {"accounts": filings.accounts, "factors": raw.empty("factors")}
    return write_results(place, changes, tables), tables["stocks"]["ticker"][0]


def test_results_that_end_before_their_prices(csci, tmp_path):
    folder, ticker = from_filings("today", tmp_path / "today")
    assert "This answer is for 2024-12" in csci("explain", ticker, results=folder).words
    assert csci.json("check", ticker, results=folder)["month"] == min("2026-11", f"{TODAY:%Y-%m}")


def test_unknown_impure_income_does_not_pass_for_a_perfect_score(csci, tmp_path):
    folder, ticker = from_filings("unknown-scores-perfect", tmp_path / "unknown")
    assert "CSCI 1.000? (unknown: impure income)" in csci("explain", ticker, results=folder).words
    words = csci("check", ticker, results=folder).words
    assert "rests on a ceiling" in words and "CSCI 1.000? (unknown: impure income)" in words
