"""Settings, holdings and lists give an identifier the same meaning."""

import pandas as pd
import pytest

from csci.common.firms import find, keys_of, written
from csci.extensions.official.lists import companies
from csci.pipeline.imports import code_of
from tests.markets import account, stock, tiny, traced
from tests.running import ROOT

MARKET = tiny(
    [
        stock(1, ticker="BF-B", cusip="11563720"),
        stock(2, ticker="AAPL", cusip="03783310"),
        stock(3, ticker="BRK"),
    ],
    [account(n, "2000-12-31") for n in (1, 2, 3)],
)
FIRMS = {
    "ticker:BF.B": 1,
    "ticker:bf/b": 1,
    "ticker:BFB": 1,
    "isin:US0378331005": 2,
    "ticker:BRK.A": 3,
    "gvkey:2": 2,
}


@pytest.mark.parametrize(("firm", "permco"), FIRMS.items())
def test_an_identifier_means_one_firm_everywhere(firm, permco):
    scores, _ = traced(MARKET, sector={"prohibit": [firm]})
    assert set(scores.loc[scores["q"] == 1, "permco"]) == {permco}
    assert find(written([firm]), keys_of(scores))["permco"].tolist() == [permco]
    listed = written([firm]).assign(month=pd.Timestamp("2001-12"))
    assert companies(listed, MARKET["stocks"], MARKET["links"]).tolist() == [permco]


def test_the_spellings_count_as_the_code_of_a_rule_that_reads_files():
    assert "spellings.yaml" in [path.name for path in code_of(ROOT / "scripts/sources/read_table_files.py")]
