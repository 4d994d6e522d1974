"""Filers on which the paper's rules and the providers' differ, from their files to their verdicts."""

from pathlib import Path

import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.compliance.outcomes import outcomes
from csci.extensions.official import agreement
from csci.extensions.official.lists import companies, read_lists
from csci.settings.load import DEFAULTS, load, read
from csci.sources.edgar import folder, market
from csci.sources.edgar.accounts import read_filings
from tests.markets import traced
from tests.running import snakemake

CASES, SAMPLE = Path(__file__).with_name("cases"), {"source": "edgar", "start": "2024-07", "end": "2024-12"}


def tables_of(place, sample=SAMPLE, **other_files):
    files = {kind: list(map(Path, paths)) for kind, paths in folder.find(str(place)).items()} | other_files
    filings = read_filings(files["facts"], Notes())
    tables = market.raw_tables(filings.filers, filings.years, files, load(sample), Notes())
    return tables | {"accounts": filings.accounts}


@pytest.mark.parametrize(
    ("case", "test", "ratios", "passes"),
    [
        (
            "one-off-gain",
            "impure",
            (0.06, 0.01),
            {"sp": (False, True), "ftse": (False, True), "msci": (False, True)},
        ),
        ("double-counted-cash", "cash", (0.5, 0.3), {"ftse": (False, True), "msci": (False, True)}),
        ("sector-passes", "sector", (0, 1), {"ftse": (True, False), "msci": (True, False)}),
        ("casino-hotel", "sector", (0, 1), {"msci": (True, False)}),
        (
            "reit-prohibited",
            "sector",
            (1, 0),
            {"sp": (False, True), "ftse": (False, True), "msci": (False, True)},
        ),
    ],
)
def test_under_the_papers_rules_and_then_the_providers(case, test, ratios, passes):
    tables = tables_of(CASES / case)
    for at, rulebook in enumerate(["paper", "providers"]):
        rows, settings = traced(tables, **SAMPLE, rulebook=rulebook)
        assert len(rows) == 6
        for key, expected in passes.items():
            assert (rows[f"pass_{key}"] == expected[at]).all()
            lines = outcomes(rows, key, settings)
            assert lines.loc[lines["test"] == test, "ratio"].tolist() == pytest.approx([ratios[at]] * 6)
    assert ((rows["csci"] > 0) == rows["pass_msci"]).all()


def test_the_target_needs_no_factors_and_records_its_rulebook(tmp_path):
    ticker = pd.read_csv(CASES / "reit-prohibited/filers.csv")["ticker"][0]
    (tmp_path / "fund.csv").write_text(f"standard,date,ticker,member\nmsci,2024-11-29,{ticker},0\n")
    places = {"data_dir": str(CASES / "reit-prohibited"), "official_lists": "fund.csv", "results_dir": "out"}
    snakemake(tmp_path, "official_lists", config=read(DEFAULTS) | SAMPLE | places | {"rulebook": "providers"})
    numbers = pd.read_parquet(tmp_path / "out/analysis/official_lists.parquet")
    assert numbers.set_index(["row", "column"]).at[("fund", "others_pass"), "value"] == 1
    assert numbers.attrs["rulebook"] == "providers"
    firms = pd.read_csv(tmp_path / "out/firms/official_disagreements.csv")
    assert firms[["firm", "passes", "rulebook"]].to_numpy().tolist() == [[ticker, True, "providers"]]


def test_agreement_with_three_funds_holdings(shared):
    data, sample = shared / "open-data", {"source": "edgar", "start": "2021-02", "end": "2026-08"}
    tables = tables_of(data / "edgar", sample, prices=[data / "edgar-2026/prices.csv.gz"])
    scores, settings = traced(tables, **sample, rulebook="providers")
    lists = read_lists(data / "edgar-2026/membership.csv", settings, Notes())
    lists["permco"] = companies(lists, tables["stocks"], tables["links"])
    found = agreement.agreement(*agreement.with_scores(lists, scores), 0.01)
    assert (found["agreement"][["SPUS", "ISUS", "HLAL"]] >= [0.905, 0.89, 0.80]).all()
    assert (found["unscored"] < 0.1 * found["firms"]).all()
    last = scores[scores["month"] == "2026-08-01"].set_index("ticker")
    assert last.at["NVDA", "csci"] > 0.8 and last.at["LMT", "csci"] == 0
