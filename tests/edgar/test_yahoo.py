import json

import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.sources import vintage
from csci.sources.cache import Cache
from csci.sources.edgar import yahoo
from tests.edgar.stand_in import yfinance

NO_CHART = yfinance.YFTickerMissingError("possibly delisted; no price data found (Yahoo status_code = 500)")
MANY = [f"T{n}" for n in range(14)]


def fetch(folder, *tickers):
    """The tickers that got prices, and whether the next run will ask again."""
    before = vintage.attempt(folder)
    with Cache(folder, "first") as cache:
        pieces = yahoo.Yahoo(cache, 0.5).fetch_all(tickers, Notes())
    return list(pieces), vintage.attempt(folder) != before


@pytest.mark.parametrize("fault", [NO_CHART, KeyError("chart"), ConnectionError()])
def test_a_passing_fault_is_outlasted(tmp_path, fault):
    yfinance.faults["B"] = [fault] * 2
    assert fetch(tmp_path, "A", "B") == (["A", "B"], False)


def test_a_fault_that_lasts_a_run_is_mended_by_the_next(tmp_path):
    yfinance.faults["B"] = [NO_CHART] * 3
    assert [fetch(tmp_path, "A", "B") for _ in range(2)] == [(["A"], True), (["A", "B"], False)]
    assert yfinance.asked.count("A") == 1


def test_a_ticker_that_yahoo_lacks_does_not_rerun_the_study_for_ever(tmp_path):
    assert fetch(tmp_path, "A", "LOST") == (["A"], False)
    assert [fetch(tmp_path, "A", "GONE")[1] for _ in range(3)] == [True, True, False]
    yfinance.faults["GONE"] = [ConnectionError()]  # with no network
    assert fetch(tmp_path, "A", "GONE") == (["A"], False)


def test_requests_are_paced_and_resume_after_a_block(tmp_path, waits):
    yfinance.faults["T12"] = [yfinance.YFRateLimitError()]
    with pytest.raises(InputError, match=r"T12 \(YFRateLimitError.*resumes"):
        fetch(tmp_path, *MANY)
    assert waits == [0.5] * 3
    assert fetch(tmp_path, *MANY) == (MANY, False)
    assert yfinance.asked == [*MANY[:13], "T12", "T13"]


def test_many_failures_in_a_row_stop_the_run_only_if_yahoo_is_down(tmp_path):
    fetch(tmp_path, "A")
    yfinance.faults |= {ticker: [NO_CHART] * 9 for ticker in MANY} | {"A": [NO_CHART]}
    with pytest.raises(InputError, match="10 tickers in a row"):
        fetch(tmp_path, "A", *MANY)
    assert fetch(tmp_path, "A", *MANY) == (["A"], True)


def test_the_csv_of_an_earlier_release_is_used(tmp_path):
    days = yahoo.history("A")
    with Cache(tmp_path, "first") as cache:
        cache.put("A.csv", "yahoo daily A", days.to_csv)
        pd.testing.assert_frame_equal(yahoo.read(yahoo.Yahoo(cache, 0).fetch("A")), days, check_freq=False)
    assert yfinance.asked == ["A"]


@pytest.mark.parametrize(
    ("fault", "attempts"), [(json.JSONDecodeError("Expecting value", "<html>", 0), 1), (KeyError("chart"), 3)]
)
def test_a_403_or_a_lasting_401_stops_the_run_and_is_not_held_against_the_ticker(tmp_path, fault, attempts):
    for _ in range(yahoo.RUNS):
        yfinance.faults["B"] = [fault] * attempts
        with pytest.raises(InputError, match="in an hour after a block"):
            fetch(tmp_path, "A", "B", "C")
    assert yfinance.asked == ["A", *["B"] * attempts * yahoo.RUNS]
    assert fetch(tmp_path, "A", "B", "C") == (["A", "B", "C"], False)


def test_no_file_has_a_name_that_windows_reserves_but_an_earlier_one_serves(tmp_path):
    fetch(tmp_path, "CON", "PRN", "COM1")
    records = sorted(tmp_path.glob("first/*.record"))
    assert {path.name.split(".")[0] for path in tmp_path.glob("first/*")} == {"_CON", "_PRN", "_COM1"}
    for record in records:
        record.rename(record.with_name(record.name[1:]))
    assert fetch(tmp_path, "CON", "PRN", "COM1")[0] == yfinance.asked
