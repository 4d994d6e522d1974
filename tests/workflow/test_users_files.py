"""csci replaces or deletes only what it made."""

import shutil

import pandas as pd
import pytest

from tests.running import SMALL, snakemake
from tests.workflow.study import Study

pytestmark = pytest.mark.xdist_group("faults")


@pytest.mark.xdist_group("checkout")
def test_a_manuscript_and_an_edited_table_outlive_a_run(checkout, results, tmp_path):
    folder = shutil.copytree(results, tmp_path / "out")
    own = {"latex/notes/chapter.tex": "My chapter", "latex/refs.bib": "My references"}
    edited = {"latex/main.tex": "My manuscript", "tables/performance.tex": "My table"}
    (folder / "latex/notes").mkdir()
    for name, text in (own | edited).items():
        (folder / name).write_text(text)
    output = snakemake(tmp_path, "out/latex", config=SMALL | {"results_dir": "out"}, root=checkout).stdout

    (aside,) = folder.glob("set-aside/*")
    assert f"Set aside in {aside.relative_to(tmp_path)}: tables/performance.tex, latex/main.tex." in output
    assert all((folder / name).read_text() == text for name, text in own.items())
    for name, text in edited.items():
        assert (aside / name).read_text() == text
        assert (folder / name).read_bytes() == (results / name).read_bytes()


def test_an_edit_outlives_a_forced_run_that_fails(study):
    (study.results / "raw/accounts.parquet").write_text("mine")
    study.set_debt("32O")
    assert "Set aside in" in study.run("accounts", "--forceall", status=1)
    assert study.set_aside() == {"raw/accounts.parquet": b"mine"}


def test_deleting_all_output_deletes_only_ours(study):
    pd.DataFrame({"mine": [1]}).to_parquet(study.results / "scores.parquet")
    mine = (study.results / "scores.parquet").read_bytes()
    shutil.rmtree(study.results / ".receipts")  # as an early release left it
    assert "Set aside in" in study.run("scores", "--delete-all-output")
    assert study.set_aside() == {"scores.parquet": mine} and not list(study.results.glob("stages/*"))


@pytest.mark.parametrize("route", ["data_dir", "link", "official_lists"])
def test_an_input_where_a_result_would_go_is_refused(tmp_path, route):
    study, own = Study(tmp_path), tmp_path / "raw/accounts.parquet"
    own.parent.mkdir()
    pd.read_csv(tmp_path / "data/accounts.csv").to_parquet(own)
    before = own.read_bytes()
    (tmp_path / "data/accounts.csv").unlink()
    (tmp_path / "data/accounts.parquet").symlink_to(own)
    study.settings |= {"data_dir": {"data_dir": "raw"}, "official_lists": {"official_lists": str(own)}}.get(
        route, {}
    )
    output = study.run("accounts", "--config", "results_dir=.", status=1)
    assert "is an input, and results would be written there" in output
    assert own.read_bytes() == before
