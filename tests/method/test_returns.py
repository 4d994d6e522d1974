import numpy as np
import pandas as pd
import pytest

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.panel.returns import compute_returns
from csci.sources.checks import check_period
from tests.markets import account, change, run, stock, tiny, tiny_settings


def returns(*stocks, delistings=(), **changes):
    market = tiny([*stocks, stock(99)], [account(99, "2000-12-31")], delistings=delistings)
    return run(market, "returns", **changes)


def delisting(month, dlret, for_cause=False):
    return [{"permno": 1, "month": month, "dlret": dlret, "for_cause": for_cause}]


def test_month_numbers_are_exact_for_every_month():
    every = pd.Series(pd.date_range("1900-01", "2200-12", freq="MS"))
    assert (months.number(every) == (every.dt.year - 1970) * 12 + every.dt.month - 1).all()


@pytest.mark.parametrize(
    ("ret", "dlret", "total"),
    [
        (0.1, -0.5, -0.45),
        (np.nan, -0.5, -0.5),
        (0.1, np.nan, 0.1),
        (-66, -0.5, -0.5),
        (0.1, -55, 0.1),
        (0.1, -1, -1),
    ],
)
def test_a_delisting_return_is_compounded_in(ret, dlret, total):
    rows = returns(
        change(stock(1, last="2002-06"), 1, "2002-06", ret=ret), delistings=delisting("2002-06", dlret)
    )
    assert rows.at[(1, "2002-06-01"), "ret"] == pytest.approx(total)
    assert rows.at[(1, "2002-05-01"), "next_ret"] == pytest.approx(total)


def test_a_delisting_counts_in_a_month_with_no_row():
    rows = returns(stock(1, last="2002-05"), delistings=delisting("2002-06", -0.8))
    assert rows.at[(1, "2002-05-01"), "next_ret"] == -0.8


@pytest.mark.parametrize(
    ("for_cause", "imputed", "total"), [(True, -0.3, -0.293), (False, -0.3, 0.01), (True, None, 0.01)]
)
def test_a_missing_delisting_return_is_imputed_only_on_request_and_for_cause(for_cause, imputed, total):
    gone = delisting("2002-06", np.nan, for_cause)
    rows = returns(stock(1, last="2002-06"), delistings=gone, stocks={"missing_delisting_return": imputed})
    assert rows.at[(1, "2002-06-01"), "ret"] == pytest.approx(total)


@pytest.mark.parametrize("fault", [{"listed": False}, {"common": False}, {"prc": np.nan}, {"shrout": 0.0}])
def test_a_holder_bears_the_return_of_a_month_that_is_not_eligible(fault):
    rows = returns(change(stock(1), 1, "2002-06", ret=-0.4, **fault))
    assert (1, pd.Timestamp("2002-06")) not in rows.index
    assert rows.at[(1, "2002-05-01"), "next_ret"] == -0.4


def test_next_return_skips_no_gap_and_stops_at_the_end():
    rows = returns(stock(1, last="2002-03"), stock(1, first="2002-05", last="2004-06"))
    assert rows.loc[[(1, "2002-03-01"), (1, "2003-12-01")], "next_ret"].isna().all()


def test_a_company_is_worth_its_eligible_classes():
    rows = returns(stock(1), stock(2, permco=1, prc=5.0), stock(3, permco=1, listed=False))
    assert rows.loc[(2, "2002-01-01"), ["cap", "me"]].tolist() == [50, 150]


def test_a_mean_value_covers_calendar_months_that_have_one():
    rows = returns(stock(1, last="2000-12", prc=40.0), stock(1, first="2002-01"))
    # To 2002-06: of 24 months, 6 at 400 and 6 at 100; of 36, 12 at 400 and 6 at 100.
    assert rows.loc[(1, "2002-06-01"), ["mean_me_24", "mean_me_36"]].tolist() == [250, 300]


@pytest.mark.parametrize(
    ("stocks", "message"),
    [
        ([stock(1, last="2003-10")], "ends in 2003-10.*set end=2003-10"),
        ([stock(1, last="2001-12"), stock(1, first="2003-01")], "no prices for 12 month.*2002-01"),
    ],
)
def test_stock_data_must_cover_the_sample(stocks, message):
    market = tiny(stocks, [account(1, "2000-12-31")])
    with pytest.raises(InputError, match=message):
        check_period(market["stocks"], tiny_settings(), Notes())


def test_each_filter_records_what_it_drops():
    market, notes = (
        tiny([stock(1), stock(2, common=False), stock(3, listed=False)], [account(1, "2000-12-31")]),
        Notes(),
    )
    compute_returns(market["stocks"], market["delistings"], tiny_settings(), notes)
    assert [(step["rows"], step["dropped"]) for step in notes.funnel] == [
        (144, 0),
        (144, 48),
        (96, 48),
        (48, 0),
    ]
