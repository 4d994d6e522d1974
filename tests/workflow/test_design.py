"""The targets `breach`, `mandates` and `frontier`."""

import json

import numpy as np
import pandas as pd
import pytest
import yaml

from csci.cli.main import main
from csci.common import store
from csci.common.numbers import KEYS, Numbers
from tests.running import snakemake
from tests.workflow.study import Study

BY_VALUE = {"standard": "binary", "max_weight": 0.08}


@pytest.fixture(scope="module")
def expected(shared):
    return shared / "cases/expected/us-market-design"


@pytest.fixture(scope="module")
def real(shared, expected, tmp_path_factory):
    mandates = yaml.safe_load((expected / "mandates.yaml").read_text())["mandates"]
    mandates |= {"value": BY_VALUE, "track": BY_VALUE | {"weighting": "track"}, "only": {"min_score": 0.9}}
    config = {"source": "files", "data_dir": str(shared / "open-data/us-market"), "mandates": mandates}
    folder = tmp_path_factory.mktemp("design")
    targets = ["mandates", "results/files/analysis/breach.parquet"]
    snakemake(folder, *targets, config=config | {"start": "2021-02", "end": "2025-11"})
    return folder / "results/files"


def test_the_known_answers(real, expected):
    want = pd.read_csv(expected / "numbers.csv").set_index(KEYS)["value"]
    got = store.read(real / "analysis/breach.parquet").set_index(KEYS)["value"].sort_index()
    np.testing.assert_allclose(got[want.index], want, 0, 1e-6)
    assert got["breach", "binary"][["auc_headroom", "auc_repriced"]].round(2).tolist() == [0.69, 0.81]

    want = pd.read_csv(expected / "returns.csv", parse_dates=["month"], index_col=["portfolio", "month"])
    got = store.read(real / "portfolio_returns.parquet").set_index(["portfolio", "month"])
    assert len(want) == 4 * 57
    np.testing.assert_allclose(got.loc[want.index, want.columns], want, 0, 1e-6)
    pd.testing.assert_frame_equal(got.loc["mandate_only"], got.loc["threshold_0.90"], rtol=1e-9)


def test_tracking_halves_the_error_with_no_more_turnover(real):
    table = Numbers.stored([real / "analysis/mandates.parquet"])["mandates"]
    track, value = table.loc["mandate_track"], table.loc["mandate_value"]
    assert track["tracking_error"] <= 0.02 and round(value["tracking_error"], 3) == 0.038
    assert track["turnover"] <= value["turnover"]
    assert track["months"] == 57 and track["largest"] <= 0.08 + 1e-12 and track["held_failing"] == 0
    assert table.loc["threshold_0.90", ["months_large", "turnover"]].round(2).tolist() == [47, 0.47]


@pytest.mark.parametrize("key", ["early", "track"])
def test_a_fund_that_holds_the_latest_weights_has_nothing_to_trade(real, tmp_path, capsys, key):
    weights = store.read(real / "firms/weights.parquet")
    latest = weights[(weights["portfolio"] == f"mandate_{key}") & (weights["month"] == "2025-11")]
    latest[["permno", "weight"]].to_csv(path := tmp_path / "held.csv", index=False)
    assert main(["trades", str(path), "--mandate", key, "--results", str(real), "--format", "json"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert len(latest) > 300 and not answer["left_alone"] and answer["turnover"] < 1e-4


def test_two_firms_get_a_frontier_and_reasons_under_the_providers_rules(tmp_path):
    study = Study(tmp_path)
    own = {"standard": "msci", "weighting": "track", "stay_distance": 0, "enter_distance": 0}
    study.settings |= {"rulebook": "providers", "mandates.own": own, "frontier.mean_scores": [0.5]}
    output = study.run("mandates", "frontier", "breach")
    assert "The mandate “quarterly review” holds nothing" in output and "too few stocks" in output
    held = set(store.read(study.results / "portfolio_returns.parquet")["portfolio"])
    assert "mandate_own" in held and "mandate_quarterly_review" not in held
    assert "Tracking, mean" in (study.results / "tables/frontier_points.tex").read_text("utf-8")
    assert (study.results / "figures/tracking_frontier.png").is_file()

    study.settings["portfolios.cost_bp"] = 50
    planned = study.run("mandates", "frontier", "--dry-run")
    assert (
        "compare_mandates" in planned and "form_mandates" not in planned and "trace_frontier" not in planned
    )
