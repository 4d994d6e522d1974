import json
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.settings.load import load
from csci.sources.edgar import folder, market, profiles
from csci.sources.edgar.accounts import read_filings
from csci.sources.edgar.prices import read_prices
from csci.sources.edgar.profiles import read_profiles
from tests.edgar.filings import company, profile, read, report, write_zip

SETTINGS = load({"start": "2023-01", "end": "2023-03"})
FIRM = company(7, report("2021-12-31"))
HEADER = "ticker,date,adj_close,market_cap"


def prices_of(tmp_path, *rows, header=HEADER, notes=None):
    (tmp_path / "prices.csv").write_text("\n".join([header, *rows]) + "\n", "utf-8")
    return read_prices([tmp_path / "prices.csv"], SETTINGS.files, notes or Notes())


def traded(*names, cap="5e9"):
    return [f"{name},2023-0{month}-28,{10 * month},{cap}" for name in names for month in (1, 2, 3)]


def assemble(tmp_path, companies, profiles, rows, table=None, header=HEADER):
    notes, filings, tables = Notes(), read(tmp_path, *companies), []
    if table:
        tables = [tmp_path / "filers.csv"]
        tables[0].write_text(table)
    zipped = [write_zip(tmp_path / "submissions.zip", *profiles)]
    found = read_profiles(zipped, tables, set(filings.filers["cik"]), SETTINGS.files, notes)
    prices = prices_of(tmp_path, *rows, header=header)
    return *market.assemble(filings.filers, filings.years, found, prices, SETTINGS, notes), notes


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_loose_files_give_what_the_zip_gives(tmp_path, encoding):
    data = tmp_path / "data"
    for name, document in {"a/CIK0000000007.json": FIRM, "b/CIK0000000007.json": profile(7, "A")}.items():
        (data / name).parent.mkdir(parents=True)
        (data / name).write_text(json.dumps(document, indent=1), encoding)
    (data / "company_tickers.json").write_text('{"0": {"cik_str": 7, "ticker": "A"}}')
    (data / "._CIK0000000007.json").write_bytes(b"\0\5")
    found = {kind: list(map(Path, paths)) for kind, paths in folder.find(str(data)).items()}
    pd.testing.assert_frame_equal(
        read_filings(found["facts"], Notes()).accounts, read(tmp_path, FIRM).accounts
    )
    companies = read_profiles(found["profiles"], [], {7}, SETTINGS.files, Notes())
    assert companies.classes["ticker"].tolist() == ["A"]


@pytest.mark.parametrize(
    ("name", "content", "message"),
    [
        ("CIK7.json", b"<html>Request Rate Threshold Exceeded", "CIK7.json.*web page"),
        ("CIK7.json", json.dumps(FIRM).encode()[:99], "CIK7.json is not the SEC's JSON"),
        ("CIK7.json", json.dumps(FIRM).replace("2021-12-31", "soon").encode(), "Assets/units/USD/0/end"),
        ("notes.json", b"{}", "No company facts"),
        ("companyfacts.zip", b"PK\3\4 and no more", "companyfacts.zip is damaged"),
    ],
)
def test_bad_files_are_named(tmp_path, name, content, message):
    (tmp_path / name).write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_filings([tmp_path / name], Notes())


def test_a_bad_member_costs_only_itself(tmp_path):
    path, notes = write_zip(tmp_path / "companyfacts.zip", FIRM), Notes()
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("CIK0000000008.json", '{"cik": 8, "fac')
        archive.writestr("CIK0000000009.json", "{}")
    reasons = read_filings([path], notes).filers["reason"]
    assert pd.isna(reasons[0]) and "damaged" in reasons[1] and "no annual report" in reasons[2]
    assert "1 filers are damaged" in notes.notices[0]


def test_two_versions_of_a_filer_are_refused(tmp_path):
    one, same = write_zip(tmp_path / "facts.zip", FIRM), write_zip(tmp_path / "same facts.zip", FIRM)
    assert len(read_filings([one, same], Notes()).accounts) == 1
    with pytest.raises(InputError, match="Keep one"):
        read_filings([one, write_zip(tmp_path / "old.zip", company(7, report("2020-12-31")))], Notes())


@pytest.mark.parametrize(
    ("listed", "common"),
    [
        ("GOOGL GOOG GOOGM GOOGN", "GOOGL GOOG"),
        ("BRK-B BRK-A", "BRK-B BRK-A"),
        ("JPM JPM-PC AMJB", "JPM"),
        ("ACMEU ACME ACMEW ACMER", "ACME"),
        ("OXY OXY-WT", "OXY"),
        ("DTE DTW", "DTE"),
        ("LBRDA LBRDK LBRDP", "LBRDA LBRDK"),
        ("SCE-PG", ""),
    ],
)
def test_common_shares(listed, common):
    assert profiles.common_shares(listed.split()) == common.split()


def test_a_company_is_valued_once_and_every_class_is_named(tmp_path):
    listed = profile(7, "AB-A", "AB-B", "AB-C", "AB-PA")
    stocks, links, unscored, notes = assemble(tmp_path, [FIRM], [listed], traded("ＡB.B.", "ab/c", "AB-PA"))
    march = stocks[stocks["month"] == "2023-03"].set_index("ticker")
    assert march["permco"].to_dict() == {"AB-A": 7, "AB-B": 7, "AB-C": 7}
    assert (march["prc"] * march["shrout"] / 1000).dropna().to_dict() == {"AB-B": 5000}
    assert (march.loc["AB-B", "ret"], march.loc["AB-B", "prc"]) == (0.5, 1)
    assert links["permno"].tolist() == [march.loc["AB-B", "permno"]]
    assert unscored.empty and notes.notices[::2] == [market.SAMPLE, market.NO_CLOSE]
    assert "Revenue by line was read for 0 of 1 firm-years" in notes.notices[1]


def test_a_traded_close_is_the_price(tmp_path):
    rows = [f"{row},40" for row in traded("A")]
    stocks, _, _, notes = assemble(tmp_path, [FIRM], [profile(7, "A")], rows, header=HEADER + ",close")
    assert set(zip(stocks["prc"], stocks["shrout"], strict=True)) == {(40, 125_000)}
    assert market.NO_CLOSE not in notes.notices


def test_every_filer_is_scored_or_has_a_reason(tmp_path):
    companies = [company(cik, report("2021-12-31")) for cik in range(1, 7)]
    companies += [company(7, report("2020-12-31")), company(8, report("2012-12-31"))]
    profiles = [profile(1, "A"), profile(2), profile(3, "C", exchange="OTC"), profile(4, "D", sic="")]
    profiles += [profile(5, "E"), profile(6, "F"), profile(7, "A"), profile(8, "H")]
    rows, table = traded(*"ACDH") + traded("F", cap=""), "cik,ticker,sic\n9,I,100\n1,A,2080\n"
    stocks, _, unscored, _ = assemble(tmp_path, companies, profiles, rows, table)
    assert set(zip(stocks["permco"], stocks["siccd"], strict=True)) == {(1, 2080)}
    words = ["no ticker", "not listed", "no SIC", "no returns", "no market value", "another filer"]
    assert unscored["cik"].tolist() == list(range(2, 10))
    for reason, word in zip(unscored["reason"], [*words, "sample's years", "not among"], strict=True):
        assert word in reason


def test_a_doubtful_year_has_no_link(tmp_path):
    years = [report("2020-12-31"), report("2021-12-31", InterestExpense=30), report("2022-12-31")]
    _, links, unscored, notes = assemble(tmp_path, [company(7, *years)], [profile(7, "A")], traded("A"))
    spans = links[["linkdt", "linkenddt"]].astype(str).fillna("NaT").to_numpy().tolist()
    assert spans == [["2020-12-31", "2020-12-31"], ["2022-12-31", "NaT"]]
    assert unscored["reason"].iloc[0].startswith("Its year to 2021-12-31 is not scored")
    assert "1 of the others' 3 years" in notes.notices[2]


def test_returns_are_of_month_ends_and_never_span_a_gap(tmp_path):
    rows = ["A,2023-02-28,11,", "A,2023-01-31,10,", "A,2023-02-15,99,", "A,2023-04-28,20,", "B,2023-05-31,5,"]
    assert prices_of(tmp_path, *rows)["ret"].round(9).fillna(-9).tolist() == [-9, 0.1, -9, -9]


@pytest.mark.parametrize(
    ("given", "kept"),
    [("1121", "1111"), ("14411", "11111"), ("1122", "1122"), ("1222", "1222"), ("2122", "2222")],
)
def test_a_leap_in_market_value_stands_only_if_it_lasts(tmp_path, given, kept):
    notes, rows = Notes(), [f"A,2023-0{n + 1}-28,10,{value}e9" for n, value in enumerate(given)]
    assert (prices_of(tmp_path, *rows, notes=notes)["market_cap"] / 1e9).tolist() == list(map(int, kept))
    assert bool(notes.notices) == (given != kept)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        (["A,2023-01-31,10,5000"], "whole dollars"),
        (["A,2023-01-31,-10,5e9"], "row 2, column adj_close"),
        (["A,2023-01-31,10,5e9", "A,2023-01-31,11,5e9"], "A has rows for 2023-01-31 that differ"),
    ],
)
def test_bad_prices_are_refused(tmp_path, rows, message):
    with pytest.raises(InputError, match=message):
        prices_of(tmp_path, *rows)


def test_a_folder_that_cannot_be_used_says_why(tmp_path):
    with pytest.raises(InputError, match=r"needs data_dir.*or edgar\.tickers"):
        folder.find(None)
    with pytest.raises(InputError, match=r"no prices: add prices\.csv"):
        folder.require(folder.find(str(tmp_path))["prices"], "prices")
    (tmp_path / "prices {old}.csv").touch()
    with pytest.raises(InputError, match="braces"):
        folder.find(str(tmp_path))
