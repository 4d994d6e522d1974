"""Worked examples of the step from WRDS's columns to the raw tables."""

import io

import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.sources import compustat, crsp
from csci.sources.wrds.queries import DATES
from tests.wrds_layout import ELIGIBLE, INELIGIBLE

FLAGS = ELIGIBLE["common"] | ELIGIBLE["listed"]


@pytest.fixture(params=["object", "category", "string"])
def table(request):
    """Read a table from text, with its text columns in each type that a reader may give them."""

    def read(text):
        frame = pd.read_csv(io.StringIO(text.strip()), sep=r"\s+", na_values=["."], keep_default_na=False)
        frame = frame.assign(**{name: pd.to_datetime(frame[name]) for name in frame if name in DATES})
        return frame.astype(dict.fromkeys(frame.select_dtypes(object), request.param))

    return read


def listed(frame, *columns):
    """Rows as lists, with months as text and None for what is missing."""
    frame = frame.assign(month=frame["month"].dt.strftime("%Y-%m")) if "month" in frame else frame
    return frame[list(columns)].astype(object).where(frame.notna(), None).to_numpy().tolist()


def test_codes_come_from_the_latest_name_record_that_has_started(table):
    msf = table("""
        permno permco date       prc ret shrout
        2      7      2020-03-31 5   0   1
        1      7      2020-01-31 -4  0   1
        1      7      2020-02-28 4   0   1
        1      7      2020-03-31 4   0   1
        1      7      2020-04-30 .   .   1
    """)
    names = table("""
        permno namedt     shrcd exchcd siccd ticker ncusip  cusip
        1      2020-03-02 12    1      6021  B      .       TODAY000
        1      2020-03-31 11    4      0     .      .       TODAY000
        1      2020-02-29 10    3      2080  NA     3783310 TODAY000
    """)
    stocks, _ = crsp.legacy(msf, Notes(), names)
    assert listed(stocks, "permno", "month", "prc", "common", "listed", "siccd", "ticker", "cusip") == [
        [1, "2020-01", 4, False, False, None, None, None],
        [1, "2020-02", 4, True, True, 2080, "NA", "03783310"],
        [1, "2020-03", 4, True, False, None, None, None],
        [1, "2020-04", None, True, False, None, None, None],
        [2, "2020-03", 5, False, False, None, None, None],
    ]


def test_a_legacy_export_holds_its_own_names_and_delistings(table):
    export = table("""
        permno permco date       prc ret shrout shrcd exchcd siccd dlstcd dlret
        1      7      2020-01-31 4   0   1      11    1      2080  .      .
        1      .      2020-02-28 4   0.1 1      .     .      .     584    .
        2      8      2020-01-31 4   0   1      .     .      Z     519    0.2
        3      9      2020-02-28 4   0   1      11    1      100   100    .
    """)
    stocks, delistings = crsp.legacy(export, Notes())
    assert listed(stocks, "permco", "ret", "common", "siccd") == [
        [7, 0, True, 2080],
        [7, 0.1, True, 2080],
        [8, 0, False, None],
        [9, 0, True, 100],
    ]
    assert listed(delistings, *delistings) == [[1, "2020-02", None, True], [2, "2020-01", 0.2, False]]


def test_absent_columns_are_noticed(table):
    notes = Notes()
    stocks, delistings = crsp.legacy(table("permno date prc ret shrout\n 1 2020-01-31 4 0 1"), notes)
    assert listed(stocks, "permco", "common", "listed") == [[-1, True, True]]
    assert delistings.empty
    for notice, word in zip(notes.notices, ["DLRET", "shrcd, exchcd", "PERMCO"], strict=True):
        assert word in notice


def ciz_rows(table, text):
    return table(text).assign(permco=1, mthprc=4.0, shrout=1, **FLAGS)


@pytest.mark.parametrize("flag", FLAGS)
def test_each_ciz_flag_screens_but_drops_no_row(table, flag):
    rows = ciz_rows(table, "permno mthcaldt mthret\n 1 2020-01-31 0.1").assign(**{flag: INELIGIBLE[flag]})
    stocks, _ = crsp.ciz(rows, Notes())
    assert listed(stocks, "ret", "common", "listed") == [
        [0.1, *(flag not in ELIGIBLE[test] for test in ELIGIBLE)]
    ]


def test_ciz_lists_only_the_delistings_that_mthret_lacks(table):
    msf = ciz_rows(
        table,
        """
        permno mthcaldt   mthret mthdelflg
        1      2020-02-28 -0.5   A
        2      2020-02-28 0.1    G
        3      2020-02-28 .      M
        4      2020-01-31 0.1    N
        5      2020-02-28 0.1    N
        """,
    )
    stkdelists = table("""
        permno delistingdt delret delactiontype delstatustype delpaymenttype delreasontype
        1      2020-01-31  -0.5   GDR           VCL           PRCF           BKPY
        2      2020-01-31  -0.2   MER           VCL           PRCF           BKPY
        3      2020-02-14  .      GDR           VCL           PRCF           LP
        4      2020-02-03  -0.4   GDR           VCL           PRCF           NACT
        5      2020-02-28  -0.9   GDR           VCL           PRCF           LP
    """)
    _, delistings = crsp.ciz(msf, Notes(), delistings=stkdelists)
    assert listed(delistings, *delistings) == [
        [2, "2020-02", -0.2, False],  # in the flagged month
        [3, "2020-02", None, True],
        [4, "2020-02", -0.4, False],  # in a month with no row; 5 will be flagged in March
    ]


def test_a_repeated_month_keeps_one_filled_row_and_must_agree(table):
    rows = ciz_rows(table, "permno mthcaldt mthret\n 1 2020-01-31 0.1")
    blank = rows.assign(**dict.fromkeys(FLAGS))
    stocks, _ = crsp.ciz(pd.concat([blank, rows, rows]), Notes())
    assert listed(stocks, "ret", "common", "listed") == [[0.1, True, True]]
    with pytest.raises(InputError, match=r"permno 1, month 2020-01.* disagree on ret"):
        crsp.ciz(pd.concat([rows, rows.assign(mthret=0.2)]), Notes())


def test_accounts_are_filtered_on_the_columns_present(table):
    funda = table("""
        gvkey datadate   indfmt curcd at sich
        1690  2020-09-30 FS     USD   1  3571
        1690  2020-09-30 INDL   USD   2  3571
        1690  2020-09-30 indl   USD   2  3571
        1691  2020-09-30 INDL   CAD   3  3571
    """)
    notes = Notes()
    accounts = compustat.accounts(funda, notes)
    assert listed(accounts, "gvkey", "at", "sich", "dltt") == [["001690", 2, 3571, None]]
    assert {step["reason"]: step["dropped"] for step in notes.funnel if step["dropped"]} == {
        "indfmt is not INDL": 1,
        "curcd is not USD": 1,
        "repeats of another row": 1,
    }
    with pytest.raises(InputError, match="gvkey 001690, datadate 2020-09-30 that disagree on at"):
        compustat.accounts(funda.drop(columns="indfmt"), Notes())


def test_links_come_from_the_history_or_from_the_merged_table(table):
    merged = table("""
        gvkey datadate   lpermno linktype linkprim linkdt     linkenddt
        1690  2019-09-30 14593.0 LU       P        1980-12-12 .
        1690  2020-09-30 14593.0 LU       P        1980-12-12 .
        1691  2020-09-30 .       NR       C        1980-12-12 .
    """)
    links = compustat.links(merged, Notes())
    assert listed(links, *links) == [[14593, "001690", pd.Timestamp("1980-12-12"), None, "LU", "P"]]
    undated = compustat.links(merged.drop(columns=["linkdt", "linkenddt"]), Notes())
    assert list(undated["linkdt"]) == list(undated["linkenddt"]) == list(merged["datadate"][:2])
