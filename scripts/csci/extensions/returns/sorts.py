"""Other portfolios on the score: sorts, a threshold with a tilt, and their distance from the market."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy import stats

from csci.common.numbers import by_row
from csci.common.terms import held_factors
from csci.portfolios import statistics
from csci.portfolios.formation import Holdings, Universe, frontier, threshold_key, tilt, tilt_key
from csci.portfolios.performance import performance, require_returns
from csci.settings.model import Settings

MEASURES = ["months", "excess_return", "volatility", "sharpe", "alpha", "alpha_t"]
PROPORTIONAL = 1.0  # the tilt of the paper's example: weights "in proportion to CSCI"
LARGEST = 10


def measure(returns: dict[str, pd.Series], factors: pd.DataFrame, lags: int) -> pd.DataFrame:
    return performance(returns, factors, lags)[MEASURES]


def score_groups(csci: np.ndarray) -> dict[str, np.ndarray]:
    """Fixed ranges, since quantiles would mostly split ties at 0."""
    return {
        "zero": csci == 0,
        "low": (csci > 0) & (csci < 0.5),
        "middle": (csci >= 0.5) & (csci < 0.9),
        "high": csci >= 0.9,
    }


def sorts(csci: pd.Series, universe: Universe, factors: pd.DataFrame, lags: int) -> pd.DataFrame:
    held = {name: universe.hold(members) for name, members in score_groups(csci.to_numpy()).items()}
    returns = {name: each.returns() for name, each in held.items()}
    excess = pd.DataFrame({name: statistics.excess(series, factors) for name, series in returns.items()})
    # The difference needs no capital. With the bill rate added, its excess return is the difference itself.
    spread = (returns["high"] - returns["zero"] + factors["rf"]).dropna()
    table = measure(returns | {"high_less_zero": spread}, factors, lags)
    table["stocks"] = pd.Series({name: each.monthly.size().mean() for name, each in held.items()})
    return pd.concat([table, by_row({"grs": grs(excess.dropna(), factors[held_factors(factors)])})])


def grs(excess: pd.DataFrame, factors: pd.DataFrame) -> dict[str, float]:
    """Gibbons, Ross and Shanken's (1989) test that every alpha is 0. Unknown with too few months."""
    y, f = excess.to_numpy("float64"), factors.loc[excess.index].to_numpy()
    (months, assets), x = y.shape, np.column_stack([np.ones(len(f)), f])
    freedom = months - assets - f.shape[1]
    if freedom < 1 or np.linalg.matrix_rank(np.column_stack([x, y])) < x.shape[1] + assets:
        return {"months": months, "f": np.nan, "p": np.nan}
    fit = np.linalg.lstsq(x, y, rcond=None)[0]
    alpha, residuals, mean = fit[0], y - x @ fit, f.mean(axis=0)
    mispricing = alpha @ np.linalg.solve(residuals.T @ residuals / months, alpha)
    squared_sharpe = mean @ np.linalg.solve((f - mean).T @ (f - mean) / months, mean)
    statistic = freedom / assets * mispricing / (1 + squared_sharpe)
    return {"months": months, "f": statistic, "p": stats.f.sf(statistic, assets, freedom)}


def combined_key(tau: float, kappa: float) -> str:
    return f"{threshold_key(tau)}_{tilt_key(kappa)}"


def threshold_tilt(
    scores: pd.DataFrame, universe: Universe, factors: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    """The stocks with CSCI ≥ τ, weighted by market value × CSCI^κ. A κ of 0 is the threshold alone."""
    options, returns, rows = settings.portfolios, {}, {}
    members = frontier(scores, options)
    multiples = {kappa: tilt(scores["csci"], kappa) for kappa in sorted({0, PROPORTIONAL, *options.tilts})}
    for tau in options.thresholds:
        for kappa, multiple in multiples.items():
            key, held = combined_key(tau, kappa), universe.hold(members[threshold_key(tau)] * multiple)
            returns[key] = held.returns()
            rows[key] = {"threshold": tau, "tilt": kappa, "csci": held.average(scores["csci"]).mean()}
    return by_row(rows).join(measure(returns, factors, settings.inference.lags))


def tracking(held: Mapping[str, Holdings], returns: dict[str, pd.Series]) -> pd.DataFrame:
    require_returns(returns, 2, "Tracking error needs")
    rows = {}
    for key, series in returns.items():
        active = (series - returns["market"]).dropna()
        rows[key] = {
            "active_return": 12 * active.mean(),
            "tracking_error": np.sqrt(12) * active.std(),
            "information_ratio": statistics.sharpe(active),
            "top_ten": top_weight(held[key]).mean(),
        }
    return by_row(rows)


def top_weight(held: Holdings) -> pd.Series:
    """The weight of each month's largest holdings."""
    return pd.Series(
        [np.sort(held.weight[rows])[-LARGEST:].sum() for rows in held.monthly.groups], dtype=float
    )
