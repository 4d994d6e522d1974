import io
import json
import os
import threading
import zipfile
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path

import pandas as pd
import pytest

from csci.common import store
from csci.common.errors import InputError
from csci.sources.cache import Cache
from csci.sources.edgar import download, web, yahoo
from tests.edgar.filings import company, profile, report
from tests.edgar.stand_in import yfinance
from tests.running import snakemake

AGENT = "Your Name you@example.org"
FACTS = "/api/xbrl/companyfacts/CIK0000000007.json"
PAGE = b"<!DOCTYPE html><html><title>SEC.gov | Request Rate Threshold Exceeded</title></html>"


def factor_file(header):
    ones = ",1.00" * header.count(",")
    rows = [f"{month:%Y%m}{ones}" for month in pd.date_range("2020-01", "2023-06", freq="MS")]
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w") as archive:
        archive.writestr("factors.csv", "\r\n".join(["Made up for a test.", "", header, *rows, ""]))
    return packed.getvalue()


def pages():
    shares = {"EntityCommonStockSharesOutstanding": 10}
    facts = company(
        7,
        report("2021-12-31", LongTermDebt=310, InvestmentIncomeInterest=0),
        *(report(day, unit="shares", taxonomy="dei", base=shares) for day in ("2020-12-31", "2021-12-31")),
    )
    listed = {"AB": 7, "AB-B": 7, "FUND": 8, "GONE": 9}
    documents = {
        "/files/company_tickers.json": {
            str(n): {"cik_str": cik, "ticker": name, "title": name}
            for n, (name, cik) in enumerate(listed.items())
        },
        FACTS: facts,
        FACTS.replace("07.json", "09.json"): facts | {"cik": 9},
        "/submissions/CIK0000000007.json": profile(7, "AB", "AB-B"),
        "/submissions/CIK0000000008.json": profile(8, "FUND"),
        "/submissions/CIK0000000009.json": profile(9, "GONE"),
    }
    french = "/pages/faculty/ken.french/ftp/F-F_{}_CSV.zip"
    return {path: json.dumps(document).encode() for path, document in documents.items()} | {
        french.format("Research_Data_5_Factors_2x3"): factor_file(",Mkt-RF,SMB,HML,RMW,CMA,RF"),
        french.format("Momentum_Factor"): factor_file(",Mom"),
    }


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append((self.path, self.headers["User-Agent"]))
        body = self.server.pages.get(self.path)
        status, body, length = (404, PAGE, None) if body is None else (200, body, None)
        if self.path == FACTS and self.server.faults:
            status, body, length = self.server.faults.pop(0)
        self.send_response(status)
        self.send_header("Content-Length", str(length or len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@pytest.fixture
def server():
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.pages, server.asked, server.faults = pages(), [], []
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield server
        server.shutdown()


@pytest.fixture(autouse=True)
def waits(monkeypatch):
    """What the client would have slept, on a clock that stands still."""
    slept = []
    monkeypatch.setenv("no_proxy", "127.0.0.1")
    monkeypatch.setattr(web, "time", type("Clock", (), {"monotonic": lambda: 0.0, "sleep": slept.append}))
    monkeypatch.setattr(web.Client.request.retry, "sleep", lambda _: None)
    monkeypatch.setattr(yahoo, "yfinance", yfinance)
    return slept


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


def test_yahoos_failures_are_not_kept(tmp_path):
    with Cache(tmp_path, "first") as cache:
        assert yahoo.fetch("GONE", cache) is yahoo.fetch("LOST", cache) is None
        with pytest.raises(InputError, match=r"BUSY \(YFRateLimitError"):
            yahoo.fetch("BUSY", cache)
        assert not list(cache.pieces.iterdir())


def test_from_tickers_to_scores(server, tmp_path):
    edgar = {"tickers": "AB, FUND, GONE", "user_agent": AGENT, "mirror": server.address}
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
    assert scores["next_ret"][0] == pytest.approx(0.1)
    assert store.read(results / "raw/unscored.parquet")["ticker"].tolist() == ["FUND", "GONE"]
    assert store.read(results / "raw/factors.parquet")["umd"].eq(0.01).all()
    assert "only survivors" in " ".join(store.read_notes(results / "scores.parquet").notices)
    assert all((agent == AGENT) != ("french" in path) for path, agent in server.asked)
