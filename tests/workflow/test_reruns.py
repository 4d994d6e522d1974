import os
import re
from contextlib import contextmanager
from pathlib import Path

import pytest

from csci.common import store
from csci.pipeline import receipts
from tests.running import SMALL, snakemake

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
AFTER_NUMBERS = {"score_replication", "numbers_tables", "numbers_figures", *DOCUMENTS}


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
    output = snakemake(checkout, root=checkout).stdout
    assert "Nothing to be done" in output
    assert output.splitlines()[-1].endswith(f"The report is {SMALL['results_dir']}/report.html.")


def test_a_changed_cost_rebuilds_only_portfolios_and_what_shows_them(checkout):
    expected = {
        "form_portfolios",
        "measure_performance",
        "compare_mandates",
        "mandates_tables",
        "performance_tables",
        "performance_figures",
        "performance_and_characteristics_figures",
        "further_and_performance_tables",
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
    with edited(checkout / "scripts/csci/extensions/claims/placebo.py"):
        assert planned(checkout) == {"run_placebo", "placebo_tables", "placebo_figures"} | AFTER_NUMBERS
    with edited(checkout / "scripts/csci/report/templates/page.html"):
        assert planned(checkout) == {"write_report"}
    with edited(checkout / "scripts/csci/exhibits/tables/robustness.py"):  # which is loaded by its name
        assert planned(checkout) == {"robustness_tables", "specifications_tables", *DOCUMENTS}


def test_every_template_and_table_of_ours_is_behind_some_result(checkout, results):
    watched = {Path(file).resolve() for file in receipts.read(results, receipts.LAST_RUN)["digests"]}
    folders = ["common", "exhibits", "replication", "report", "settings"]
    files = {file for name in folders for file in (checkout / "scripts/csci" / name).rglob("*.*")}
    assert {file.resolve() for file in files if file.suffix not in (".py", ".pyc")} - watched == set()


def test_a_stage_ends_in_its_own_exhibits_and_runs_no_other_analysis(checkout):
    gamma, scoring = ["--config", "score={gamma: 3}"], {"compute_csci", "collect_scores"}
    table = f"{SMALL['results_dir']}/tables/mapping.tex"
    assert planned(checkout, table, *gamma) == scoring | {"map_standards", "mapping_tables"}
    assert planned(checkout, "performance", *gamma) - scoring == {
        *("hold_portfolios", "measure_performance", "describe_portfolios", "performance"),
        *("form_mandates", "form_portfolios"),  # The target has always left portfolio_returns.parquet too.
        *("performance_tables", "performance_figures", "performance_and_characteristics_figures"),
    }


def test_a_library_rebuilds_what_uses_it(checkout, upgrade):
    upgrade("openpyxl")
    assert planned(checkout) == set()  # The simulated market reads no file.
    upgrade("matplotlib")
    rules = planned(checkout)
    assert rules > DOCUMENTS and not rules & {*PANEL, "form_portfolios", "run_audit", "score_replication"}


def test_reordering_a_rules_inputs_rebuilds_nothing(checkout):
    path = checkout / "workflow/rules/panel.smk"
    first, second = '        returns=stage("returns"),\n', '        linked=stage("linked"),\n'
    with edited(path):
        text = path.read_text("utf-8")
        assert first + second in text
        path.write_text(text.replace(first + second, second + first), "utf-8")
        assert planned(checkout) == set()


def test_a_failed_write_leaves_the_old_file(tmp_path):
    (path := tmp_path / "table.tex").write_text("old")
    with pytest.raises(KeyboardInterrupt), store.atomic(path) as partial:
        partial.write_text("half")
        raise KeyboardInterrupt
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("table.tex", "old")]
