"""What a partial run and `csci status` say of a folder."""

import json
import shlex
import shutil
import subprocess
import sys
import tarfile

import pytest

from csci.cli.main import main
from csci.pipeline import status

pytestmark = pytest.mark.xdist_group("faults")


def csci(study, *arguments):
    command = [sys.executable, "-m", "csci", *arguments]
    done = subprocess.run(command, cwd=study.folder, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout + done.stderr


def test_a_partial_run_names_what_is_behind_and_a_command_that_renews_it(study, tmp_path_factory):
    *_, behind, renew, _ = csci(study, "run", "csci", "--config", "score.gamma=4").splitlines()
    assert behind.startswith("Now behind: scores.parquet.")
    assert renew == "To renew: csci run out/scores.parquet --config score.gamma=4"
    text = csci(study, "status")
    assert "Behind, since score.gamma changed:\n  scores.parquet\n" in text and renew in text

    alone = shutil.copytree(study.results, tmp_path_factory.mktemp("elsewhere") / "copy")
    assert status.behind(alone) == {"scores.parquet": "score.gamma changed"}
    assert json.loads(csci(study, "status", "--results", alone, "--format", "json"))["behind"] == [
        "scores.parquet"
    ]

    assert "behind" not in csci(study, *shlex.split(renew)[3:])
    assert study.score() == 0.5 and study.status()["behind"] == []


def test_a_setting_that_changed_since_the_last_run(study):
    config = study.folder / "config.yaml"
    config.write_text(config.read_text() + "score.gamma: 4\n")
    found = study.status()
    assert (
        found["reasons"]["stages/csci.parquet"] == found["reasons"]["scores.parquet"] == "score.gamma changed"
    )
    assert "stages/ratios.parquet" in found["current"]
    config.write_text(config.read_text().replace("results_dir: out", "results_dir: other"))
    assert study.status()["behind"] == []  # The settings are now another folder's.


def test_a_file_that_changed_since_the_last_run(study):
    study.set_debt("320")
    found = study.status()
    assert found["reasons"]["scores.parquet"] == "accounts.csv changed"
    assert "stages/returns.parquet" in found["current"]


def test_an_upgrade_of_a_reader_reruns_the_readers(study, upgrade):
    upgrade("openpyxl")
    assert study.status()["reasons"]["raw/accounts.parquet"] == "openpyxl changed"
    assert "reason: openpyxl changed" in study.run("accounts", "--dry-run")


def test_an_altered_result_is_behind_and_what_was_made_from_it_is_not(study):
    (study.results / "stages/csci.parquet").write_text("mine")
    assert study.status()["reasons"] == {"stages/csci.parquet": "stages/csci.parquet was altered"}


def test_a_table_that_has_gone_from_data_dir_does_not_stop_another(study):
    (study.folder / "data/stocks.csv").unlink()
    assert "Now behind: scores.parquet" in study.run("accounts")


def test_a_folder_with_no_results(tmp_path, capsys, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert main(["status"]) == main(["status", "--results", "nowhere"]) == 1
    assert "nowhere holds no results" in capsys.readouterr().err


@pytest.mark.parametrize(("release", "verdict"), [("47c429e", "current"), ("be50214", "unknown")])
def test_an_earlier_releases_folder(shared, tmp_path, capsys, release, verdict):
    with tarfile.open(shared / f"releases/{release}.tar.xz") as file:
        file.extractall(tmp_path, filter="data")
    assert main(["status", "--results", str(tmp_path / "study/results/wrds"), "--format", "json"]) == 0
    found = json.loads(capsys.readouterr().out)
    assert found["behind"] == [] and {"scores.parquet", "analysis/audit.parquet"} < set(found[verdict])


@pytest.mark.parametrize(
    ("names", "text"),
    [
        ("tables/a.tex", "tables/a.tex"),
        ("figures/a.pdf figures/a.png latex paper.pdf", "figures/a.pdf and the paper"),
        ("scores.parquet tables/a.tex tables/b.tex report.html", "scores.parquet, 2 tables and the report"),
    ],
)
def test_a_brief_list(names, text):
    assert status.in_brief(names.split()) == text
