import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.sources.edgar import agreement, documents, value
from csci.sources.edgar.accounts import read_filings


def test_agreement_with_the_vendor(shared):
    data = shared / "open-data"
    accounts = read_filings([data / "edgar/companyfacts.zip"], Notes()).accounts
    classes = pd.read_csv(data / "edgar/filers.csv", usecols=["cik", "ticker"]).dropna()
    rows = agreement.compare(
        accounts, classes, agreement.read_vendor(data / "reference/vendor_fundamentals.csv")
    )
    shares = rows.groupby("measure")["agrees"].mean()
    assert rows["ticker"].nunique() > 100
    for measure, least in {"assets": 0.975, "revenue": 0.94, "debt": 0.90, "cash": 0.96}.items():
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
