"""Made-up filings in the SEC's shapes. Amounts are given in millions."""

import json
import zipfile
from datetime import date, timedelta

from csci.common.notes import Notes
from csci.sources.edgar.accounts import read_filings

FLOWS = ("Revenue", "Interest", "Income", "Proceeds", "Repayments", "Increase")
PLAIN = {
    "Assets": 1000,
    "Liabilities": 600,
    "Revenues": 800,
    "CashAndCashEquivalentsAtCarryingValue": 50,
}


def report(end, filed=None, form="10-K", unit="USD", taxonomy="us-gaap", days=364, base=PLAIN, **amounts):
    """The facts of one year in one filing. An amount of None removes a tag of `base`."""
    last = date.fromisoformat(end)
    filed = filed or str(last + timedelta(days=50))
    shared = {"end": end, "accn": f"accn-{filed}", "fy": None, "fp": None, "form": form, "filed": filed}
    start = {"start": str(last - timedelta(days=days))}
    return [
        (taxonomy, tag, unit, shared | {"val": value * 1e6} | (start if any(w in tag for w in FLOWS) else {}))
        for tag, value in (base | amounts).items()
        if value is not None
    ]


def company(cik, *reports):
    facts = {}
    for taxonomy, tag, unit, fact in (fact for one in reports for fact in one):
        concept = facts.setdefault(taxonomy, {}).setdefault(tag, {"label": tag, "units": {}})
        concept["units"].setdefault(unit, []).append(fact)
    return {"cik": cik, "entityName": f"Firm {cik}", "facts": facts}


def profile(cik, *tickers, sic="3571", exchange="NYSE"):
    listed = {"tickers": list(tickers), "exchanges": [exchange] * len(tickers)}
    return {"cik": f"{cik:010}", "name": f"Firm {cik} Inc.", "sic": sic, **listed, "filings": {}}


def write_zip(path, *documents):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for document in documents:
            archive.writestr(f"CIK{int(document['cik']):010}.json", json.dumps(document))
    return path


def read(folder, *companies):
    return read_filings([write_zip(folder / "companyfacts.zip", *companies)], Notes())
