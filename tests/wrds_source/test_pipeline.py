"""The source inside Snakemake, and against the other ways to get the same data."""

from pathlib import Path

import pandas as pd
import pytest

from csci.common import store
from csci.common.notes import Notes
from csci.portfolios.formation import form_portfolios, portfolio_keys
from csci.settings.load import load
from csci.sources.files import tables as file_tables
from csci.sources.files.choice import choose
from csci.sources.files.folder import survey
from csci.study.memory import Study
from tests import wrds_layout
from tests.running import snakemake
from tests.wrds_source.pulling import config, pieces_held, pull
from tests.wrds_source.server import PASSWORD

STOCKS = "results/wrds/raw/stocks.parquet"
WHOLE = {"start": "1999-01", "end": "2024-12"}


def read_exports(folder):
    options, notes = load().files, Notes()
    found = survey(str(folder), options, Path("results"))
    stocks, delistings = file_tables.stocks(choose(found, "stocks"), options, notes)
    others = ["links", "accounts", "segments", "factors"]
    tables = {name: file_tables.other(name, choose(found, name), options, notes) for name in others}
    return tables | {"stocks": stocks, "delistings": delistings}


def results(tables):
    """The scores and the portfolios' returns, with missing delisting returns imputed."""
    settings = load(WHOLE, {"stocks.missing_delisting_return": -0.3})
    scores = Study.of(tables, settings).get("scores", settings)
    return scores, form_portfolios(scores, settings, portfolio_keys(settings), Notes())


def assert_same_results(tables, known):
    for got, expected in zip(results(tables), known, strict=True):
        assert len(expected) > 1000
        pd.testing.assert_frame_equal(got, expected, check_exact=True, check_categorical=False)


@pytest.mark.parametrize("crsp", ["legacy", "ciz"])
def test_tables_and_exports_give_the_market_s_own_results(server, market, tmp_path, crsp):
    served, _ = pull(server.port, **WHOLE, wrds={"crsp": crsp})
    exported = read_exports(wrds_layout.export(market, tmp_path / "exports", crsp))
    expected = results(market)
    assert_same_results(served, expected)
    assert_same_results(exported, expected)


def test_the_hard_market_gives_what_its_exports_give(shared, server):
    exported = read_exports(shared / "cases" / "hard-market")
    server.fill("wrds", wrds_layout.server_tables(exported))
    expected = results(exported)
    for crsp in ("ciz", "legacy"):
        assert_same_results(pull(server.port, **WHOLE, wrds={"crsp": crsp})[0], expected)


def test_reruns_log_in_only_to_refresh(server, tmp_path, monkeypatch):
    def run(*arguments, **changes):
        return snakemake(tmp_path, STOCKS, *arguments, config=config(server.port, **changes), check=False)

    with monkeypatch.context() as patch:
        patch.setenv("PGPASSWORD", "wrong")
        refused = run("--retries", "3")
    assert refused.returncode
    assert "Cannot log in" in refused.stdout
    assert "Traceback" not in refused.stdout
    assert server.logins() == 1

    assert run().returncode == 0
    first, held = Path(STOCKS).read_bytes(), pieces_held()
    assert run("--forceall").returncode == 0
    assert (Path(STOCKS).read_bytes(), pieces_held(), server.logins()) == (first, held, 2)

    old = store.read(STOCKS)
    server.sql("UPDATE crsp.msf_v2 SET shrout = 2 * shrout")
    assert run(refresh=True).returncode == 0
    assert store.read(STOCKS)["shrout"].equals(2 * old["shrout"])
    assert server.logins() == 3
    assert "download_wrds" in run("--dry-run", refresh=True).stdout
    assert "Nothing to be done" in run("--dry-run", wrds={"username": "other", "retries": 0}).stdout
    assert not [
        path for path in tmp_path.rglob("*") if path.is_file() and PASSWORD.encode() in path.read_bytes()
    ]
