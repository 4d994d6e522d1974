"""Whole markets as plain tables."""

import re

import numpy as np
import pandas as pd
import pytest

from csci.common import store
from csci.common.errors import InputError
from csci.settings.switches import marks
from csci.sources.plain import example
from tests.plain.conftest import read_plain
from tests.running import snakemake

HEADERS = {"id": "Code", "date": "Date", "market_value": "Mkt Cap", "return": "Total Return"}
HEADERS |= {"year_end": "FY End", "total_assets": "Assets", "impure_income": "Interest Income"}
SETTINGS = {"source": "plain", "start": "2022-07", "end": "2024-12"}
SETTINGS["plain"] = {"columns": HEADERS, "currency": "MYR", "unit": "thousands", "accounts_unit": "ones"}


def save_as_plain(source, folder):
    """WRDS exports under other ids, headers and units, with no factors."""
    stocks = pd.read_csv(source / "stocks.csv.gz", keep_default_na=False, na_values=["", "C"])
    funda, links = pd.read_csv(source / "fundamentals.csv.gz"), pd.read_csv(source / "links.csv")
    funda = funda.merge(links[["gvkey", "LPERMNO"]])

    def code(permno):
        return permno.map(lambda number: f"MY:{number * 7919 % 10007:05}")

    def total(*items):
        return funda[list(items)].sum(axis=1, min_count=1)

    prices = {"id": code(stocks["PERMNO"]), "date": stocks["date"], "name": stocks["COMNAM"]}
    prices |= {"market_value": stocks["PRC"].abs() * stocks["SHROUT"], "return": stocks["RET"]}
    money = {"total_assets": funda["at"], "debt": total("dltt", "dlc"), "cash": total("che", "ivao", "ivst")}
    money |= {"receivables": funda["rect"], "revenue": funda["sale"], "book_equity": funda["seq"]}
    money["impure_income"] = funda[["idit", "nopi"]].max(axis=1)
    accounts = (pd.DataFrame(money) * 1e6).assign(id=code(funda["LPERMNO"]), year_end=funda["datadate"])
    folder.mkdir(parents=True)
    pd.DataFrame(prices).rename(columns=HEADERS).to_csv(folder / "a.csv", index=False, sep=";", decimal=",")
    accounts.assign(sic=funda["sich"]).rename(columns=HEADERS).to_csv(folder / "b.csv", index=False)


def test_real_firms_give_the_known_returns_and_a_report_in_their_own_terms(shared, tmp_path):
    save_as_plain(shared / "open-data/wrds-layout", tmp_path / "data")
    codes = pd.read_csv(tmp_path / "data/b.csv")["Code"].drop_duplicates()
    listed = pd.DataFrame({"Code": codes, "date": "2024-06-28", "member": np.arange(len(codes)) % 2})
    listed.assign(list="<i>A/B", standard="ftse").to_csv(tmp_path / "list.csv", index=False)
    places = {"data_dir": "data", "official_lists": "list.csv"}
    snakemake(tmp_path, "results/plain/report.html", config=SETTINGS | places)
    keys = ["portfolio", "month"]
    want = pd.read_parquet(shared / "cases/expected/wrds-layout/portfolio_returns.parquet")
    got = store.read(tmp_path / "results/plain/portfolio_returns.parquet").astype({"portfolio": str})
    got = want[keys].astype({"portfolio": str, "month": "datetime64[ns]"}).merge(got, "left")
    for column in want.columns.drop(keys):
        np.testing.assert_allclose(got[column].astype(float), want[column].astype(float), 1e-6, 1e-8)
    page = (tmp_path / "results/plain/report.html").read_text("utf-8")
    prose = re.sub(r"(?s)<(script|style|svg).*?</\1>|<[^>]*>", " ", page)
    opening = " ".join(prose[: prose.index("No verdict.")].split())
    assert "Against the official list: &lt;i&gt;A/B" in opening and "<i>A/B" not in page
    assert re.search(r"Anchored on the limits of FTSE 0\.\d\d \d+% \d+% \d+% Plain headroom", opening)
    assert "US indices, and not this market" in prose and "floors on price and size are in USD" in prose
    claims = re.search(r'(?s)id="exhibit-claims".*?</article>', page)[0]
    assert "Not judged" in claims and "Contradicted" not in claims
    assert "CAPM" in prose and "MYR" in prose
    assert not re.findall(r"(?i).{20}(?:dollar|\$\d|CRSP|NYSE|published).{20}", prose)


def test_the_examples_are_read_as_they_are_and_written_over_nothing(tmp_path):
    assert [path.name for path in example.write(tmp_path)] == ["prices.csv", "accounts.csv"]
    got = read_plain(tmp_path)
    assert got.stocks["permno"].nunique() == got.accounts["gvkey"].nunique() == example.FIRMS
    assert got.stocks["month"].min() <= pd.Timestamp("1997-07") and "Simulated data" in got.told
    assert "Simulated" in marks(got.notes.settings | {"source": "plain"})[0]
    with pytest.raises(InputError, match="already here"):
        example.write(tmp_path)
