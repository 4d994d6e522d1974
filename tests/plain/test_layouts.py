"""One market in many layouts, and the faults that show only when its tables are held against each other."""

import numpy as np
import pandas as pd
import pytest
import yaml
from pandas.testing import assert_frame_equal

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.extensions.official.lists import companies, read_lists
from csci.settings.load import load

IDS = ["0166", "7113.KL", "NA"]


@pytest.fixture
def market(market):
    """With an adjusted close, and a firm that is listed two months late."""
    ids = dict(zip(market["accounts"]["id"], IDS, strict=True))
    prices = market["prices"].replace({"id": ids}).drop(index=[6, 7], columns="return")
    prices["adj_close"] = prices["market_value"] / 8
    return {"prices": prices, "accounts": market["accounts"].assign(id=IDS)}


def fields(closes, **names):
    return pd.concat({name: closes * by for name, by in names.items()}, axis=1)


def joined_names(pattern):
    def make(closes):
        table = fields(closes, Close=3, Adjusted=1)
        return table.set_axis([pattern.format(*each) for each in table], axis=1)

    return make


def own_dates(closes, header, serial=False):
    blocks = []
    for firm in closes:
        own = closes[firm].dropna()
        days = (own.index - pd.Timestamp("1899-12-30")).days if serial else own.index.strftime("%d/%m/%Y")
        blocks.append(pd.DataFrame([*header(firm), *zip(days, own, strict=True)], dtype=object))
    return pd.concat(blocks, axis=1)


LAYOUTS = {
    "fields over ids": lambda closes: fields(closes, Close=3, **{"Adj Close": 1}, Volume=9),
    "ids over fields": lambda closes: (
        fields(closes, Open=2, High=4, Low=1.5, RI=1).swaplevel(axis=1).sort_index(axis=1)
    ),
    "Datastream's suffixes": lambda closes: fields(closes, P=3, RI=1).pipe(
        lambda table: table.set_axis([f"{firm}({field})" for field, firm in table], axis=1)
    ),
    "id.field": joined_names("{1}.{0}"),
    "field_id": joined_names("{0}_{1}"),
    "dates last": lambda closes: closes.reset_index().iloc[:, ::-1],
    "dates across": lambda closes: closes.T,
    "months across, with names": lambda closes: (
        closes.set_axis(closes.index.strftime("%b-%y"))
        .T.assign(Name="A firm")
        .set_index("Name", append=True)
        .swaplevel()
    ),
}


@pytest.mark.parametrize("suffix", ["csv", "xlsx", "parquet"])
@pytest.mark.parametrize("layout", LAYOUTS)
def test_every_wide_layout_is_the_long_one(read, market, tmp_path, layout, suffix):
    expected, prices = read().stocks, market["prices"]
    table = LAYOUTS[layout](prices.pivot(index="date", columns="id", values="adj_close"))
    if layout == "dates across" and suffix == "parquet":
        table = table.rename(columns=str)
    getattr(table, f"to_{suffix.replace('xlsx', 'excel')}")(tmp_path / f"adj_close.{suffix}")
    assert_frame_equal(read({"prices": prices.drop(columns="adj_close")}).stocks, expected)


@pytest.mark.parametrize(
    ("header", "serial"),
    [
        (lambda firm: [("Date", firm)], False),
        (lambda firm: [(firm, None), ("Date", "PX_LAST")], False),
        (lambda firm: [(None, firm)], True),
    ],
)
def test_each_firm_can_have_its_own_dates(read, market, tmp_path, header, serial):
    expected, prices = read().stocks, market["prices"]
    table = own_dates(prices.pivot(index="date", columns="id", values="adj_close"), header, serial)
    table.to_csv(tmp_path / "adj_close.csv", index=False, header=False)
    assert_frame_equal(read({"prices": prices.drop(columns="adj_close")}).stocks, expected)


def test_a_firms_own_dates_can_follow_its_figures(read, market, tmp_path):
    expected, prices = read().stocks, market["prices"]
    closes = prices.pivot(index="date", columns="id", values="adj_close")
    table = own_dates(closes, lambda firm: [("Date", firm)]).iloc[:, ::-1]
    table.to_csv(tmp_path / "adj_close.csv", index=False, header=False)
    assert_frame_equal(read({"prices": prices.drop(columns="adj_close")}).stocks, expected)


def test_a_field_that_is_not_read_is_named_though_pandas_filled_the_blanks(read, market, tmp_path):
    expected, prices = read().stocks, market["prices"]
    closes = prices.pivot(index="date", columns="id", values="adj_close")
    table = fields(closes, Price=3, Indeks=1).swaplevel(axis=1).sort_index(axis=1)
    names = [(f"Unnamed: {n}" if n % 2 else firm, field) for n, (firm, field) in enumerate(table)]
    table.set_axis(pd.MultiIndex.from_tuples(names), axis=1).to_csv(tmp_path / "vendor.csv")
    tables = {"prices": prices.drop(columns="adj_close")}
    with pytest.raises(InputError, match="several columns for each firm, these are not read: Indeks"):
        read(tables)
    assert read(tables, columns={"adj_close": "Indeks"}).stocks["ret"].equals(expected["ret"])


def test_a_worksheet_for_each_firm(read, market, tmp_path):
    expected = read().stocks
    with pd.ExcelWriter(tmp_path / "firms.xlsx") as book:
        for firm, rows in market["prices"].groupby("id"):
            rows = rows.set_axis(["id", "Date", "Market Cap", "Adj Close"], axis=1).assign(Volume=5)
            rows.drop(columns="id").to_excel(book, sheet_name=firm, index=False)
    got = read({"prices": None})
    assert_frame_equal(got.stocks, expected)
    assert got.told.count("not read: Volume") == 1


def test_fields_that_are_not_known_stop_the_run_until_they_are_named(read, market, tmp_path):
    expected, prices = read().stocks, market["prices"]
    closes = prices.pivot(index="date", columns="id", values="adj_close")
    fields(closes, Harga=3, Indeks=1).to_csv(tmp_path / "adj_close.csv")
    tables = {"prices": prices.drop(columns="adj_close")}
    with pytest.raises(InputError, match="several columns for one firm, 0166"):
        read(tables)
    assert_frame_equal(read(tables, columns={"adj_close": "Indeks"}).stocks, expected)


def stamped(prices, zone, shown="UTC"):
    starts = prices["date"].dt.to_period("M").dt.start_time
    return prices.assign(date=starts.dt.tz_localize(zone).dt.tz_convert(shown))


@pytest.mark.parametrize("zone", ["Asia/Jakarta", "Asia/Riyadh", "Asia/Kathmandu", "Europe/London"])
def test_local_midnight_in_utc_needs_the_zone(read, market, tmp_path, zone):
    expected = read().stocks
    stamped(market["prices"], zone).to_parquet(tmp_path / "prices.parquet")
    with pytest.raises(InputError, match=r"midnight.*files\.time_zone"):
        read({"prices": None})
    assert_frame_equal(read({"prices": None}, files={"time_zone": zone}).stocks, expected)


@pytest.mark.parametrize("form", ["%d.%m.%Y %H:%M UTC", "%m/%d/%Y %I:%M:%S %p +0000", "%a, %d %b %Y %T GMT"])
def test_midnight_is_seen_however_the_day_is_spelled(read, market, form):
    expected, prices = read().stocks, stamped(market["prices"], "Asia/Karachi")
    tables = {"prices": prices.assign(date=prices["date"].dt.strftime(form))}
    with pytest.raises(InputError, match=r"19:00:00.* midnight"):
        read(tables)
    assert_frame_equal(read(tables, files={"time_zone": "Asia/Karachi"}).stocks, expected)


def test_a_close_in_utc_is_no_midnight_and_a_stamp_with_no_zone_is_doubted(read, market):
    expected, prices = read().stocks, market["prices"]
    closes = prices["date"].map(pd.offsets.BDay().rollback).dt.strftime("%Y-%m-%dT21:00:00Z")
    for table in (prices.assign(date=closes), stamped(prices, "America/New_York")):
        assert_frame_equal((got := read({"prices": table})).stocks, expected)
        assert "midnight" not in got.told
    bare = stamped(prices, "Asia/Karachi").assign(date=lambda rows: rows["date"].dt.tz_localize(None))
    assert "midnight in another time zone" in read({"prices": bare}).told


@pytest.mark.parametrize(("main", "small"), [("GBP", "GBX"), ("ZAR", "ZAc"), ("ILS", "ILA")])
def test_prices_in_a_subunit_are_converted_and_amounts_in_one_are_not_guessed_at(read, market, main, small):
    expected, prices = read().stocks, market["prices"]
    prices = prices.assign(currency=np.where(prices.index % 2, main, small))
    with pytest.raises(InputError, match=f"'{small}' is a subunit of {main}"):
        read({"prices": prices})
    closes = prices.assign(adj_close=prices["adj_close"] * np.where(prices.index % 2, 1, 100))
    tables = {"prices": prices[["id", "date", "market_value"]], "closes": closes.drop(columns="market_value")}
    assert_frame_equal(read(tables).stocks, expected)


@pytest.mark.parametrize(
    ("column", "by", "told", "gain"),
    [
        ("adj_close", 1000, "changes its unit", 0.01),
        ("adj_close", 0.5, "does not follow", -0.495),
        ("market_value", 100, "and the price does not", 0.01),
    ],
)
def test_returns_are_held_against_market_values(read, market, column, by, told, gain):
    market["prices"].loc[3:5, column] *= by
    got = read()
    assert told in got.told and got.told.count("0166 in 2020-04") == 1
    assert got.stocks["ret"][3] == pytest.approx(gain)


@pytest.mark.parametrize(
    ("row", "by", "told"),
    [
        (3, [100, 100], "twentyfold or more in a month: 0166 in 2020-04"),
        (3, [100, np.nan], "twentyfold or more in a month: 0166 in 2020-04"),
        (5, [0.1, 1], "does not follow: 0166 in 2020-06"),
    ],
)
def test_a_leap_is_named_whatever_the_value_does_and_in_a_last_month(read, market, row, by, told):
    market["prices"].loc[row, ["adj_close", "market_value"]] *= by
    assert told in read().told


def test_pence_are_seen_under_other_headers_and_in_other_sheets(read, market, tmp_path):
    prices, signs = market["prices"], dict(zip(IDS, ["GBP", "GBp", "GBP"], strict=True))
    for tables in (
        {"prices": prices.assign(CRNCY=prices["id"].map(signs))},
        {"firms": pd.DataFrame(signs.items(), columns=["id", "currency"])},
    ):
        with pytest.raises(InputError, match="'GBp' is a subunit"):
            read(tables)
    values = prices.pivot(index="date", columns="id", values="market_value")
    values.columns = pd.MultiIndex.from_tuples(signs.items(), names=["Code", "Ccy"])
    values.rename_axis(None).to_csv(tmp_path / "market_value.csv")
    with pytest.raises(InputError, match=r"7113\.KL, GBp, is a subunit"):
        read({"prices": prices.drop(columns="market_value"), "firms": None})


def test_a_real_crash_is_no_fault_and_returns_a_month_out_are(read, market):
    market["prices"].loc[3:5, ["adj_close", "market_value"]] /= 100
    assert "0166" not in (got := read()).told and got.stocks["ret"][3] == pytest.approx(-0.9899)
    gains = np.random.default_rng(0).normal(0, 0.05, 120)
    days = pd.date_range("2015-01", periods=120, freq="ME")
    prices = pd.DataFrame({"id": "0166", "date": days, "market_value": 100 * np.cumprod(1 + gains)})
    for lag in (0, 1):
        told = read({"prices": prices.assign(**{"return": np.roll(gains, lag)})}).told
        assert ("Returns do not follow" in told) == bool(lag)


def test_signs_and_unread_columns_are_told(read, market):
    got = read({"accounts": market["accounts"].assign(overheads=[5, -6, 7], Leases=3)})
    assert "overheads is below zero in 1 of 3 firm-years: 7113.KL" in got.told
    assert "not read: Leases" in got.told


@pytest.mark.parametrize(
    "parts",
    [
        ["ST_Debt", "LT_Debt"],
        ["Current borrowings", "Non-current borrowings"],
        ["Bank debt", "Bond debt"],
        ["Total Long-Term Debt"],
        ["Debt due within one year"],
    ],
)
def test_a_part_of_the_debt_is_never_taken_for_it(read, market, parts):
    accounts = market["accounts"].drop(columns="debt").assign(**dict.fromkeys(parts, 5))
    with pytest.raises(InputError, match="Only parts of debt") as refusal:
        read({"accounts": accounts})
    assert "{debt:" not in str(refusal.value)
    with pytest.raises(InputError, match=r"\{debt: Total Debt\}"):
        read({"accounts": accounts.assign(**{"Total Debt": 10})})
    with pytest.raises(InputError, match="has both"):
        read({"accounts": accounts.assign(Rest=5)}, columns={"debt": [parts[0], "Rest"]})


def test_statements_are_joined_where_they_meet(read, market):
    expected, accounts = read().accounts, market["accounts"]
    income = accounts[["id", "year_end", "revenue", "impure_income"]]
    tables = {"accounts": accounts.drop(columns=["revenue", "impure_income"])}
    renamed = income.set_axis(["Code", "Period End", "Net Sales", "Interest Income"], axis=1)
    with pytest.raises(InputError, match=r"income\.csv may hold the revenue") as refusal:
        read(tables | {"income": renamed})
    proposed = yaml.safe_load(str(refusal.value).partition("config.yaml:")[2])["plain"]
    assert_frame_equal(read(tables | {"income": renamed}, **proposed).accounts, expected)
    assert "no other table gives it for 1 of its 3 rows" in read(tables | {"income": income[:2]}).told
    with pytest.raises(InputError, match="same ids and year-ends"):
        read(tables | {"income": income.assign(year_end="2020-03-31")})


@pytest.mark.parametrize(
    ("codes", "permcos"), [(["166", "00166"], [0, 0]), (["166", "0166"], [0, 1]), (["166", "NA"], [1, 3])]
)
def test_a_list_under_the_users_own_headers(read, tmp_path, codes, permcos):
    got, path, notes = read(), tmp_path / "list.txt", Notes()
    rows = "".join(
        f"29 Mei 2020;{code};{word};x\n" for code, word in zip(codes, ["Ya", "Tidak"], strict=True)
    )
    path.write_text(f"Tanggal;Efek;Status;Catatan\n{rows}")
    plain = {"source": "plain", "data_dir": "."}
    with pytest.raises(InputError, match=r"no column member.*files\.list_columns"):
        read_lists(path, load(plain), notes)
    lists = read_lists(path, load(plain, {"files.list_columns": {"id": "Efek", "member": "Status"}}), notes)
    assert lists["member"].tolist() == [True, False] and "not read: catatan" in notes.notices[0]
    assert companies(lists, got.stocks, got.links).fillna(0).tolist() == permcos
