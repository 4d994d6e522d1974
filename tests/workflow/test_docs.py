"""The commands in the README and the docs, typed as they are written, in a folder of made-up data.

Each `csci` or `snakemake` line of a fenced block is run, in its page's order. A run with no target gets
--dry-run, since test_routes.py makes whole runs, and so does one that would download. What needs the SEC or
a cluster is only parsed, and so are the commands in the prose. A block of settings must be valid, and one
that starts with `# name.yaml` is saved under that name.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import textwrap
from contextlib import redirect_stdout
from pathlib import Path

import pytest
from snakemake.cli import get_argument_parser

from csci.cli.main import main, parser
from csci.settings.load import defaults, load, parse
from tests.running import ROOT, require, snakemake
from tests.workflow.inputs import WRITERS, tiny_market, write_list
from tests.workflow.test_routes import documented_targets

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
BLOCK = re.compile(r"^ *```(\w*)\n(.*?)^ *```", re.MULTILINE | re.DOTALL)
TICKERS = ["AAPL", "NVDA", "GOOGL", "LMT", "F", "SNOW"]
SMALL = "simulation.firms: 90\nstart: 2018-01\nbootstrap.draws: 100\nspecifications.grid: []\n"


@pytest.fixture(scope="module")
def seed(tmp_path_factory):
    """Each source's data, and results from filings for the commands that ask questions."""
    folder, market = tmp_path_factory.mktemp("docs"), tiny_market("2021-01", "2026-11", TICKERS)
    for source, write in WRITERS.items():
        write(market, folder / source)
    write_list(market, folder / "members.csv", "2023-11-24")
    settings = ["source=edgar", "data_dir=edgar", "start=2021-01"]
    snakemake(folder, "numbers", "--config", *settings, config=parse(SMALL, "SMALL"))
    return folder


def commands(block):
    lines = re.sub(r"\\\n", " ", block).splitlines()
    prompted = [line[2:] for line in lines if line.startswith("$ ")]
    return [
        shlex.split(line, comments=True) for line in prompted or lines if re.match("(csci|snakemake) ", line)
    ]


def furnish(words, seed):
    """Make the files that a command names, and that its reader would have of her own."""
    given = dict(word.split("=", 1) for word in words if "=" in word)
    if "data_dir" in given and not Path(given["data_dir"]).exists():
        shutil.copytree(seed / given["source"], given["data_dir"])
    if "official_lists" in given:
        shutil.copy(seed / "members.csv", given["official_lists"])
    if words[1] in ("fund", "trades") and not Path(words[2]).exists():
        Path(words[2]).write_text("ticker,weight,date\nAAPL,60,2024-11-30\nNVDA,40,2024-11-30\n")
    if words[1] != "init" and not Path("config.yaml").exists():
        Path("config.yaml").write_text(SMALL)


def type_in(words, seed):
    is_run = words[0] == "snakemake" or words[1] == "run"
    if "--profile" in words or (words[1] == "check" and "--results" not in words):
        return only_parse(words)
    furnish(words, seed)
    if not is_run:
        words, saved = (words[:-2], words[-1]) if ">" in words else (words, os.devnull)
        with Path(saved).open("w", encoding="utf-8") as file, redirect_stdout(file):
            assert main(words[1:]) == 0, words
        return None
    targeted = any(word in documented_targets() or word.endswith(".parquet") for word in words[1:])
    downloads = any(word == "source=wrds" or "tickers" in word for word in words)
    command = [sys.executable, "-m", *words] + ["--dry-run"] * (downloads or not targeted)
    command += ["--snakefile", ROOT / "Snakefile"] * (words[0] == "snakemake")
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    assert done.returncode == 0, (words, done.stdout + done.stderr)
    folder = next((word.partition("=")[2] for word in words if word.startswith("results_dir=")), None)
    if folder and not targeted:  # Later commands may read what it would have made.
        shutil.copytree(seed / "results/edgar", folder, dirs_exist_ok=True)
    return None


def only_parse(words):
    if words[0] == "csci" and words[1] != "run":
        parser().parse_args(words[1:])
    elif "--profile" not in words and not any("help" in word for word in words):
        get_argument_parser().parse_args(words[1 + (words[0] == "csci") :])


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_the_pages_commands_work(page, seed, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copytree(seed / "results", "results")
    text = page.read_text("utf-8")
    for language, block in BLOCK.findall(text):
        block = textwrap.dedent(block)
        if language == "yaml" and (settings := parse(block, page.name)):
            if any(key.partition(".")[0] in defaults() for key in settings):
                load(settings)
            if named := re.match(r"# (\S+\.yaml)\n", block):
                Path(named[1]).write_text(block, "utf-8")
        if language == "latex" and block.startswith(r"\documentclass") and page.name == "compare.md":
            require(shutil.which("pdflatex"), "pdfLaTeX")
            Path("article.tex").write_text(block, "utf-8")
            subprocess.run(["pdflatex", "-interaction=nonstopmode", "article"], check=True)
        for words in commands(block):
            if words[1] == "bundle" and "source=wrds" in block:  # Its run was a dry one.
                only_parse(words)
            else:
                type_in(words, seed)
    for prose in re.findall(r"`((?:csci|snakemake) [^`\[]+ [^`\[]+)`", BLOCK.sub("", text)):
        if not re.search(r"--[\w-]+$|\b[A-Z]{4,}\b", prose):  # a whole command, with no placeholder
            only_parse(shlex.split(prose))
    for settings in re.findall(r"\| `(source=[^`]+)`", text):  # the README's table of sources
        type_in(["csci", "run", "--config", *shlex.split(settings)], seed)
