import math
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest

import csci
from csci.common import store

EXAMPLE = {"lev": 0.31, "cash": 0.10, "rec": 0.40, "impure": 0.01, "q": 0.10}


def test_one_firm():
    assert csci.score_firm(**EXAMPLE) == pytest.approx(0.257543, abs=1e-6)
    assert csci.score_firm(lev=None, cash=0, rec=0, impure=0.025) == pytest.approx(0.25 ** (1 / 3))
    assert csci.score_firm(lev=0, cash=0, rec=0, impure=math.inf) == 0
    assert math.isnan(csci.score_firm(lev=None, cash=None, rec=None, impure=None))
    assert csci.score_firm(lev=0, cash=0, rec=0, impure=0.025, settings={"score.gamma": 4}) == 0.5


def test_a_frame_gets_the_pipelines_scores_and_keeps_its_own_index(results):
    scores = store.read(results / "scores.parquet").set_index("ticker")
    ratios = scores[list(EXAMPLE)].convert_dtypes()
    scored = csci.score_ratios(ratios)
    assert list(ratios) == list(EXAMPLE)
    added = scored.columns.difference(ratios.columns)
    assert len(added) == 6
    pd.testing.assert_frame_equal(scored[added], scores[added])


@pytest.mark.parametrize(
    ("change", "message"),
    [
        ({"lev": -0.1}, "lev cannot be -0.1"),
        ({"cash": "10%"}, "cash must hold numbers"),
        ({"q": 10}, "q must"),
        ({"q": np.nan}, "q must"),
    ],
)
def test_impossible_ratios_are_refused(change, message):
    with pytest.raises(csci.InputError, match=message):
        csci.score_firm(**EXAMPLE | change)


def test_a_misspelt_column_is_not_an_unknown_ratio():
    with pytest.raises(csci.InputError, match="column named lev"):
        csci.score_ratios(pd.DataFrame([EXAMPLE]).rename(columns={"lev": "debt"}))


def test_importing_the_package_or_the_command_does_not_import_pandas():
    code = "import sys, csci.cli.main, csci.cli.pipeline; print('pandas' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", code], text=True).strip() == "False"


def test_arguments_of_the_wrong_type_are_explained():
    with pytest.raises(csci.InputError, match="use score_firm"):
        csci.score_ratios({"lev": 0.1})
    with pytest.raises(csci.InputError, match="must be a dict"):
        csci.score_firm(lev=0, cash=0, rec=0, impure=0, settings="config.yaml")


@pytest.mark.parametrize("idle", [{"ratios.denominator": "total_assets"}, {"sector": {"list": "extended"}}])
def test_a_setting_that_cannot_apply_gives_a_warning(idle):
    firm = {"lev": 0.31, "cash": 0, "rec": 0, "impure": 0}
    with pytest.warns(UserWarning, match=r"^(ratios.denominator|sector.list) cannot apply"):
        found = csci.score_firm(**firm, settings={"score.gamma": 3, "sector.delta": 1} | idle)
    assert found == csci.score_firm(**firm, settings={"score.gamma": 3})
