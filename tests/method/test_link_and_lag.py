import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.sources import checks
from tests.markets import account, change, link, run, stock, study_of, tiny, tiny_settings


def months_with(market, **changes):
    """For each year-end, the first and last month in which it scores the firm."""
    rows = run(market, **changes).reset_index()
    spans = rows.groupby(rows["datadate"].dt.strftime("%Y-%m"))["month"].agg(["min", "max"])
    return {year_end: (f"{first:%Y-%m}", f"{last:%Y-%m}") for year_end, first, last in spans.itertuples()}


@pytest.mark.parametrize(
    ("options", "span"),
    [
        ({}, ("2001-07", "2002-06")),
        ({"lag_months": 3}, ("2001-04", "2002-03")),
        ({"max_age_months": None}, ("2001-07", "2003-12")),
        ({"max_age_months": 3300}, ("2001-07", "2003-12")),
    ],
)
def test_accounts_apply_after_the_lag_and_then_expire(options, span):
    assert months_with(tiny([stock(1)], [account(1, "2000-12-31")]), accounts=options) == {"2000-12": span}


def notices_of_the_lag(market, **changes):
    settings, notes = tiny_settings(**changes), Notes()
    study = study_of(market, settings)
    checks.check_span(study.get("linked", settings)["year_end"], settings, notes)
    checks.check_units(study.get("lagged", settings), study.get("linked", settings), notes)
    return " ".join(notes.notices)


@pytest.mark.parametrize(
    ("start", "end", "warned"),
    [("2001-07", "2002-06", False), ("2001-06", "2002-06", True), ("2001-07", "2002-07", True)],
)
def test_accounts_that_do_not_span_the_sample_are_noticed(start, end, warned):
    market = tiny([stock(1)], [account(1, "2000-12-31")])
    assert ("the sample needs" in notices_of_the_lag(market, start=start, end=end)) == warned


@pytest.mark.parametrize(("shrout", "at", "warned"), [(1e4, 200, False), (1e7, 200, True), (1e4, 2e5, True)])
def test_a_unit_that_is_out_by_a_thousand_is_noticed(shrout, at, warned):
    market = tiny([stock(1, shrout=shrout)], [account(1, "2000-12-31", at=at)])
    assert ("a unit is probably wrong" in notices_of_the_lag(market)) == warned


@pytest.mark.parametrize(("age", "warned"), [(30, False), (31, True), (None, True)])
def test_an_age_limit_beyond_the_history_read_is_noticed(age, warned):
    market = tiny([stock(1)], [account(1, "2000-12-31")])
    assert ("can lack firms" in notices_of_the_lag(market, accounts={"max_age_months": age})) == warned


@pytest.mark.parametrize(
    ("source", "first", "last", "said"),
    [
        ("wrds", "2018-12-31", "2019-12-31", "This sample spans that break"),
        ("files", "2019-11-30", "2023-12-31", "The SEC source (edgar) leaves operating leases out"),
        ("edgar", "2018-12-31", "2019-12-31", "holds them from fiscal 2019"),
        ("files", "1998-12-31", "2019-11-30", ""),
        ("files", "2019-12-31", "2023-12-31", ""),
        ("simulated", "1998-12-31", "2023-12-31", ""),
    ],
)
def test_accounts_on_both_sides_of_the_lease_break_are_noticed(source, first, last, said):
    checks.check_leases(pd.to_datetime(pd.Series([first, last])), source, notes := Notes())
    assert [said in notice for notice in notes.notices] == [True] * bool(said)


def test_a_few_old_accounts_in_the_first_months_do_not_span_the_lease_break():
    year_ends = pd.to_datetime(pd.Series(["2019-09-30"] * 2 + ["2022-12-31"] * 98))
    checks.check_leases(year_ends, "files", notes := Notes())
    assert not notes.notices


def test_a_moved_year_end_replaces_the_older_accounts_early():
    market = tiny([stock(1)], [account(1, "2000-12-31"), account(1, "2001-06-02")])
    assert months_with(market) == {"2000-12": ("2001-07", "2001-12"), "2001-06": ("2002-01", "2002-12")}


def test_accounts_filed_late_wait_and_never_displace_newer_ones():
    years = [account(1, "2000-12-31", filed="2001-09-15"), account(1, "2001-06-30", filed="2003-02-01")]
    market = tiny([stock(1)], [*years, account(1, "2001-12-31", filed="2002-02-01")])
    expected = {"2000-12": ("2001-10", "2002-06"), "2001-12": ("2002-07", "2003-06")}
    assert months_with(market) == expected


def test_accounts_can_count_in_the_month_in_which_they_are_filed():
    market = tiny([stock(1)], [account(1, "2000-12-31", filed="2001-02-20")])
    options = {"lag_months": 0, "months_after_filing": 0}
    assert months_with(market, accounts=options) == {"2000-12": ("2001-02", "2001-12")}


def test_accounts_with_no_denominator_still_replace_the_older_ones():
    market = tiny(
        [change(stock(1), 1, "2001-06", listed=False)], [account(1, "2000-12-31"), account(1, "2001-06-30")]
    )
    assert months_with(market) == {"2000-12": ("2001-07", "2001-12")}


def linked_gvkey(*links, accounts=None, **changes):
    accounts = accounts or [account(1, "2000-12-20"), account(2, "2000-12-20")]
    market = tiny(
        [stock(1), stock(9)],
        [*accounts, account(9, "2000-12-20")],
        [*links, link(9, 9, linkenddt="2020-01-01")],
    )
    rows = run(market, **changes)
    return int(rows.at[(1, "2001-07-01"), "gvkey"]) if (1, pd.Timestamp("2001-07")) in rows.index else None


@pytest.mark.parametrize(
    ("columns", "found"),
    [
        ({"linkdt": "2000-12-20", "linkenddt": "2000-12-20"}, 1),
        ({"linkdt": "2000-12-21"}, None),
        ({"linkenddt": "2000-12-19"}, None),
        ({"linktype": "NR"}, None),
        ({"linkprim": "J"}, None),
    ],
)
def test_a_link_must_be_primary_and_in_force_on_the_day(columns, found):
    assert linked_gvkey(link(1, 1, **columns)) == found


@pytest.mark.parametrize(
    ("first", "second", "winner"),
    [
        ({"linkprim": "C"}, {"linktype": "LN"}, 2),
        ({"linktype": "LD", "linkdt": "1999-01-01"}, {"linktype": "LX"}, 2),
        ({}, {"linkdt": "1995-01-01"}, 2),
        ({}, {}, 1),
    ],
)
def test_competing_links_are_ranked(first, second, winner):
    assert linked_gvkey(link(1, 1, **first), link(2, 1, **second)) == winner


def test_accounts_need_positive_assets():
    assert linked_gvkey(link(1, 1), accounts=[account(1, "2000-12-20", at=0.0)]) is None


def test_the_audit_switch_loses_open_links():
    assert linked_gvkey(link(1, 1), link={"drop_open_ended": True}) is None
