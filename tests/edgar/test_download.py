import io
import json
import os
from pathlib import Path

import pytest

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.settings.load import load
from csci.sources import vintage
from csci.sources.cache import Cache
from csci.sources.edgar import bulk, documents, download, market, web
from csci.sources.edgar.accounts import read_filings
from csci.sources.edgar.value import price_table
from tests.edgar.filings import profile, write_zip
from tests.edgar.pages import page, row, sheet, split
from tests.edgar.sec import AGENT, BULK_FACTS, BULK_PROFILES, FACTS, PAGE
from tests.edgar.stand_in import yfinance
from tests.running import snakemake


def pull(server, folder, tickers=("ab",), agent=AGENT):
    with Cache(folder, "first") as cache:
        return download.filings(tickers, web.Client(agent, server.address), cache)


def test_requests_are_declared_paced_and_made_once(server, tmp_path, waits):
    facts, profiles = pull(server, tmp_path, ["ab", "AB.B"])
    assert list(facts) == list(profiles) == [7]
    assert [agent for _, agent in server.asked] == [AGENT] * 3
    assert len(waits) == 3 and min(waits[1:]) >= 0.1
    assert pull(server, tmp_path, agent=None) == (facts, profiles)
    assert len(server.asked) == 3


@pytest.mark.parametrize(
    ("fault", "attempts", "message"),
    [
        ((403, PAGE, None), 1, "status 403.*10 minutes"),
        ((429, PAGE, None), 1, "status 429.*10 minutes"),
        ((200, PAGE, None), 1, "web page"),
        ((200, b'{"cik": 7, "facts": {"us', None), 1, "cut off"),
        ((200, b'{"message": "busy"}', None), 1, "not that data"),
        ((200, b'{"cik": 7, "facts": {"us', 9999), 3, "could not be downloaded whole"),
        ((503, PAGE, None), 3, "status 503"),
    ],
)
def test_a_bad_reply_stops_the_run_and_is_not_kept(server, tmp_path, fault, attempts, message):
    server.faults = [fault] * attempts
    with pytest.raises(InputError, match=message):
        pull(server, tmp_path)
    assert [path for path, _ in server.asked[1:]] == [FACTS] * attempts
    assert pull(server, tmp_path)[0][7].path.read_bytes() == server.pages[FACTS]


def test_a_passing_fault_is_outlasted(server, tmp_path):
    server.faults = [(200, b"{", 9999), (502, PAGE, None)]
    assert pull(server, tmp_path)[0][7].path.read_bytes() == server.pages[FACTS]


def test_nothing_is_sent_without_an_email_address(server, tmp_path):
    with pytest.raises(InputError, match=r"edgar\.user_agent"):
        pull(server, tmp_path, agent="Your Name")
    assert not server.asked


def test_an_unknown_ticker_gets_suggestions(server, tmp_path):
    with pytest.raises(InputError, match="Nearest to FUNDS: FUND"):
        pull(server, tmp_path, ["AB", "funds"])


def raw_tables(server, folder, *tickers, since=None):
    """The source's steps, as its rules take them."""
    notes, (facts, profiles, prices) = Notes(), (folder / name for name in ("f.zip", "p.zip", "prices.csv"))
    with Cache(folder / "filings", "first", since) as cache:
        download.save_filings(list(tickers), web.Client(AGENT, server.address), cache, facts, profiles, notes)
    with Cache(folder / "prices", "first", since) as cache:
        price_table(facts, profiles, cache, notes, 1).to_csv(prices, index=False)
    filings = read_filings([facts], notes, documents.ciks_in(profiles))
    files, settings = {"prices": [prices], "profiles": [profiles], "filers": []}, load({"end": "2023-03"})
    return market.raw_tables(filings.filers, filings.years, files, settings, notes), " ".join(notes.notices)


@pytest.mark.parametrize("entry", ["7", "0000000007", "CIK0000000007", "cik:7"])
def test_a_cik_needs_no_list_of_tickers(server, tmp_path, entry):
    del server.pages["/files/company_tickers.json"]
    assert list(pull(server, tmp_path, [entry])[0]) == [7]
    with pytest.raises(InputError, match="CIK 77, of which the SEC has no profile"):
        pull(server, tmp_path, [entry, "77"])


def test_a_ticker_that_passed_to_a_new_holding_company_can_be_given_back(server, tmp_path):
    server.pages["/submissions/CIK0000000007.json"] = json.dumps(profile(7)).encode()
    tables, _ = raw_tables(server, tmp_path, "FUND", "7")
    assert tables["unscored"]["reason"].str.contains("XOM:34088").tolist() == [True, True]
    with pytest.raises(InputError, match="None of the 2 filers"):
        market.require_stocks(tables)
    stocks = raw_tables(server, tmp_path, "FUND", "fund:7")[0]["stocks"]
    assert set(zip(stocks["permco"], stocks["ticker"], strict=True)) == {(7, "FUND")}
    assert (stocks["prc"] * stocks["shrout"]).max() == pytest.approx(1.1e6)


@pytest.mark.parametrize("path", [FACTS.replace("07.json", "09.json"), "/submissions/CIK0000000009.json"])
def test_an_empty_reply_costs_only_its_filer(server, tmp_path, monkeypatch, path):
    monkeypatch.delitem(yfinance.FAILURES, "GONE")
    server.pages[path] = b"{}"
    tables, _ = raw_tables(server, tmp_path, "AB", "GONE")
    assert (set(tables["stocks"]["permco"]), tables["unscored"]["ticker"].tolist()) == ({7}, ["GONE"])


def test_with_no_prices_at_all_each_filer_has_its_reason(server, tmp_path):
    tables, _ = raw_tables(server, tmp_path, "GONE")
    assert tables["unscored"][["reason", "sic"]].to_numpy().tolist() == [[market.NO_PRICES, 3571]]


def test_old_pieces_are_renewed_and_serve_when_they_cannot_be(server, tmp_path):
    raw_tables(server, tmp_path, "AB", since=vintage.since(0))
    raw_tables(server, tmp_path, "AB", since=vintage.since(0))
    assert (len(server.asked), yfinance.asked) == (3, ["AB"])
    server.pages[FACTS] += b" "
    assert "renewed" not in raw_tables(server, tmp_path, "AB", since="2999-01-01")[1]
    assert (len(server.asked), len(yfinance.asked)) == (6, 2)
    assert len(list(tmp_path.glob("filings/first/*.json"))) == 3

    server.faults, yfinance.faults["AB"] = [(429, PAGE, None)], [yfinance.YFRateLimitError()]
    tables, notices = raw_tables(server, tmp_path, "AB", since="2999-01-01")
    assert len(tables["stocks"]) and len(server.asked) == 8  # nothing more after the refusal
    assert "filings could not be renewed" in notices and "prices could not be renewed" in notices


def test_the_whole_market_is_its_listed_common_stocks(server, tmp_path):
    tables, notices = raw_tables(server, tmp_path, "all")
    assert set(tables["stocks"]["ticker"]) == {"AB", "AB-B"}
    assert tables["unscored"]["ticker"].tolist() == ["GONE"]
    assert set(yfinance.asked) == {"AB", "GONE"} and len(server.asked) == 2
    assert "1 listed firms have no prices" in notices and "4 points equal-weighted" in notices
    with pytest.raises(InputError, match="has ALL, which"):
        raw_tables(server, tmp_path, "ALL")


def test_the_whole_market_can_have_its_latest_documents(server, tmp_path):
    listed = [
        ("10-K", "2021-02-19"),
        ("10-Q", "2021-11-01"),
        ("10-K", "2022-02-19"),
        ("10-K/A", "2022-04-01"),
    ]
    recent = {
        "form": [form for form, _ in listed],
        "filingDate": [day for _, day in listed],
        "accessionNumber": [f"0000000007-22-00000{n}" for n in range(4)],
        "primaryDocument": ["a.htm"] * 4,
    }
    described = profile(7, "AB") | {"filings": {"recent": recent}}
    server.pages[BULK_PROFILES] = write_zip(io.BytesIO(), described).getvalue()
    document = "/Archives/edgar/data/7/000000000722000002/a.htm"
    server.pages[document] = page(split("segment", Tools=900, Casino=100), end="2021-12-31")
    facts, profiles, main = (tmp_path / name for name in ("f.zip", "p.zip", "d.zip"))
    with Cache(tmp_path / "cache", "first") as cache:
        download.save_filings(
            ["all"], web.Client(AGENT, server.address), cache, facts, profiles, Notes(), main
        )
    assert server.asked[2:] == [(document, AGENT)]
    assert read_filings([facts, main], Notes(), {7}).segments["label"].tolist() == ["Tools", "Casino"]


@pytest.fixture
def bulk_facts(server, tmp_path, monkeypatch):
    monkeypatch.setattr(bulk, "CHUNK", 100)

    def fetch():
        with Cache(tmp_path, "first") as cache:
            return bulk.fetch(bulk.FACTS, web.Client(AGENT, server.address), cache).path.read_bytes()

    return fetch


def test_a_bulk_file_resumes_within_a_run_and_in_the_next(server, bulk_facts, tmp_path):
    server.breaks = [200, 200, 200, 200, 0, 0, 0, 100]
    with pytest.raises(InputError, match="run again to resume"):
        bulk_facts()
    assert bulk_facts() == server.pages[BULK_FACTS]
    assert server.ranges == [0, 200, 400, 600, 800, 800, 800, 800, 900]
    assert sorted(path.suffix for path in (tmp_path / "first").iterdir()) == [".record", ".zip"]


def test_two_versions_of_a_bulk_file_are_never_joined(server, bulk_facts):
    server.breaks = [200, 0, 0, 0]
    with pytest.raises(InputError):
        bulk_facts()
    server.pages[BULK_FACTS] = server.pages[BULK_FACTS].replace(b"07.json", b"06.json")
    assert bulk_facts() == server.pages[BULK_FACTS]
    assert server.ranges[-2:] == [200, 0]


def test_a_page_in_place_of_a_bulk_file_is_not_kept(server, bulk_facts, tmp_path):
    server.pages[BULK_FACTS] = PAGE
    with pytest.raises(InputError, match="web page"):
        bulk_facts()
    assert not list((tmp_path / "first").iterdir())


def test_from_tickers_to_scores(server, tmp_path):
    edgar = {"tickers": "AB, FUND, GONE", "user_agent": AGENT, "mirror": server.address, "documents": True}
    recent = {"accessionNumber": ["0000000007-22-000001"], "form": ["10-K"], "filingDate": ["2022-02-19"]}
    described = profile(7, "AB", "AB-B") | {"filings": {"recent": recent | {"primaryDocument": ["a.htm"]}}}
    server.pages["/submissions/CIK0000000007.json"] = json.dumps(described).encode()
    balances = sheet(later=[row("Debt", "LongTermDebtNoncurrent", 310)])
    document = page(split("segment", Tools=900, Casino=100), balances=balances, end="2021-12-31")
    server.pages["/Archives/edgar/data/7/000000000722000001/a.htm"] = document
    config = {"source": "edgar", "edgar": edgar, "start": "2022-12", "end": "2023-03"}
    # Were the stand-in passed over, the proxy would keep yfinance's requests on this test's own server.
    env = os.environ | {"PYTHONPATH": str(Path(yfinance.__file__).parent), "https_proxy": server.address}
    results = tmp_path / "results" / "edgar"
    snakemake(
        tmp_path, "results/edgar/scores.parquet", "results/edgar/raw/factors.parquet", config=config, env=env
    )

    scores = store.read(results / "scores.parquet")
    assert scores["me"].tolist() == pytest.approx([1000, 1100, 1100, 1100])
    assert scores["prc"].tolist() == [100, 110, 55, 55]
    assert scores["lev"].tolist() == pytest.approx([0.31] * 4)
    assert scores["q"].tolist() == pytest.approx([0.1] * 4)
    assert scores["next_ret"][0] == pytest.approx(0.1)
    assert store.read(results / "raw/unscored.parquet")["ticker"].tolist() == ["FUND", "GONE"]
    assert store.read(results / "raw/factors.parquet")["umd"].eq(0.01).all()
    assert "only survivors" in " ".join(store.read_notes(results / "scores.parquet").notices)
    assert all((agent == AGENT) != ("french" in path) for path, agent in server.asked)
    # GONE may have met a passing fault, so the same command asks for it again.
    planned = snakemake(tmp_path, "results/edgar/scores.parquet", "--dry-run", env=env).stdout
    assert "download_prices" in planned and "download_filings" not in planned


def test_a_refusal_by_frenchs_host_is_not_blamed_on_the_sec(server, tmp_path):
    server.refused = True
    with Cache(tmp_path, "first") as cache, pytest.raises(InputError, match=r"403.*Ken French") as refusal:
        download.factors(web.Client(None, server.address), cache)
    assert "SEC" not in str(refusal.value) and "user_agent" not in str(refusal.value)
