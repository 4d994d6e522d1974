import numpy as np
import pandas as pd
import pytest
from benchmark import exports, peers, plain_script

from tests.running import snakemake

pytestmark = pytest.mark.xdist_group("checkout")


def test_tidyfinance_gives_the_same_portfolios_and_slopes_on_stored_results(results):
    pairs = peers.pairs(results)
    assert len(pairs) == 2
    for ours, theirs in pairs.values():
        np.testing.assert_allclose(ours(), theirs(), rtol=1e-6, atol=1e-10)


def test_the_plain_script_gives_our_scores_and_returns(tmp_path):
    exports.write_exports(tmp_path / "exports", 300)
    config = {"source": "files", "data_dir": "exports", "results_dir": "results"}
    snakemake(tmp_path, "scores", "portfolios", config=config)
    plain_script.main(tmp_path / "exports", tmp_path)
    peers.require_equal(tmp_path / "results", tmp_path)
    scores = pd.read_parquet(tmp_path / "scores.parquet")
    scores.assign(csci=scores["csci"] ** 2).to_parquet(tmp_path / "scores.parquet")
    with pytest.raises(AssertionError, match="csci"):
        peers.require_equal(tmp_path / "results", tmp_path)
