import numpy as np
import pytest
from benchmark import peers

pytestmark = pytest.mark.xdist_group("checkout")


def test_tidyfinance_gives_the_same_portfolios_and_slopes_on_stored_results(results):
    pairs = peers.pairs(results)
    assert len(pairs) == 2
    for ours, theirs in pairs.values():
        np.testing.assert_allclose(ours(), theirs(), rtol=1e-6, atol=1e-10)
