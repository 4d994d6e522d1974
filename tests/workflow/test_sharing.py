"""What a change did, runs side by side, and bundles, through the commands that a user types."""

import io
import json
import re
import shutil
import subprocess
import tarfile
import zipfile

import pandas as pd
import pytest

from csci.cli.main import main
from csci.common import store
from csci.common.notes import Notes
from csci.exhibits.catalogue import EXHIBITS
from csci.replication.findings import OUTCOMES, REFINED
from csci.settings.load import load, read
from csci.settings.scope import pick
from csci.sharing import changes
from csci.sharing.opened import Figures
from tests.running import require, snakemake
from tests.workflow.inputs import tiny_market, write_files

FIRM, LOGIN, HOME = "ZEBULON WIDGETS", "qjsmith", "private_qplace"
SAMPLE = {"start": "2021-01", "end": "2024-12", "source": "files", "specifications": {"grid": []}}
SAMPLE |= {"bootstrap": {"draws": 100}, "standards": {"sp": {"label": "=R&D_1 50% #{"}, "msci_m": None}}


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """A whole run with secrets planted in it, a copy of that, and then one stage with another gamma."""
    folder, market = tmp_path_factory.mktemp(HOME), tiny_market("2021-01", "2024-12", ["ZQXW"])
    stocks = market["stocks"].astype({"name": object})
    stocks.loc[stocks["ticker"] == "ZQXW", "name"] = FIRM
    write_files(market | {"stocks": stocks}, folder / "data")
    (folder / "data/funda.csv").rename(folder / f"data/{LOGIN}_{FIRM}.csv")
    config = SAMPLE | {"data_dir": str(folder / "data"), "results_dir": str(folder / "last")}
    config |= {"wrds": {"username": LOGIN}, "edgar": {"user_agent": f"Q Smith {LOGIN}@example.org"}}
    snakemake(folder, config=config | {"data_description": f"From {folder / 'data'}."})
    shutil.copytree(folder / "last", folder / "base")
    (folder / "said").write_text(snakemake(folder, "performance", "--config", "score={gamma: 3}").stdout)
    return folder


@pytest.fixture
def csci(study, capsys, monkeypatch):
    monkeypatch.chdir(study)

    def run(*words, status=0):
        assert main([*map(str, words)]) == status
        return capsys.readouterr()[status]

    return run


def compared(csci, *runs):
    return json.loads(csci("compare", *runs, "--format", "json"))


def sharpe(path):
    numbers = pd.read_parquet(path).set_index(["exhibit", "row", "column"])["value"]
    return numbers["performance", "threshold_0.90", "sharpe"]


def test_a_run_of_one_stage_ends_with_what_moved(study, csci):
    pair = [sharpe("base/numbers.parquet"), sharpe("last/analysis/performance.parquet")]
    said = (study / "said").read_text()
    assert "Changed: score.gamma from 2 to 3.\n" in said
    assert re.search(rf"Sharpe ratio +{pair[0]:.3f} -> {pair[1]:.3f}\n", said)
    for runs in ([], ["base", "last"]):
        found = json.loads(csci("compare", *runs, "--format", "json"))
        assert (found["settings"], found["data"], found["code"]) == ({"score.gamma": [2, 3]}, {}, {})
        cell = {"exhibit": "performance", "row": "threshold_0.90", "column": "sharpe", "values": pair}
        assert cell in found["numbers"] and "some stages alone" in " ".join(found["warnings"])
        # The market has not moved, and the regressions in `last` are still those of the old gamma.
        assert ("performance", "market") not in {(each["exhibit"], each["row"]) for each in found["numbers"]}
    assert "fama_macbeth" in csci("compare", "base", "last", "--exhibit", "fama_macbeth", status=1)
    assert "No run has replaced" in csci("compare", "base", status=1)


def test_going_back_to_the_settings_of_the_whole_run_says_what_moved(study, tmp_path):
    results = shutil.copytree(study / "last", tmp_path / "back")
    pair = [sharpe(results / "analysis/performance.parquet"), sharpe(results / "numbers.parquet")]
    said = snakemake(study, results / "numbers.parquet", "--config", f"results_dir={results}").stdout
    assert "Changed: score.gamma from 3 to 2.\n" in said
    assert re.search(rf"Sharpe ratio +{pair[0]:.3f} -> {pair[1]:.3f}\n", said)


def test_the_frontier_is_bundled_and_compared_only_where_it_was_built(study, csci, tmp_path):
    results = shutil.copytree("base", study / "traced")
    for cap in (1, 0.5):
        terms = f"frontier={{mean_scores: [0.5], max_weight: {cap}}}"
        said = snakemake(study, "frontier", "--config", "results_dir=traced", terms).stdout
    assert "Changed: frontier.max_weight from 1 to 0.5." in said
    assert not any(
        None in each["values"] for each in compared(csci, results)["numbers"] if each["row"] == "market"
    )
    assert not compared(csci, "base", results)["numbers"]
    csci("bundle", tmp_path / "out.zip", "--results", results)
    assert not compared(csci, tmp_path / "out.zip", results)["settings"].keys() - {"data_description"}
    assert "Tracking, mean" in csci("compare", tmp_path / "out.zip", results, "--exhibit", "frontier_points")


def test_a_mandate_that_one_run_lacks_is_one_change():
    def run(given):
        return Figures("", True, {}, notes=Notes(pick(load(given), ["mandates"])))

    own = {"mandates.own": {"min_score": 0.5}, "mandates.early_exit.stay_distance": 0.5}
    found = changes.settings([run({}), run(own)], brief=True)
    assert found.pop("mandates.early_exit.stay_distance") == [0, 0.5] and list(found) == ["mandates.own"]
    assert found["mandates.own"][0] is None and found["mandates.own"][1]["min_score"] == 0.5


def test_every_outcome_of_a_finding_is_known():
    assert (*REFINED, *OUTCOMES) == changes.OUTCOMES


def test_each_format_shows_the_same_figures(csci):
    pair = [sharpe("base/numbers.parquet"), sharpe("last/analysis/performance.parquet")]
    command = ["compare", "base", "last", "--exhibit", "performance", "--format"]
    rows = pd.read_csv(io.StringIO(csci(*command, "csv"))).set_index(["row", "column"])
    assert rows.loc[("threshold_0.90", "sharpe"), ["base", "last"]].tolist() == pytest.approx(pair)
    for form in ("text", "latex"):
        assert re.search(rf"base.*{abs(pair[0]):.3f}.*\n.*last.*{abs(pair[1]):.3f}", csci(*command, form))
    assert "The nearest is performance" in csci(
        "compare", "base", "last", "--exhibit", "performanc", status=1
    )


def test_every_exhibit_can_be_compared_and_compiles(csci, tmp_path):
    require(shutil.which("pdflatex"), "pdfLaTeX")
    held = set(pd.read_parquet("base/numbers.parquet").dropna()["exhibit"])
    names = [name for name, each in EXHIBITS.items() if not each.figure and held & set(each.keys)]
    chosen = [word for name in [*names, "frontier"] for word in ("--exhibit", name)]
    tables = csci("compare", "base", "last", "--format", "latex")
    tables += csci("compare", "base", "base", "--format", "latex", *chosen).replace(
        "\\end{table}", "\\end{table}\\clearpage"
    )
    start = r"\documentclass{article}\usepackage{array,booktabs,graphicx,longtable}\begin{document}"
    (tmp_path / "reply.tex").write_text(f"{start}\n{tables}\\end{{document}}", "utf-8")
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "reply"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0 and len(names) > 30, done.stdout.decode("latin-1")[-3000:]


def test_a_bundle_holds_nothing_that_was_planted(study, csci, tmp_path):
    results = shutil.copytree("base", study / "handled")
    (results / "tables/mine.tex").write_text(FIRM)
    (results / "latex/notes.txt").write_text(FIRM)
    with (results / "tables/mapping.tex").open("a") as table:
        table.write(f"% {FIRM}")
    said = csci("bundle", tmp_path / "out.zip", "--results", results)
    assert "tables/mapping.tex" in said and FIRM in said
    with zipfile.ZipFile(tmp_path / "out.zip") as bundle:
        bundle.extractall(tmp_path / "out")
        names = bundle.namelist()
    assert {
        "README.md",
        "report.html",
        "latex/main.tex",
        "tables/performance.tex",
        "figures/frontier.png",
    } < set(names)
    assert FIRM in (results / "report.html").read_text("utf-8")  # It was there to be found.
    for name in names:
        path = tmp_path / "out" / name
        text = path.read_bytes().decode("latin-1")
        if name.endswith(".parquet"):
            frame = pd.read_parquet(path)
            assert not {"permno", "gvkey", "ticker", "name"} & set(frame)
            text += frame.to_csv() + repr(store.read_notes(path))
        elif name == "paper.pdf":
            text = subprocess.check_output(["pdftotext", path, "-"], text=True)
        assert not re.search(f"ZEBULON|ZQXW|{LOGIN}|qplace", text), name

    readme = (tmp_path / "out/README.md").read_text("utf-8")
    assert re.search(r"Table 7 .*`map_standards`|Table 10 .*`measure_performance`", readme)
    assert re.search(r"jobs took \d+ seconds", readme) and "## Data availability" in readme
    recorded = store.read_notes(results / "numbers.parquet")
    assert all(each["sha256"] in readme for each in recorded.inputs) and len(recorded.inputs) > 4
    keys = [key for key in recorded.settings if key != "data_description"]
    assert pick(load(read(tmp_path / "out/settings.yaml")), keys) == {
        key: recorded.settings[key] for key in keys
    }
    found = json.loads(csci("compare", tmp_path / "out.zip", "base", "--format", "json"))
    assert not found["numbers"] and not found["code"] and list(found["settings"]) == ["data_description"]


def test_a_bundle_is_refused_where_it_would_mislead_or_overwrite(csci, tmp_path):
    assert "no current numbers.parquet" in csci("bundle", tmp_path / "new.zip", "--results", "last", status=1)
    with zipfile.ZipFile(tmp_path / "mine.zip", "w") as mine:
        mine.writestr("thesis.tex", "mine")
    assert "not a bundle" in csci("bundle", tmp_path / "mine.zip", "--results", "base", status=1)
    assert "holds no numbers" in csci("compare", tmp_path / "mine.zip", "base", status=1)
    assert "not a zip" in csci("compare", "said", "base", status=1)
    assert [path.name for path in tmp_path.iterdir()] == ["mine.zip"]


def test_earlier_releases_results_are_compared_and_bundled(shared, csci, tmp_path):
    folders = []
    for archive in sorted((shared / "releases").glob("*.tar.xz")):
        with tarfile.open(archive) as file:
            file.extractall(tmp_path / archive.name, filter="data")
        folders.append(tmp_path / archive.name / "study/results/wrds")
        csci("bundle", tmp_path / "old.zip", "--results", folders[-1])
        assert not json.loads(csci("compare", tmp_path / "old.zip", folders[-1], "--format", "json"))[
            "numbers"
        ]
    found = json.loads(csci("compare", *folders, "--format", "json"))
    assert "rulebook" not in found["settings"] and "bootstrap.block_months" in found["settings"]
    assert "performance" not in {each["exhibit"] for each in found["numbers"]}
    assert "Sharpe" in csci("compare", *folders, "base", "--exhibit", "performance", "--exhibit", "findings")
