"""Plain accounts: their unit, their ids and their industries."""

import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.sources.plain.columns import ITEMS


def scaled(table, names, by):
    return table.assign(**{name: table[name] * by for name in names})


def test_both_tables_share_a_unit_unless_a_setting_says_otherwise(read, market):
    accounts = scaled(market["accounts"], ITEMS, 1000)
    with pytest.raises(InputError, match=r"seem to be in thousands.*plain\.accounts_unit"):
        read({"accounts": accounts})
    with pytest.raises(InputError, match="seem to be in thousands"):
        read({"accounts": accounts}, accounts_unit="ones")
    assert read({"accounts": accounts}, accounts_unit="thousands").accounts["at"].tolist() == [150, 450, 500]
    got = read(
        {"accounts": accounts, "prices": scaled(market["prices"], ["market_value"], 1000)}, unit="thousands"
    )
    assert (got.accounts["at"][0], got.stocks["prc"][0] * got.stocks["shrout"][0] / 1000) == (150, 100)


def test_ids_match_whatever_a_spreadsheet_did_to_them(read, market):
    got = read({"accounts": market["accounts"].assign(id=["166", "na", "other"])})
    assert got.accounts["gvkey"].tolist() == ["0166", "NA", "other"]
    assert "2 firms have both prices and accounts" in got.told
    with pytest.raises(InputError, match="no id in common"):
        read({"accounts": market["accounts"].assign(id=["a", "b", "c"])})


@pytest.mark.parametrize(
    ("industries", "prohibited"),
    [
        ([45301020, 40101015, 30201010], "gics"),
        (["Soft Drinks & Non-alcoholic Beverages", "REGIONAL BANKS", "Casinos and Gaming"], ["GICS"]),
        ([5710101010, 5510101010, 5410101010], [55, 54101010]),
        (["Non-Alcoholic Drinks", "Banks (Regional)", "Alcoholic Drinks"], ["alcoholic", "banks"]),
    ],
)
def test_any_scheme_is_held_against_the_users_list(read, market, industries, prohibited):
    accounts = market["accounts"].drop(columns="sic").assign(industry=industries)
    got = read({"accounts": accounts.assign(prohibited_share=[0.03, 0.2, None])}, prohibited=prohibited)
    assert got.accounts["prohibited_share"].tolist() == [0.03, 1, 1]
    with pytest.raises(InputError, match=r"Set plain\.prohibited"):
        read({"accounts": accounts})


def test_a_list_that_cannot_work_is_told(read, market):
    def with_industries(*industries):
        return read({"accounts": market["accounts"].assign(industry=industries)}, prohibited=["gics", "pork"])

    told = with_industries("Consumer Staples", "Financials", "Energy").told
    assert "Consumer Staples are too broad" in told and "matches pork" in told
    with pytest.raises(InputError, match="54101010 is no GICS code"):
        with_industries(54101010, 55101010, 57101010)


def test_sectors_can_stand_in_a_sheet_of_firms(read, market):
    firms = pd.DataFrame({"id": ["NA", "166"], "industry": ["Banks", "Chips"]})
    got = read({"accounts": market["accounts"].drop(columns="sic"), "firms": firms}, prohibited="banks")
    assert got.accounts["prohibited_share"].fillna(0).tolist() == [0, 1, 0]
    assert "1 of 3 firm-years have no sector" in got.told


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda rows: rows.drop(columns="debt"), "accounts.csv may hold the accounts.*no column for: debt"),
        (lambda rows: rows.assign(prohibited_share=5), "row 2, column prohibited_share.*Write 5% as 0.05"),
        (lambda rows: rows.assign(sic=40101015), "row 2, column sic.*`industry`"),
        (lambda rows: rows.assign(filed="2019-03-31"), "row 2, column filed.*before its year-end"),
        (lambda rows: rows.assign(year_end=None), "row 2, column year_end"),
        (lambda rows: rows.assign(months=202012), "row 2, column months.*no period's length"),
        (lambda rows: pd.concat([rows, rows.assign(cash=11)]), "row 2 and accounts.csv, row 5.*cash"),
    ],
)
def test_faulty_accounts_are_refused(read, market, change, message):
    with pytest.raises(InputError, match=message):
        read({"accounts": change(market["accounts"])})
