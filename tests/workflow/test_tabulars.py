"""The tables as a researcher takes them into her own manuscript."""

import re
import shutil
import subprocess

import pytest

from csci.common.numbers import Numbers
from csci.exhibits import latex
from csci.exhibits.catalogue import EXHIBITS
from csci.exhibits.table import build_table
from csci.settings.scope import restore
from tests.running import ROOT, SMALL, require, snakemake

pytestmark = pytest.mark.xdist_group("checkout")
PERIODS = "Our sample is January 1999 to December 2024, and the paper's January 1999 to December 2024."


@pytest.fixture
def numbers(results):
    return Numbers.stored([results / "numbers.parquet"])


def tabular(name, numbers):
    settings = restore(numbers.notes.settings)
    return latex.tabular(build_table(name, numbers, settings), EXHIBITS[name], numbers, settings)


def stars_in(text, label):
    return re.findall(
        r"\\makebox\[1.3em\][^{]*\{(?:\$\^\{(\*+))?", re.search(rf"^{label} & .*", text, re.MULTILINE)[0]
    )


def test_an_article_with_only_booktabs_inputs_every_tabular(results, numbers, tmp_path):
    require(shutil.which("pdflatex"), "TeX")
    shutil.copytree(results / "tabulars", tmp_path / "results/simulated/tabulars")
    numbers.notes.settings["exhibits.stars"] = True
    (tmp_path / "starred.tex").write_text(tabular("performance", numbers), "utf-8")
    files = sorted(tmp_path.rglob("*.tex"))
    assert len(files) == 1 + sum(not each.figure for each in EXHIBITS.values())
    for file in files:
        text = file.read_text("utf-8")
        assert "Simulated" in text and not re.search(r"\\(caption|label|begin\{table\})", text), file
    example = re.search(r"```latex\n(.*?)```", (ROOT / "docs/outputs.md").read_text("utf-8"), re.DOTALL)[1]
    inputs = "".join(rf"\input{{{file.relative_to(tmp_path)}}}\newpage" for file in files)
    article = r"\documentclass{article}\usepackage{booktabs}\begin{document}"
    article += example + inputs + r"\end{document}"
    (tmp_path / "mine.tex").write_text(article, "utf-8")
    done = subprocess.run(
        ["pdflatex", "-halt-on-error", "mine"], cwd=tmp_path, capture_output=True, input=b""
    )
    assert done.returncode == 0, done.stdout[-2000:]


def test_the_settings_change_the_tables_and_rerun_no_analysis(checkout, tmp_path):
    folder = shutil.copytree(checkout, tmp_path / "copy", ignore=shutil.ignore_patterns(".snakemake"))
    results = folder / SMALL["results_dir"]
    analysis, made = results / "analysis/fama_macbeth.parquet", results / "tabulars/fama_macbeth.tex"
    before, written = made.read_text("utf-8"), analysis.stat().st_mtime_ns
    assert r"\textit{0.0005}" in before and "Our sample is" in before and "makebox" not in before
    settings = ["exhibits={published: false, stars: true}"]
    snakemake(folder, "fama_macbeth", "--config", *settings, root=folder)
    for after in (made.read_text("utf-8"), (results / "tables/fama_macbeth.tex").read_text("utf-8")):
        assert not re.search(r"\{0\.0005\}|Paper|Our sample is", after) and len(stars_in(after, "CSCI")) == 4
    assert analysis.stat().st_mtime_ns == written


def test_stars_follow_the_t_beside_them(numbers):
    numbers.notes.settings["exhibits.stars"] = True
    numbers["fama_macbeth"].loc["csci_t"] = [1.64, -1.65, 1.97, -2.58]
    assert stars_in(tabular("fama_macbeth", numbers), "CSCI") == ["", "*", "**", "***"]
    numbers["performance"].loc["market", "alpha_t"] = 2.2
    assert stars_in(tabular("performance", numbers), "Market") == ["**"]
    # Seven parameters in twelve months leave five degrees of freedom, whose 5% point is 2.57.
    numbers["event"].loc[["continuing", "newly"], "beta_hml_ols_t"] = [2.5, 2.6]
    assert stars_in(tabular("event_regressions", numbers), "HML") == ["*", "**"]


def test_both_periods_stand_wherever_the_papers_figures_do(results, numbers):
    for name in ("sample", "performance", "fama_macbeth", "findings", "scorecard", "audit_figures"):
        assert PERIODS in (results / f"tables/{name}.tex").read_text("utf-8"), name
    assert "Our sample is" not in (results / "tables/costs.tex").read_text("utf-8")
    numbers.notes.terms["months"] = ["2001-07", "2025-11"]  # The data starts after the settings do.
    numbers.notes.settings["end"] = "2025-10"  # The factors end before the prices.
    assert "July 2001 to October 2025" in latex.words.periods(numbers)
