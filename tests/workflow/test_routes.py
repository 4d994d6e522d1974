"""Every source under both rulebooks, with every optional input, through every target that the docs name."""

import re

import pandas as pd
import pytest

from csci.common import store
from csci.settings.load import merge
from tests import wrds_layout
from tests.running import ROOT, snakemake
from tests.workflow.inputs import WRITERS, firms_of, tiny_market, write_list
from tests.wrds_source.conftest import postgres, server  # noqa: F401
from tests.wrds_source.pulling import config as at_server

SAMPLE = {"start": "2021-01", "end": "2024-12"}
SMALL = {
    "simulation.firms": 90,
    "bootstrap.draws": 100,
    "specifications": {"jobs": 1, "grid": [{"setting": "score.gamma", "values": [1, 2]}]},
    "official_lists": "members.csv",
    "data_description": "Made up for a test.",
}
# The second rulebook's run also takes each source's other way, so that they cost no third run.
OTHER_WAYS = {
    "simulated": {"stocks.missing_delisting_return": -0.3},
    "files": {"link.by": "cusip", "files.wait_for_filed": True, "end": "latest"},
    "wrds": {"link.by": "cusip", "wrds.crsp": "legacy"},
    "plain": {"plain.currency": "MYR", "plain.mix_currencies": True, "end": "latest"},
    "edgar": {"end": "latest"},
}


@pytest.fixture(scope="session")
def market():
    return tiny_market(**SAMPLE)


def documented_targets():
    section = (ROOT / "docs/settings.md").read_text("utf-8").partition("## Targets")[2]
    return re.findall(r"\w+", re.search(r"\n\n((?:`\w+`\s)+)\n", section)[1])


@pytest.mark.parametrize("rulebook", ["paper", "providers"])
@pytest.mark.parametrize(
    "source", [pytest.param(name, marks=pytest.mark.xdist_group(name)) for name in OTHER_WAYS]
)
def test_the_route(market, tmp_path, request, source, rulebook):
    banned = firms_of(market)[0]["ticker"].mode()[0]
    config = merge(
        SMALL, SAMPLE | {"source": source, "rulebook": rulebook, "sector.prohibit": f"ticker:{banned}"}
    )
    if source in WRITERS:
        WRITERS[source](market, tmp_path / "data")
        config |= {"data_dir": "data"} | ({"plain": {"currency": "USD"}} if source == "plain" else {})
    if source == "wrds":
        stand_in = request.getfixturevalue("server")
        stand_in.fill("wrds", wrds_layout.server_tables(market))
        config |= {"wrds": at_server(stand_in.port)["wrds"]}
    write_list(market, tmp_path / "members.csv", "2023-11-24", "id" if source == "plain" else "ticker")
    config = merge(config, OTHER_WAYS[source] if rulebook == "providers" else {})

    said = snakemake(tmp_path, "all", *documented_targets(), config=merge({}, config)).stdout
    results = tmp_path / "results" / source
    scores, numbers = (pd.read_parquet(results / f"{name}.parquet") for name in ("scores", "numbers"))
    assert "Traceback" not in said and ("Rulebook: providers" in said) == (rulebook == "providers")
    assert store.read_notes(results / "numbers.parquet").settings["rulebook"] == rulebook
    assert scores["month"].nunique() == 48 and scores["csci"].between(0, 1, "neither").any()
    assert set(scores.loc[scores["ticker"] == banned, "sector_factor"]) == {0}
    assert {"performance", "mapping", "official_lists"} <= set(numbers.dropna()["exhibit"])
    assert "Made up for a test." in (results / "report.html").read_text("utf-8")
    assert "S\\&P" in (results / "tables/official_lists.tex").read_text("utf-8")
