"""Runs that are refused, stopped or spelt another way, and what the next one makes of them."""

import os
import shutil
import signal
import subprocess
import sys

import pytest

from csci.common import store
from csci.common.numbers import Numbers
from csci.pipeline import digests, receipts, status
from tests.workflow.study import Study

pytestmark = pytest.mark.xdist_group("faults")


def test_a_copied_study_is_current_whatever_the_times_of_its_files(study):
    shutil.rmtree(study.folder / ".snakemake")
    later_first = ["out/scores.parquet", "out/stages/*", "out/raw/*", "data/*"]
    for age, file in enumerate(file for pattern in later_first for file in study.folder.glob(pattern)):
        os.utime(file, (1e9 + age, 1e9 + age))
    assert "Nothing to be done" in study.run("scores", "--dry-run")
    assert study.status()["behind"] == []


def test_other_bytes_from_the_same_recipe_rebuild_what_read_them(study):
    """As when a download is repeated, and a later run asks for more."""
    name = "raw/segments.parquet"
    (path := study.results / name).write_bytes(path.read_bytes() + b" ")
    receipts.write(
        study.results, name, receipts.read(study.results, name) | {"content": {name: digests.of_file(path)}}
    )
    assert f"reason: {name} changed" in study.run("scores", "--dry-run")
    assert study.status()["reasons"]["scores.parquet"] == f"{name} changed"


def test_a_refused_file_is_refused_again(study):
    study.set_debt("32O")
    for _ in range(2):
        assert "32O" in study.run("scores", status=1).splitlines()[-1]
    assert "has not finished" in status.warning(study.results)


def test_a_terminated_run_leaves_no_old_score(study):
    study.settings["score.gamma"] = 4
    study.kill("compute_csci", "scores")
    study.run("scores")
    assert study.score() == 0.5 and status.warning(study.results) is None


def test_a_full_disk_gets_one_line_and_leaves_no_old_score(study):
    study.settings["score.gamma"] = 4
    output = study.run("scores", status=1, largest_file=6_000)
    assert output.count("The disk is full") == 1 and "Error" not in output and "a fault" not in output
    study.run("scores")
    assert study.score() == 0.5


@pytest.mark.parametrize("spelling", ["absolute", "link"])
def test_results_spelt_another_way(study, spelling):
    (study.folder / "link").symlink_to("out")
    study.settings |= {
        "score.gamma": 4,
        "results_dir": {"absolute": str(study.results)}.get(spelling, "link"),
    }
    output = study.run("scores")
    assert study.score() == 0.5 and "[3/3]" in output


def test_a_partial_run_leaves_the_scores_behind_and_explain_says_so(study):
    study.settings["score.gamma"] = 4
    assert "reason: score.gamma changed" in study.run("portfolios", "--dry-run")
    assert status.warning(study.results) is None
    study.run("portfolios")
    command = [sys.executable, "-m", "csci", "explain", "permno:2", "--results", study.results]
    assert "behind a later run" in " ".join(subprocess.check_output(command, text=True).split())


def test_an_old_input_is_not_vouched_for(study):
    study.settings["score.gamma"] = 4
    output = study.run("scores", "--allowed-rules", "collect_scores", "scores", status=1)
    assert "stages/csci.parquet is out of date (score.gamma changed)" in output
    assert study.score() == 0.707


@pytest.mark.parametrize(("data", "results"), [("2024_06", "1.10"), ("exports #2", "[old] 1e3")])
def test_folders_are_taken_as_typed(tmp_path, data, results):
    study = Study(tmp_path)
    (tmp_path / "data").rename(tmp_path / data)
    study.run("accounts", "--config", f"data_dir={data}", f"results_dir={results}")
    assert (tmp_path / results / "raw/accounts.parquet").exists()


def test_two_runs_never_share_a_folder(study):
    study.settings["score.gamma"] = 4
    first = study.start_until("compute_csci", "scores")
    os.killpg(first.pid, signal.SIGSTOP)
    try:
        assert "Another run is writing to out" in study.run("scores", status=1)
    finally:
        os.killpg(first.pid, signal.SIGKILL)
        first.communicate()


@pytest.mark.parametrize("blocked", ["out", ".snakemake"])
def test_a_folder_that_cannot_be_written_gets_one_line(tmp_path, blocked):
    (tmp_path / blocked).touch()  # Permissions would not stop the root user.
    output = Study(tmp_path).run("scores", status=1)
    assert output.strip().splitlines()[-1].startswith(f"Cannot write to {tmp_path / blocked}")


def test_the_latest_end_follows_the_prices_and_the_factors(tmp_path):
    study = Study(tmp_path)
    factors = tmp_path / "data/factors.csv"
    factors.write_text("".join(factors.read_text().splitlines(keepends=True)[:-2]))
    study.settings["end"] = "latest"
    output = study.run("scores", "performance")
    assert "Scores run to 2021-12, but the factors and the tests of returns end in 2021-10." in output
    assert store.read_notes(study.results / "scores.parquet").settings["end"] == "2021-12"
    numbers = Numbers.from_long(store.read(study.results / "analysis/performance.parquet"))
    assert numbers.value("performance", "market", "months") == 33
