import json
import re
import subprocess
import sys
from pathlib import Path

import pytest
from snakemake.cli import parse_config

from csci.cli import pipeline
from csci.cli.main import main
from csci.settings.load import load
from csci.settings.template import template
from tests.running import ROOT


def test_init_writes_the_defaults_once(csci):
    csci("init", results=None)
    assert Path("config.yaml").read_text("utf-8") == template()
    assert sorted(path.name for path in Path("example").iterdir()) == ["accounts.csv", "prices.csv"]
    Path("config.yaml").write_text("end: 2020-12\n")
    assert "already here" in csci.error("init", results=None)
    assert Path("config.yaml").read_text() == "end: 2020-12\n"


@pytest.mark.parametrize(
    ("given", "added"),
    [
        ("", True),
        ("-n --config end=2020-12", True),
        ("-c1", False),
        ("-pj 4", False),
        ("--cores=3", False),
        ("--executor slurm", False),
    ],
)
def test_cores_are_given_only_where_the_user_gave_none(given, added, monkeypatch):
    monkeypatch.delenv("SNAKEMAKE_PROFILE", raising=False)
    monkeypatch.setattr("os.cpu_count", lambda: 64)
    assert pipeline.snakemake_arguments(given.split())[2:] == ["--cores", "8"] * added + given.split()


def test_every_config_counts_and_a_target_can_follow_one():
    given = "-c1 --config score.gamma=3 scores -n --config score.floor=0.1 ratios.cash_items=che,ivao"
    arguments = pipeline.snakemake_arguments(given.split())[2:]
    assert arguments[:4] == ["scores", "-c1", "-n", "--config"]
    settings = load(parse_config(arguments[4:]))
    assert (settings.score.gamma["lev"], settings.score.floor) == (3, 0.1)
    assert settings.ratios.cash_items == ["che", "ivao"]


def test_the_shipped_profile_is_found_unless_the_user_has_one(tmp_path, monkeypatch):
    shipped = ROOT / "profiles/slurm"
    monkeypatch.chdir(tmp_path)
    for given in (["--profile", "slurm"], ["--profile=slurm"]):
        assert pipeline.snakemake_arguments(given)[2:] == ["--profile", str(shipped)]
    assert pipeline.snakemake_arguments(["--profile", "mine"])[-1] == "mine"
    Path("slurm").mkdir()
    Path("slurm/config.yaml").touch()
    assert pipeline.snakemake_arguments(["--profile", "slurm"])[-1] == "slurm"


def test_run_then_explain_in_a_folder_of_ones_own(tmp_path):
    def command(*arguments):
        return subprocess.run(
            [sys.executable, "-m", "csci", *arguments], cwd=tmp_path, capture_output=True, encoding="utf-8"
        )

    (tmp_path / "config.yaml").write_text("simulation: {firms: 5}\nscore: {gamma: 1}\n")
    done = command("run", "results/simulated/scores.parquet", "--config", "end=2020-12")
    assert done.returncode == 0, done.stderr
    answer = json.loads(command("explain", "SIM1", "--format", "json").stdout)
    assert (answer["month"], answer["source"]) == ("2020-12", "simulated")
    impure = answer["ratios"][3]
    assert impure["score"] == pytest.approx(1 - impure["scored_as"] / 0.05)

    refused = command("run", "--config", "ned=2020-12")
    assert refused.returncode == 1
    assert "The nearest is end" in refused.stderr


def test_the_help_is_one_screen_and_snakemakes_is_a_flag_away(capsys):
    assert main(["run", "--help"]) == 0
    ours = capsys.readouterr().out
    assert len(ours.splitlines()) <= 24 and max(map(len, ours.splitlines())) <= 80
    with pytest.raises(SystemExit):
        main(["run", "--snakemake-help"])
    theirs = capsys.readouterr().out
    options = set(re.findall(r"--[a-z-]+", ours)) - {"--snakemake-help"}
    assert len(options) > 5 and options <= set(re.findall(r"--[a-z-]+", theirs))


def test_run_takes_dotted_keys():
    given = pipeline.snakemake_arguments(
        ["-c1", "--config", "score.bounds.lev.outer=0.4", "end=2019-12", "data_dir=a.b"]
    )
    settings = load(parse_config(given[-3:]))
    assert (settings.score.bounds["lev"].outer, settings.end, settings.data_dir) == (0.4, "2019-12", "a.b")
