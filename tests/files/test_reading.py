"""The general reader: small files, and the right value or the right message for each."""

import gzip
import tempfile
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading import parts
from csci.reading import table as reader
from csci.reading.table import read_file
from csci.settings.load import load
from tests.files.sas import write_sas

AUTO = load().files
NAMES = ["id", "x", "y"]


@pytest.fixture
def read(tmp_path):
    def read(content, notes=None, **settings):
        path = tmp_path / "f.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return read_file(path, NAMES, options=AUTO.model_copy(update=settings), notes=notes)

    return read


def column(*values, delimiter=";"):
    return f"id{delimiter}x\n" + "".join(f'{n}{delimiter}"{value}"\n' for n, value in enumerate(values))


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        (["1.5", "-.25", "1e3", "+2"], [1.5, -0.25, 1000, 2]),
        (["1,234.5", "1,234", "12,345,678"], [1234.5, 1234, 12345678]),
        (["1.234,5", "1.234", "0,125"], [1234.5, 1234, 0.125]),
        (["1\xa0234,5", "2 000"], [1234.5, 2000]),
        (["1'234.5", " 7 "], [1234.5, 7]),
        (["(1.5)", "−2.5", "3.5-", "$4.50", "-$1.00"], [-1.5, -2.5, -3.5, 4.5, -1]),
        (["١٬٢٣٤٫٥", "２.５"], [1234.5, 2.5]),
        (["15.00%", "0.02%"], [0.15, 0.0002]),
        (["", ".", "NA", ".B", "1.5"], [np.nan] * 4 + [1.5]),
    ],
)
def test_spellings_of_numbers(read, values, expected):
    np.testing.assert_array_equal(read(column(*values)).numbers("x"), expected)


@pytest.mark.parametrize("wrong", ["abc", "1,5", "12,34.5", "1.2.3", "inf", "#DIV/0!", "-", "5 kg", "0x1F"])
def test_text_among_numbers_names_its_row_and_column(read, wrong):
    with pytest.raises(InputError, match=r"f\.csv, row 6, column x: .* is not a (finite )?number"):
        read("Title\n\n" + column("0.5", "1.25", wrong)).numbers("x")


def test_an_unclear_decimal_mark_needs_the_setting_or_another_column(read):
    with pytest.raises(InputError, match=r"row 2, column x: '1\.234'.*files\.decimal"):
        read(column("1.234")).numbers("x")
    assert read(column("1.234"), decimal="point").numbers("x").tolist() == [1.234]
    assert read(column("1.234"), decimal="comma").numbers("x").tolist() == [1234]
    assert read("id;x;y\n1;1.234;0,5\n").numbers("x").tolist() == [1234]
    assert read("id,x\n1,1.234\n").numbers("x").tolist() == [1.234]
    assert read(column("1.25"), decimal="comma").numbers("x").tolist() == [1.25]


@pytest.mark.parametrize("content", ["id;x;y\n1.234;0.5;0,5\n", 'id,x,y\n1.234,0.5,"0,5"\n'])
def test_columns_with_different_marks_do_not_decide_for_a_third(read, content):
    table = read(content)
    assert table.numbers("x").tolist() == table.numbers("y").tolist() == [0.5]
    with pytest.raises(InputError, match=r"files\.decimal"):
        table.numbers("id")


def test_one_stray_comma_does_not_turn_decimals_into_thousands(read):
    with pytest.raises(InputError, match="row 4, column x: '1,5'"):
        read("id;x;y\n1;1.234;0.5\n2;2.345;0.5\n3;1,5;0.5\n").numbers("x")


def test_integers_are_whole(read):
    assert read(column("7.0", "", '=""007""')).integers("x").tolist() == [7, pd.NA, 7]
    with pytest.raises(InputError, match=r"row 2, column x: '7\.5' is not a whole number"):
        read(column("7.5")).integers("x")
    with pytest.raises(InputError, match="row 3, column x: an empty cell"):
        read(column("7", "")).integers("x", required=True)


@pytest.mark.parametrize(
    "spelling",
    [
        "20240131",
        "20240131.0",
        "20,240,131",
        "2024-01-31",
        "2024/1/31",
        "2024-01-31 00:00:00",
        "2024-01-31T23:30:00-05:00",
        "31/01/2024",
        "1/31/2024",
        "31.01.2024",
        "31-01-24",
        "1/31/24",
        "1/31/2024 12:00:00 AM",
        "31JAN2024",
        "31jan2024:00:00:00",
        "31-Jan-24",
        "31 January 2024",
        "Jan 31, 2024",
        "Wednesday, January 31st, 2024",
        "45322",
    ],
)
def test_spellings_of_a_day(read, spelling):
    assert read(column(spelling)).dates("x").tolist() == [pd.Timestamp("2024-01-31")]


@pytest.mark.parametrize(
    "spelling",
    [
        "202401",
        "2024-01",
        "2024m1",
        "01/2024",
        "Jan 2024",
        "2024JAN",
        "Jan-24",
        "janv.-24",
        "24-Jan",
        "Jan '24",
    ],
)
def test_spellings_of_a_month(read, spelling):
    assert read(column(spelling)).dates("x").tolist() == [pd.Timestamp("2024-01-01")]


@pytest.mark.parametrize(
    "values",
    [
        ["20240230"],
        ["soon"],
        ["2024"],
        ["23406"],
        ["31/01/49"],
        ["Jan-48"],
        ["01/31/2024", "31/01/2024", "01/30/2024"],
    ],
)
def test_what_is_no_date_is_refused(read, values):
    with pytest.raises(InputError, match=r"column x: .* is not a date"):
        read(column(*values)).dates("x")


def test_an_unclear_date_order_needs_the_setting_or_another_date(read):
    with pytest.raises(InputError, match=r"row 2, column x: '01/02/2024'.*files\.date_order"):
        read(column("01/02/2024")).dates("x")
    assert read(column("01/02/2024"), date_order="dmy").dates("x").iloc[0].month == 2
    assert read(column("01/02/2024"), date_order="mdy").dates("x").iloc[0].month == 1
    assert read(column("01/02/2024", "01/31/2024")).dates("x").iloc[0].month == 1
    assert read("id,x,y\n1,01/02/2024,31/03/2024\n").dates("x").iloc[0].month == 2
    assert read(column("01/02/2024", "01/03/2024")).dates("x", monthly=True).dt.month.tolist() == [2, 3]


def test_dates_that_a_spreadsheet_half_converted_are_refused(read):
    with pytest.raises(InputError, match=r"row 3.*swapped"):
        read(column("31/01/2024", "2024-05-03")).dates("x")


def test_two_digit_years_that_may_come_first_are_refused(read):
    with pytest.raises(InputError, match="year first"):
        read(column("13/02/28", "14/09/26")).dates("x")


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_encodings(read, encoding):
    assert read(column("Nestlé – ÅF", "NA").encode(encoding)).text("x").tolist() == ["Nestlé – ÅF", "NA"]


def test_a_guessed_code_page_is_told_and_an_unlikely_one_refused(read):
    notes = Notes()
    read(column("Nestlé").encode("cp1252"), notes).text("x")
    assert "files.encoding" in notes.notices[0]
    russian = column("Газпром").encode("cp1251")
    with pytest.raises(InputError, match=r"row 2, column x.*files\.encoding"):
        read(russian).text("x")
    assert read(russian, encoding="cp1251").text("x").tolist() == ["Газпром"]
    assert read(column("Газпром"), encoding="cp1251").text("x").tolist() == ["Газпром"]
    with pytest.raises(InputError, match="'cp99' is not an encoding"):
        read(russian, encoding="cp99")


@pytest.mark.parametrize(
    "content",
    [
        "id,x,y\r1,a b,2\r",
        'ID, X, Y\n1, "a b", 2\n',
        "```csv\nid,x,y\n1,a b,2\n```\n",
        "sep=|\nid|x|y\n1|a b|2\n",
        "id,x,y,\n1,a b,2\n",
        "id,x,y\n1,a b,2,,\n\x1a",
        'Fund,"A, B"\nAs of,today\n\xa0\nid,x,y\n\n1,a b,2\n,,\n"Terms apply,\nas ever"\nSource: us\n',
        'id,x,y,z\n1,a b,2,"two\nlines"\n',
    ],
)
def test_untidy_layouts(read, content):
    table = read(content)
    assert (table.integers("id").tolist(), table.text("x").tolist()) == ([1], ["a b"])
    assert table.numbers("y").tolist() == [2]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("id,x,y\n1,2,3\n4,5", "row 3 has 2 values.*cut off"),
        ("id,x,y\n1,2,3\n4", "row 3 has 1 values.*cut off"),
        ("id,x,y\n1,2,5208\n2,2,52", "seems cut off: row 3"),
        ("id,x,y\n1,2\n4,5,6\n", "row 2 has 2 values"),
        ("id,x,y\n1,A, Inc,3\n", "row 2 has 4 values.*needs quotes"),
        ('id,x,y\n1,2,"3\n4,5,6\n', "row 2 has a quotation mark"),
        ('id,x,y\n1,2,3\n4,5,"6', "row 3 has a quotation mark"),
        ('id,x,y\n1,"a,3\n4,"b,6\n', "row 2 has a quotation mark"),
        ("id,x,x\n1,2,3\n", "two columns named x"),
        ("", "has no header with the columns id, x, y"),
        (gzip.compress(column(*range(9999)).encode())[:-30], "cut off or damaged"),
        ("id,x\n1,2\n".encode("utf-16")[:-1], "not valid utf-16"),
    ],
    ids=lambda value: value[:30] if isinstance(value, str) else "bytes",
)
def test_damaged_text_is_refused(read, content, message):
    with pytest.raises(InputError, match=message):
        read(content)


def test_a_missing_last_line_break_is_told(read):
    notes = Notes()
    assert read("id,x\n1,2\n3,4", notes).integers("x").tolist() == [2, 4]
    assert "line break" in notes.notices[0]


WRITERS = {
    "xlsx": lambda frame, path: frame.to_excel(path, index=False),
    "dta": lambda frame, path: frame.to_stata(path, write_index=False, version=118),
    "parquet": lambda frame, path: frame.to_parquet(path),
    "sas7bdat": write_sas,
    "zip": lambda frame, path: frame.to_csv(path, index=False),
}


@pytest.mark.parametrize("suffix", WRITERS)
@pytest.mark.parametrize("share", [0.5, 0.9])
def test_cut_off_binary_files_are_refused(tmp_path, suffix, share):
    path = tmp_path / f"f.{suffix}"
    WRITERS[suffix](pd.DataFrame({"id": np.arange(2000.0), "x": 0.5}), path)
    assert len(read_file(path, NAMES, options=AUTO)) == 2000
    path.write_bytes(path.read_bytes()[: int(path.stat().st_size * share)])
    with pytest.raises(InputError, match=f"f.{suffix} is cut off"):
        read_file(path, NAMES, options=AUTO)


def test_the_sas_file_of_these_tests_is_one_that_another_library_reads(tmp_path):
    frame = pd.DataFrame({"id": [1.0, 2.0], "x": pd.to_datetime(["1959-12-31", "2024-01-31"])})
    write_sas(frame, tmp_path / "f.sas7bdat")
    assert pd.read_sas(tmp_path / "f.sas7bdat")["x"].tolist() == frame["x"].tolist()
    assert read_file(tmp_path / "f.sas7bdat", NAMES, options=AUTO).dates("x").tolist() == frame["x"].tolist()


def test_stata_floats_months_and_encoded_text(tmp_path):
    frame = pd.DataFrame({"id": pd.to_datetime(["2024-03-01"] * 2), "x": np.float32([0.129208, 19.4247])})
    frame = frame.assign(y=[2, 1])
    labels = {"y": {1: "001690", 2: "012141"}}
    frame.to_stata(tmp_path / "f.dta", write_index=False, convert_dates={"id": "tm"}, value_labels=labels)
    table = read_file(tmp_path / "f.dta", NAMES, options=AUTO)
    assert table.dates("id").tolist() == frame["id"].tolist()
    assert table.numbers("x").tolist() == [0.129208, 19.4247]
    assert table.integers("y").tolist() == [12141, 1690]


def test_parquet_periods_time_zones_and_categories(tmp_path):
    evening = pd.to_datetime(["2024-01-31 23:00"]).tz_localize("America/New_York")
    frame = pd.DataFrame({"id": pd.period_range("2024-01", periods=1, freq="M"), "x": evening, "y": "NA"})
    frame.astype({"y": "category"}).to_parquet(tmp_path / "f.parquet")
    table = read_file(tmp_path / "f.parquet", NAMES, options=AUTO)
    got = [table.dates("id").iloc[0], table.dates("x").iloc[0], table.text("y").iloc[0]]
    assert got == [pd.Timestamp("2024-01-01"), pd.Timestamp("2024-01-31"), "NA"]


def worksheet(path, cells):
    book = openpyxl.Workbook()
    for place, value in cells.items():
        book.active[place] = value
    book.save(path)
    return read_file(path, NAMES, options=AUTO)


@pytest.mark.parametrize("wrong", ["oops", "#DIV/0!", True])
def test_a_worksheet_gives_excels_row_numbers(tmp_path, wrong):
    table = worksheet(
        tmp_path / "f.xlsx", {"C4": "id", "D4": "x", "C5": 1, "D5": 1.234, "C7": 2, "D7": wrong}
    )
    with pytest.raises(InputError, match=r"f.xlsx, sheet Sheet, row 7, column x"):
        table.numbers("x")


def test_a_sheet_that_ends_at_excels_limit_is_refused(tmp_path, read, monkeypatch):
    with pytest.raises(InputError, match="Excel's limit"):
        read("id,x\n" + "1,2\n" * 1_048_575)
    monkeypatch.setattr(reader, "EXCEL_ROWS", 50)
    assert len(read("id,x\n" + "1,2\n" * 50)) == 50
    with pytest.raises(InputError, match="Excel's limit"):
        worksheet(tmp_path / "f.xlsx", {"A1": "id", "A2": 1, "A50": 2})


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
@pytest.mark.parametrize("limit", [0.0001, 0.0007])
def test_an_oversized_file_is_refused(read, pack, limit):
    with pytest.raises(InputError, match=r"files\.max_gigabytes"):
        read(pack(b"id,x\n" + b"1,2\n" * 200_000), max_gigabytes=limit)


def test_two_matching_members_of_a_zip_are_not_chosen_between(tmp_path):
    with zipfile.ZipFile(tmp_path / "f.zip", "w") as archive:
        archive.writestr("a.csv", column(1))
        archive.writestr("b.csv", column(2))
    with pytest.raises(InputError, match=r"f.zip > a.csv and f.zip > b.csv"):
        read_file(tmp_path / "f.zip", NAMES, options=AUTO)


@pytest.mark.parametrize("suffix", ["zip", "parquet", "dta", "xlsx", "sas7bdat"])
def test_an_interrupted_read_of_a_packed_file_leaves_nothing(tmp_path, monkeypatch, suffix):
    plain, packed, temporary = tmp_path / f"f.{suffix}", tmp_path / "packed.gz", tmp_path / "temporary"
    frame = pd.DataFrame({"id": np.arange(2000.0), "x": 0.5})
    WRITERS[suffix](frame, plain)
    packed.write_bytes(gzip.compress(frame.to_csv().encode() if suffix == "zip" else plain.read_bytes()))
    temporary.mkdir()
    monkeypatch.setattr(tempfile, "tempdir", str(temporary))
    assert read_file(packed, NAMES, options=AUTO).numbers("id").sum() == 1_999_000
    whole, on_disk = parts.blocks, []

    def interrupted(*arguments):
        yield next(whole(*arguments))
        on_disk.append(list(temporary.iterdir()))  # A job that is killed here cleans nothing up.
        raise KeyboardInterrupt

    monkeypatch.setattr(parts, "blocks", interrupted)
    with pytest.raises(KeyboardInterrupt):
        read_file(packed, NAMES, options=AUTO)
    assert on_disk == [[]]


@pytest.mark.parametrize("last", ["é", '"two\nlines"'])
def test_text_is_the_same_wherever_its_blocks_end(read, monkeypatch, last):
    content = "Title\r\n" * 20 + "id,x\r\n" + "".join(f"{n},é\r\n" for n in range(99)) + f"99,{last}\r\n"
    monkeypatch.setattr(parts, "BLOCK", 37)
    table = read(content)
    assert table.integers("id").to_dict() == {n + 22: n for n in range(100)}
    assert table.text("x").tolist() == ["é"] * 99 + [last.strip('"')]


@pytest.mark.parametrize(
    "content",
    [
        "<html><h1>A list</h1><table><tr><th>ID<th>x<tr><td>1<td><b>A & B</b></table>",
        '<?xml version="1.0"?><Workbook><Worksheet ss:Name="Notes"><Table><Row><Cell>id</Cell></Row></Table>'
        '</Worksheet><Worksheet ss:Name="Data"><Table><Row><Cell>id</Cell><Cell ss:Index="3">x</Cell></Row>'
        '<Row><Cell>1</Cell><Cell ss:Index="3">A & B</Cell></Row></Table></Worksheet></Workbook>',
    ],
)
def test_a_web_page_or_an_xml_workbook_is_a_table_like_any_other(read, content):
    table = read(content)
    assert (table.integers("id").tolist(), table.text("x").tolist()) == ([1], ["A & B"])
