"""The committed page of results, against a fresh run on the open US market."""

import re
import subprocess
import sys

import pandas as pd
import pytest
from matplotlib.image import imread

from tests.running import ROOT

PAGE = ROOT / "results"


@pytest.mark.xdist_group("open_market")
def test_the_page_equals_a_fresh_run(shared, tmp_path):
    command = [ROOT / "scripts/results/write_results.py", shared / "open-data/us-market", tmp_path, tmp_path]
    done = subprocess.run([sys.executable, *command], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    assert (tmp_path / "README.md").read_text("utf-8") == (PAGE / "README.md").read_text("utf-8")
    assert (tmp_path / "rules.svg").read_text("utf-8") == (PAGE / "rules.svg").read_text("utf-8")
    fresh, committed = (pd.read_csv(folder / "numbers.csv") for folder in (tmp_path, PAGE))
    pd.testing.assert_frame_equal(fresh, committed, rtol=2e-5, atol=1e-8)
    images = sorted(path.name for path in PAGE.glob("*.png"))
    assert images == sorted(path.name for path in tmp_path.glob("*.png"))
    assert all(abs(imread(tmp_path / name) - imread(PAGE / name)).mean() < 0.002 for name in images)


@pytest.mark.parametrize(
    ("heading", "pages"),
    [("What we found", ["results/README.md"]), ("What is new here", ["docs/design.md", "docs/plain.md"])],
)
def test_the_readme_quotes_the_pages(heading, pages):
    section = (ROOT / "README.md").read_text("utf-8").partition(f"## {heading}")[2].partition("\n## ")[0]
    figures = re.findall(r"\d[\d,.]*%|\d\.\d+|\d,\d{3}", section)
    quoted = " ".join((ROOT / page).read_text("utf-8") for page in pages)
    assert len(figures) >= 3
    assert [each for each in figures if each not in quoted] == []
