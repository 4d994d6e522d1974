"""The outside data's filings: unpacked, and as the SEC would have served them on a day."""

import json
import tarfile
import zipfile

import pandas as pd

from csci.sources.edgar import inline, value
from tests.edgar.filings import profile

FILED_AFTER = pd.Timedelta(days=35)  # The copies do not say when they were filed.


def manifest(shared):
    return pd.read_csv(shared / "open-data/filings/manifest.csv", index_col="id", parse_dates=["period"])


def members(shared, name):
    with tarfile.open(shared / f"open-data/filings/{name}.tar.xz") as archive:
        return {one.name: archive.extractfile(one).read() for one in archive if one.isfile()}


def cover_facts(cik, document, filed):
    """Company facts with only a share count, for a filer that the sample lacks."""
    counts = [fact for fact in inline.parse(document, "").facts if fact.tag == value.COVER]
    listed = [
        {"end": str(f.end), "val": f.value, "accn": "a", "form": "10-K", "filed": filed} for f in counts
    ]
    return {"cik": cik, "facts": {"dei": {value.COVER: {"units": {"shares": listed}}}}}


def pages(shared, day, firms):
    """`firms` gives each ticker's CIK and SIC code."""
    found, filings = {}, manifest(shared)
    filings = filings.assign(filed=(filings["period"] + FILED_AFTER).astype(str)).query("filed <= @day")
    with zipfile.ZipFile(shared / "open-data/edgar/companyfacts.zip") as archive:
        for ticker, (cik, sic) in firms.items():
            recent = {"accessionNumber": [], "form": [], "filingDate": [], "primaryDocument": []}
            for number, row in enumerate(filings[filings["cik"] == cik].itertuples()):
                document = next(
                    (text for name, text in members(shared, row.Index).items() if ".htm" in name), b""
                )
                accn = f"{cik:010}-00-{number:06}"
                found[f"/Archives/edgar/data/{cik}/{accn.replace('-', '')}/main.htm"] = document
                for column, entry in zip(
                    recent.values(), (accn, row.form, row.filed, "main.htm"), strict=True
                ):
                    column.append(entry)
            name = f"CIK{cik:010}.json"
            facts = (
                json.loads(archive.read(name))
                if name in archive.namelist()
                else cover_facts(cik, document, row.filed)
            )
            for concept in (concept for tags in facts["facts"].values() for concept in tags.values()):
                units = concept["units"].items()
                concept["units"] = {
                    unit: [fact for fact in own if fact["filed"] <= day] for unit, own in units
                }
            described = profile(cik, ticker, sic=str(sic)) | {"name": ticker, "filings": {"recent": recent}}
            found[f"/api/xbrl/companyfacts/{name}"] = json.dumps(facts).encode()
            found[f"/submissions/{name}"] = json.dumps(described).encode()
    listed = {
        n: {"cik_str": cik, "ticker": name, "title": name} for n, (name, (cik, _)) in enumerate(firms.items())
    }
    return found | {"/files/company_tickers.json": json.dumps(listed).encode()}


def history(shared, day):
    """Yahoo's reply, from month-end closes. A firm that they lack stands at a made-up $100."""
    prices = pd.read_csv(shared / "open-data/edgar-2026/prices.csv.gz", parse_dates=["date"])
    closes = prices.pivot(index="date", columns="ticker", values="adj_close")[:day]

    def reply(self, **_):
        close = closes.get(self.ticker, pd.Series(100.0, closes.index))
        return pd.DataFrame({"Close": close, "Adj Close": close, "Stock Splits": 0.0})

    return reply
