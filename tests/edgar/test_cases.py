"""Made-up filers that were once misread, from their files to their scores."""

from pathlib import Path

import pandas as pd

from csci.common.notes import Notes
from csci.settings.load import load
from csci.sources.edgar import folder, market
from csci.sources.edgar.accounts import read_filings
from csci.study.memory import Study

SETTINGS = load({"source": "edgar", "start": "2024-07", "end": "2024-12"})


def tables_of(case):
    found = folder.find(str(Path(__file__).with_name("cases") / case))
    files = {kind: list(map(Path, paths)) for kind, paths in found.items()}
    filings = read_filings(files["facts"], Notes())
    tables = market.raw_tables(filings.filers, filings.years, files, SETTINGS, Notes())
    return tables | {"accounts": filings.accounts, "facts": filings.facts}


def stage_of(case, stage):
    return Study.of(tables_of(case), SETTINGS).get(stage, SETTINGS)


def test_a_53_week_year_leaves_no_month_unscored():
    assert stage_of("53-week-gap", "scores")["month"].tolist() == list(
        pd.date_range("2024-07", "2024-12", freq="MS")
    )


def test_a_borrower_with_only_leases_has_unknown_debt_and_no_score():
    tables = tables_of("debt-only-leases")
    assert tables["accounts"][["dltt", "dlc"]].isna().all(axis=None)
    assert not tables["facts"]["item"].isin(["dltt", "dlc"]).any()
    assert tables["links"].empty
    assert tables["unscored"]["reason"].str.contains("none was found beyond leases").tolist() == [True] * 2


def test_securities_that_only_the_notes_give_are_counted():
    accounts = tables_of("missed-securities")["accounts"]
    assert accounts[["che", "ivao", "cash_securities"]].to_numpy().tolist() == [[400, 20, 400]] * 2
    panel = stage_of("missed-securities", "ratios")
    assert (panel["cash_assets"] / panel["total_assets"]).min() >= 0.4
