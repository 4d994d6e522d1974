"""Weights that follow the market as closely as a mandate allows: a risk model, and a quadratic program."""

from math import ceil

import clarabel
import numpy as np
import pandas as pd
from scipy import sparse

from csci.common.errors import Unsupported
from csci.settings.model import Mandate

WINDOW, COMPONENTS, MODELLED = 60, 12, 1500  # months of returns, factors, and the stocks that define them
LARGEST_MOVE = 0.5  # A return beyond it says little about the next.
PRIOR_MONTHS = 24  # A stock's own variance is shrunk as if the median stock's had been seen for so long.
UNKNOWN_VARIANCE = 0.1  # a year, for every stock alike, while no stock has a history
CANDIDATES = 500  # the largest of the stocks allowed: a solve takes time in proportion
# For each unit bought or sold, in yearly variance. It is the round figure at which tracking came to trade
# less than weighting by value, on the US market of 2006-2020.
CHARGE = 1e-3
DUST = 1e-6


def risk_model(rows: pd.DataFrame, returns: pd.DataFrame) -> tuple[np.ndarray, np.ndarray]:
    """Exposures B and own variances d, so that B B' + diag(d) forecasts the yearly covariance of `rows`.

    The factors are principal components and industries. Only returns up to the rows' month are read.
    """
    past = returns.loc[: rows["month"].iloc[0]].tail(WINDOW).reindex(columns=rows.index).dropna(how="all")
    seen, size = past.count().to_numpy(), rows["me"].to_numpy()
    if len(past) < 3:
        return np.zeros((len(rows), 0)), np.full(len(rows), UNKNOWN_VARIANCE)
    moves = past.to_numpy().clip(-LARGEST_MOVE, LARGEST_MOVE)
    market = np.nansum(moves * size, axis=1) / (~np.isnan(moves) @ size)
    moves = np.where(np.isnan(moves), market[:, None], moves)  # With no return, a stock follows the market.
    moves = (moves - moves.mean(axis=0)) * np.sqrt(12 / (len(moves) - 1))

    large = rows["me"].rank(ascending=False, method="first").to_numpy() <= MODELLED
    count = min(COMPONENTS, len(moves) // 3, ceil(large.sum() / 10))
    weighted = moves[:, large] * np.sqrt(size[large])  # as in a regression weighted by the root of size
    factors = np.linalg.eigh(weighted @ moves[:, large].T)[1][:, -count:]
    loadings = moves.T @ factors
    residuals = moves - factors @ loadings.T

    squares = (residuals**2).sum(axis=0)
    variance = squares * (len(moves) - 1) / np.maximum(seen * (1 - count / (len(moves) - 1)), 1)
    typical = np.median(variance[large & (seen > 0)]) if (large & (seen > 0)).any() else 0
    own = (seen * variance + PRIOR_MONTHS * (typical or UNKNOWN_VARIANCE)) / (seen + PRIOR_MONTHS)

    # An industry's variance is the mean covariance of the residuals of two of its large stocks.
    industries = pd.get_dummies(rows["industry"]).to_numpy(float)
    members = industries * large[:, None]
    pairs = members.sum(axis=0) * (members.sum(axis=0) - 1)
    shared = (((residuals @ members) ** 2).sum(axis=0) - squares @ members) / np.maximum(pairs, 1)
    return np.hstack([loadings, industries[:, shared > 0] * np.sqrt(shared[shared > 0])]), own


def candidates(rows: pd.DataFrame, allowed: np.ndarray, held: pd.Series, mandate: Mandate) -> np.ndarray:
    """The largest allowed stocks, those held, and enough of the best to meet the terms if any can."""
    stocks, fewest = rows[allowed].sort_values("me", ascending=False), ceil(1 / mandate.max_weight)
    chosen = [stocks.head(max(CANDIDATES, 2 * fewest)), stocks[held[stocks.index] > 0]]
    if mandate.mean_score:
        chosen += [
            stocks[stocks["csci"] >= mandate.mean_score].head(CANDIDATES),
            stocks.nlargest(fewest, "csci"),
        ]
    return rows.index.isin(np.concatenate([each.index for each in chosen]))


def track(
    rows: pd.DataFrame, allowed: np.ndarray, held: pd.Series, mandate: Mandate, returns: pd.DataFrame
) -> np.ndarray:
    """Minimise the variance of the return less the market's, plus the charge.

    `rows` are the market's stocks of one month, by permno. The unknowns are the weights, the sales of what
    is held, and the exposures less the market's. Purchases equal sales, so a sale is charged twice.
    """
    exposures, own = risk_model(rows, returns)
    market, chosen = (
        (rows["value"] / rows["value"].sum()).to_numpy(),
        candidates(rows, allowed, held, mandate),
    )
    before, scores = held.to_numpy()[chosen], rows["csci"].to_numpy()[chosen]
    each = sparse.eye_array(len(before), format="csr")
    sold, active = sparse.eye_array((before > 0).sum()), sparse.eye_array(exposures.shape[1])

    equal = [  # the blocks of weights, sales and exposures, and what they come to
        ([np.ones((1, len(before))), None, None], [1]),
        ([exposures[chosen].T, None, -active], market @ exposures),
    ]
    at_most = [
        ([-each, None, None], np.zeros(len(before))),
        ([each, None, None], np.full(len(before), mandate.max_weight)),
        ([-scores[None], None, None], [-least_score(scores, mandate)]),
        ([-each[before > 0], -sold, None], -before[before > 0]),
        ([None, -sold, None], np.zeros(sold.shape[0])),
    ]
    blocks, bounds = zip(*equal, *at_most, strict=True)
    matrix, equalities = sparse.block_array(blocks, format="csc"), 1 + active.shape[0]
    squared = np.concatenate([own[chosen], np.zeros(sold.shape[0]), np.ones(active.shape[0])])
    linear = np.concatenate(
        [-(own * market)[chosen], np.full(sold.shape[0], CHARGE), np.zeros(active.shape[0])]
    )
    options = clarabel.DefaultSettings()
    options.verbose, options.direct_solve_method = False, "qdldl"
    solution = clarabel.DefaultSolver(
        sparse.diags_array(squared / CHARGE, format="csc"),  # The solver's tolerances suit a size near 1.
        linear / CHARGE,
        matrix,
        np.concatenate(bounds),
        [clarabel.ZeroConeT(equalities), clarabel.NonnegativeConeT(matrix.shape[0] - equalities)],
        options,
    ).solve()
    if solution.status != clarabel.SolverStatus.Solved:
        raise Unsupported(f"the solver stopped without a solution ({solution.status})")
    weights = np.zeros(len(rows))
    weights[chosen] = without_dust(np.array(solution.x[: len(before)]), before)
    return weights


def least_score(scores: np.ndarray, mandate: Mandate) -> float:
    """The mean score to ask of the solver: a little over the mandate's, so that rounding cannot break it."""
    if not mandate.mean_score:
        return -1
    fullest = np.diff(np.minimum(mandate.max_weight * np.arange(len(scores) + 1), 1))
    if (best := np.sort(scores)[::-1] @ fullest) < mandate.mean_score - 1e-12:
        raise Unsupported(f"no weights reach a mean score of {mandate.mean_score:g}")
    return min(mandate.mean_score + 10 * DUST, best)


def without_dust(weights: np.ndarray, before: np.ndarray) -> np.ndarray:
    """An interior-point solver leaves no weight at exactly 0, or exactly where it was."""
    weights = np.where(weights < DUST, 0, weights)
    still = np.abs(weights - before) < DUST
    traded = np.where(still, 0, weights)
    return np.where(still, before, traded * (1 - before[still].sum()) / (traded.sum() or 1))
