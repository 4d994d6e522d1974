"""What vendors' exports get wrong without showing it, and the lists that are held against them."""

import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.extensions.official.lists import companies, read_lists
from csci.settings.load import load
from csci.sources.plain.columns import guess


def test_the_tables_currencies_are_held_against_each_other(read, market):
    prices = market["prices"].assign(currency="RM")
    got = read({"prices": prices, "accounts": market["accounts"].assign(currency="MYR")})
    assert got.notes.terms["currency"] == "MYR"
    with pytest.raises(InputError, match="'USD' is not MYR"):
        read({"prices": prices, "accounts": market["accounts"].assign(currency="USD")})


def test_a_wide_sheets_row_of_currencies(read, market):
    wide = market["prices"].pivot(index="date", columns="id", values="market_value").reset_index()
    signs = pd.DataFrame([["CURRENCY", "M$", "U$", "M$"]], columns=wide.columns)
    with pytest.raises(InputError, match=r"currency of NA, U\$, is not MYR"):
        read({"market_value": pd.concat([signs, wide.astype(str)])})


def test_returns_that_are_not_net_decimals_are_refused(read, market):
    prices = market["prices"]
    for wrong in (1 + prices["return"], prices["market_value"]):
        with pytest.raises(InputError, match="never a loss"):
            read({"prices": prices.assign(**{"return": wrong})}, files={"returns": "percent"})
    days = pd.DataFrame({"date": pd.bdate_range("2020-01-01", "2020-08-31")})
    daily = prices.drop(columns="date").drop_duplicates("id").merge(days, "cross")
    with pytest.raises(InputError, match="typical month's gain or loss"):
        read({"prices": daily.assign(**{"return": daily["return"] * 10})})


def test_dates_that_are_not_month_ends(read, market):
    prices = market["prices"]
    assert (
        "end of that month" in read({"prices": prices.assign(date=prices["date"] + pd.Timedelta("1D"))}).told
    )
    assert "end of that" not in read({"prices": prices.assign(date=prices["date"].dt.strftime("%Y-%m"))}).told
    early = prices.assign(date=prices["date"].replace(pd.Timestamp("2020-06-30"), pd.Timestamp("2020-06-05")))
    assert read({"prices": early}).stocks["month"].max() == pd.Timestamp("2020-05")
    with pytest.raises(InputError, match="every 3 months"):
        read({"prices": prices[prices["date"].dt.is_quarter_end]})


def test_arabic_ids_and_industries(read, market):
    ids = {"0166": "٢٢٢٢", "NA": "\u200fالراجحي"}
    accounts = market["accounts"].assign(
        id=["2222", "الراجحي", "Ünï, Bhd"], industry=["الطاقة", "التأمين", "Bank"]
    )
    prices = market["prices"].replace({"id": ids})
    got = read({"prices": prices, "accounts": accounts}, prohibited=["تامين", "Banks"]).accounts
    shares = dict(zip(got["gvkey"], got["prohibited_share"].fillna(0), strict=True))
    assert shares == {ids["0166"]: 0, ids["NA"]: 1, "Ünï, Bhd": 1}


def test_industries_that_look_prohibited_and_pass_are_named(read, market):
    accounts = market["accounts"].assign(
        industry=["Leasing Companies", "Brewers (30201010)", "Non-Bank Retail"]
    )
    got = read({"accounts": accounts}, prohibited=["gics"])
    assert "lacks them: Leasing Companies." in got.told
    assert got.accounts["prohibited_share"].fillna(0).tolist() == [0, 1, 0]


def test_industry_codes_that_a_spreadsheet_took_for_numbers(read, market):
    accounts = market["accounts"].assign(industry=["40,101,010", "45.301.020", "30201010.0"])
    got = read({"accounts": accounts}, prohibited=["gics"])
    assert got.accounts["prohibited_share"].fillna(0).tolist() == [1, 0, 1]


def test_one_firm_in_another_unit_and_debt_as_a_credit(read, market):
    assert "such as NA," in read({"accounts": market["accounts"].assign(total_assets=[150, 45e4, 500])}).told
    with pytest.raises(InputError, match="debt is below zero"):
        read({"accounts": market["accounts"].assign(debt=-5)})


def test_own_factors_with_an_unread_market_or_a_yearly_rate(read, market):
    factors = pd.DataFrame({"date": market["prices"]["date"].unique(), "MKT": 2.5, "smb": 1.2, "rf": 3.1})
    told = read({"factors": factors}).told
    assert "no column mktrf" in told and "3.1% a month" in told


def test_a_ratio_is_not_proposed_for_an_amount():
    headers = [
        "Return on Total Assets",
        "Total Debt to Equity",
        "Total Assets, Reported",
        "Debt - Total",
        "IQ_AR",
    ]
    proposed = guess([["total_assets"], ["debt"], ["receivables"]], headers)
    assert list(proposed.values()) == headers[2:]


@pytest.mark.parametrize(("header", "code"), [("Stock Code", "166"), ("Kod", "٠١٦٦"), ("ticker", "166")])
def test_an_official_list_in_the_markets_own_terms(read, tmp_path, header, code):
    got, path = read(), tmp_path / "sc.txt"
    text = f"date,{header},member\n2020-05-29,{code},Shariah-compliant\n2020-05-29,NA,Shariah non-compliant\n"
    path.write_text(text, "utf-8")
    lists = read_lists(
        path, load({"source": "plain", "data_dir": ".", "plain": {"columns": {"id": "Kod"}}}), Notes()
    )
    assert lists["member"].tolist() == [True, False]
    assert companies(lists, got.stocks, got.links).tolist() == [1, 2]
