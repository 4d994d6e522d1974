"""A stand-in for the SEC's and Ken French's hosts, on loopback."""

import io
import json
import threading
import zipfile
import zlib
from contextlib import contextmanager
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer

import pandas as pd

from tests.edgar.filings import company, profile, report, write_zip

AGENT = "Your Name you@example.org"
FACTS = "/api/xbrl/companyfacts/CIK0000000007.json"
BULK_FACTS = "/Archives/edgar/daily-index/xbrl/companyfacts.zip"
BULK_PROFILES = "/Archives/edgar/daily-index/bulkdata/submissions.zip"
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
    market = [profile(7, "AB", "AB-B"), profile(9, "GONE"), profile(10, "PINK", exchange="OTC"), profile(11)]
    market += [profile(12, "SCE-PG"), profile(13, "GOLD", sic="6221"), profile(14, "X", exchange=None)]
    bulk = {
        BULK_FACTS: write_zip(io.BytesIO(), *(facts | {"cik": int(one["cik"])} for one in market)).getvalue(),
        BULK_PROFILES: write_zip(io.BytesIO(), *market, profile(8, "FUND")).getvalue(),
    }
    french = "/pages/faculty/ken.french/ftp/F-F_{}_CSV.zip"
    return (
        {path: json.dumps(document).encode() for path, document in documents.items()}
        | bulk
        | {
            french.format("Research_Data_5_Factors_2x3"): factor_file(",Mkt-RF,SMB,HML,RMW,CMA,RF"),
            french.format("Momentum_Factor"): factor_file(",Mom"),
        }
    )


class Handler(BaseHTTPRequestHandler):
    def do_GET(self):
        self.server.asked.append((self.path, self.headers["User-Agent"]))
        body = self.server.pages.get(self.path)
        status, body, length = (404, PAGE, None) if body is None else (200, body, None)
        if self.server.refused:
            status, body = 403, PAGE
        if self.path == FACTS and self.server.faults:
            status, body, length = self.server.faults.pop(0)
        headers = {"ETag": f'"{zlib.crc32(body)}"'}
        if self.path in (BULK_FACTS, BULK_PROFILES) and status == 200:
            start = int(self.headers.get("Range", "0").removeprefix("bytes=").rstrip("-"))
            self.server.ranges.append(start)
            if start:
                status = 206 if start < len(body) else 416
                headers["Content-Range"] = f"bytes {start}-{len(body) - 1}/{len(body)}"
            length = len(body[start:])
            body = body[start:][: self.server.breaks.pop(0) if self.server.breaks else None]
        self.send_response(status)
        for header in headers.items():
            self.send_header(*header)
        self.send_header("Content-Length", str(length or len(body)))
        self.end_headers()
        self.wfile.write(body)

    def log_message(self, *_):
        pass


@contextmanager
def serving():
    """`faults` are the next replies for FACTS, and `breaks` the bytes at which the next zips break."""
    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        server.pages, server.asked, server.faults, server.breaks, server.ranges = pages(), [], [], [], []
        server.refused = False
        server.address = f"http://127.0.0.1:{server.server_port}"
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        try:
            yield server
        finally:
            server.shutdown()
