import math

import pandas as pd
import pytest

from csci.report.charts import line, strip


@pytest.mark.parametrize(
    ("values", "percent", "ticks", "heights"),
    [
        ([3000, 1500, math.nan], False, ["0", "1,000", "2,000", "3,000"], [100, 50, None]),
        ([-0.3, -0.15], True, ["−30%", "−20%", "−10%", "0%"], [0, 50]),
        ([-0.004, 0.01], True, ["−0.5%", "0%", "0.5%", "1%"], [6.67, 100]),
        ([0.0, 0.0], False, ["0", "0.5"], [0, 0]),
        ([math.nan, math.nan], False, ["0", "0.5"], [None, None]),
    ],
)
def test_an_axis_holds_zero_and_every_value(values, percent, ticks, heights):
    drawn = line(pd.Series(values), percent)
    assert (list(drawn.ticks), drawn.heights) == (ticks, heights)


def test_a_line_breaks_where_a_value_is_unknown():
    assert line(pd.Series([4, 2, math.nan, 1, 0]), False).path.count("M") == 2


def test_an_interval_stands_against_its_bound_on_one_scale():
    places = strip(0.0, -0.3, 0.2, -0.1, math.inf)
    assert 0 < places["low"] < places["least"] < places["value"] < places["high"] < places["most"] == 100
    assert places["value"] - places["low"] == pytest.approx(3 * (places["value"] - places["least"]), abs=0.05)
    assert not strip(math.nan, math.nan, math.nan, 0, 1)
