"""Plain prices, however a vendor lays them out."""

import numpy as np
import openpyxl
import pandas as pd
import pytest
import yaml
from pandas.testing import assert_frame_equal

from csci.common.errors import InputError
from csci.common.terms import Terms


def values(stocks):
    return stocks["prc"] * stocks["shrout"] / 1000


def test_two_tables_become_the_raw_ones(read, market):
    got = read(currency="myr")
    assert got.links["gvkey"].tolist() == got.accounts["gvkey"].tolist() == ["0166", "NA", "Ünï, Bhd"]
    np.testing.assert_allclose(values(got.stocks), market["prices"]["market_value"])
    assert got.stocks["ret"].tolist() == market["prices"]["return"].tolist()
    assert got.stocks["ticker"].tolist() == market["prices"]["id"].tolist()
    first = got.accounts.loc[0, ["at", "dltt", "che", "rect", "sale", "idit", "sich"]]
    assert first.tolist() == [150, 20.5, 10, 5, 80, 1, 3674]
    assert Terms.of(got.notes) == Terms(False, "MYR", ["mktrf"], own_market=True, priced=False)


def test_an_adjusted_close_gives_no_return_across_a_gap(read, market):
    prices = market["prices"].assign(adj_close=lambda rows: rows["market_value"] / 7).drop(columns="return")
    returns = read({"prices": prices.drop(index=2)}).stocks["ret"]
    np.testing.assert_allclose(returns[:7], [np.nan, 0.01, np.nan, 0.01, 0.01, np.nan, 0.02])


@pytest.mark.parametrize("column", ["return", "adj_close"])
def test_days_make_months_and_an_unfinished_one_is_left_out(read, column):
    days = pd.bdate_range("2020-01-01", "2020-04-09")
    level = 100 * 1.001 ** np.arange(len(days))
    prices = pd.DataFrame(
        {"id": "0166", "date": days, "market_value": level, "return": 0.001, "adj_close": level}
    )
    got = read({"prices": prices[["id", "date", "market_value", column]].sample(frac=1, random_state=0)})
    np.testing.assert_allclose(got.stocks["ret"][1:], [1.001**20 - 1, 1.001**22 - 1])
    np.testing.assert_allclose(values(got.stocks), level[[22, 42, 64]])
    assert "stops on 2020-04-09" in got.told


def test_a_dead_firm_ends_with_its_last_move(read, market):
    prices = market["prices"]
    prices.loc[[3, 4, 5, 7, 8, 9, 16, 17], "return"] = 0  # dead; suspended for a time; briefly still
    got = read()
    assert got.stocks.groupby("permno").size().tolist() == [3, 6, 6]
    assert "1 firm(s) end with 3 or more months" in got.told
    assert len(read(dead_months=None).stocks) == 18


@pytest.mark.parametrize(("row", "spelling"), [(1, "166"), (1, "1.66E+02"), (7, "na."), (7, "ＮＡ")])
def test_a_respelt_id_does_not_split_a_firm(read, market, row, spelling):
    expected = read().stocks
    market["prices"].loc[row, "id"] = spelling
    assert_frame_equal((got := read()).stocks, expected)
    assert "several spellings" in got.told


def test_like_ids_side_by_side_are_two_firms(read, market):
    tables = {name: table.replace({"id": {"0166": "na"}}) for name, table in market.items()}
    assert read(tables).accounts.set_index("gvkey")["at"][["na", "NA"]].tolist() == [150, 450]


def spread(market, column):
    return market["prices"].pivot(index="date", columns="id", values=column)


@pytest.mark.parametrize("suffix", ["csv", "parquet"])
def test_wide_files_are_told_by_their_names(read, market, tmp_path, suffix):
    expected = read().stocks
    for name, rows in [("Market Value 1", slice(4)), ("market_value (2)", slice(3, 6)), ("return", slice(6))]:
        table = spread(market, "return" if name == "return" else "market_value")[rows]
        getattr(table, f"to_{suffix}")(tmp_path / f"{name}.{suffix}")
    assert_frame_equal(read({"prices": None}).stocks, expected)


def test_a_bloomberg_sheet_with_tickers_that_look_like_headers(read, market, tmp_path):
    tickers = ["NA", "ID", "MC", "CMA", *(f"T{n}" for n in range(100))]
    for name in ("market_value", "adj_close"):
        rows = [["Start Date", "1/1/2020"], [], ["", *tickers], ["Dates", *["PX_LAST"] * 104]]
        rows += [[f"{month}/28/2020", 200 * month, "#N/A N/A", *[9] * 102] for month in (1, 2)]
        pd.DataFrame(rows).to_csv(tmp_path / f"{name}.csv", header=False, index=False)
    got = read({"prices": None}).stocks
    assert got["ticker"].nunique() == 103 and got.loc[got["ticker"] == "NA", "ret"].tolist()[1:] == [1]


def test_a_datastream_workbook(read, market, tmp_path):
    book, levels = openpyxl.Workbook(), spread(market, "market_value")
    levels.iloc[3:, 0], levels.iloc[0, 1] = levels.iloc[2, 0], np.nan
    for kind, title in {"MC": "MARKET VALUE", "RI": "TOT RETURN IND"}.items():
        sheet = book.create_sheet(kind)
        sheet.append(["Start", "31/01/2020"])
        sheet.append(["Name", *(f"FIRM {n} - {title}" for n in range(3)), "#ERROR"])
        sheet.append(["Code", *(f"{firm}({kind})" for firm in levels)])
        sheet.append(["CURRENCY", "M$", "M$", "M$"])
        for day, row in levels.iterrows():
            sheet.append([day, *row.astype(object).where(row.notna(), "NA"), "$$ER: E100,INVALID CODE"])
    book.create_sheet("Static").append(["id", "Name", "ISIN"])
    book["Static"].append([166, "First Bhd", "MYQ0166OO007"])
    book.save(tmp_path / "request.xlsx")
    with pytest.raises(InputError, match=r"(?s)sheet MC: skipped.*\{market_value: MC\}"):
        read({"prices": None})
    got = read({"prices": None}, columns={"market_value": "MC"}).stocks
    np.testing.assert_allclose(got["ret"], [np.nan, *[0.01] * 2, np.nan, *[0.02] * 4, np.nan, *[-0.03] * 5])
    assert got.loc[0, ["ticker", "name", "cusip"]].tolist() == ["0166", "First Bhd", "MYQ0166OO007"]


def test_the_mapping_that_a_refusal_proposes_works(read, market):
    expected = read()
    headers = {"id": "Code", "date": "Date", "market_value": "Mkt Cap (RM, m)", "return": "Total Return"}
    prices = market["prices"].rename(columns=headers)
    headers = {"id": "Company ID", "year_end": "Date", "total_assets": "Assets", "debt": "Total Debt"}
    headers |= {"cash": "Cash & Equiv.", "receivables": "Accounts Receivable", "revenue": "Net Sales"}
    accounts = market["accounts"].rename(
        columns=headers | {"impure_income": "Interest Income", "sic": "SIC Code"}
    )
    tables = {"prices": prices[["Date", "Code", *prices.columns[2:]]], "accounts": accounts}
    with pytest.raises(InputError, match=r"accounts\.csv may hold the accounts") as refusal:
        read(tables)
    got = read(tables, **yaml.safe_load(str(refusal.value).partition("config.yaml:")[2])["plain"])
    assert_frame_equal(got.stocks, expected.stocks)
    assert_frame_equal(got.accounts, expected.accounts)


def test_one_header_can_serve_twice_and_a_wrong_name_is_refused(read, market):
    tables = {name: table.rename(columns={"id": "ISIN"}) for name, table in market.items()}
    assert read(tables, columns={"id": "isin"}).stocks["cusip"][0] == "0166"
    with pytest.raises(InputError, match=r"marketvalue is no column.*Did you mean market_value"):
        read(columns={"marketvalue": "Cap"})


def test_returns_in_percent_need_the_setting(read, market):
    prices = market["prices"].assign(**{"return": np.resize([1.5, -55, 3], 18)})
    with pytest.raises(InputError, match=r"files\.returns"):
        read({"prices": prices})
    assert read({"prices": prices}, files={"returns": "percent"}).stocks["ret"][:2].tolist() == [0.015, -0.55]


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"market_value": -1}, "row 20: the market_value of 0166 is -1"),
        ({"return": 0.5}, "row 2 and prices.csv, row 20 are both for 0166 in 2020-01.*return: 0.01 and 0.5"),
        ({"return": 0.5, "date": pd.Timestamp("2020-01-30")}, "both for 0166 in 2020-01"),
        ({"return": "n/m"}, "row 20, column return: 'n/m' is not a number"),
        ({"id": None}, "row 20, column id: an empty cell"),
        ({"currency": "SGD"}, "row 20, column currency: 'SGD' is not MYR"),
    ],
)
def test_a_faulty_row_is_named(read, market, change, message):
    prices = market["prices"].assign(currency="MYR")
    with pytest.raises(InputError, match=message):
        read({"prices": pd.concat([prices, prices[:1].assign(**change)])}, currency="MYR")
