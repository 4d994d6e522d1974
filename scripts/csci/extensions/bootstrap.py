"""Block-bootstrap intervals for differences between Sharpe ratios, which the paper ranks without a test."""

from itertools import combinations

import numpy as np
import pandas as pd

from csci.common.errors import Unsupported
from csci.common.frames import divide
from csci.common.numbers import by_row
from csci.settings.model import Bootstrap

LEAST_MONTHS = 24


def circular_blocks(length: int, options: Bootstrap) -> np.ndarray:
    """For each draw, `length` positions in runs that wrap around the sample's end.

    A run is at most a tenth of the sample: with fewer blocks the intervals come out far too narrow.
    """
    block = min(options.block_months, length // 10)
    starts = np.random.default_rng(options.seed).integers(
        length, size=(options.draws, length // block + 1, 1)
    )
    return ((starts + np.arange(block)) % length).reshape(options.draws, -1)[:, :length]


def sharpe_differences(excess: dict[str, pd.Series], options: Bootstrap) -> pd.DataFrame:
    """For each pair `a-b`, the difference in Sharpe ratios with its 95% percentile interval.

    Every portfolio is resampled in the same months, which keeps their correlation.
    """
    monthly = pd.DataFrame({key: series for key, series in excess.items() if len(series)}).dropna()
    if len(monthly) < LEAST_MONTHS or monthly.shape[1] < 2:
        raise Unsupported(
            f"The bootstrap needs {LEAST_MONTHS} months in which two or more portfolios all hold stocks."
        )
    # The first row is the sample itself.
    positions = np.vstack([np.arange(len(monthly)), circular_blocks(len(monthly), options)])
    ratios = {}
    for key in monthly:
        draws = monthly[key].to_numpy()[positions]
        ratios[key] = np.sqrt(12) * divide(draws.mean(axis=1), draws.std(axis=1, ddof=1))

    rows = {}
    for second, first in combinations(monthly, 2):
        gaps = ratios[first] - ratios[second]
        low, high = np.quantile(gaps[1:], [0.025, 0.975])
        rows[f"{first}-{second}"] = {"difference": gaps[0], "low": low, "high": high}
    return by_row(rows)
