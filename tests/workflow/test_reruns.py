import os
import re
import signal
import subprocess
import sys
import time
from contextlib import contextmanager

import pytest

from csci.common import store
from csci.exhibits.catalogue import EXHIBITS
from csci.extensions.variants import STAGES
from tests.running import ROOT, snakemake
from tests.workflow.conftest import SMALL

pytestmark = pytest.mark.xdist_group("checkout")

RULES = {
    "returns": "compute_returns",
    "linked": "link_accounts",
    "lagged": "apply_lag",
    "ratios": "compute_ratios",
    "sector": "screen_sectors",
    "standards": "apply_standards",
    "csci": "compute_csci",
    "scores": "collect_scores",
}
PANEL = {"simulate_market", *RULES.values()}
DOCUMENTS = {"write_report", "write_paper"}
AFTER_NUMBERS = {"score_replication", "make_replication_tables", "make_replication_figures", *DOCUMENTS}


def planned(checkout, *arguments):
    output = snakemake(checkout, "--dry-run", *arguments, root=checkout).stdout
    return set(re.findall(r"^(?:local)?rule (\w+):", output, re.MULTILINE)) - {"all", "compile_paper"}


@contextmanager
def edited(path):
    content, stat = path.read_bytes(), path.stat()
    path.write_bytes(content + b"\n# edited\n")
    try:
        yield
    finally:
        path.write_bytes(content)
        os.utime(path, ns=(stat.st_atime_ns, stat.st_mtime_ns))


def test_a_second_run_does_nothing(checkout):
    assert "Nothing to be done" in snakemake(checkout, root=checkout).stdout


def test_a_changed_cost_rebuilds_only_portfolios_and_what_shows_them(checkout):
    expected = {
        "form_portfolios",
        "measure_performance",
        "make_performance_tables",
        "make_performance_figures",
    }
    assert planned(checkout, "--config", "portfolios={cost_bp: 50}") == expected | AFTER_NUMBERS


@pytest.mark.parametrize(
    ("setting", "stages"),
    [
        ("score={gamma: 3}", {"compute_csci", "collect_scores"}),
        ("sector={list: extended}", {"screen_sectors", "apply_standards", "compute_csci", "collect_scores"}),
        ("accounts={lag_months: 4}", PANEL - {"simulate_market", "compute_returns", "link_accounts"}),
    ],
)
def test_a_changed_setting_leaves_earlier_stages_alone(checkout, setting, stages):
    rules = planned(checkout, "--config", setting)
    assert rules & PANEL == stages
    assert rules >= {"form_portfolios", "run_audit", "run_specifications", *DOCUMENTS}


def test_a_changed_module_rebuilds_what_imports_it(checkout):
    with edited(checkout / "scripts/csci/extensions/placebo.py"):
        assert planned(checkout) == {"run_placebo"} | AFTER_NUMBERS
    with edited(checkout / "scripts/csci/report/page.html"):
        assert planned(checkout) == {"write_report"}


def test_variants_run_the_same_stages_as_the_rules(checkout):
    graph = snakemake(checkout, "scores", "--dry-run", "--forceall", root=checkout).stdout
    inputs = dict(re.findall(r"^(?:local)?rule (\w+):\n\s+input: (.*)", graph, re.MULTILINE))
    for stage, rule in RULES.items():
        assert set(re.findall(r"(\w+)\.parquet", inputs[rule])) == set(STAGES[stage][1])


def test_a_killed_run_resumes_to_the_same_bytes(results, tmp_path):
    """This is also a run in another folder, from another copy of the code."""
    snakemake(tmp_path, "--dry-run", config=SMALL | {"results_dir": "again"})
    command = [sys.executable, "-m", "snakemake", "-s", str(ROOT / "Snakefile"), "--cores", "2"]
    run = subprocess.Popen(command, cwd=tmp_path, stderr=subprocess.DEVNULL, start_new_session=True)
    while run.poll() is None and not (tmp_path / "again/logs/compute_ratios.log").exists():
        time.sleep(0.02)
    os.killpg(run.pid, signal.SIGSTOP)
    refused = snakemake(tmp_path, check=False)
    os.killpg(run.pid, signal.SIGKILL)
    assert run.wait() == -signal.SIGKILL
    assert refused.returncode and "Another run is writing to again" in refused.stdout

    snakemake(tmp_path, "tables", "figures")
    files = [
        path.relative_to(results)
        for pattern in ("**/*.parquet", "tables/*", "figures/*")
        for path in results.glob(pattern)
    ]
    assert len(files) > len(EXHIBITS) + 20
    assert [
        file for file in files if (results / file).read_bytes() != (tmp_path / "again" / file).read_bytes()
    ] == []


def test_results_built_from_another_folder_are_not_taken_for_current(tmp_path):
    config = {"results_dir": str(tmp_path / "common"), "simulation": {"firms": 20, "seed": 1}}
    for folder, seed in [("first", 1), ("second", 2), ("first", 1)]:
        snakemake(tmp_path / folder, "raw", "--config", f"simulation={{seed: {seed}}}", config=config)
        assert store.read_notes(tmp_path / "common/raw/stocks.parquet").settings["simulation.seed"] == seed
    snakemake(tmp_path / "second", "raw", "--dry-run")
    assert "Nothing to be done" in snakemake(tmp_path / "first", "raw").stdout


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "table.tex").write_text("old")
    with pytest.raises(KeyboardInterrupt), store.atomic(path) as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("table.tex", "old")]
