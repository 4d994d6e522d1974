"""What other markets need of the study: half-years, prices that stand still, and local names."""

import numpy as np
import pandas as pd
import pytest

from csci.analysis.controls import asset_growth, operating_profit
from csci.analysis.robustness import floors
from csci.common.errors import Unsupported
from csci.common.notes import Notes
from csci.common.terms import Terms
from csci.settings.load import load
from csci.sources.plain.dead import without_the_dead
from csci.sources.plain.industries import prohibited_in_gics
from tests.markets import account, run, stock, tiny


def half_years(market, **columns):
    """The first firm reports twice a year, and the others once."""
    books = market["accounts"].assign(cost_of_sales=60)
    earlier = books.iloc[[0, 0, 0]].assign(year_end=["2018-06-30", "2018-12-31", "2019-06-30"])
    return pd.concat([earlier.assign(total_assets=[100, 120, 110]), books]).assign(**columns)


def test_growth_is_over_a_year_and_profit_at_a_years_rate(read, market):
    got = read({"accounts": half_years(market, months=[6, 12, 6, 12, None, 9])})
    assert "1 firm(s) about every 184 days" in got.told and "profitability" not in got.told
    assert operating_profit(got.accounts).tolist() == pytest.approx([40, 20, 40, 20, 20, 80 / 3])
    growth = asset_growth(got.accounts, got.accounts)
    assert growth.tolist() == pytest.approx([np.nan, np.nan, 0.1, 0.25, np.nan, np.nan], nan_ok=True)


def test_the_span_of_a_half_years_flows_is_not_guessed(read, market):
    got = read({"accounts": half_years(market)})
    assert operating_profit(got.accounts).isna().tolist() == [True] * 4 + [False] * 2
    assert "profitability is unknown. Add a column `months`" in got.told


def test_each_month_takes_the_latest_quarter_that_is_past_the_lag():
    ends = pd.date_range("2000-12-31", periods=3, freq="QE")
    rows = run(tiny([stock(1)], [account(1, end, dltt=10 + n) for n, end in enumerate(ends)]), end="2002-01")
    assert rows["lev"].tolist() == pytest.approx([0.1] * 3 + [0.11] * 3 + [0.12])


def still(firms):
    """Each firm's price moves until June 2000, and never again."""
    rows = pd.concat([stock(firm, last="2000-12") for firm in range(1, firms + 1)], ignore_index=True)
    return rows.assign(ret=rows["ret"].where(rows["month"] <= "2000-06", 0))


@pytest.mark.parametrize(
    ("named", "last_months"),
    [
        ({1: "2000-10", 2: "2000-08", 3: "2000-03"}, [12, 8, 6, 6]),
        ({1: "2000-05", 2: "2000-05"}, [6, 6, 6, 6]),  # The list ends before the prices stop.
    ],
)
def test_a_firm_lives_for_as_long_as_a_list_names_it(named, last_months):
    listed = pd.DataFrame({"permco": map(float, named), "month": pd.to_datetime(list(named.values()))})
    kept = without_the_dead(still(4), listed, 3, Notes())
    assert kept.groupby("permco")["month"].max().dt.month.tolist() == last_months


@pytest.mark.parametrize("firms", [2, 10])
def test_cutting_many_firms_is_suspect(firms):
    without_the_dead(still(firms), None, 3, notes := Notes())
    assert ("lowest price" in notes.notices[0]) == (firms == 10)


BARRED = ["Life Insurance", "Liquors", "Consumer Financing", "Reasurance", "Commercial Banks", "Perbankan"]
BARRED += [
    "Investment Companies",
    "Non-Bank Financial Institutions",
    "Rokok",
    "التأمين",
    "Tobacco Manufacturers",
]
ALLOWED = ["Islamic Banks", "Bank Syariah", "Takaful Insurance", "Soft Drinks", "Food, Beverage & Tobacco"]
ALLOWED += [
    "Hotels, Resorts & Cruise Lines",
    "Aerospace & Defense",
    "Managed Health Care",
    "البنوك الإسلامية",
]


@pytest.mark.parametrize("name", BARRED + ALLOWED)
def test_gics_under_local_names(name):
    assert prohibited_in_gics(name, {}) == (name in BARRED)


def test_the_users_words_come_first():
    assert prohibited_in_gics("Leasing Companies", {"leasing": "prohibited"})
    assert not prohibited_in_gics("Investment Companies", {"investment companies": "allowed"})
    assert not prohibited_in_gics("Multi-sector Holdings", {"holdings": "allowed"})


def test_floors_in_dollars_are_kept_for_dollars():
    shipped, rupiah = load().robustness.filters, Terms(us=False, currency="IDR")
    own = load({"robustness.filters.size_1bn": {"portfolios.min_me": 1e6}}).robustness.filters
    assert floors(shipped, Terms(us=False)) == shipped and list(floors(own, rupiah)) == ["size_1bn"]
    with pytest.raises(Unsupported, match="in USD"):
        floors(shipped, rupiah)
