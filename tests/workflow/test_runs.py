"""Whole runs: known answers, samples that are too small, and bad settings."""

import gzip
import xml.etree.ElementTree as ElementTree

import pandas as pd
import pytest

from csci.common import store
from csci.common.numbers import Numbers
from csci.exhibits.catalogue import EXHIBITS
from csci.portfolios.formation import Universe
from csci.report import summary
from csci.report.facts import Facts
from csci.settings.load import load
from csci.settings.scope import restore
from tests.running import snakemake
from tests.workflow.test_known_answer import assert_known


def standing(results):
    notes = store.read_notes(results / "numbers.parquet")
    numbers = Numbers.from_long(store.read(results / "numbers.parquet"), notes)
    return summary.standing(Facts(numbers, restore(notes.settings))).name


@pytest.fixture(scope="module")
def real_firms(shared, tmp_path_factory):
    folder, data = tmp_path_factory.mktemp("real"), shared / "open-data/wrds-layout"
    settings = "source=files", f"data_dir={data}", "start=2022-07", "end=2024-12"
    snakemake(folder, "numbers", "--config", *settings, config={"specifications": {"grid": []}})
    return folder / "results/files"


@pytest.mark.xdist_group("real")
class TestRealFirms:
    def test_the_known_answers(self, shared, real_firms):
        assert_known(real_firms, shared / "cases/expected/wrds-layout")
        assert standing(real_firms) == "No verdict"

    def test_same_month_weights_lift_the_market(self, real_firms):
        scores = store.read(real_firms / "scores.parquet")
        means = []
        for timing in ("previous_month", "same_month"):
            universe = Universe(scores, load({"portfolios.weight_timing": timing}).portfolios)
            means.append(round(1200 * universe.hold(scores["me"].notna().to_numpy()).returns().mean(), 1))
        assert means == [24.2, 31.8]

    def test_the_holdings_of_a_shariah_fund_pass_its_standard(self, shared, real_firms):
        with gzip.open(shared / "open-data/holdings/SPUS_nport_2024-11-30.xml.gz") as file:
            tickers = {node.get("value") for node in ElementTree.parse(file).findall(".//{*}ticker")}
        scores = store.read(real_firms / "scores.parquet")
        held = scores[(scores["month"] == "2024-11") & scores["ticker"].isin(tickers)]
        assert (len(held), held["pass_sp"].sum()) == (94, 89)

    def test_the_standards_portfolio_tracks_that_fund(self, shared, real_firms):
        closes = pd.read_csv(shared / "open-data/reference/SPUS.csv.gz", index_col=0, parse_dates=True)[
            "Close"
        ]
        ours = (
            store.read(real_firms / "portfolio_returns.parquet")
            .query("portfolio == 'sp'")
            .set_index("month")["ret"]
        )
        assert ours.corr(closes.resample("MS").last().pct_change()) == pytest.approx(0.978, abs=0.0005)


def test_the_hard_market(shared, tmp_path):
    config = {
        "source": "files",
        "data_dir": str(shared / "cases/hard-market"),
        "specifications": {"grid": []},
    }
    snakemake(tmp_path, "numbers", config=config)
    assert_known(tmp_path / "results/files", shared / "cases/expected/hard-market")
    assert standing(tmp_path / "results/files") == "No verdict"


def test_weighting_the_49_industries_gives_the_market(shared):
    with gzip.open(shared / "open-data/reference/49_Industry_Portfolios.csv.gz", "rt") as file:
        lines = [line.split(",") for line in file if line[:7].strip(", ").isdigit() and line[6] == ","]
    table = pd.DataFrame(lines).astype(float).set_index(0)
    returns, _, firms, sizes, *_ = (
        block.stack() for _, block in table.groupby(table.groupby(0).cumcount().to_numpy())
    )
    rows = pd.DataFrame({"next_ret": returns / 100, "me": firms * sizes, "prc": 1.0})
    rows = rows.rename_axis(["earned", "permno"]).reset_index().query("199902 <= earned <= 202412").copy()
    rows["month"] = pd.to_datetime(rows["earned"].astype(int), format="%Y%m") - pd.DateOffset(months=1)
    ours = Universe(rows, load().portfolios).hold((rows["me"] > 0).to_numpy()).returns()

    french = pd.read_csv(
        shared / "open-data/wrds-layout/F-F_Research_Data_5_Factors_2x3.csv", skiprows=4, index_col=0
    )
    market = (
        french.loc[ours.index.strftime("%Y%m"), ["Mkt-RF", "RF"]]
        .astype(float)
        .sum(axis=1)
        .set_axis(ours.index)
        / 100
    )
    assert ours.corr(market) == pytest.approx(0.9992, abs=0.00005)
    assert abs(1200 * (ours - market).mean()) == pytest.approx(0.08, abs=0.005)


def test_five_firms_before_2023_with_a_switch_on_run_to_the_end(tmp_path):
    config = {
        "simulation": {"firms": 5},
        "end": "2015-12",
        "score": {"floor": 0.01},
        "specifications": {"grid": []},
    }
    snakemake(tmp_path, config=config)
    results = tmp_path / "results/simulated"
    assert all((results / file).exists() for exhibit in EXHIBITS.values() for file in exhibit.files)
    table = (results / "tables/event_groups.tex").read_text("utf-8")
    assert "Not available" in table and "month before 2023-09" in table
    assert "Audit switch on (a floor on part scores)" in table
    assert "Audit switch on" in (results / "report.html").read_text("utf-8")
    numbers = Numbers.from_long(store.read(results / "numbers.parquet"))
    assert numbers.value("audit_figures", "distribution/mean/all", "none") != numbers.value(
        "distribution", "mean", "all"
    )


def test_a_bad_setting_stops_the_run_before_any_job(tmp_path):
    (tmp_path / "mine.yaml").write_text("score: {gama: 3}")
    done = snakemake(tmp_path, "--configfile", "mine.yaml", check=False)
    assert done.returncode and "score.gama is not a setting. The nearest is score.gamma." in done.stdout
    assert "mine.yaml" in done.stdout.partition("The settings come from")[2]
    assert "Traceback" not in done.stdout and not (tmp_path / "results").exists()


@pytest.mark.parametrize("source", ["simulated", "files", "wrds", "edgar", "plain"])
def test_the_workflow_passes_its_linter(tmp_path, source):
    config = {
        "source": source,
        "wrds": {"host": "127.0.0.1"},
        "edgar": {"tickers": ["A"], "mirror": "http://127.0.0.1:9"},
    }
    assert "good condition" in snakemake(tmp_path, "--lint", config=config).stdout


@pytest.mark.parametrize(
    "options", ["--config end=2020-01 -C start=2019-01", "--configfile a --configfile=a"]
)
def test_an_option_that_snakemake_would_drop_is_refused(tmp_path, options):
    (tmp_path / "a").write_text("end: 2020-01")
    done = snakemake(tmp_path, "-n", *options.split(), check=False)
    assert done.returncode == 1 and "keeps only the last --config" in done.stdout
