"""Ken French's layout, with made-up figures."""

import zipfile

import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.sources import french
from tests.files.saving import raw_tables

PREAMBLE = "This file was created using a database.\nMom    is an average, of sorts.\n\n"
MONTHS = [f"2020{month:02}" for month in range(1, 13)]
FIVE = ",Mkt-RF,SMB,HML,RMW,CMA,RF", "   -2.50,    0.10,    0.20,    0.30,    0.40,    0.05"
MOMENTUM = ",Mom   ", "    1.25"


def layout(header, figures, labels=MONTHS):
    rows = "".join(f"{label},{figures}\n" for label in labels)
    annual = f"\n Annual Factors: January-December \n{header}\n  2020,{figures}\n\nCopyright 2021\n"
    return f"{PREAMBLE}{header}\n{rows}{annual}"


@pytest.fixture
def library(tmp_path):
    (tmp_path / "five.csv").write_text(layout(*FIVE))
    with zipfile.ZipFile(tmp_path / "momentum.zip", "w") as archive:
        archive.writestr("momentum.CSV", layout(*MOMENTUM, ["201912", *MONTHS]))
    (tmp_path / "three.csv").write_text(layout(",Mkt-RF,SMB,HML,RF", "-2.50,9.99,0.20,0.05"))
    return tmp_path


def test_monthly_rows_become_decimals(library):
    frame = french.factors(library.iterdir(), Notes())
    assert frame["month"].tolist() == list(pd.date_range("2020-01", periods=12, freq="MS"))
    expected = {"mktrf": -0.025, "smb": 0.001, "hml": 0.002, "rmw": 0.003, "cma": 0.004, "umd": 0.0125}
    assert frame.drop(columns="month").drop_duplicates().to_dict("records") == [expected | {"rf": 0.0005}]
    pd.testing.assert_frame_equal(raw_tables(library, ["factors"])["factors"], frame)


@pytest.mark.parametrize("code", ["-99.99", "-999"])
def test_a_month_with_a_missing_factor_is_dropped_and_told(library, code):
    (library / "five.csv").write_text(layout(*FIVE).replace("202003,   -2.50", f"202003,{code}"))
    notes = Notes()
    assert 3 not in raw_tables(library, ["factors"], notes)["factors"]["month"].dt.month.tolist()
    assert "2020-03" in notes.notices[0]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (layout(*FIVE).replace("202003,   -2.50", "202003,   -2.60"), "row 7 and other.csv, row 7.*2020-03"),
        (layout(*FIVE).replace("-2.50", "-0.025"), "other.csv, column mkt-rf is in decimals"),
        (layout(*FIVE).partition("202007")[0] + "202007,   -2.50,    0.", "other.csv, row 11 .* is cut off"),
    ],
    ids=["another vintage", "decimals", "cut off"],
)
def test_a_wrong_file_is_refused(library, content, message):
    (library / "other.csv").write_text(content)
    with pytest.raises(InputError, match=message):
        french.factors(sorted(library.iterdir()), Notes())


def test_a_daily_file_cannot_stand_in_for_the_monthly_one(library):
    (library / "five.csv").write_text(layout(*FIVE, [f"202001{day}" for day in range(10, 30)]))
    with pytest.raises(InputError, match=r"five\.csv holds daily"):
        french.factors(library.iterdir(), Notes())


def test_a_merged_file_can_be_in_decimals(library, tmp_path_factory):
    expected, path = french.factors(library.iterdir(), Notes()), tmp_path_factory.mktemp("one") / "ff.csv"
    expected.rename(columns={"mktrf": "Mkt - RF"}).to_csv(path)
    pd.testing.assert_frame_equal(french.factors([path], Notes()), expected)


def test_the_missing_file_is_named(library):
    (library / "momentum.zip").unlink()
    for read in (
        lambda: french.factors(library.iterdir(), Notes()),
        lambda: raw_tables(library, ["factors"]),
    ):
        with pytest.raises(InputError, match="F-F_Momentum_Factor_CSV"):
            read()


def test_the_published_files(shared):
    frame = french.factors((shared / "open-data" / "wrds-layout").iterdir(), Notes())
    assert frame.loc[0, ["month", "mktrf", "rf"]].tolist() == [pd.Timestamp("1963-07-01"), -0.0039, 0.0027]
    assert frame["month"].tolist() == list(pd.date_range("1963-07", "2025-11", freq="MS"))


def test_a_workbook_under_wrds_labels(tmp_path):
    labels = ["Excess Return on the Market", "Small-Minus-Big Return", "High-Minus-Low Return"]
    labels += ["Robust Minus Weak Return", "Conservative Minus Aggressive Return", "Momentum"]
    labels += ["Risk-Free Return Rate (One Month Treasury Bill Rate)"]
    frame = pd.DataFrame({label: [n / 1000] for n, label in enumerate(labels)}).assign(Date="2020-01-31")
    frame.to_excel(tmp_path / "ff.xlsx", index=False)
    factors = raw_tables(tmp_path, ["factors"])["factors"]
    assert factors.loc[0, ["mktrf", "smb", "hml", "rmw", "cma", "umd", "rf"]].tolist() == [
        n / 1000 for n in range(7)
    ]
    frame.rename(columns=dict(zip(labels[1:], ["Size factor", *"abcde"], strict=True))).to_excel(
        tmp_path / "ff.xlsx"
    )
    with pytest.raises(InputError, match="headers are labels, such as 'size factor'"):
        raw_tables(tmp_path, ["factors"])
