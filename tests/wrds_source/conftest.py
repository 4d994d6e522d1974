import os
import tempfile
from importlib.util import find_spec
from pathlib import Path

import pytest
import tenacity

from csci.sources.wrds import client
from tests import wrds_layout
from tests.running import require
from tests.wrds_source.server import HOST, PASSWORD, Server, programs


@pytest.fixture(scope="session")
def market():
    return wrds_layout.small_market()


@pytest.fixture(scope="session")
def postgres(market):
    require(programs(), "PostgreSQL")
    with pytest.MonkeyPatch.context() as patch, tempfile.TemporaryDirectory(prefix="csci-pg-") as folder:
        for name in [name for name in os.environ if name.startswith("PG")]:
            patch.delenv(name)
        if find_spec("wrds"):
            patch.setattr("wrds.sql.WRDS_POSTGRES_HOST", HOST)  # No test can reach the real host.
        server = Server(Path(folder))
        try:
            server.fill("market", wrds_layout.server_tables(market))
            yield server
        finally:
            server.kill()


@pytest.fixture
def server(postgres, monkeypatch, tmp_path):
    """A stand-in for WRDS that holds the market, with the password in the environment."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PGPASSWORD", PASSWORD)
    monkeypatch.setenv("PGPASSFILE", str(tmp_path / "pgpass"))
    monkeypatch.setattr(client, "BACK_OFF", tenacity.wait_none())
    postgres.restore("market")
    return postgres
