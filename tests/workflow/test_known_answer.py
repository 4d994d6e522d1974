"""A made-up market in WRDS's layout, whose results two other implementations of the method agree on."""

from pathlib import Path

import numpy as np
import pandas as pd

from tests.running import snakemake

MARKET = Path(__file__).with_name("made-up-market")
KEYS = {
    "scores": {"permno": "int64", "month": "datetime64[ns]"},
    "portfolio_returns": {"portfolio": str, "month": "datetime64[ns]"},
    "numbers": {"exhibit": str, "row": str, "column": str},
}


def assert_known(results, expected):
    """Every expected figure is there, and right. Further columns, portfolios and exhibits are allowed."""
    for name, keys in KEYS.items():
        ours, known = (
            pd.read_parquet(folder / f"{name}.parquet").astype(keys).set_index(list(keys))
            for folder in (results, expected)
        )
        assert ours.index.is_unique and (name != "scores" or len(ours) == len(known))
        ours = ours.loc[known.index]
        for column in known:
            got, want = (frame[column].to_numpy(float, na_value=np.nan) for frame in (ours, known))
            np.testing.assert_allclose(got, want, rtol=1e-6, atol=1e-8, err_msg=f"{name}.{column}")


def test_the_made_up_market(tmp_path):
    config = {"source": "files", "data_dir": str(MARKET / "data"), "specifications": {"grid": []}}
    snakemake(tmp_path, "numbers", config=config)
    assert_known(tmp_path / "results/files", MARKET / "expected")
