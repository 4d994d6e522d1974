"""Both installs, each into a clean environment outside the checkout; and a run through a cluster executor."""

import os
import shutil
import subprocess
import sys

import pytest

from tests.running import ROOT, snakemake
from tests.workflow.conftest import SMALL


def run(*command, **options):
    done = subprocess.run(
        list(map(str, command)),
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
        check=False,
        **options,
    )
    assert done.returncode == 0, done.stdout
    return done.stdout


def from_wheel(folder):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", folder, ROOT)
    return next(folder.glob("*.whl"))


def from_git(folder):
    return f"git+{ROOT.as_uri()}"


@pytest.mark.skipif(not os.environ.get("CI"), reason="installs packages from the network: set CI=true")
@pytest.mark.parametrize(("package", "made"), [(from_wheel, "report.html"), (from_git, "scores.parquet")])
def test_an_install_runs_in_any_folder(tmp_path, package, made):
    environment, study = tmp_path / "environment", tmp_path / "my study"
    run(sys.executable, "-m", "venv", environment)
    programs = next(environment.glob("*/pip*")).parent
    run(
        programs / "python",
        "-m",
        "pip",
        "install",
        "--quiet",
        "--constraint",
        ROOT / "envs/lock.txt",
        package(tmp_path),
    )
    study.mkdir()

    run(programs / "csci", "init", cwd=study)
    config = study / "config.yaml"
    config.write_text(
        config.read_text("utf-8")
        .replace("firms: 1500", "firms: 100")
        .replace("start: 1999-01", "start: 2020-01"),
        "utf-8",
    )
    run(
        programs / "csci",
        "run",
        *["scores"] * (made == "scores.parquet"),
        "--config",
        "results_dir=out",
        cwd=study,
    )
    assert (study / "out" / made).exists()
    assert "2024" in run(programs / "csci", "screen", "--results", "out", cwd=study)
    shutil.rmtree(environment)


@pytest.mark.xdist_group("checkout")
def test_a_cluster_executor_gives_the_same_results(results, tmp_path):
    submit = tmp_path / "submit.py"
    submit.write_text(
        "import subprocess, sys\nprint(subprocess.Popen(['sh', sys.argv[1]], stdout=subprocess.DEVNULL, "
        "stderr=subprocess.DEVNULL).pid)\n"
    )
    executor = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", f"{sys.executable} {submit}"]
    pace = ["--jobs", "3", "--seconds-between-status-checks", "1"]
    snakemake(tmp_path, "specifications", *executor, *pace, config=SMALL | {"results_dir": "cluster"})
    made = [path.relative_to(tmp_path / "cluster") for path in tmp_path.glob("cluster/analysis/*")]
    assert len(made) == 2
    assert all((tmp_path / "cluster" / file).read_bytes() == (results / file).read_bytes() for file in made)
