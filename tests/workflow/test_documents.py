import os
import re
import shutil
import zipfile

import pandas as pd
import pytest
from PIL import Image
from playwright.sync_api import sync_playwright

from csci.common import store
from csci.common.numbers import Numbers
from csci.exhibits.catalogue import EXHIBITS
from csci.exhibits.alphabets import escape
from csci.report import manuscript, summary
from csci.report.facts import Facts
from csci.report.tex import tex_is_installed
from csci.settings.scope import restore
from tests.running import ROOT, snakemake
from tests.workflow.conftest import SMALL, require

pytestmark = pytest.mark.xdist_group("checkout")


@pytest.fixture
def facts(results):
    notes = store.read_notes(results / "numbers.parquet")
    return Facts(Numbers.from_long(store.read(results / "numbers.parquet"), notes), restore(notes.settings))


def test_every_exhibit_is_made_and_says_that_it_is_simulated(results):
    for exhibit in EXHIBITS.values():
        path = results / exhibit.files[-1]
        text = Image.open(path).text["Description"] if exhibit.figure else path.read_text("utf-8")
        assert "Simulated data" in text, exhibit.name
        assert "Not available" not in text or exhibit.name == "equilibrium_shock", exhibit.name
    for name in ("scores", "portfolio_returns", "numbers"):
        assert "Simulated" in pd.read_parquet(results / f"{name}.parquet").attrs["marks"][0]


def test_tables_show_the_stored_numbers(results, facts):
    line = re.search(r"^Market & .*", (results / "tables/performance.tex").read_text("utf-8"), re.MULTILINE)[
        0
    ]
    assert f"& {facts.value('performance/market/sharpe'):.3f} &" in line


def test_the_audit_and_the_grid_agree_with_the_main_run(facts):
    numbers = facts.numbers
    sharpe = numbers.value("performance", "threshold_0.90", "sharpe")
    assert numbers.value("specification_summary", "threshold_0.90", "baseline") == sharpe
    assert numbers.value("robustness", "baseline", "threshold_0.90") == sharpe
    untouched = numbers["audit_figures"].filter(
        regex="^(sample|distribution|deciles|mapping|fama_macbeth|robustness)/", axis=0
    )
    assert untouched["same_month"].tolist() == pytest.approx(untouched["none"].tolist(), nan_ok=True)


def test_users_text_stays_text_in_latex():
    assert escape("R&D_1 50% \\x{} é ő 中") == r"R\&D\_1 50\% \textbackslash{}x\{\} é o ?"


def test_the_paper_compiles_cleanly(results):
    require(tex_is_installed(), "TeX")
    log = (results / "logs/compile_paper.log").read_text("utf-8")
    assert "Output written on main.pdf" in log
    assert not re.findall(
        r"Overfull \\[hv]box.*|.*undefined.*|.*multiply.defined.*|Missing character.*|.*Rerun to.*", log
    )
    assert (results / "paper.pdf").read_bytes().startswith(b"%PDF")


def test_the_papers_text_holds_no_number_of_its_own():
    text = (ROOT / "paper/main.tex").read_text("utf-8").partition(r"\begin{document}")[2]
    assert not re.findall(r"\d", re.sub(r"\$.*?\$|\\\[.*?\\\]", "", text, flags=re.DOTALL))


def test_the_sentences_follow_the_numbers(facts):
    assert "No verdict" in summary.verdict(facts)
    assert "not significant" in manuscript.values(facts)["ResultsPricing"]
    facts.numbers["fama_macbeth"].loc["csci_t"] = 4.2
    assert "is significant at 5% (t = 4.20)" in manuscript.values(facts)["ResultsPricing"]

    facts.numbers["standing"].loc["sample"] = 1
    facts.numbers["findings"]["holds"] = [1, 0, 1, float("nan")]
    assert "supports 2 of the paper's 4 findings" in summary.verdict(facts)
    assert [each.status for each in summary.findings(facts)] == [
        "Supported",
        "Not supported",
        "Supported",
        "Cannot be tested",
    ]
    assert "nearest to the published figures" in manuscript.values(facts)["ResultsAudit"]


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
    assert "report.html is from an earlier run" in output and "The report is" not in output
    assert "data_dir was not read" in output


@pytest.mark.parametrize("size", [(1280, 800), (390, 844)], ids=["desktop", "phone"])
def test_the_report_in_a_browser(results, size, tmp_path):
    program = shutil.which("chromium") or shutil.which("google-chrome")
    require(program, "Chromium")
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=["--host-resolver-rules=MAP * ~NOTFOUND"]
        )
        page = browser.new_page(viewport={"width": size[0], "height": size[1]}, offline=True)
        requests = []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((results / "report.html").as_uri())

        assert [url for url in requests if not url.startswith("data:")] == [page.url]
        assert page.evaluate("document.documentElement.scrollWidth") <= size[0]
        assert page.evaluate("[...document.images].every(image => image.naturalWidth > 0)")
        for part in ("header .mark", "#sample", ".verdict", ".findings"):
            box = page.locator(part).bounding_box()
            assert box["y"] + box["height"] <= size[1], part
        assert page.locator("article").count() == page.locator("a[download]").count() == len(EXHIBITS)
        assert "[22.5%]" in page.locator("#exhibit-performance").inner_text()
        assert SMALL["standards"]["own"]["name"] in page.locator("#exhibit-mapping").inner_text()
        assert "simulation.firms" in page.locator("section").last.inner_text()

        saved = {}
        for name in ("performance", "standards"):
            with page.expect_download() as download:
                page.locator(f"#exhibit-{name} a[download]").click()
            saved[name] = pd.read_csv(download.value.path())
        assert (
            saved["performance"].set_index(["row", "column"]).at[("market", "sharpe"), "published"] == 1.223
        )
        assert saved["performance"]["note"].str.startswith("Simulated").all()
        assert saved["standards"]["Standard"].iloc[-1].startswith("'=R&D")


def test_snakemakes_own_report_has_captions(checkout, tmp_path):
    snakemake(checkout, "--report", tmp_path / "report.zip", root=checkout)
    with zipfile.ZipFile(tmp_path / "report.zip") as archive:
        page = archive.read("report/report.html").decode()
    assert "Simulated data" in page and "compounded and gross of costs" in page


def test_the_manual_is_current(results):
    outputs = (ROOT / "docs/outputs.md").read_text("utf-8")
    for each in EXHIBITS.values():
        assert (f"| `{each.rule}` | `{each.files[0]}` |" if each.original else f"`{each.name}`") in outputs
    assert (ROOT / "docs/dag.svg").read_text("utf-8").strip() in (results / "report.html").read_text("utf-8")
