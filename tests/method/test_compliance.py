import numpy as np
import pytest

from csci.common.notes import Notes
from csci.sources.checks import check_named
from tests.markets import account, link, run, stock, tiny, tiny_settings

NAN = np.nan


def segment(sid, sales, sic, stype="BUSSEG", srcdate="2000-12-31", naics=None):
    year = {"gvkey": "000001", "datadate": "2000-12-31", "srcdate": srcdate}
    return year | {"stype": stype, "sid": sid, "sales": sales, "sics1": sic, "naicss1": naics}


def scored(items=None, codes=None, segments=(), **changes):
    market = tiny(
        [stock(1, ticker="ON", **codes or {})], [account(1, "2000-12-31", **items or {})], segments=segments
    )
    return run(market, **changes).loc[(1, "2001-07-01")]


def test_the_worked_example():
    items = {"dltt": 31, "che": 10, "rect": 40, "idit": 1}
    assert scored(items, segments=[segment("1", 90, 3571), segment("2", 10, 6021)])["csci"] == pytest.approx(
        0.257543, abs=1e-6
    )


@pytest.mark.parametrize(
    ("items", "score", "expected"),
    [
        ({"dltt": 30}, {}, 1),
        ({"dltt": 33.34}, {}, 0),
        ({"idit": 2.5}, {}, 0.25**0.25),
        ({"idit": 2.5}, {"gamma": 1}, 0.5**0.25),
        ({"idit": 2.5}, {"gamma": {"impure": 4}}, 0.5),
        ({"idit": 2.5}, {"weights": {"impure": 0.75}}, 0.5),
        ({"idit": 2.5, "dltt": NAN}, {}, 0.25 ** (1 / 3)),
        ({"dltt": NAN}, {"missing": "zero"}, 0),
        ({"dltt": 90}, {"weights": {"lev": 0}}, 1),
        ({"dltt": NAN}, {"weights": {"lev": 0}, "missing": "zero"}, 1),
        ({"dltt": NAN}, {"floor": 0.0001, "missing": "zero"}, 0.1),
        ({"dltt": 90}, {"floor": 0.0001}, 0.1),
        ({"dltt": 40}, {"bounds": {"lev": {"outer": 0.5}}}, 0.25**0.25),
    ],
)
def test_the_score_and_its_options(items, score, expected):
    assert scored(items, score=score)["csci"] == pytest.approx(expected)


def test_unknown_ratios_are_named():
    assert scored({"dltt": NAN, "idit": NAN})["missing"] == "lev,impure"
    assert scored()["missing"] == ""


@pytest.mark.parametrize(
    ("items", "codes", "sector", "q"),
    [
        ({}, {"siccd": 6021}, {}, 1),
        ({"sich": 3571}, {"siccd": 6021}, {}, 0),
        ({"naicsh": 713210}, {}, {}, 1),
        ({}, {"naics": 721110}, {}, 0),
        ({}, {"siccd": 213}, {}, 0),
        ({}, {"siccd": 213}, {"list": "extended"}, 1),
        ({"sich": 2080, "naicsh": 312111}, {}, {}, 1),
        ({"sich": 2080, "naicsh": 312111}, {}, {"list": "extended"}, 0),
        ({"sich": 2082, "naicsh": 312111}, {}, {"list": "extended"}, 1),
        ({}, {}, {"prohibit": ["ticker:on"]}, 1),
        ({}, {}, {"prohibit": ["gvkey:1"]}, 1),
        ({}, {}, {"prohibit": ["id:000001"]}, 1),
        ({}, {}, {"prohibit": ["id:1"]}, 1),
        ({}, {}, {"prohibit": ["id:10"]}, 0),
        ({}, {"cusip": "MYL7113OO003"}, {"prohibit": ["isin:myl7113oo003"]}, 1),
        ({}, {"siccd": 6021}, {"permit": ["permno:1"]}, 0),
    ],
)
def test_prohibited_sectors(items, codes, sector, q):
    assert scored(items, codes, sector=sector)[["q", "sector_factor"]].tolist() == [q, 1 - q]


def test_a_source_can_give_the_prohibited_share_for_every_list():
    market = tiny([stock(1), stock(2, siccd=6021)], [account(1, "2000-12-31"), account(2, "2000-12-31")])
    market["accounts"]["prohibited_share"] = 0.1
    rows = run(market, rulebook="providers").groupby("permno")[["q", "q_msci"]].first()
    assert rows.to_numpy().tolist() == [[0.1, 0.1], [1, 1]]


def test_a_named_firm_that_is_not_in_the_sample_is_noticed():
    panel = run(tiny([stock(1, ticker="A")], [account(1, "2000-12-31")])).reset_index()
    check_named(panel, tiny_settings(sector={"permit": "ticker:A,ticker:B"}).sector, notes := Notes())
    assert len(notes.notices) == 1 and "ticker:B" in notes.notices[0]


def test_a_ticker_means_its_last_holder_in_every_month():
    stocks = [
        stock(1, last="2001-09", ticker="X"),
        stock(2, last="2001-09", ticker="Y"),
        stock(2, "2001-10", ticker="X"),
    ]
    rows = run(
        tiny(stocks, [account(1, "2000-12-31"), account(2, "2000-12-31")]), sector={"prohibit": ["ticker:X"]}
    )
    assert rows["q"].groupby("permno").mean().tolist() == [0, 1]


def test_a_permno_means_its_company_when_another_class_becomes_the_largest():
    stocks = [stock(1, last="2001-09"), stock(2, permco=1, shrout=1)]
    market = tiny(stocks, [account(1, "2000-12-31")], [link(1, 1), link(1, 2)])
    rows = run(market, sector={"prohibit": ["permno:1"]})
    assert rows["q"].groupby("permno").min().to_dict() == {1: 1, 2: 1}


def test_only_first_reported_positive_segments_of_one_type_count():
    operating = [segment("1", 50, 3571, "OPSEG"), segment("2", 50, None, "OPSEG", naics=713210)]
    ignored = [
        segment("1", 500, 6021, "GEOSEG"),
        segment("2", 500, 6021, srcdate="2001-12-31"),
        segment("3", -40, 3571, "OPSEG"),
    ]
    assert scored(segments=[*operating, *ignored])["q"] == 0.5
    assert (
        scored(segments=[*operating, *ignored, segment("1", 88, 3571), segment("2", 12, 2082)])["q"] == 0.12
    )


@pytest.mark.parametrize(
    ("items", "failed"),
    [
        ({"dltt": 30}, set()),
        ({"dltt": 31}, {"aaoifi"}),
        ({"dltt": 50}, {"aaoifi", "djim", "sp", "msci_m", "binary"}),
        ({"rect": 38}, {"djim", "binary"}),
        ({"che": NAN, "rect": 110}, {"djim", "sp", "ftse", "msci_m", "binary"}),
        ({"dltt": NAN, "idit": NAN}, set()),
        ({"idit": 5.1}, {"aaoifi", "djim", "sp", "ftse", "msci", "msci_m", "sc_malaysia", "binary"}),
    ],
)
def test_the_standards(items, failed):
    verdicts = scored(items).filter(like="pass_")
    assert {key.removeprefix("pass_") for key, passes in verdicts.items() if not passes} == failed


@pytest.mark.parametrize("debt", [500, 0, NAN])
def test_a_standard_with_no_denominator_fails_the_firm(debt):
    market = tiny([stock(1, first="2001-01")], [account(1, "2000-12-31", dltt=debt, at=5000)])
    row = run(market, ratios={"denominator": "total_assets"}).loc[(1, "2001-07-01")]
    assert row[["pass_aaoifi", "pass_binary", "pass_ftse"]].tolist() == [False, False, True]


def test_standards_use_raw_ratios():
    assert not scored({"dltt": 50}, ratios={"cap": 0.1})["pass_aaoifi"]


def test_the_audit_switch_divides_by_market_value():
    assert not scored({"dltt": 50}, screens={"denominator": "year_end_me"})["pass_ftse"]


def test_a_rule_holds_from_its_month():
    market = tiny([stock(1, "2022-01", "2023-12")], [account(1, "2022-12-31", che=60)])
    own = {
        "name": "Own",
        "rules": [
            {"denominator": "total_assets"},
            {"since": "2023-11", "denominator": "current_me", "cash": 0.5},
        ],
    }
    rows = run(market, start="2023-08", end="2023-11", standards={"own": own})
    assert rows["pass_djim"].tolist() == [False, True, True, True]
    assert rows["pass_own"].tolist() == [True, True, True, False]
