import gzip
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.lookup.holdings import read_holdings
from csci.lookup.names import name_keys
from csci.reading import limits
from csci.settings.load import load
from csci.sources import raw
from tests.cli.conftest import raw_tables, write_results

SAMPLES = Path(__file__).with_name("holdings")
OPTIONS = load().files
TWO, WITH_CASH = {"AAPL": 0.6, "NVDA": 0.4}, {"AAPL": 0.6, "NVDA": 0.3, "cash": 0.1}


def held(holdings):
    rows = holdings.rows
    label = rows["ticker"].fillna(rows["name"]).where(rows["equity"], "cash")
    return {name: round(weight, 9) for name, weight in rows["weight"].groupby(label).sum().items() if weight}


@pytest.fixture
def read(tmp_path):
    def read(content, **options):
        (tmp_path / "a.csv").write_bytes(content if isinstance(content, bytes) else content.encode())
        return read_holdings(tmp_path / "a.csv", OPTIONS, **options)

    return read


@pytest.mark.parametrize(
    ("name", "weights", "date", "notice"),
    [
        ("ibkr.csv", TWO, "2024-11-29", "totals, headings or lots: row 7 (10000)"),
        ("invesco.csv", TWO, "2024-11-29", None),
        ("ishares-xls.xls", TWO, "2024-11-29", None),
        ("trading212.csv", TWO, None, "row 4 (Total, 1000)"),
        ("vanguard.csv", TWO, None, None),
        ("yahoo-shares.csv", TWO, "2024-11-29", "quantity times price"),
        ("fidelity.csv", WITH_CASH, "2024-11-29", None),
        ("schwab.csv", WITH_CASH, "2024-11-29", "row 7 (Account Total, $10,000.00)"),
        ("total-row-as-holding.csv", WITH_CASH, "2023-04-23", "row 7 (Account Total"),
        ("nport-bad-percent.xml", TWO, "2024-11-30", "Worthless Right"),
        ("ark-us-date.csv", {"TSLA": 0.6, "META": 0.4}, "2024-06-04", "month first"),
        ("stray-row.csv", {"AAPL": 0.6, "NVDA": 0.39, "cash": 0.01}, "2024-11-25", "row 5"),
        ("tickers-only.csv", dict.fromkeys(["AAPL", "NVDA", "XOM"], 0.333333333), None, "equal weights"),
    ],
)
def test_the_layouts_of_issuers_and_brokers(name, weights, date, notice):
    holdings = read_holdings(SAMPLES / name, OPTIONS)
    assert (held(holdings), holdings.date) == (weights, date and pd.Timestamp(date))
    assert [notice in each for each in holdings.notices] == [True] * bool(notice)


def test_holdings_without_tickers_in_results_without_cusips(csci, tmp_path):
    tables = raw_tables()
    stocks = tables["stocks"].drop(columns="cusip")
    stocks["name"] = stocks["name"].map({"Pure Tools Inc": "Apple Inc.", "First Lender": "NVIDIA CORP"})
    folder = write_results(tmp_path / "named", tables=tables | {"stocks": raw.typed("stocks", stocks)})
    nport = (SAMPLES / "nport-bad-percent.xml").read_text().replace("<ticker ", "<other ")
    (tmp_path / "nport.xml").write_text(nport)
    for file in (SAMPLES / "13f.xml", SAMPLES / "cusip-only.csv", "nport.xml"):
        found = csci.json("fund", file, results=folder)["holdings"]
        scored = {each["firm"]: (each["weight"], each["matched_by"]) for each in found if each["firm"]}
        assert scored == {"Apple Inc.": (0.6, "name"), "NVIDIA CORP": (0.4, "name")}
    (tmp_path / "bare.csv").write_text("cusip,weight\n037833100,1\n")
    assert "no CUSIPs" in csci.json("fund", "bare.csv", results=folder)["holdings"][0]["reason"]


IBKR = (SAMPLES / "ibkr.csv").read_text()
LOTS = "".join(f"Open Positions,Data,Lot,Stocks,USD,AAPL,{n},1,150,0,200,{200 * n},0,\n" for n in (10, 20))
TRADES = "\n\nAccount Number,Trade Date,Transaction Type,Symbol,Shares,Share Price\n0,2024-01,Sell,XOM,5,9\n"
KINDS = {
    "marked lots": IBKR.replace("1500,\n", "1500,\n" + LOTS),
    "another section": IBKR.replace("Trades,H", "Cash,Header,Summary,Settled\nCash,Data,Base,70\nTrades,H"),
    "dated lots": "Symbol,Qty,Value $\nAAPL,3,600\n 01/02/2020,1,200\n 03/04/2021,2,400\nNVDA,4,400\n",
    "lots by a column": "Symbol,Acquired,Value\nAAPL,,600\nAAPL,2020-01,600\nNVDA,,400\nNVDA,2021-01,400\n",
    "equal positions": "Symbol,Value\nAAPL,300\nAAPL,300\nNVDA,400\n",
    "trades after": (SAMPLES / "vanguard.csv").read_text() + TRADES,
    "trades before": TRADES + "\n" + (SAMPLES / "vanguard.csv").read_text(),
    "summary before": "Account,Total Value\nMine,1000\n\nSymbol,Mkt Value\nAAPL,600\nNVDA,400\n",
    "sectors after": "Ticker,Name,Weight\nAAPL,Apple,60\nNVDA,Nvidia,40\n\nSector,Weight\nTechnology,100\n",
    "subtotals": "Ticker,Name,Value\nAAPL,Apple,6\n,Hardware Total,6\nNVDA,Nvidia,4\n,,4\n,Summe,10\n",
    "total first": "Ticker,Name,Value\n,My portfolio,1000\nAAPL,Apple,600\nNVDA,Nvidia,400\n",
    "accounts": "Account,Symbol,Current Value,Percent Of Account\nA,AAPL,$600,100%\nB,NVDA,$400,100%\n",
    "sections": "Joint ...1\nSymbol,Price,Market Value\nAAPL,1,600\nAccount Total,,600\n\n"
    "Roth IRA ...2\nSymbol,Price,Market Value\nNVDA,1,400\nAccount Total,,400\n",
    "quotes of two days": "Symbol,Date,Quantity,Price\nAAPL,2024/11/29,3,200\nNVDA,2024/11/27,4,100\n",
    "only watched": "Symbol,Quantity,Current Price\nAAPL,3,200\nXOM,,90\nNVDA,4,100\n",
    "total as an account": "Account,Symbol,Value\nA,AAPL,6\nA,NVDA,4\nTotal,,10\n",
    "lots under Various": "Symbol,Got,Value\nAAPL,Various,6\nAAPL,2020,2\nAAPL,2021,4\nNVDA,2020,4\n",
    "lots above their sum": "Symbol,Got,Value\nAAPL,2020,2\nAAPL,2021,4\nAAPL,Total,6\nNVDA,2020,4\n",
    "sector headings": "Name,Ticker,Weight\nIT,,60\nA,AAPL,35\nA,AAPL,25\nChips,,40\nN,NVDA,40\n",
    "nested totals": "Ticker,Name,Value\nAAPL,A,6\n,Total IT,6\nNVDA,N,4\n,Total Chips,4\n,Equities,10\n",
    "closed positions": "Symbol,Value\nAAPL,6\nNVDA,4\n\nClosed positions\nSymbol,Value\nXOM,5\n",
    "titled sections": "Mine\nSymbol,Value\nAAPL,6\n\nHers\nSymbol,Value\nNVDA,4\n",
    "cost first": "Symbol,Value (at cost),Value (current)\nAAPL,1,6\nNVDA,9,4\n",
    "local first": "Symbol,Market Value (Local),Market Value (USD)\nAAPL,6,6\nNVDA,600,4\n",
    "benchmark first": "Ticker,Weight (Benchmark),Weight (Portfolio)\nAAPL,50,60\nNVDA,50,40\n",
    "percent of gain": "Symbol,Quantity,Price,%\nAAPL,3,200,12.5\nNVDA,4,100,50\n",
    "ringgit": 'Stock Code,Mkt Value (RM)\nAAPL,RM600.00\nNVDA,RM 400.00\nJumlah,"RM1,000.00"\n',
    "arabic": "الرمز,القيمة السوقية\nAAPL,600\nNVDA,400\nالإجمالي,1000\n",
    "too small to print": "Identifier,Name,Weight\nAAPL,A,60%\nNVDA,N,40%\nXOM,X,<0.01%\n",
    "a dash for a weight": "Symbol,Name,Weight\nAAPL,A,60\nXOM,X,-\nNVDA,N,40\n",
    "a short row": "Symbol,Name,Quantity,Value\nAAPL,A,3,600\nPending activity\nXOM,X\nNVDA,N,4,400\n",
    "a weight or a value": "Symbol,Weight,Value\nAAPL,30,\nAAPL,30,300\nNVDA,--,400\n",
    "a linked note": "Name,Ticker,Weight\nA,AAPL,60\nN,NVDA,40\nRead all about this fund at,,here\n",
    "a short note": "Ticker,Name,Weight\nAAPL,A,60\nNVDA,N,40\nSee website,,here\n,Terms,apply\n",
    "pence": "Symbol,Quantity,Price,Currency\nAAPL,3,20000,GBp\nNVDA,4,100,GBP\n",
    "values in pence": "Symbol,Quantity,Price,Value,Valuutta\nAAPL,3,200,600,GBX\nNVDA,4,1,4,GBP\n",
    "pounds beside pence": "Symbol,Quantity,Price,Value,Currency\nAAPL,3,200,6,GBX\nNVDA,4,1,4,GBP\n",
    "analysts' ratings": "Symbol,Value,Analyst Rating\nAAPL,6,Buy\nNVDA,4,Sell\n",
    "gains and losses": "Symbol,Got,Value,Gain\nAAPL,2020-01-02,2,-1\nAAPL,2021-01-04,4,1\nNVDA,,4,1\n",
    "french": "Libellé;Symbole;Quantité;Cours;Valorisation\nA;AAPL;3;200,00;600,00\nN;NVDA;4;100,00;400,00\n",
    "indonesian": "Kode Saham;Nilai Pasar\nAAPL;Rp 6.000.000\nNVDA;Rp 4.000.000\nJumlah;Rp 10.000.000\n",
    "a total of a sector": "Stock,Value\nAAPL,6\nNVDA,4\nTotal Information Technology,10\n",
    "pasted": "```csv\nTicker,Name,Weight\nAAPL,Apple,60\nNVDA,Nvidia,40\n```\n",
    "web page": "<html><table><tr><th>Ticker<th colspan=2>Name<th>% of Net Assets<tr><td>AAPL<td>A & B<td>"
    "<td>60<tr><td><b>NVDA</b><td><td><td>40</table></html>",
}


@pytest.mark.parametrize("kind", KINDS)
def test_totals_lots_and_other_tables_are_no_holdings(read, kind):
    assert held(read(KINDS[kind])) == TWO


def test_the_right_worksheet(tmp_path):
    with pd.ExcelWriter(tmp_path / "a.xlsx") as book:
        pd.DataFrame({"Symbol": ["XOM"], "Action": "Sell", "Value": 5}).to_excel(book, sheet_name="Trades")
        rows = [
            ["As of 29 Nov 2024"],
            ["Symbol", "Value"],
            ["AAPL", 6],
            ["NVDA", 4],
            [],
            ["Name", "%"],
            ["IT", 1],
        ]
        pd.DataFrame(rows).to_excel(book, sheet_name="Held", index=False, header=False)
    holdings = read_holdings(tmp_path / "a.xlsx", OPTIONS)
    assert (held(holdings), holdings.date) == (TWO, pd.Timestamp("2024-11-29"))


def test_firms_that_only_look_like_totals_or_lots(read):
    content = "Ticker,Name,Value\nTTE,Total SA,1\nSUM,Summit,1\nLOT,Lotus,2\nALL,Allstate,4\n"
    assert held(read(content)) == {"TTE": 0.125, "SUM": 0.125, "LOT": 0.25, "ALL": 0.5}


def test_options_shorts_and_foreign_listings_are_not_the_us_stock(read):
    rows = read(
        "Symbol,Type,Side,Exchange,Value\nAAPL,Margin,Long,NasdaqGS,6\nAAPL,Option,Long,CBOE,2\n"
        "NVDA,Cash,Short,NYSE,1\nBA,Cash,Long,LSE,3\n"
    ).rows
    assert rows["weight"].tolist() == [0.6, 0.2, -0.1, 0.3]
    assert rows["equity"].tolist() == [True, False, True, True]
    assert rows["abroad"].tolist() == [False, False, False, True]


def test_a_holding_with_only_a_name_is_no_heading(read):
    assert held(read("Ticker,Name,Value\nAAPL,Apple,5\n,Nvidia,5\n")) == {"AAPL": 0.5, "Nvidia": 0.5}
    assert read("Stock,Value\nApple Inc,6\n").rows["name"][0] == "Apple Inc"


def test_of_two_values_that_only_brackets_tell_apart_the_one_read_is_named(read):
    assert "'Value (May)' is read" in read("Symbol,Value (May),Value (June)\nAAPL,1,2\n").notices[0]


def test_a_bare_list_and_one_of_quantities(read):
    assert held(read("AAPL\nBRK.B\n")) == {"AAPL": 0.5, "BRK.B": 0.5}
    assert held(read("ticker,shares\nAAPL,3\nF,1\n", needs_weights=False)) == {"AAPL": 0.5, "F": 0.5}


def test_the_holdings_own_date_comes_before_that_of_the_download(read):
    holdings = read(
        "Exported 2025-01-20\nInception Date,2001-02-03\nAs of 31 Dec 2024\nticker,weight\nAAPL,1\n"
    )
    assert holdings.date == pd.Timestamp("2024-12-31")


def test_a_whole_13f_with_an_option(read):
    table = (SAMPLES / "13f.xml").read_text().replace("4000</value>", "4000</value><putCall>Put</putCall>")
    cover = "<periodOfReport>09-30-2024</periodOfReport><filingManager><name>A Manager</name></filingManager>"
    holdings = read(f"<XML><edgarSubmission>{cover}</edgarSubmission></XML><XML>{table}</XML>")
    assert (holdings.name, holdings.date) == ("A Manager", pd.Timestamp("2024-09-30"))
    assert held(holdings) == {"APPLE INC": 0.6, "cash": 0.4}


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TRADES, "list of trades"),
        ("Symbol,Art,Value\nAAPL,Kauf,6\nNVDA,Verkauf,4\n", "list of trades"),
        ("Päivä;Symbol;Määrä\n2023-01-02;AAPL;3\n2023-02-02;AAPL;-3\n", "list of trades"),
        ("Ticker,Paino\nAAPL,60\nNVDA,40\n", "no columns of tickers and weights"),
        ((SAMPLES / "ishares-xls.xls").read_bytes()[:-200], "cut off"),
        ((SAMPLES / "13f.xml").read_text()[:-30], "cut off"),
        ("ticker,value\nAAPL,$6\nBP,£4\n", "another currency"),
        ("fund,ticker,weight\nA,AAPL,100\nB,NVDA,100\n", "more than one fund"),
    ],
    ids=[
        "trades",
        "sales",
        "undone",
        "unknown weights",
        "cut workbook",
        "cut 13f",
        "two currencies",
        "two funds",
    ],
)
def test_what_cannot_be_holdings_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


@pytest.mark.parametrize("start", [b"ticker,weight\n", b"<edgarSubmission>"])
def test_a_file_past_the_limit_is_refused_unread(tmp_path, start):
    with (tmp_path / "huge").open("wb") as file:
        file.write(start + b"AAPL,1\n" * 1000)
        file.truncate(2 * 10**9)  # It takes no room on disk.
    with pytest.raises(InputError, match=r"more than 100 MB.*limit for a holdings file"):
        read_holdings(tmp_path / "huge", OPTIONS)


def test_the_limits_hold_once_unpacked(read, tmp_path, monkeypatch):
    rows = b"ticker,weight\n" + b"AAPL,1\n" * limits.COUNTS["rows"]
    with pytest.raises(InputError, match="more than 100,000 rows"):
        read(gzip.compress(rows))
    monkeypatch.setitem(limits.COUNTS, "tags", 100)
    with pytest.raises(InputError, match="more than 100 tags"):
        read("<edgarSubmission>" + "<a/>" * 100)
    monkeypatch.setattr(limits, "WHOLE_MB", 0.5)
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.csv", rows)
    with pytest.raises(InputError, match=r"more than 0\.5 MB"):
        read_holdings(tmp_path / "a.zip", OPTIONS)


@pytest.mark.parametrize(
    ("first", "second", "same"),
    [
        ("Home Depot Inc/The", "HOME DEPOT, INC.", True),
        ("ALPHABET INC CL A", "Alphabet Inc.", True),
        ("COSTCO WHSL CORP NEW", "COSTCO WHOLESALE CORP /NEW", True),
        ("AMAZON COM INC", "Amazon.com, Inc.", True),
        ("A O Smith Corp", "SMITH A O CORP", True),
        ("Mettler-Toledo International I", "METTLER TOLEDO INTERNATIONAL INC/", True),
        ("Merck KGaA", "Merck & Co., Inc.", False),
        ("Graham Holdings Co", "GRAHAM CORP", False),
        ("Apple Hospitality REIT", "Apple Inc.", False),
    ],
)
def test_names(first, second, same):
    assert any(key.dropna().duplicated().any() for key in name_keys(pd.Series([first, second]))) == same


@pytest.mark.parametrize("value", [7, 10])
@pytest.mark.parametrize("name", ["Total System Services", "Portfolio Recovery Associates"])
def test_a_firm_named_like_a_total_is_held_even_if_it_adds_up(read, name, value):
    holdings = read(f"Stock,Value\nApple Inc,6\nNvidia Corp,4\n{name},{value}\n")
    assert held(holdings)[name] == pytest.approx(value / (10 + value))
    assert [name in notice for notice in holdings.notices] == [True] * (value == 10)


@pytest.mark.parametrize(
    ("kind", "told"),
    [
        ("a dash for a weight", "no weight: row 3 (XOM)"),
        ("a short row", "Shorter than the header, and read from the left: row 3 (Pending activity); row 4"),
        ("dated lots", "row 3 (01/02/2020, 200); row 4"),
        ("sector headings", "row 2 (IT, 60); row 5 (Chips, 40)"),
        ("pence", "Figures in GBp"),
    ],
)
def test_every_row_is_accounted_for(read, kind, told):
    assert told in " ".join(read(KINDS[kind]).notices)


@pytest.mark.parametrize(
    "line",
    ["Posisi per 28 Oktober 2022", "Cartera a 28 de octubre de 2022", "Tilanne,28.10.2022", "2022年10月28日"],
)
def test_a_date_above_the_table_in_any_language(read, line):
    assert read(f"Launched 2001-02-03\n{line}\nticker,weight\nAAPL,1\n").date == pd.Timestamp("2022-10-28")
    with pytest.raises(InputError, match="several dates"):
        read(f"Luotu 2023-01-05\n{line}\nticker,weight\nAAPL,1\n")


@pytest.mark.parametrize(
    ("header", "home", "away"),
    [
        ("Exchange", "Nasdaq", "Nasdaq Omx Nordic"),
        ("Pörssi", "NMS", "Xetra"),
        ("Valuutta", "USD", "EUR"),
        ("Tunnus", "US0378331005", "DE0006599905"),
    ],
)
def test_the_cells_show_a_foreign_listing_under_any_header(read, header, home, away):
    assert read(f"Ticker,Weight,{header}\nAAPL,60,{home}\nMRK,40,{away}\n").rows["abroad"].tolist() == [
        False,
        True,
    ]


@pytest.mark.parametrize(
    ("cells", "abroad"),
    [
        (["NYSE", "GPW"], [False, True]),
        (["US", "DE"], [False, True]),
        (["Xetra"] * 2, [True] * 2),
        (["EUR"] * 2, [False] * 2),
    ],
)
def test_one_known_place_shows_what_a_column_is(read, cells, abroad):
    rows = read("Ticker,Weight,Paikka\nAAPL,60,{}\nMRK,40,{}\n".format(*cells)).rows
    assert rows["abroad"].tolist() == abroad


TRADES = "Ticker,Value,{0}\nAAPL,900,{1}\nNVDA,600,{1}\nNVDA,615,{2}\n"


@pytest.mark.parametrize(
    "words",
    [
        ("Type", "MARKET_BUY", "MARKET_SELL"),
        ("Description", "Bought 5", "Sold 5"),
        ("Jenis", "Pembelian", "Penjualan"),
        ("B/S", "b", "s"),
    ],
)
def test_sales_are_seen_in_codes_and_descriptions(read, words):
    with pytest.raises(InputError, match="list of trades"):
        read(TRADES.format(*words))


def test_rows_that_may_be_trades_are_named_and_best_buy_is_a_firm(read):
    assert "count as held: NVDA" in read(TRADES.format("Art", "K", "V")).notices[0]
    assert held(read("Name,Value\nBest Buy,3\nSale Corp,1\nApple,2\nNike,2\n"))["Best Buy"] == 0.375


@pytest.mark.parametrize(
    ("content", "seen"),
    [
        ("Tilanne 28 lokakuuta 2022\nTicker,Weight\nAAPL,1\n", "28 lokakuuta 2022"),
        ("Päivä,Ticker,Weight\n2022-10-28,AAPL,1\n", "2022-10-28"),
        ("Ticker,Weight\nAAPL,1\n\nDati al 28/10/2022\n", "28/10/2022"),
    ],
)
def test_a_date_that_is_not_used_is_named(read, content, seen):
    got = read(content)
    assert got.date is None and f"{seen}. If it is, give --month" in " ".join(got.notices)


def test_the_day_of_an_export_stands_in_with_a_notice(read):
    got = read("# Exported: 2024-06-18\nTicker,Weight\nAAPL,1\n")
    assert got.date == pd.Timestamp("2024-06-18") and "the file's date" in got.notices[0]
