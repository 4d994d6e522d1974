import os
import re
import shutil
import subprocess
import sys
import zipfile

import pandas as pd
import pytest
from PIL import Image

from csci.common import store
from csci.common.numbers import Numbers
from csci.exhibits.catalogue import EXHIBITS
from csci.report.facts import Facts
from csci.settings.scope import restore
from tests.running import ROOT, SMALL, snakemake

pytestmark = pytest.mark.xdist_group("checkout")


@pytest.fixture
def say(results):
    notes = store.read_notes(results / "numbers.parquet")
    return Facts(Numbers.from_long(store.read(results / "numbers.parquet"), notes), restore(notes.settings))


def test_every_exhibit_is_made_and_says_that_it_is_simulated(results):
    for exhibit in EXHIBITS.values():
        path = results / exhibit.files[-1 if exhibit.figure else 0]
        text = Image.open(path).text["Description"] if exhibit.figure else path.read_text("utf-8")
        assert "Simulated data" in text, exhibit.name
        assert "Rulebook: the paper" in text, exhibit.name
        assert "Not available" not in text or not exhibit.original, exhibit.name
    for name in ("scores", "portfolio_returns", "numbers"):
        assert "Simulated" in pd.read_parquet(results / f"{name}.parquet").attrs["marks"][0]


def test_tables_show_the_stored_numbers(results, say):
    line = re.search(r"^Market & .*", (results / "tables/performance.tex").read_text("utf-8"), re.MULTILINE)[
        0
    ]
    assert f"& {say.value('performance/market/sharpe'):.3f} &" in line


def test_the_audit_and_the_grid_agree_with_the_main_run(say):
    numbers = say.numbers
    sharpe = pytest.approx(numbers.value("performance", "threshold_0.90", "sharpe"), abs=1e-12)
    assert numbers.value("specification_summary", "threshold_0.90", "baseline") == sharpe
    assert numbers.value("robustness", "baseline", "threshold_0.90") == sharpe
    untouched = numbers["audit_figures"].filter(
        regex="^(sample|distribution|deciles|mapping|fama_macbeth|robustness)/", axis=0
    )
    assert untouched["same_month"].tolist() == pytest.approx(untouched["none"].tolist(), nan_ok=True)


def test_neither_document_names_a_firm(results):
    page = re.sub(r'data:image/png[^"]*', "", (results / "report.html").read_text("utf-8"))
    text = page + "".join(path.read_text("utf-8") for path in (results / "latex").rglob("*.tex"))
    scores = store.read(results / "scores.parquet")
    assert not [
        name for column in ("ticker", "name", "cusip") for name in scores[column].unique() if name in text
    ]


def test_without_tex_the_run_says_how_to_get_the_pdf(checkout):
    folders = [folder for folder in os.get_exec_path() if not shutil.which("pdflatex", path=folder)]
    shell = checkout / "bin"
    shell.mkdir(exist_ok=True)
    (shell / "bash").symlink_to(shutil.which("bash"))
    environment = os.environ | {"PATH": os.pathsep.join([*folders, str(shell)])}
    output = snakemake(checkout, "--forcerun", "all", root=checkout, env=environment).stdout
    assert len(re.findall("For paper.pdf, install TeX Live", output)) == 1
    assert "The report is" in output


def test_a_partial_run_does_not_offer_the_report_as_its_own(checkout):
    arguments = ["scores", "--forcerun", "scores", "--config", "data_dir=mine"]
    output = snakemake(checkout, *arguments, root=checkout).stdout
    assert "The results are in" in output and "The report is" not in output
    assert "data_dir was not read" in output


def test_snakemakes_own_report_has_captions(checkout, tmp_path):
    snakemake(checkout, "--report", tmp_path / "report.zip", root=checkout)
    with zipfile.ZipFile(tmp_path / "report.zip") as archive:
        page = archive.read("report/report.html").decode()
    assert "Simulated data" in page and "compounded and gross of costs" in page


def test_the_manual_is_current():
    outputs = (ROOT / "docs/outputs.md").read_text("utf-8")
    for each in EXHIBITS.values():
        assert (f"| `{each.rule}` | `{each.files[0]}` |" if each.original else f"`{each.name}`") in outputs


def test_the_architecture_pages_recipe_adds_a_table(checkout, tmp_path):
    folder = shutil.copytree(checkout, tmp_path / "copy", ignore=shutil.ignore_patterns(".snakemake"))
    recipe = (ROOT / "docs/architecture.md").read_text("utf-8").partition("### A new table")[2]
    code, entry = re.findall(r"```\w+\n(.*?)```", recipe, re.DOTALL)[:2]
    with (folder / "scripts/csci/exhibits/catalogue.yaml").open("a", encoding="utf-8") as catalogue:
        catalogue.write(entry)
    failed = snakemake(folder, "mapping", root=folder, check=False)
    assert "the function pass_rates is in tables/mine" in failed.stdout and "Traceback" not in failed.stdout
    (folder / "scripts/csci/exhibits/tables/mine.py").write_text(code, "utf-8")
    snakemake(folder, "mapping", root=folder)
    results = folder / SMALL["results_dir"]
    passes = Numbers.stored([results / "analysis/mapping.parquet"]).value("mapping", "djim", "pass_rate")
    assert f"djim & {100 * passes:.1f}" in (results / "tables/pass_rates.tex").read_text("utf-8")


def test_a_table_needs_no_matplotlib():
    modules = ", ".join({each.module for each in EXHIBITS.values() if not each.figure})
    code = f"import sys, csci.exhibits.latex, {modules}; sys.exit('matplotlib' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT / "scripts").returncode == 0
