"""The source inside Snakemake, and against the other ways to get the same data."""

import subprocess
import sys
from pathlib import Path

import pandas as pd
import pytest

from csci.common import store
from csci.common.notes import Notes
from csci.extensions.variants import Study
from csci.portfolios.formation import form_portfolios, portfolio_keys
from csci.settings.load import load
from csci.sources.files import tables as file_tables
from csci.sources.files.choice import choose
from csci.sources.files.folder import survey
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
    scores = Study({name: table.copy for name, table in tables.items()}, settings).get("scores", settings)
    return scores, form_portfolios(scores, settings, portfolio_keys(settings), Notes())


def assert_same_results(tables, others):
    for got, expected in zip(results(tables), results(others), strict=True):
        assert len(expected) > 1000
        pd.testing.assert_frame_equal(got, expected, check_exact=True, check_categorical=False)


@pytest.mark.parametrize("crsp", ["legacy", "ciz"])
def test_tables_and_exports_give_the_market_s_own_results(server, market, tmp_path, crsp):
    served, _ = pull(server.port, **WHOLE, wrds={"crsp": crsp})
    exported = read_exports(wrds_layout.export(market, tmp_path / "exports", crsp))
    assert_same_results(served, market)
    assert_same_results(exported, market)


def test_the_hard_market_gives_its_known_answers(shared, server, tmp_path):
    cases = shared / "cases"
    server.fill("wrds", wrds_layout.server_tables(read_exports(cases / "hard-market")))
    targets = [f"results/wrds/{name}.parquet" for name in ("scores", "portfolio_returns", "numbers")]
    # The grid of specifications has no known answers, and would take most of the time.
    quick = {"specifications.grid": [{"setting": "score.missing", "values": ["skip", "zero"]}]}
    snakemake(tmp_path, *targets, config=config(server.port, **WHOLE, **quick))
    command = [sys.executable, cases / "compare.py", "results/wrds", cases / "expected" / "hard-market"]
    assert subprocess.run(command, capture_output=True, text=True).stdout == "equal\n"
    assert server.logins() == 1
    assert_same_results(pull(server.port, **WHOLE, wrds={"crsp": "legacy"})[0], pull(server.port, **WHOLE)[0])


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
