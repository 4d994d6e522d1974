import os
import shutil

import pytest

from tests.running import ROOT, snakemake

SMALL = {
    "results_dir": "résultats & co",
    "simulation": {"firms": 300},
    "standards": {
        "own": {
            "name": "=R&D_1 <b>50%</b> $x$ \\end #{",
            "rules": [{"denominator": "current_me", "debt": 0.2}],
        }
    },
    "specifications": {
        "grid": [
            {"setting": "score.gamma", "values": [1, 2]},
            {"setting": "sector.list", "values": ["paper", "extended"]},
        ],
        "jobs": 2,
    },
}


@pytest.fixture(scope="session")
def checkout(tmp_path_factory):
    """A copy of the pipeline that has run once, with awkward names in its settings."""
    folder = tmp_path_factory.mktemp("a checkout")
    for name in ("scripts", "workflow", "profiles", "paper", "envs"):
        shutil.copytree(ROOT / name, folder / name)
    shutil.copy(ROOT / "Snakefile", folder)
    snakemake(folder, config=SMALL, root=folder)
    return folder


@pytest.fixture(scope="session")
def results(checkout):
    return checkout / SMALL["results_dir"]


def require(found, what):
    """Skip a test that needs a program. In CI, where it is installed, fail."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")
