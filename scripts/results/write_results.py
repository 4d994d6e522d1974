"""Run the paper's method on the open US market, and write the page in results/. See `make results`."""

import re
import subprocess
import sys
from pathlib import Path

import jinja2
import pandas as pd
from overview import save_figures

from csci.common import store
from csci.common.numbers import Numbers
from csci.exhibits.replication_words import WATCHED
from csci.report import dag, summary
from csci.report.facts import Facts
from csci.settings.scope import restore

WINDOWS = {"2021–2025": ("2021-02", "2025-11"), "2001–2024": ("2001-07", "2024-12")}
DESCRIPTION = (
    "The data is an open US market, not CRSP or Compustat. It is put together from public copies of Nasdaq's "
    "stock screener, of returns from Yahoo Finance and Alpha Vantage, and of Financial Modeling Prep's and "
    "SimFin's standardisations of SEC filings. The factors are Kenneth R. French's."
)
EXHIBITS = ["standing", "findings", "criteria", "distribution", "anatomy", "mapping", "performance"]
EXHIBITS += ["fama_macbeth", "audit", "checks", "missing", "robustness"]
PATH = "column in ['sharpe', 'effective_n']"


def run(data: Path, folder: Path, start: str, end: str) -> Facts:
    """Every setting is at its default, whatever the checkout's config.yaml says."""
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "config.yaml").write_text("specifications.grid: []  # The page does not use it.\n")
    settings = ["source=files", f"data_dir={data.resolve()}", f"start={start}", f"end={end}"]
    settings += ["results_dir=results", f"data_description={DESCRIPTION}"]
    if subprocess.run(
        [sys.executable, "-m", "csci", "run", "numbers", "-C", *settings], cwd=folder
    ).returncode:
        raise SystemExit(1)
    notes = store.read_notes(path := folder / "results/numbers.parquet")
    return Facts(Numbers.from_long(store.read(path), notes), restore(notes.settings))


def rule_graph(folder: Path) -> str:
    """The rules behind the numbers, as Snakemake lists them, drawn as the report draws them."""
    command = [sys.executable, "-m", "csci", "run", "numbers", "--rulegraph", "-C", "results_dir=unused"]
    listed = subprocess.run(command, cwd=folder, capture_output=True, text=True, check=True).stdout
    names = dict(re.findall(r'(\d+)\[label = "(\w+)"', listed))
    edges = [(names[a], names[b]) for a, b in re.findall(r"(\d+) -> (\d+)", listed)]
    rules = sorted(name for name in names.values() if not re.fullmatch(r"numbers|.*_(tables|figures)", name))
    return dag.draw({rule: sorted(a for a, b in edges if b == rule) for rule in rules})


def table(windows: dict[str, Facts]) -> pd.DataFrame:
    """The numbers behind the page, keyed as in numbers.parquet."""
    parts = []
    for window, say in windows.items():
        audited = say.numbers.long(["audit_figures"])
        chosen = audited[audited["row"].isin(WATCHED)], say.numbers.long(["threshold_path"]).query(PATH)
        parts.append(pd.concat([say.numbers.long(EXHIBITS), *chosen]).assign(window=window.replace("–", "-")))
    return pd.concat(parts).dropna()[["window", "exhibit", "row", "column", "value"]]


def main(data: Path, out: Path, work: Path) -> None:
    windows = {name: run(data, work / months[0], *months) for name, months in WINDOWS.items()}
    template = Path(__file__).with_name("page.md").read_text("utf-8")
    page = jinja2.Template(template, undefined=jinja2.StrictUndefined, trim_blocks=True).render(
        windows=windows, summary=summary, watched=WATCHED
    )
    store.write_text(page + "\n", out / "README.md")
    store.write_text(table(windows).to_csv(index=False, float_format="%.6g"), out / "numbers.csv")
    store.write_text(rule_graph(work / "2021-02"), out / "rules.svg")
    save_figures(windows, out)
    print(f"Wrote {out / 'README.md'}, with its figures and numbers.")


if __name__ == "__main__":
    if len(sys.argv) != 4 or not sys.argv[1]:
        raise SystemExit("Give the folder of the open US market, as in: make results DATA=us-market")
    main(*map(Path, sys.argv[1:]))
