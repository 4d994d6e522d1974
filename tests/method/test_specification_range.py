import numpy as np
import pandas as pd

from csci.common.numbers import Numbers
from csci.extensions.score.specifications import describe_grid


def test_a_choice_that_changes_nothing_is_counted_once():
    columns = ["baseline", "threshold_0.50", "threshold_0.90", "premium", "premium_t"]
    rows = [
        [0, 0.6, 0.5, 0.01, 3.0],
        [1, 0.6, 0.5, 0.01, 3.0],  # the same results
        [0, 0.6, 0.7, 0.01, 3.0],  # other portfolios, and the same regression
        [0, 0.4, 0.5, 0.00, 0.1],
        [0, *[np.nan] * 4],
    ]
    numbers = Numbers()
    numbers.add("specifications", pd.DataFrame, rows, None, columns)
    describe_grid(numbers)
    assert numbers["specifications"]["distinct"].tolist() == [0, 1, 1, 1, 0]
    assert numbers["specification_count"].loc["grid"].tolist() == [5, 3, 2]
    assert numbers["specification_summary"].loc["share", ["significant", "declining"]].tolist() == [
        1 / 2,
        1 / 3,
    ]
    assert numbers.value("specification_summary", "premium_t", "baseline") == 3
