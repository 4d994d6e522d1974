"""A folder's faults stop the run with the file, the place and the remedy. Its clutter changes nothing."""

import hashlib
import shutil
import zipfile

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.settings.load import load
from csci.sources import crsp, raw
from csci.sources.files import choice, folder
from csci.sources.files.kinds import KINDS
from tests.files.saving import as_text, raw_tables

AUTO = load().files
FILES = {
    "stocks": "stocks.csv",
    "accounts": "funda.csv",
    "links": "ccmxpf_lnkhist.csv",
    "segments": "wrds_segmerged.csv",
    "factors": "fivefactors_monthly.csv",
}


def edit(path, change):
    change(as_text(path)).to_csv(path, index=False)


def cell(row, column, value):
    """Set a cell, by its row number in the file."""
    return lambda frame: frame.assign(**{column: frame[column].mask(frame.index == row - 2, value)})


def without(*columns):
    return lambda frame: frame.drop(columns=list(columns))


def in_percent(*columns):
    def scaled(column):
        return (pd.to_numeric(column, errors="coerce") * 100).fillna("")

    return lambda frame: frame.assign(**{name: scaled(frame[name].astype(object)) for name in columns})


def repeated(column):
    return lambda frame: pd.concat([cell(2, column, "0.5")(frame[:1]), cell(2, column, "0.25")(frame)])


def daily(column):
    return lambda frame: pd.concat(frame.assign(**{column: frame[column].str[:8] + day}) for day in "789")


@pytest.mark.parametrize(
    ("table", "change", "message"),
    [
        ("stocks", without("SHROUT"), "stocks.csv looks like CRSP monthly stocks.*no column shrout"),
        ("stocks", without("SHRCD", "PERMCO"), "stocks.csv has no column permco, shrcd.*CRSP names"),
        ("stocks", without("DLRET"), "stocks.csv has no column dlret"),
        (
            "stocks",
            without("PERMNO"),
            "No file in data_dir holds the stocks.*stocks.csv has no column permno",
        ),
        ("stocks", cell(9, "PRC", "twelve"), "stocks.csv, row 9, column prc: 'twelve' is not a number"),
        ("stocks", cell(9, "RET", "X"), "stocks.csv, row 9, column ret: 'X' is not a number"),
        ("stocks", cell(9, "DATE", ""), "stocks.csv, row 9, column date: an empty cell"),
        ("stocks", repeated("RET"), "stocks.csv, row 2 and stocks.csv, row 3.*column ret: 0.5 and 0.25"),
        ("stocks", daily("DATE"), "stocks.csv, row 2.*daily or weekly"),
        (
            "stocks",
            in_percent("RET", "DLRET"),
            r"stocks.csv, column ret seems to be in percent.*files\.returns",
        ),
        ("stocks", lambda frame: frame[:0], "stocks.csv has a header and no rows"),
        ("accounts", without("idit", "rect"), "funda.csv looks like.*no column rect, idit"),
        (
            "accounts",
            without("indfmt"),
            "funda.csv, row .* and funda.csv, row .*column at.*export indfmt too",
        ),
        ("accounts", cell(5, "datafmt", "STD."), "funda.csv, row 5, column datafmt"),
        ("accounts", lambda frame: frame.query("indfmt == 'FS'"), "No row of funda.csv.*indfmt is not INDL"),
        (
            "accounts",
            lambda frame: frame[["gvkey", "datadate"]].assign(atq=1),
            "funda.csv: skipped: quarterly",
        ),
        ("links", without("linkenddt"), "ccmxpf_lnkhist.csv looks like.*no column linkenddt"),
        ("segments", without("srcdate"), "wrds_segmerged.csv looks like.*no column srcdate"),
        ("factors", without("umd"), "fivefactors_monthly.csv looks like.*no column umd"),
        ("factors", in_percent("mktrf"), "fivefactors_monthly.csv, column mktrf seems to be in percent"),
        ("factors", daily("dateff"), "fivefactors_monthly.csv, row 2.*daily or weekly"),
    ],
)
def test_a_faulty_table_stops_the_run(data, table, change, message):
    edit(data / FILES[table], change)
    with pytest.raises(InputError, match=f"(?s){message}"):
        raw_tables(data, [table])


@pytest.mark.parametrize("table", ["stocks", "accounts", "links", "factors"])
def test_a_missing_table_is_named_and_the_others_can_still_be_made(data, table):
    (data / FILES[table]).unlink()
    with pytest.raises(InputError, match=f"No file in data_dir holds the {table}"):
        raw_tables(data, [table])
    assert len(raw_tables(data, ["segments"])["segments"])


def test_a_conflict_costs_the_segments_one_report_and_no_run(data):
    report = ["gvkey", "datadate", "srcdate", "stype"]
    whole, rows = raw_tables(data, ["segments"])["segments"], as_text(data / FILES["segments"])
    pd.concat([rows, rows[rows.duplicated(report)].head(1).assign(sales="1e9")]).to_csv(
        data / FILES["segments"], index=False
    )
    kept = raw_tables(data, ["segments"], notes := Notes())["segments"]
    in_report = whole.groupby(report, observed=True).ngroup()
    first = in_report[in_report.duplicated()].iloc[0]  # The first that has several segments goes whole.
    assert_frame_equal(kept, raw.typed("segments", whole[in_report != first]))
    assert "Segments are left out for 1 firm-year" in notes.notices[0]


def test_segments_are_optional(data):
    (data / FILES["segments"]).unlink()
    notes = Notes()
    assert_frame_equal(raw_tables(data, ["segments"], notes)["segments"], raw.empty("segments"))
    assert "no business segments" in notes.notices[0]


def test_the_setting_admits_returns_in_percent_and_no_others(data):
    expected = raw_tables(data, ["stocks"])
    with pytest.raises(InputError, match="seems to be in decimals"):
        raw_tables(data, ["stocks"], returns="percent")
    edit(data / "stocks.csv", in_percent("RET", "DLRET"))
    for table, frame in raw_tables(data, ["stocks"], returns="percent").items():
        assert_frame_equal(frame, expected[table], rtol=0, atol=1e-12)


def test_crsps_codes_for_missing_returns_are_missing(data):
    rows = as_text(data / "stocks.csv")[:6].assign(RET=["B", "-66", "-77.0", "-88", "-99", "-1"])
    rows.assign(PERMNO=range(6)).to_csv(data / "stocks.csv", index=False)
    assert raw_tables(data, ["stocks"])["stocks"]["ret"].fillna(9).tolist() == [9, 9, 9, 9, 9, -1]


def test_parts_of_a_table_must_agree(data):
    rows = as_text(data / "stocks.csv")
    cell(4, "PRC", "999")(rows[:5]).to_csv(data / "more.csv", index=False)
    with pytest.raises(InputError, match=r"more\.csv, row 4 and stocks\.csv, row 4.*column prc"):
        raw_tables(data, ["stocks"])
    rows[:5].drop(columns="DLRET").to_csv(data / "more.csv", index=False)
    with pytest.raises(InputError, match=r"more\.csv has no column dlret, unlike stocks\.csv"):
        raw_tables(data, ["stocks"])


def test_an_absent_part_is_told(data):
    edit(data / "stocks.csv", lambda rows: rows[~rows["DATE"].str.startswith("2010")])
    notes = Notes()
    raw_tables(data, ["stocks"], notes)
    assert notes.notices == [
        "The stock files have no row in 12 months between 2010-01 and 2010-12. Is a file missing?"
    ]


def test_two_crsp_formats_need_a_choice(data, exports):
    shutil.copytree(exports["ciz"], data / "new")
    with pytest.raises(InputError, match=r"new/msf_v2\.csv|new/stk.*CIZ.*files\.ignore"):
        raw_tables(data, ["stocks"])
    for pattern in ("new", "new/*", "./new/"):
        notes = Notes()
        raw_tables(data, ["stocks"], notes, ignore=[pattern])
        digest = hashlib.sha256((data / "stocks.csv").read_bytes()).hexdigest()
        assert [(used["name"], used["sha256"]) for used in notes.inputs] == [("stocks.csv", digest)]


def test_clutter_is_skipped(data, market):
    for name in ("~$funda.csv", "._funda.csv", "__MACOSX/funda.csv", ".git/funda.csv", "out/funda.csv"):
        (data / name).parent.mkdir(exist_ok=True)
        shutil.copy(data / "funda.csv", data / name)
    (data / "loop").symlink_to(data)
    (data / "paper.pdf").write_bytes(b"%PDF-1.7\n" + bytes(range(256)) * 999)
    (data / "pull.sql").write_text("select\npermno, date, prc, ret, shrout\nfrom crsp.msf;\n")
    (data / "signal.csv").write_text("permno,date,ret\n1,20200131,0.1\n")
    store.write(market["accounts"], data / "accounts.parquet", Notes())
    with zipfile.ZipFile(data / "draft.docx", "w") as draft:
        draft.writestr("[Content_Types].xml", "<Types/>")
        draft.writestr("word/document.xml", "<document/>")
    found = folder.survey(str(data), AUTO, data / "out")
    assert {str(entry.sheet) for entry in found if entry.kind} == set(FILES.values())
    skipped = [line.split(":")[0].strip() for line in choice.inventory(found, only_skipped=True)]
    assert skipped == ["accounts.parquet", "draft.docx", "paper.pdf", "pull.sql", "signal.csv"]


@pytest.mark.parametrize(
    ("name", "content"), [("a.csv", b""), ("a.csv.crdownload", b"permno"), ("a.zip", b"PK\3\4abc")]
)
def test_a_failed_download_is_not_skipped(data, name, content):
    (data / name).write_bytes(content)
    with pytest.raises(InputError, match=rf"{name} is .*Download or copy it again.*files\.ignore"):
        raw_tables(data, ["links"])


def test_data_dir_must_be_a_folder_of_its_own(data, tmp_path):
    for given, message in [
        (None, "needs data_dir"),
        (tmp_path / "absent", "does not exist"),
        (data / "funda.csv", "is a file"),
        (tmp_path, "never written to"),
    ]:
        with pytest.raises(InputError, match=message):
            folder.survey(given and str(given), AUTO, tmp_path)


def test_headers_are_remembered_until_a_file_changes(data, tmp_path, monkeypatch):
    first, opened, look_into = folder.survey(str(data), AUTO, tmp_path / "out"), [], folder.look_into
    monkeypatch.setattr(folder, "look_into", lambda *given: opened.append(given[1]) or look_into(*given))
    assert folder.survey(str(data), AUTO, tmp_path / "out") == first
    edit(data / "funda.csv", without("xint"))
    assert folder.survey(str(data), AUTO, tmp_path / "out") != first
    assert opened == ["funda.csv"]


def test_the_kinds_hold_the_columns_that_the_rules_use():
    assert set(raw.ITEMS) <= set(KINDS["accounts"].columns)
    assert set(raw.FACTORS) <= set(KINDS["factors"].columns)
    assert {*crsp.CIZ_COMMON, *crsp.CIZ_LISTED, *crsp.CIZ_FOR_CAUSE} <= set(KINDS["ciz stocks"].columns)
