from pathlib import Path

import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.compliance import bounds
from csci.sources.edgar import agreement, documents, value
from csci.sources.edgar.accounts import read_filings
from tests.edgar import real


@pytest.fixture(scope="module")
def filings(shared):
    return read_filings([shared / "open-data/edgar/companyfacts.zip"], Notes())


@pytest.fixture(scope="module")
def accounts(filings):
    return filings.accounts


def test_nvidia_alphabet_lockheed_and_ford(accounts):
    years = accounts.set_index(["cik", "datadate"])
    items = ["cash_securities", "interest_income", "operating_leases"]
    assert years.loc[(1045810, "2026-01-25"), items].tolist() == [10_605 + 39_520, 2300, 2944]
    assert years.loc[(1652044, "2025-12-31"), items].tolist() == [126_843, 4337, 15_954]
    snowflake = years.loc[1640147, "2025-01-31"]
    assert (round(snowflake["dltt"]), round(snowflake["idit"])) == (2272, 209)
    lockheed = years.loc[936468, "2025-12-31"]
    assert lockheed["dltt"] + lockheed["dlc"] == 21_700 and pd.isna(lockheed["interest_income"])
    ford = years.loc[37996].loc["2019":]
    assert ford["doubt"].notna().all() and ford[["dltt", "dlc"]].isna().all(axis=None)
    assert accounts["doubt"].notna().mean() < 0.08


@pytest.mark.parametrize(
    ("cik", "close", "splits", "span", "shares"),
    [
        (1666700, 70, {"2019-04-02": 1.487, "2019-06-03": 0.4725}, ("2019-06", "2020-12"), 745e6),  # DuPont
        (1286681, 380, {}, ("2023-03", "2025-01"), 35e6),  # Domino's
        (712515, 125, {}, ("2020-06", "2023-04"), 285e6),  # Electronic Arts
    ],
)
def test_values_across_an_odd_split_or_a_misscaled_float(shared, cik, close, splits, span, shares):
    days = pd.DataFrame({"close": close, "adj_close": close}, pd.bdate_range("2018", "2025-06", name="date"))
    days = days.astype(float).assign(split=[splits.get(day, 0.0) for day in days.index.astype(str)])
    [document] = documents.stream([shared / "open-data/edgar/companyfacts.zip"], {cik})
    ends = value.month_ends(days, value.filed_facts(document.parse(value.SHARES)["facts"]), "2025-06")
    values = ends.set_index("date").loc[slice(*span), "market_cap"]
    assert len(values) > 18 and (values / close / shares).between(0.97, 1.03).all()


def test_agreement_with_the_vendor(shared, accounts):
    data = shared / "open-data"
    classes = pd.read_csv(data / "edgar/filers.csv", usecols=["cik", "ticker"]).dropna()
    rows = agreement.compare(
        accounts, classes, agreement.read_vendor(data / "reference/vendor_fundamentals.csv")
    )
    shares = rows.groupby("measure")["agrees"].mean()
    assert rows["ticker"].nunique() > 100
    for measure, least in {"assets": 0.975, "revenue": 0.94, "debt": 0.89, "cash": 0.96}.items():
        assert shares[measure] >= least


def test_nvidias_value_across_its_split_of_2021(shared):
    data = shared / "open-data"
    days = pd.read_csv(data / "reference/NVDA_daily.csv.gz", parse_dates=["Date"])
    days = days.rename(columns={"Date": "date", "Close": "close", "Adj Close": "adj_close"}).set_index("date")
    days["split"] = (days.index == "2021-07-20") * 4.0
    [document] = documents.stream([data / "edgar/companyfacts.zip"], {1045810})
    ours = value.month_ends(days, value.filed_facts(document.parse(value.SHARES)["facts"]), "2024-03-08")
    theirs = (
        pd.read_csv(data / "edgar/prices.csv.gz", parse_dates=["date"]).query("ticker == 'NVDA'").dropna()
    )
    both = ours.merge(theirs, on="date")
    assert len(both) > 36
    assert both["market_cap_x"].tolist() == pytest.approx(both["market_cap_y"].tolist(), rel=0.03)


def test_alphabets_latest_quarter(filings):
    quarter = filings.quarter_accounts.set_index(["cik", "datadate"]).loc[1652044, "2026-03-31"]
    year = filings.accounts.set_index(["cik", "datadate"]).loc[1652044, "2025-12-31"]
    assert round((quarter[["dltt", "dlc"]].sum() - year[["dltt", "dlc"]].sum()) / 1000) == 31
    assert quarter["sale"] == 422_498


def test_the_ceiling_on_interest_passes_no_year_that_would_fail(shared, accounts):
    codes = pd.read_csv(shared / "open-data/edgar/filers.csv", index_col="cik")["sic"]
    years = accounts[accounts["doubt"].isna() & ~accounts["cik"].map(codes).between(6000, 6999)]
    ceiling = bounds.most_interest(years.assign(permno=years["cik"]), 0.08)
    share = (years["interest_income"] / years["sale"])[ceiling <= 0.05].dropna()
    assert len(share) > 1500 and (share > 0.05).mean() < 0.002


def test_whole_filings_against_their_model_labelled_figures(shared, tmp_path):
    listed = real.manifest(shared)
    for name in listed.index:
        (tmp_path / name).mkdir()
        for member, text in real.members(shared, name).items():
            (tmp_path / name / Path(member).name).write_bytes(text)
    read = {name: read_filings(sorted((tmp_path / name).iterdir()), Notes()) for name in listed.index}
    ours = pd.DataFrame({name: one.accounts.iloc[0] for name, one in read.items()}).T
    theirs = pd.read_csv(shared / "open-data/filings/figures.csv", index_col=["item", "id"])["value_musd"]
    debt = ours[["dltt", "dlc"]].astype(float).sum(axis=1)
    assert ((ours["sale"] - theirs["revenue"]).abs() <= 0.02 * ours["at"]).all()
    # Those figures leave out these two firms' finance leases.
    apart = (debt - theirs["debt"]).abs() > 0.02 * ours["at"]
    assert sorted(apart.index[apart]) == ["AMZN_10-K_2022-12-31", "WMT_10-K_2025-01-31"]

    lines = pd.concat({name: one.segments for name, one in read.items() if len(one.segments)})
    assert lines["sales"].groupby(level=0).sum().to_dict() == pytest.approx(ours["sale"].to_dict(), abs=2)
    prohibited = lines.dropna(subset="sics1")["sales"].groupby(level=0).sum().rename(listed["ticker"])
    exact = {"GE": 3389 + 4714, "GM": 14_184, "F": 4916, "CAT": 1536, "HON": 2348, "IBM": 357}
    assert prohibited[list(exact)].to_dict() == exact
    assert set(prohibited.index) - set(exact) == {"AMC", "DIS", "GD", "RTX", "UNH"}
