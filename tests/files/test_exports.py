"""Layouts that researchers' own exports have. All values are made up."""

import gzip
import pickle
import shutil
import sqlite3
from pathlib import Path

import pandas as pd
import pyreadstat
import pytest
from pandas.testing import assert_frame_equal
from pyarrow import feather

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading.table import read_file
from tests.files.saving import as_text, raw_tables

CASES = Path(__file__).with_name("exports")  # Each holds the files that differ from those in usual/.


@pytest.fixture
def case(tmp_path):
    def case(name, without=""):
        for source in ("usual", name):
            shutil.copytree(CASES / source, tmp_path, dirs_exist_ok=True)
        if without:
            (tmp_path / f"{without}.csv").unlink()
        return tmp_path

    return case


def table(folder, name, notes=None):
    return raw_tables(folder, ["stocks" if name == "delistings" else name], notes)[name]


def usual(name):
    return table(CASES / "usual", name)


def test_the_monthly_codes_hold_where_the_names_have_no_record(case):
    assert_frame_equal(table(case("names-partial"), "stocks"), usual("stocks"))
    assert (usual("stocks")[["common", "listed"]].sum() == 120).all()


def test_the_same_in_ciz(case):
    stocks = table(case("names-partial-ciz"), "stocks")
    assert set(stocks["permno"]) == {1, 2} and stocks[["common", "listed", "siccd"]].all(axis=None)


def test_the_monthly_codes_hold_after_a_record_has_ended(case):
    folder = case("names-partial")
    as_text(folder / "names.csv").assign(SICCD=6020, NAMEENDT="2018-12-31").to_csv(folder / "names.csv")
    codes = table(folder, "stocks").query("permno == 99101")["siccd"]
    assert codes.tolist() == [6020] * 12 + [3570] * 18


def test_securities_that_no_file_describes_are_told(case):
    folder, notes = case("names-partial"), Notes()
    as_text(folder / "stocks.csv").drop(columns=["SHRCD", "EXCHCD"]).to_csv(folder / "stocks.csv")
    assert table(folder, "stocks", notes)["common"].sum() == 60
    assert "no record of 2 securities" in notes.notices[0]


def test_a_partial_delistings_file_hides_no_return(case):
    folder = case("usual")
    rows = as_text(folder / "stocks.csv")
    rows.loc[[29, 59, 89], ["DLSTCD", "DLRET"]] = [["574", "-0.5"], ["233", "0.1"], ["574", "-0.9"]]
    rows.to_csv(folder / "stocks.csv", index=False)
    events = "PERMNO,DLSTDT,DLSTCD,DLRET\n99101,2020-06-15,574,-0.6\n99103,2019-12-31,100,\n"
    (folder / "delistings.csv").write_text(events)
    got = table(folder, "delistings")
    assert dict(zip(got["permno"], got["dlret"], strict=True)) == {99101: -0.6, 99102: 0.1, 99103: -0.9}


@pytest.mark.parametrize("dropped", [[], ["MthDelFlg"]])
@pytest.mark.parametrize("others", ["", "PERMNO,DelistingDt,DelRet\n5,2001-01-01,\n"])
def test_ciz_codes_on_every_row_date_no_delisting(case, dropped, others):
    folder = case("ciz-del-codes")
    as_text(folder / "stocks.csv").drop(columns=dropped).to_csv(folder / "stocks.csv", index=False)
    (folder / "delistings.txt").write_text(others)
    got = table(folder, "delistings").query("permno != 5")[["permno", "month", "for_cause"]]
    assert got.to_numpy().tolist() == [[99103, pd.Timestamp("2019-10"), True]]


def test_the_monthly_file_supplies_a_flag_that_the_names_lack(case):
    folder = case("ciz-names-page")
    assert table(folder, "stocks")["listed"].all()
    (folder / "stocks.csv").write_text((folder / "stocks.csv").read_text().replace(",RW,", ",NW,", 1))
    assert table(folder, "stocks")["listed"].tolist()[:2] == [False, True]


@pytest.mark.parametrize("release", [110, 111])
def test_old_stata_releases(case, release):
    path = case("stata-110-111", "accounts") / "accounts.dta"
    content = bytearray(path.read_bytes())
    if release == 110:  # It differs in its codes for the 17 variables' types.
        codes = dict(zip(range(251, 256), b"bilfd", strict=True))
        content[0], content[109:126] = release, [codes.get(code, code + 127) for code in content[109:126]]
    path.write_bytes(content)
    assert_frame_equal(table(path.parent, "accounts"), usual("accounts"))


@pytest.mark.parametrize("name", ["french-daily-beside", "french-merged", "space-aligned"])
def test_layouts_of_frenchs_factors(case, name):
    got = table(case(name, "factors"), "factors")
    assert len(got) == 30
    assert_frame_equal(got, usual("factors"))


def test_fixed_width_text_is_read_or_refused_as_such(case):
    folder = case("usual", "accounts")
    (folder / "accounts.txt").write_text(as_text(CASES / "usual/accounts.csv").to_string(index=False) + "\n")
    assert_frame_equal(table(folder, "accounts"), usual("accounts"))
    (folder / "stocks.csv").write_text(as_text(folder / "stocks.csv").to_string(index=False) + "\n")
    with pytest.raises(InputError, match="csv is fixed-width"):
        table(folder, "stocks")


def test_labels_are_read_or_refused_as_labels(case):
    folder, columns = case("xlsx-labels", "stocks"), ["permno", "month", "prc", "ret", "shrout"]
    assert_frame_equal(table(folder, "stocks")[columns], usual("stocks")[columns])
    rows = pd.read_excel(folder / "stocks.xlsx")
    for label in ("Monthly Price", "Monthly Calendar Date"):
        rows.rename(columns={label: "Another Label"}).to_excel(folder / "stocks.xlsx", index=False)
        with pytest.raises(InputError, match="headers are labels, such as 'another label'"):
            table(folder, "stocks")


@pytest.mark.filterwarnings("ignore:.*[Ff]eather")
@pytest.mark.parametrize("form", ["feather", "ods", "old feather", "xport"])
def test_a_library_tells_the_format_whatever_the_name(case, form):
    folder, frame = case("usual", "accounts"), pd.read_csv(CASES / "usual/accounts.csv")
    if form == "xport":
        pyreadstat.write_xport(frame, folder / "q1")
    elif form == "old feather":
        feather.write_feather(frame, folder / "q1", version=1)
    else:
        shutil.copy(CASES / "format-not-named" / f"accounts.{form}", folder / "q1")
    got = table(folder, "accounts")
    if form == "ods":
        assert got["at"].tolist() == [25310.5, 1524.712, 1617.234, 8.456]
        assert got.loc[0, ["gvkey", "datadate"]].tolist() == ["009102", pd.Timestamp("2019-06-30")]
    else:
        assert_frame_equal(got, usual("accounts"))


class Loaded:
    def __reduce__(self):
        return pytest.fail, ("The pickle was loaded.",)


def database():
    connection = sqlite3.connect(":memory:")
    connection.execute("create table funda (gvkey, datadate)")
    return connection.serialize()


@pytest.mark.parametrize(
    ("name", "content", "what"),
    [
        ("accounts.pkl", pickle.dumps(Loaded()), "a pickle"),
        ("accounts.db", database(), "an SQLite database"),
        ("accounts.rds", gzip.compress(b"X\n\0\0\0\3\0\4\3\1"), "an R data file"),
        ("accounts.RData", gzip.compress(b"RDX3\nX\n\0\0\0\3"), "an R data file"),
        ("accounts.csv", b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", "a Git LFS"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_other_formats_are_refused_by_name(case, name, content, what):
    folder = case("usual", "accounts")
    (folder / name).write_bytes(content)
    for read in (lambda: table(folder, "accounts"), lambda: read_file(folder / name, ["gvkey"])):
        with pytest.raises(InputError, match=f"{name}.* {what}"):
            read()


def test_rs_na_is_no_name_and_no_cusip_but_can_be_a_ticker(case):
    folder = case("r-na-text")
    (folder / "stocks.csv").write_text((folder / "stocks.csv").read_text().replace('"ZQD"', '"NA"'))
    firms = table(folder, "stocks").groupby("permno")[["name", "cusip", "ticker"]].first()
    assert firms.loc[[99101, 99102]].isna().all(axis=None)
    assert firms.loc[99104].tolist() == ["MADEUP D CORP", "99104X10", "NA"]


def test_cusips_that_became_numbers_are_missing_and_told(case):
    notes = Notes()
    stocks = table(case("spreadsheet-cusip", "stocks"), "stocks", notes)
    assert set(stocks["cusip"].dropna()) == {"99901X10", "99903X10"} and stocks["cusip"].isna().sum() == 60
    assert "2 CUSIPs are left out" in notes.notices[0]


def test_crsps_sic_9999_is_unknown(case):
    folder = case("usual")
    (folder / "stocks.csv").write_text((folder / "stocks.csv").read_text().replace(",3570,", ",9999,"))
    assert table(folder, "stocks")["siccd"].isna().tolist() == [True] * 30 + [False] * 90


def test_a_filing_date_counts_only_when_asked_for(tmp_path):
    shutil.copytree(CASES / "usual", tmp_path, dirs_exist_ok=True)
    accounts = as_text(tmp_path / "accounts.csv")
    accounts.assign(filed="2021-03-15").to_csv(tmp_path / "accounts.csv", index=False)
    assert_frame_equal(table(tmp_path, "accounts", notes := Notes()), usual("accounts"))
    assert any("files.wait_for_filed=true" in text for text in notes.notices)
    waited = raw_tables(tmp_path, ["accounts"], notes := Notes(), wait_for_filed=True)["accounts"]
    assert (waited["filed"] == "2021-03-15").all() and "filed" not in " ".join(notes.notices)
