"""Run the pipeline as a user does, in a folder of the test's own."""

import os
import subprocess
import sys
from pathlib import Path

import pytest
import yaml

ROOT = Path(__file__).parents[1]
SMALL = {
    "results_dir": "résultats & co",
    "data_description": 'Made up <i>here</i> & "nowhere" else.',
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


def snakemake(folder, *arguments, config=None, root=ROOT, check=True, env=None, cores=1):
    """Run Snakemake in `folder`. `config` becomes its config.yaml. The result's `stdout` holds all output.

    Tests run side by side, so one core is cheapest: each further core imports the libraries again.
    """
    folder.mkdir(parents=True, exist_ok=True)
    if config is not None or not (folder / "config.yaml").exists():
        (folder / "config.yaml").write_text(yaml.safe_dump(config or {}), encoding="utf-8")
    command = [sys.executable, "-m", "snakemake", "-s", root / "Snakefile", "--cores", cores, *arguments]
    done = subprocess.run(
        list(map(str, command)),
        cwd=folder,
        env=env,
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        encoding="utf-8",
    )
    assert not check or done.returncode == 0, done.stdout
    return done


def require(found, what):
    """Skip a test that needs a program. In CI, where it is installed, fail."""
    if not found:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{what} is not installed")
