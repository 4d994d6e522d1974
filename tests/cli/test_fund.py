import gzip
from pathlib import Path

import pandas as pd
import pytest

from csci.lookup.holdings import read_holdings
from csci.settings.load import load

ISSUER = """Some World Fund
Fund Holdings as of,"Mar 15, 2023"

Ticker,Name,Asset Class,Market Value,Weight (%),Location,Market Currency
"PURE","PURE TOOLS","Equity","5,000.00","50.00","Ireland","USD"
"USED","OLD MILLS","Equity","1,000.00","10.00","United States","USD"
"BANK","BANKHAUS AG","Equity","2,000.00","20.00","Germany","EUR"
"OTC","PINK SHEETS","Equity","500.00","5.00","United States","USD"
"USD","USD CASH","Cash","1,500.00","15.00","United States","USD"
"EXMP","INDEX MAR 23","Futures","0.00","0.00","-","USD"
\xa0
"The content of this file is owned by the issuer, and is for information only."
"""


def filing(*holdings):
    rows = "".join(
        f"<invstOrSec><name>{name}</name><cusip>{cusip}</cusip><identifiers>{identifier}</identifiers>"
        f"<curCd>USD</curCd><pctVal>{percent}</pctVal><assetCat>{kind}</assetCat></invstOrSec>"
        for name, cusip, identifier, percent, kind in holdings
    )
    return (
        '\n<?xml version="1.0" encoding="UTF-8"?><edgarSubmission xmlns="http://www.sec.gov/edgar/nport">'
        "<formData><genInfo><seriesName>A &amp; B Fund</seriesName><repPdEnd>2024-12-31</repPdEnd>"
        f"<repPdDate>2024-09-30</repPdDate></genInfo><invstOrSecs>{rows}</invstOrSecs></formData></edgarSubmission>"
    )


NPORT = filing(
    ("Pure Tools", "037833100", "", 30, "EC"),
    ("Pure Tools", "N/A", '<isin value="US0378331005"/><ticker value="BANK"/>', 10, "EC"),
    ("Haze", "N/A", '<ticker value="HAZE"/>', 20, "EC"),
    ("First Lender", "N/A", '<ticker value="BANK"/>', 20, "EC"),
    ("Pure Tools 5% notes", "037833AB6", '<ticker value="PURE"/>', 15, "DBT"),
    ("Example Works", "N/A", '<ticker value="EXMP"/>', -5, "EC"),
)


def saved(content, name="fund.csv"):
    Path(name).write_bytes(content if isinstance(content, bytes) else content.encode())
    return name


def weights(answer):
    return {status: round(each["weight"], 9) for status, each in answer["coverage"].items()}


@pytest.mark.parametrize(
    "content",
    [
        "ticker,weight\nPURE,0.75\nBANK,0.25\n",
        "Symbol;Weight (%)\r\npure;75,0\r\nbank;25,0\r\nTotal;100,0\r\n",
        "PURE,75%\nBANK,25%\n",
        "PURE 75\nBANK   25\n",
        "PURE\t0.5\nBANK\t0.25\nPURE\t0.25\n".encode("utf-16"),
        'Ticker,Market Value\nPURE,"$7,500.00"\nBANK,"$2,500.00"\n,"$10,000.00"\n',
        "cusip,ticker,weight\n37833100,,3\n,BANK,1\n",
        "PURE: 75%\nBANK: 25%\n",
        "ticker,weight\nNASDAQ:PURE,3\n$BANK,1\n",
        "ticker,weight,currency,asset class\nPURE,3,US$,US Large Cap\nBANK,1,US Dollar,Growth\n",
        "Symbol,Amount,Market Value\nPURE,1,750\nBANK,9,250\n",
        "gvkey,weight\n000002,3\n3,1\n",
        "ticker,weight\nPURE,3\nBANK,1\nSource: my own broker\n",
    ],
)
def test_a_plain_list_however_it_is_written(csci, content):
    answer = csci.json("fund", saved(content))
    assert (answer["csci"], weights(answer)["scored"]) == (0.75, 1)
    assert "no date, so the latest scores" in answer["notices"][0]


@pytest.mark.parametrize("header", [True, False])
def test_a_list_in_excel(csci, header):
    pd.DataFrame({"Ticker": ["PURE", "BANK"], "Weight": [0.75, 0.25]}).to_excel(
        "a.xlsx", index=False, header=header
    )
    assert csci.json("fund", "a.xlsx")["csci"] == 0.75


def test_an_issuers_file(csci):
    answer = csci.json("fund", saved(ISSUER))
    assert (answer["date"], answer["month"], answer["csci"]) == ("2023-03-15", "2023-03", 1)
    assert weights(answer) == {"scored": 0.6, "unscored": 0.05, "unmatched": 0.2, "other": 0.15}
    holdings = {each["identifier"]: each for each in answer["holdings"]}
    assert holdings["USED"]["firm"] == "Old Mills"
    assert "abroad" in holdings["BANK"]["reason"]
    assert "BANK BANKHAUS AG 20.00%" in csci("fund", "fund.csv").words


@pytest.mark.parametrize(
    "content",
    [NPORT, gzip.compress(NPORT.encode()), NPORT.encode("utf-16"), f"<SEC-DOCUMENT>\n<XML>{NPORT}</XML>"],
    ids=["xml", "gzip", "utf-16", "submission"],
)
def test_an_nport_filing(csci, content):
    answer = csci.json("fund", saved(content))
    assert (answer["fund"], answer["month"], answer["notices"]) == ("A & B Fund", "2024-09", [])
    assert weights(answer) == {"scored": 0.8, "unscored": 0, "unmatched": 0, "other": 0.2}
    haze = 0.25 ** (1 / 3)
    assert answer["csci"] == pytest.approx((40 + 20 * haze) / 80)
    assert answer["market_csci"] == pytest.approx((0.257543 + 5 + haze) / 9, abs=1e-6)
    sp = next(each for each in answer["standards"] if each["key"] == "sp")
    assert [sp[name] for name in ("holdings", "weight", "on_unknown", "market")] == pytest.approx(
        [3, 0.75, 0.25, 6 / 9]
    )
    assert [each["identifier"] for each in answer["holdings"][:2]] == ["BANK", "HAZE"]


def test_cash_is_not_taken_for_a_ticker(csci):
    content = "ticker,name,weight\nUSD,Deep Debt,10\nUSD,US Dollar,20\nCash&Other,Cash & Other,30\nCASH,,40\n"
    assert weights(csci.json("fund", saved(content))) == {
        "scored": 0.1,
        "unscored": 0,
        "unmatched": 0,
        "other": 0.9,
    }


@pytest.mark.parametrize(
    ("content", "name", "notice"),
    [
        (
            "date,ticker,weight\n10/31/2025,PURE,1\n",
            "a.csv",
            "only older scores: those of 2024-12, 10 months",
        ),
        ("PURE,1\n", "fund_2024-02.csv", "2024-02 is taken from the file's name"),
        ("PURE,30\nBANK,15\n", "a.csv", "add up to 45, not 1 or 100"),
        ("ticker,name,weight\nBANK,Bankhaus,1\n", "a.csv", "BANK (Bankhaus, scored as First Lender)"),
    ],
)
def test_what_qualifies_the_answer_is_said(csci, content, name, notice):
    assert notice in csci("fund", saved(content, name)).words
    assert notice in csci("fund", name, "--format", "csv").err


def test_a_fund_with_no_match_has_no_score(csci):
    assert csci.json("fund", saved("NONE,1\n"))["csci"] is None
    assert "No holding with any weight has a score" in csci("fund", "fund.csv").words


def test_the_month_option_settles_an_ambiguous_date(csci):
    saved("date,ticker,weight\n01/02/2024,PURE,1\n")
    assert "--month" in csci.error("fund", "fund.csv")
    assert csci.json("fund", "fund.csv", "--month", "2024-02")["month"] == "2024-02"


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no columns of tickers and weights"),
        ("ticker,shares\nPURE,10\n", "no columns of tickers and weights"),
        ("ticker,weight\n", "no holdings"),
        ("ticker,weight\nPURE,1\nBANK,\n", "row 3, column weight"),
        ("ticker,name,weight\nPURE,Pure,1\n,First Lender Corp,\n", "row 3, column weight"),
        ("ticker,weight\nPURE,lots\n", "'lots' is not a number"),
        ("ticker,weight\nPURE,50%\nBANK,50\n", "percent sign"),
        ("ticker,weight\nPURE,50\n,20\nBANK,30\n", "row 3, column weight"),
        ("date,ticker,weight\n2024-01-31,PURE,1\n2024-02-29,PURE,1\n", "more than one date"),
        ("date,ticker,weight\n2020-01-31,PURE,1\n", "start later"),
        (NPORT[:-40], "cut off or damaged"),
        (NPORT.replace(">30<", ">N/A<"), "holding 1 has no number"),
        (filing(), "has no holdings"),
    ],
    ids=lambda value: value[:30],
)
def test_a_bad_file_is_named_with_its_fault(csci, content, message):
    assert message in csci.error("fund", saved(content))


def test_matches_by_name_are_marked(csci):
    content = "name,weight\nPURE TOOLS INC /DE/,50\nThe First Lender Corp,30\nPure Tools Holdings,20\n"
    answer = csci.json("fund", saved(content))
    assert [(each["firm"], each["matched_by"]) for each in answer["holdings"]] == [
        ("First Lender", "name"),
        ("Pure Tools Inc", "name"),
        (None, None),
    ]
    assert "Matched by name" in answer["notices"][1]
    assert "PURE TOOLS INC /DE/ (by name)" in csci("fund", "fund.csv").words


def test_a_name_does_not_match_a_bond_or_overrule_a_ticker(csci):
    content = "ticker,cusip,name,weight\n,037833AB6,Pure Tools Inc,50\nPURE-PA,,Pure Tools Inc,50\n"
    assert weights(csci.json("fund", saved(content)))["unmatched"] == 1


def test_the_share_of_dividends_to_purify(csci):
    # Impure shares of 1%, 2.5% and 0, and no revenue at all. A tenth of EXMP's sales are prohibited.
    answer = csci.json("fund", saved("EXMP,40\nHAZE,20\nPURE,19\nNYSE:USD,1\nNONE,20\n"))
    expected = {"share": (0.4 + 0.5 + 1) / 80, "with_prohibited_sales": (4.4 + 0.5 + 1) / 80, "weight": 0.8}
    assert answer["purification"] == pytest.approx(expected)
    assert (
        "Dividends to purify: 1.00%, or $1.00 in $100 (11.00% with" in csci("fund", saved("EXMP,1\n")).words
    )


def test_a_missing_file(csci):
    assert "absent.csv cannot be read" in csci.error("fund", "absent.csv")


@pytest.mark.parametrize(
    ("name", "date", "stocks", "ticker", "weight"),
    [
        ("SPUS_nport_2024-11-30.xml.gz", pd.Timestamp("2024-11-30"), 226, "MMM", 0.002313),
        ("SPUS_holdings_2025-10.csv", pd.Timestamp("2025-10-31"), 213, "NVDA", 0.15),
        ("ISUS_holdings_2025-04.csv", None, 120, "MSFT", 0.2638),
    ],
)
def test_real_layouts(shared, name, date, stocks, ticker, weight):
    holdings = read_holdings(shared / "open-data/holdings" / name, load().files)
    assert (holdings.date, holdings.rows["equity"].sum(), holdings.notices) == (date, stocks, [])
    assert holdings.rows.set_index("ticker")["weight"][ticker] == pytest.approx(weight, rel=2e-3)
