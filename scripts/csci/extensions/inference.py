"""The 95% intervals that the paper lacks, and what an interval says of a claim.

Means have Student's intervals, which stay honest with few observations. Differences between Sharpe ratios
have the studentised circular-block bootstrap of Ledoit and Wolf (2008, Journal of Empirical Finance 15,
850–859). Its intervals are symmetric, and the simultaneous ones use each draw's largest statistic.
No claim is judged by the bootstrap, since its outcome could then turn on the seed.
"""

import warnings
from itertools import combinations

import numpy as np
import pandas as pd
from scipy import stats

from csci.common.by_month import divide
from csci.common.errors import Unsupported
from csci.common.numbers import by_row
from csci.settings.model import Bootstrap

LEAST_MONTHS = 24
LEVEL = 0.95


def block_length(length: int, options: Bootstrap) -> int:
    """At most a tenth of the sample: fewer blocks say too little about their own variance."""
    return max(1, min(options.block_months, length // 10))


def circular_blocks(length: int, options: Bootstrap) -> np.ndarray:
    """For each draw, `length` positions in runs that wrap around the sample's end."""
    block = block_length(length, options)
    starts = np.random.default_rng(options.seed).integers(
        length, size=(options.draws, length // block + 1, 1)
    )
    return ((starts + np.arange(block)) % length).reshape(options.draws, -1)[:, :length]


def sharpe_differences(excess: dict[str, pd.Series], options: Bootstrap) -> pd.DataFrame:
    """For each pair `a-b`, the difference in Sharpe ratios with two 95% intervals.

    `low` to `high` is for a pair chosen beforehand. `joint_low` to `joint_high` holds for all pairs at once.
    Every portfolio is resampled in the same months, which keeps their correlation.
    """
    monthly = pd.DataFrame({key: series for key, series in excess.items() if series.std() > 0}).dropna()
    length = len(monthly)
    if length < LEAST_MONTHS or monthly.shape[1] < 2:
        raise Unsupported(
            f"The bootstrap needs {LEAST_MONTHS} months in which two or more portfolios all hold stocks."
        )
    positions, edges = circular_blocks(length, options), np.arange(0, length, block_length(length, options))
    ratio, influence, drawn_ratio, drawn_blocks = {}, {}, {}, {}
    for key, returns in monthly.items():
        ratio[key], influence[key] = sharpe_with_influence(returns.to_numpy())
        drawn_ratio[key], drawn = sharpe_with_influence(returns.to_numpy()[positions])
        drawn_blocks[key] = np.add.reduceat(drawn, edges, axis=1)

    rows, statistics = {}, []
    for b, a in combinations(monthly, 2):
        difference = ratio[a] - ratio[b]
        rows[f"{a}-{b}"] = {
            "difference": difference,
            "standard_error": hac_error(influence[a] - influence[b]),
        }
        # A draw's blocks are independent, so its own standard error comes from their sums.
        drawn_error = np.linalg.norm(drawn_blocks[a] - drawn_blocks[b], axis=1) / length
        statistic = divide(np.abs(drawn_ratio[a] - drawn_ratio[b] - difference), drawn_error)
        statistics.append(np.nan_to_num(statistic))  # 0 / 0 for two portfolios that are the same

    table = by_row(rows)
    alone = table["standard_error"] * np.quantile(statistics, LEVEL, axis=1)
    joint = table["standard_error"] * np.quantile(np.max(statistics, axis=0), LEVEL)
    centre = table["difference"]
    table = table.assign(low=centre - alone, high=centre + alone)
    table = table.assign(joint_low=centre - joint, joint_high=centre + joint)
    return table[["difference", "low", "high", "joint_low", "joint_high", "standard_error"]]


def sharpe_gap(first: pd.Series, second: pd.Series) -> dict[str, float]:
    """One Sharpe ratio less another, with a 95% interval from the same standard error and no resampling.

    Student's quantile allows for the noise in that error, as if each four months were one observation.
    """
    pair = pd.concat([first, second], axis=1).dropna()
    if len(pair) < LEAST_MONTHS or not (pair.std() > 0).all():
        raise Unsupported(f"It needs {LEAST_MONTHS} months in which both portfolios hold stocks.")
    ratios, influence = sharpe_with_influence(pair.to_numpy().T)
    gap = ratios[0] - ratios[1]
    half = stats.t.ppf((1 + LEVEL) / 2, len(pair) / 4 - 1) * hac_error(influence[0] - influence[1])
    return {"ours": gap, "low": gap - half, "high": gap + half}


def sharpe_with_influence(returns: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The annual Sharpe ratio along the last axis, and each month's part in its error (the delta method)."""
    mean = returns.mean(axis=-1, keepdims=True)
    sd = returns.std(axis=-1, ddof=1, keepdims=True)
    ratio, z = divide(mean, sd), divide(returns - mean, sd)
    influence = z - ratio / 2 * (z**2 - (z**2).mean(axis=-1, keepdims=True))
    return np.sqrt(12) * ratio[..., 0], np.sqrt(12) * influence


def hac_error(series: np.ndarray) -> float:
    """The standard error of a centred series' mean: Andrews and Monahan's prewhitened QS kernel."""

    def autoregression(values: np.ndarray) -> float:
        return float(np.clip(values[1:] @ values[:-1] / (values @ values), -0.97, 0.97))

    if not series.any():
        return 0.0
    whitening = autoregression(series)
    white = series[1:] - whitening * series[:-1]
    length, left = len(white), autoregression(white)
    bandwidth = max(1.3221 * (4 * left**2 / (1 - left) ** 4 * length) ** 0.2, 1e-6)
    x = 6 * np.pi / 5 * np.arange(1, length) / bandwidth
    kernel = 3 * (np.sin(x) / x - np.cos(x)) / x**2
    covariances = np.correlate(white, white, "full")[length - 1 :]
    variance = (covariances[0] + 2 * kernel @ covariances[1:]) / (length - 4)  # four estimated moments
    return float(np.sqrt(variance / len(series)) / (1 - whitening))


def of_mean(values: pd.Series) -> dict[str, float]:
    """For independent values, as monthly returns nearly are. Newey–West's is too narrow with few months."""
    if not values.sem() > 0:  # An error of 0 says nothing about chance.
        return {"low": np.nan, "high": np.nan}
    low, high = stats.t.interval(LEVEL, values.count() - 1, values.mean(), values.sem())
    return {"low": low, "high": high}


def of_difference(first: pd.Series, second: pd.Series) -> dict[str, float]:
    """Welch's, for the mean of one group less that of another."""
    if not first.sem() + second.sem() > 0:
        return {"low": np.nan, "high": np.nan}
    with warnings.catch_warnings(action="ignore"):  # SciPy remarks on a constant group.
        welch = stats.ttest_ind(first, second, equal_var=False, nan_policy="omit")
    return welch.confidence_interval(LEVEL)._asdict()


def of_jackknife(estimate: float, left_out: pd.Series) -> dict[str, float]:
    """`left_out` holds the estimate again without each of some independent groups of the data."""
    freedom = max(left_out.count() - 1, 0)
    half = stats.t.ppf((1 + LEVEL) / 2, freedom) * left_out.std(ddof=0) * np.sqrt(freedom)
    return {"low": estimate - half, "high": estimate + half}


def judge(low: float, high: float, least: float, most: float) -> str:
    """Supported if it lies wholly within the bounds, and contradicted if wholly outside them."""
    if least <= low <= high <= most:
        return "supported"
    return "contradicted" if high < least or low > most else "inconclusive"
