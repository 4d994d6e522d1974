import shutil

import pytest

from tests import wrds_layout


@pytest.fixture(scope="session")
def market():
    return wrds_layout.small_market(25)


@pytest.fixture(scope="session")
def exports(market, tmp_path_factory):
    """Clean exports of the market, by CRSP format. No test may change them."""
    root = tmp_path_factory.mktemp("exports")
    return {crsp: wrds_layout.export(market, root / crsp, crsp) for crsp in ("legacy", "ciz")}


@pytest.fixture
def data(exports, tmp_path):
    """A copy of the legacy exports."""
    return shutil.copytree(exports["legacy"], tmp_path / "données de l'étude")
