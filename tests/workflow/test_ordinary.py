"""It is an ordinary Snakemake workflow: other people's rules and Snakemake's options work, or say why not."""

import os
import re
import signal
import time

import pytest

from csci.pipeline.imports import names_in
from tests.running import ROOT

pytestmark = pytest.mark.xdist_group("faults")

OWN_RULES = """
include: "{ours}"

rule count:
    input: SCORES
    params: word=config.get("data_description", "rows")
    output: "elsewhere/count.txt"
    script: "count.py"

rule copy:
    input: rules.count.output
    output: f"{{RESULTS}}/copy.txt"
    shell: "cp {{input}} {{output}}"

rule like_ours:
    input: scores=SCORES
    output: "elsewhere/scores.parquet"
    script: "like_ours.py"

rule slow:
    output: f"{{RESULTS}}/slow.txt"
    script: "slow.py"

rule broken:
    output: "never.txt"
    shell: "exit 3"

onsuccess:
    print("My own hook")
"""
SLOW = """
import tempfile, time
from csci.common.store import atomic
from csci.pipeline.job import start
with start() as job, tempfile.TemporaryDirectory(prefix="csci-"), atomic(job.output[0]) as partial:
    partial.touch()
    time.sleep(100)
"""
MODULE = """
module csci:
    snakefile: "{ours}"
    config: {settings}
    {more}

use rule * from csci as paper_*

use rule compute_csci from csci as paper_compute_csci with:
    threads: 1
"""


def snakefile(study, text, **fields):
    (path := study.folder / "Snakefile").write_text(text.format(ours=ROOT / "Snakefile", **fields))
    return path


def test_a_reviewers_own_rules_run_once(study):
    (study.folder / "count.py").write_text("open(snakemake.output[0], 'w').write(snakemake.params.word)")
    (study.folder / "like_ours.py").write_text(
        "from csci.pipeline.job import start\nwith start() as job:\n    job.write(job.read('scores'))"
    )
    own = {"snakefile": snakefile(study, OWN_RULES)}
    output = study.run("copy", "like_ours", **own)
    assert "My own hook" in output and output.splitlines()[-1].startswith("Done in")
    assert (study.results / "copy.txt").read_text() == "rows"
    assert "Nothing to be done" in study.run("copy", "like_ours", "--dry-run", **own)
    assert "Params have changed" in study.run("copy", "-n", "--config", "data_description=firms", **own)
    assert "Rule broken failed" in study.run("broken", status=1, **own)


def test_ctrl_c_leaves_no_temporary_file(study, monkeypatch):
    (study.folder / "slow.py").write_text(SLOW)
    monkeypatch.setenv("TMPDIR", str(study.folder))
    process = study.start("slow", snakefile=snakefile(study, OWN_RULES))
    while not list(study.results.glob("*.partial")):
        assert process.poll() is None
        time.sleep(0.05)
    assert list(study.folder.glob("csci-*"))
    os.killpg(process.pid, signal.SIGINT)
    assert "Traceback" not in process.communicate()[0] and process.returncode
    assert not [*study.folder.glob("csci-*"), *study.results.glob("*.partial")]


def test_a_module_runs_with_its_own_config(study):
    own = {"snakefile": snakefile(study, MODULE, settings=study.settings | {"score": {"gamma": 4}}, more="")}
    study.settings["samples"] = "The importing workflow's config.yaml is its own."
    output = study.run("paper_scores", **own)
    assert study.score() == 0.5 and "rule paper_compute_csci" in output and "paper_apply_lag" not in output
    assert "Nothing to be done" in study.run("paper_scores", **own)
    assert study.status()["behind"] == []


def test_a_modules_prefix_is_refused(study):
    own = snakefile(study, MODULE, settings={}, more='prefix: "inner"')
    assert "Set results_dir in the module's config" in study.run("--dry-run", status=1, snakefile=own)


@pytest.mark.parametrize("option", ["--omit-from compute_csci", "--allowed-rules scores --dry-run"])
def test_a_rule_that_is_left_out_leaves_its_results_behind(study, option):
    study.settings["score.gamma"] = 4
    output = study.run("scores", *option.split())
    assert "Now behind: scores.parquet" in output and "up to date" not in output


def test_touch_makes_nothing_current_and_hooks_are_not_needed(study):
    study.settings["score.gamma"] = 4
    assert "--touch cannot make" in study.run("scores", "--touch", status=1)
    assert "scores.parquet" in study.status()["behind"]
    assert "Done in" in study.run("scores", "--no-hooks")
    found = study.status()
    assert study.score() == 0.5 and found["behind"] == found["notices"] == []


def test_another_release_of_snakemake_starts_jobs_in_its_own_way(study):
    own = snakefile(study, 'import snakemake\nsnakemake.__version__ = "9.99.0"\ninclude: "{ours}"')
    study.run("out/tables/standards.tex", "--skip-script-cleanup", snakefile=own)
    assert "AAOIFI" in (study.results / "tables/standards.tex").read_text("utf-8")
    assert list(study.folder.glob(".snakemake/scripts/*make_tables.py"))


def test_one_module_touches_snakemakes_internals():
    public = {"snakemake.cli", "snakemake.cli.main"}
    for path in (ROOT / "scripts").rglob("*.py"):
        names = {name for name in names_in(path) if name.startswith("snakemake")}
        assert names <= public or path.name == "wiring.py", path
    rules = "".join(path.read_text("utf-8") for path in [ROOT / "Snakefile", *ROOT.glob("workflow/**/*.smk")])
    assert set(re.findall(r"(?<![/\w])workflow\.(\w+)", rules)) == {"snakefile"}
    assert re.findall(r"(?:from|import) snakemake\S*", rules) == ["from snakemake.utils"]
    assert '"snakemake>=9.27,<9.28"' in (ROOT / "pyproject.toml").read_text("utf-8")
