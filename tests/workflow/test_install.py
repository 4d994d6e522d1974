"""Both installs, into a clean environment outside the checkout; and a run through a cluster executor."""

import json
import os
import shutil
import subprocess
import sys

import pytest
import yaml

from tests.running import ROOT, SMALL, require, snakemake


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


def test_the_conda_environment_holds_the_pins_of_the_lock_itself():
    environment = yaml.safe_load((ROOT / "envs/environment.yaml").read_text("utf-8"))
    assert environment["dependencies"][-1]["pip"] == (ROOT / "envs/lock.txt").read_text("utf-8").splitlines()


@pytest.mark.parametrize("version", ["3.10", "3.16", None])
def test_a_python_out_of_range_is_refused_in_one_line_before_installing(tmp_path, version):
    require(shutil.which("make"), "make")
    if version:
        (tmp_path / "python").write_text(f"#!/bin/sh\necho {version}\n")
        (tmp_path / "python").chmod(0o755)
    command = ["make", f"PYTHON={tmp_path}/python", f"VENV={tmp_path}/venv"]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True, env={"PATH": os.environ["PATH"]})
    [line] = (done.stdout + done.stderr).splitlines()
    assert done.returncode and "needs Python 3.11 to 3.15" in line and (version or "not installed") in line
    assert not (tmp_path / "venv").exists()
    assert 'requires-python = ">=3.11,<3.16"' in (ROOT / "pyproject.toml").read_text("utf-8")


@pytest.mark.skipif(not os.environ.get("CI"), reason="installs packages from the network: set CI=true")
def test_a_wheel_and_a_git_url_each_run_in_any_folder(tmp_path):
    run(sys.executable, "-m", "build", "--wheel", "--outdir", tmp_path, ROOT)
    run(sys.executable, "-m", "venv", tmp_path / "environment")
    programs = next(tmp_path.glob("environment/*/pip*")).parent
    pip, csci = [programs / "python", "-m", "pip", "--quiet"], programs / "csci"

    installs = [
        (next(tmp_path.glob("*.whl")), "all", "report.html"),
        (f"git+{ROOT.as_uri()}", "scores", "scores.parquet"),
    ]
    for package, target, made in installs:
        run(*pip, "install", "--no-compile", "--constraint", ROOT / "envs/lock.txt", package)
        (study := tmp_path / f"my {target}").mkdir()
        run(csci, "init", cwd=study)
        text = (study / "config.yaml").read_text("utf-8")
        (study / "config.yaml").write_text(text.replace("# start: 1999-01", "start: 2022-01"), "utf-8")
        small = ["results_dir=out", "simulation={firms: 100}", "specifications.grid=[]"]
        run(csci, "run", target, "--config", *small, cwd=study)
        assert (study / "out" / made).exists()
        assert "2022-01" in run(csci, "screen", "--results", "out", "--month", "2022-01", cwd=study)
        firm = json.loads(run(csci, "screen", "--results", "out", "--format", "json", cwd=study))["firms"][0]
        answer = run(csci, "check", firm["ticker"], "--results", "out", "--format", "json", cwd=study)
        assert json.loads(answer)["firms"][0]["verdict"] in ("compliant", "questionable", "not compliant")
        run(*pip, "uninstall", "--yes", "csci")
        assert not csci.exists()
    shutil.rmtree(tmp_path / "environment")


@pytest.mark.xdist_group("checkout")
def test_a_cluster_executor_gives_the_same_results(results, tmp_path):
    submit = tmp_path / "submit.py"
    submit.write_text(
        "import subprocess, sys\nprint(subprocess.Popen(['sh', sys.argv[1]], stdout=subprocess.DEVNULL, "
        "stderr=subprocess.DEVNULL).pid)\n"
    )
    shutil.copytree(
        results, tmp_path / "cluster", ignore=shutil.ignore_patterns("analysis", "lagged.parquet")
    )
    executor = ["--executor", "cluster-generic", "--cluster-generic-submit-cmd", f"{sys.executable} {submit}"]
    pace = ["--jobs", "3", "--seconds-between-status-checks", "1"]
    snakemake(tmp_path, "specifications", *executor, *pace, config=SMALL | {"results_dir": "cluster"})
    made = [path.relative_to(tmp_path / "cluster") for path in tmp_path.glob("cluster/analysis/*")]
    assert len(made) == 3
    assert all((tmp_path / "cluster" / file).read_bytes() == (results / file).read_bytes() for file in made)
