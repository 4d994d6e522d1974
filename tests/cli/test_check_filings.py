"""`csci check` and `explain` on whole filings, quarters and ceilings: made-up firms first, then real ones."""

import json

import pandas as pd
import pytest

from csci.cli import personal
from csci.common import store
from csci.common.notes import Notes
from csci.lookup import downloads
from csci.settings.load import load
from csci.sources import raw
from csci.sources.edgar import market
from csci.sources.edgar.accounts import read_filings
from tests.cli.conftest import write_results
from tests.cli.test_check import CLEAN, TODAY, YEAR_END, by_firm, today  # noqa: F401
from tests.edgar import real
from tests.edgar.conftest import waits  # noqa: F401  (It stands in for Yahoo in every test.)
from tests.edgar.filings import company, profile, report
from tests.edgar.pages import INCOME, page, row, sheet, split
from tests.edgar.stand_in import yfinance

# ruff: noqa: F811
YEAR = f"{YEAR_END - pd.offsets.MonthEnd(6):%Y-%m-%d}"
BEFORE = f"{YEAR_END - pd.offsets.MonthEnd(18):%Y-%m-%d}"
NO_INTEREST = CLEAN | {"InvestmentIncomeInterest": None}
HALF = {"form": "10-Q", "days": (YEAR_END - pd.Timestamp(YEAR)).days - 1, "filed": f"{TODAY:%Y-%m-%d}"}
LOAN = "InterestAndFeeIncomeLoansAndLeases"
FIRMS = {  # ticker: SIC, its last year's amounts, its document, and its other reports
    "SIDE": (3571, CLEAN, page(split("segment", Tools=880, Insurance=40, Defense=80), end=YEAR, cik=1), []),
    "MAYB": (3571, CLEAN, page(split("product", Shops=900, Gaming=100), end=YEAR, cik=2), []),
    "TINY": (3571, CLEAN, page(split("product", Shops=980, Gaming=20), end=YEAR, cik=3), []),
    "CARS": (
        3711,
        CLEAN | {"LongTermDebt": None, "InterestExpense": 30},
        page(
            balances=sheet(later=[row(name, "LongTermDebtNoncurrent", 250, segment=name) for name in "AB"]),
            income=[*INCOME, row("Interest", "InterestExpense", 30)],
            end=YEAR,
            cik=4,
        ),
        [],
    ),
    "CEIL": (3571, NO_INTEREST, None, []),
    "SPNT": (3571, NO_INTEREST, None, [report(BEFORE, **NO_INTEREST, LongTermInvestments=600)]),
    "REIT": (6798, NO_INTEREST, None, []),
    "FREE": (3571, CLEAN | {"LongTermDebt": None, "Liabilities": 200}, None, []),
    "OWES": (3571, CLEAN | {"LongTermDebt": None}, None, []),
    "PLAN": (6324, CLEAN | {"PremiumsEarnedNet": 600}, None, []),
    "HOME": (7340, CLEAN | {"PremiumsEarnedNet": 80}, None, []),
    "WRNT": (7340, CLEAN | {"UnearnedPremiums": 80, "Liabilities": 200}, None, []),
    "LEND": (3571, CLEAN | {LOAN: 24}, None, []),
    "PART": (3571, NO_INTEREST | {LOAN: 24, "LongTermInvestments": 200}, None, []),
    "QRTR": (
        3571,
        CLEAN,
        page(
            split("product", Tools=500, Toys=300),
            income=[row("Revenue", "Revenues", 800), row("Interest", "InvestmentIncomeInterest", 8)],
            end=YEAR,
            cik=15,
        ),
        [
            report(f"{YEAR_END:%Y-%m-%d}", **HALF, **CLEAN | {"LongTermDebt": 450, "Revenues": 600}),
            report(
                f"{YEAR_END - pd.offsets.MonthEnd(12):%Y-%m-%d}",
                **HALF,
                base={"Revenues": 400, "InvestmentIncomeInterest": 6},
            ),
        ],
    ),
}


def pages():
    found, shares = {}, {"EntityCommonStockSharesOutstanding": 10}
    for cik, (name, (sic, amounts, document, others)) in enumerate(FIRMS.items(), 1):
        recent = {
            "accessionNumber": [f"{cik:010}-20-000001"],
            "form": ["10-K"],
            "filingDate": [YEAR],
            "primaryDocument": ["a.htm"],
        }
        described = profile(cik, name, sic=str(sic)) | {"filings": {"recent": recent if document else {}}}
        facts = company(
            cik,
            report(YEAR, **amounts),
            report(BEFORE, unit="shares", taxonomy="dei", base=shares),
            report(YEAR, unit="shares", taxonomy="dei", base=shares),
            *others,
        )
        found[f"/submissions/CIK{cik:010}.json"] = json.dumps(described).encode()
        found[f"/api/xbrl/companyfacts/CIK{cik:010}.json"] = json.dumps(facts).encode()
        found[f"/Archives/edgar/data/{cik}/{cik:010}20000001/a.htm"] = document
    listed = {cik: {"cik_str": cik, "ticker": name} for cik, name in enumerate(FIRMS, 1)}
    return found | {"/files/company_tickers.json": json.dumps(listed).encode()}


def expect(answer, expected):
    found = by_firm(answer, "verdict", "reason")
    for name, (verdict, reason) in expected.items():
        assert found[name][0] == verdict and reason in found[name][1], (name, found[name])


def test_each_kind_of_filing(today, csci):
    today.server.pages = pages()
    answer = today.json(*FIRMS)
    expect(
        answer,
        {
            "SIDE": ("not compliant", "prohibited sales, 12.0% of revenue"),
            "MAYB": ("questionable", "doubtful lines of revenue, prohibited sales would be 10.0%"),
            "TINY": ("compliant", ""),
            "CARS": ("not compliant", "debt, 50.0%"),
            "CEIL": ("compliant", "rests on a ceiling: its interest"),
            "SPNT": ("questionable", "impure income over revenue is not known"),
            "REIT": ("questionable", "impure income over revenue is not known"),
            "FREE": (
                "compliant",
                "at most 20.0% of current value (limit 30%). This rests on a ceiling: its debt",
            ),
            "OWES": ("questionable", "debt over current value is not known"),
            "PLAN": ("not compliant", "prohibited sales, 75.0%"),
            "HOME": ("not compliant", "prohibited sales, 10.0%"),
            "WRNT": ("questionable", "doubtful lines"),
            "LEND": ("compliant", "impure income, 4.0%"),
            "PART": ("questionable", "not fully known"),
            "QRTR": ("not compliant", "debt, 45.0%"),
        },
    )
    found = by_firm(answer, "on_ceiling", "verdict_ftse", "verdict_msci", "year_end", "impure_share")
    assert [name for name, row in found.items() if row[0]] == ["CEIL", "FREE"]
    assert found["LEND"][1] == "compliant"  # Its interest on loans counts once under a shared limit.
    assert (found["FREE"][2], found["OWES"][2]) == ("compliant", "questionable")
    assert found["QRTR"][3:] == (f"{YEAR_END:%Y-%m-%d}", pytest.approx((8 + 8 - 6) / (800 + 600 - 400)))

    words = today(*FIRMS).words
    assert "Revenue: Defense 8.0% (prohibited); Insurance 4.0% (prohibited)." in words
    assert "Defense 8.0% (allowed); Insurance" in today(*FIRMS, "--standard", "sc_malaysia").words
    assert "A side business may not be seen in CARS" in words
    assert "Defense 80.0 8.0% prohibited: weapons and defence" in csci("explain", "SIDE", results=None).words
    assert "the pass rests on a ceiling" in csci("explain", "CEIL", results=None).words
    assert "takes all its sales as prohibited even so" in csci("explain", "PLAN", results=None).words
    assert "Revenue is for four quarters" in csci("explain", "QRTR", results=None).words
    explained = csci.json("explain", "SIDE", results=None)
    assert explained["sector"]["q"] == pytest.approx(0.12) and not explained["missing"]["segments"]
    assert explained["standards"][0]["sources"]["denominator"].startswith("Inferred")
    assert csci.json("explain", "OWES", results=None)["standards"][4]["passes"] is False
    purify = today.json("LEND")["purification"]
    assert (purify["share"], purify["with_prohibited_sales"]) == pytest.approx((0.04, 0.04))


@pytest.mark.parametrize("rulebook", ["paper", "providers"])
def test_a_fund_purifies_a_lenders_interest_once(today, csci, tmp_path, rulebook):
    today.server.pages = pages()
    today("LEND")
    tables = {path.stem: store.read(path) for path in tmp_path.glob("own/cache/checks/*/raw/*.parquet")}
    month = f"{tables['stocks']['month'].max():%Y-%m}"
    sample = {"source": "edgar", "start": f"{YEAR_END:%Y-%m}", "end": month, "rulebook": rulebook}
    folder = write_results(tmp_path / "run", sample, tables | {"factors": raw.empty("factors")})
    (tmp_path / "held.csv").write_text("ticker,weight\nLEND,1\n")
    assert csci.json("explain", "LEND", results=folder)["sector"]["q"] == pytest.approx(0.03)
    purify = csci.json("fund", "held.csv", results=folder)["purification"]
    assert (purify["share"], purify["with_prohibited_sales"]) == pytest.approx((0.04, 0.04))


def test_documents_are_downloaded_once_and_users_words_count(today, monkeypatch):
    today.server.pages = pages()
    path, document = next((path, text) for path, text in today.server.pages.items() if "/data/2/" in path)
    today.server.pages[path] = document[:-100]
    assert "no sound document for CIK 2's 10-K" in today("MAYB").words
    today.server.pages[path] = document
    assert today.json("MAYB")["firms"][0]["verdict"] == "questionable"

    monkeypatch.setattr(downloads.vintage, "since", lambda _: "9999-01-01")  # a later day
    with personal.settings_file().open("a") as file:
        file.write("sector: {words: {gaming: allowed}}\n")
    assert today.json("MAYB")["firms"][0]["verdict"] == "compliant"
    assert [asked for asked, _ in today.server.asked].count(path) == 2


def test_aaoifi_goes_by_todays_value(today, monkeypatch):
    def history(self, **_):
        days = pd.date_range(end=TODAY, periods=200, freq="5D")
        close = pd.Series(100.0, days).mask(days > YEAR_END, 25.0)
        return pd.DataFrame({"Close": close, "Adj Close": close, "Stock Splits": 0.0})

    monkeypatch.setattr(yfinance.Ticker, "history", history)
    answer = today.json("GOOD")
    expect(answer, {"GOOD": ("not compliant", "debt, 40.0% of current value")})
    assert answer["firms"][0]["csci"] == 0


REAL = {
    "2026-08-31": {
        "AAPL": (320193, 3571, "compliant", "at most 2.6% of revenue"),
        "SHOP": (1594805, 7372, "not compliant", "impure income, 5.1%"),
        "DELL": (1571996, 3571, "compliant", "debt, 10.9% of current value"),
        "UPWK": (1627475, 7374, "not compliant", "cash, 60.3%"),
        "NWSA": (1564708, 2711, "compliant", "rests on a ceiling"),
        "FTDR": (1727263, 7340, "questionable", "doubtful lines"),
        "RUSHA": (1012019, 5500, "questionable", "floor plan"),
    },
    "2024-03-31": {
        "GE": (40545, 3600, "not compliant", "prohibited sales, 11.8%"),
        "GM": (1467858, 3711, "not compliant", "prohibited sales, 8.3%"),
    },
    "2023-09-30": {"F": (37996, 3711, "not compliant", "prohibited sales, 5.7%")},
}


@pytest.mark.parametrize("day", REAL)
def test_real_firms(today, shared, monkeypatch, day):
    today.server.pages = real.pages(shared, day, {name: firm[:2] for name, firm in REAL[day].items()})
    monkeypatch.setattr(yfinance.Ticker, "history", real.history(shared, day))
    expect(today.json(*REAL[day]), {name: firm[2:] for name, firm in REAL[day].items()})


def test_at_most_a_fifth_of_the_real_filers_are_questionable(csci, shared, tmp_path):
    data, sample = shared / "open-data", {"source": "edgar", "start": "2026-01", "end": "2026-08"}
    listed = data / "edgar/filers.csv"
    files = {"prices": [data / "edgar-2026/prices.csv.gz"], "profiles": [], "filers": [listed]}
    read = read_filings([data / "edgar/companyfacts.zip"], Notes())._asdict()
    tables = market.raw_tables(read.pop("filers"), read.pop("years"), files, load(sample), Notes())
    folder = write_results(tmp_path / "run", sample, tables | read | {"factors": raw.empty("factors")})
    firms = pd.DataFrame(csci.json("check", *pd.read_csv(listed)["ticker"].dropna(), results=folder)["firms"])
    assert len(firms) == 369 and firms["verdict"].isin(["compliant", "not compliant"]).mean() >= 0.8
