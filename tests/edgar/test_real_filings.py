import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.sources.edgar import agreement, documents, value
from csci.sources.edgar.accounts import read_filings


@pytest.fixture(scope="module")
def accounts(shared):
    return read_filings([shared / "open-data/edgar/companyfacts.zip"], Notes()).accounts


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
