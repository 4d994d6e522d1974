"""The Python API on a whole run: its figures are the pipeline's, and the manual's examples run."""

import re
import shutil

import nbformat
import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm
from nbclient import NotebookClient

import csci
from csci.analysis.fama_macbeth import MODELS
from csci.cli.main import main
from csci.common import store
from tests.running import ROOT

pytestmark = [pytest.mark.xdist_group("checkout"), pytest.mark.filterwarnings("ignore::UserWarning")]


@pytest.fixture(scope="module")
def study(results):
    with pytest.warns(UserWarning, match="Simulated data"):
        return csci.load(results)


def exhibit(study, name):
    return study.numbers.query("exhibit == @name").pivot(index="row", columns="column", values="value")


def market(study):
    return study.returns.query("portfolio == 'market'")


@pytest.mark.parametrize("copy_on_write", [False, True])
def test_the_threshold_portfolios_and_table_10_are_the_pipelines(study, copy_on_write):
    table = exhibit(study, "performance")
    with pd.option_context("mode.copy_on_write", copy_on_write):
        for tau in study.settings["portfolios.thresholds"]:
            held = study.panel.query("csci >= @tau").sample(frac=1, random_state=0)
            r = study.backtest(held.assign(weight=held["me"] / held.groupby("month")["me"].transform("sum")))
            key = f"threshold_{tau:.2f}"
            theirs = study.returns.query("portfolio == @key").drop(columns="portfolio")
            pd.testing.assert_frame_equal(r, theirs.reset_index(drop=True), rtol=1e-10, atol=1e-13)
            np.testing.assert_allclose(study.performance(r)[table.columns], table.loc[key], rtol=1e-9)


@pytest.mark.parametrize("model", MODELS)
def test_table_11_is_the_pipelines(study, model):
    fit, theirs = study.fama_macbeth(MODELS[model]), exhibit(study, "fama_macbeth")[model]
    assert list(fit.index) == ["const", *MODELS[model]]
    np.testing.assert_allclose(fit["coef"], theirs[fit.index], rtol=1e-8)
    np.testing.assert_allclose(fit["t"], theirs[fit.index + "_t"], rtol=1e-8)
    assert fit.loc["csci", ["months", "stocks"]].tolist() == pytest.approx(
        theirs[["months", "stocks"]].tolist()
    )


def test_a_regressors_unit_changes_only_its_slope(study):
    usual = study.fama_macbeth(["csci", "log_me"])
    tiny = study.fama_macbeth(["csci", "stocks"], study.panel.assign(stocks=study.panel["log_me"] * 1e-9))
    np.testing.assert_allclose(
        tiny[["coef", "t"]], usual[["coef", "t"]] * np.array([[1, 1], [1, 1], [1e9, 1]])
    )


@pytest.mark.parametrize("factors", [["mktrf"], ["smb", "umd"], []])
def test_alphas_under_any_factors_equal_statsmodels(study, factors):
    rows = market(study).merge(study.factors, on="month")
    design = rows[factors].assign(const=1)
    fit = sm.OLS(rows["ret"] - rows["rf"], design).fit(cov_type="HAC", cov_kwds={"maxlags": 3})
    ours = study.performance(market(study), factors, lags=3)
    assert ours[["alpha", "alpha_t"]].tolist() == pytest.approx(
        [12 * fit.params["const"], fit.tvalues["const"]]
    )
    assert [ours[f"beta_{name}"] for name in factors] == pytest.approx(fit.params[factors].tolist())
    spread = (rows["ret"] - rows["rf"]).set_axis(rows["month"] + pd.offsets.MonthEnd())
    pd.testing.assert_series_equal(study.performance(spread, factors, excess=True, lags=3), ours)


@pytest.mark.parametrize(
    ("call", "reason"),
    [
        (lambda s: s.performance(s.returns), "repeat a month"),
        (lambda s: s.performance(market(s), ["mkt"]), "no factor mkt, only mktrf"),
        (lambda s: s.performance(market(s)["ret"]), "indexed by month"),
        (lambda s: s.performance(market(s).eval("ret = 100 * ret")), "must be decimals"),
        (lambda s: s.performance(market(s).head(5)), "takes 8 monthly returns"),
        (lambda s: s.performance(market(s), lags=-1), "`lags` must be a whole number"),
        (lambda s: s.fama_macbeth("esg"), "no column esg"),
        (lambda s: s.fama_macbeth("name"), "name must hold numbers"),
        (lambda s: s.fama_macbeth(["csci", "next_rf"]), "one is constant"),
        (lambda s: s.fama_macbeth("x", s.panel.assign(x=np.inf)), "x is infinite"),
        (lambda s: s.fama_macbeth("csci", pd.concat([s.panel] * 2)), "repeat a permno and month"),
    ],
)
def test_what_cannot_be_estimated_is_refused_with_the_reason(study, call, reason):
    with pytest.raises(csci.InputError, match=reason):
        call(study)


def test_stages_that_are_gone_or_of_another_run_are_made_again(study, results, tmp_path):
    shutil.copytree(results, folder := tmp_path / "copy")
    (folder / "stages/controls.parquet").unlink()
    ratios, notes = store.read(path := folder / "stages/ratios.parquet"), store.read_notes(path)
    notes.settings["ratios.cap"] = 99
    store.write(ratios.assign(debt=0.0), path, notes)
    pd.testing.assert_frame_equal(csci.load(folder).panel, study.panel)

    shutil.rmtree(folder / "raw")
    shutil.rmtree(folder / "stages")
    bare = csci.load(folder)
    assert len(bare.numbers) == len(study.numbers)
    with pytest.raises(csci.InputError, match="are missing, or from another run"):
        _ = bare.panel


def test_results_of_two_runs_in_one_folder_are_said_to_be_stale(results, tmp_path):
    for name in ("scores.parquet", "numbers.parquet"):
        shutil.copy(results / name, tmp_path)
    notes = store.read_notes(path := tmp_path / "scores.parquet")
    notes.settings["score.missing"] = "zero"
    store.write(store.read(path), path, notes)
    with pytest.warns(UserWarning, match=r"numbers\.parquet in .* is out of date"):
        csci.load(tmp_path)


def test_a_bundle_has_the_numbers_and_no_panel(study, results, tmp_path):
    assert main(["bundle", str(tmp_path / "run.zip"), "--results", str(results)]) == 0
    with pytest.warns(UserWarning, match="Simulated data"):
        shared = csci.load(tmp_path / "run.zip")
    pd.testing.assert_frame_equal(shared.numbers, study.numbers)
    pd.testing.assert_series_equal(shared.performance(market(shared)), study.performance(market(study)))
    with pytest.raises(csci.InputError, match="A bundle holds only what may be shared"):
        shared.fama_macbeth("csci")


def test_the_manuals_examples_and_the_notebook_run(results, tmp_path, monkeypatch):
    shutil.copytree(results, tmp_path / "results/simulated")
    monkeypatch.chdir(tmp_path)
    examples = re.findall(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text("utf-8"), re.S)
    copy_on_write = pd.options.mode.copy_on_write
    exec("\n".join(examples), names := {})
    assert len(names["r"]) > 12
    assert pd.options.mode.copy_on_write == copy_on_write

    (tmp_path / "examples").mkdir()
    monkeypatch.setenv("IPYTHONDIR", str(tmp_path / "ipython"))
    monkeypatch.delenv("MPLBACKEND", raising=False)
    notebook = nbformat.read(ROOT / "examples/characteristic.ipynb", 4)
    NotebookClient(notebook, startup_timeout=300).execute(cwd=str(tmp_path / "examples"))
    assert "image/png" in notebook.cells[-1].outputs[-1].data
