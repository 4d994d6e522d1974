import os
import shutil
from pathlib import Path

import pytest

from tests.running import ROOT, SMALL, snakemake


@pytest.fixture(scope="session")
def shared():
    """The folder of known answers and real data, which is not part of the project."""
    folder = os.environ.get("CSCI_TEST_DATA")
    if not folder or not Path(folder, "cases").is_dir():
        pytest.skip("set CSCI_TEST_DATA to the folder that holds cases/ and open-data/")
    return Path(folder).resolve()


@pytest.fixture(scope="session")
def checkout(tmp_path_factory):
    """A copy of the pipeline that has run once, with awkward names in its settings."""
    folder = tmp_path_factory.mktemp("a checkout")
    for name in ("scripts", "workflow", "profiles", "paper", "envs"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    snakemake(folder, config=SMALL, root=folder, cores=2)
    return folder


@pytest.fixture(scope="session")
def results(checkout):
    return checkout / SMALL["results_dir"]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share one worker, and so its fixtures. Whole runs go first, to balance the workers."""
    for item in items:
        if not item.get_closest_marker("xdist_group"):
            item.add_marker(pytest.mark.xdist_group(item.path.stem))
    items.sort(key=lambda item: item.path.parent.name != "workflow")
