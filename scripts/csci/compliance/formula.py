"""The score's equations (paper, section 5), free of any data layout."""

import numpy as np
import pandas as pd

from csci.common.across import geometric_mean
from csci.settings.model import DIMENSIONS, Bounds, Score


def ramp(ratio: pd.Series, bounds: Bounds, gamma: float) -> pd.Series:
    """Score a ratio: 1 up to the comfort threshold, 0 from the outer one (eq. 9; eq. 10 for the sector)."""
    headroom = (bounds.outer - ratio.to_numpy("float64")) / (bounds.outer - bounds.comfort)
    return pd.Series(headroom.clip(0, 1) ** gamma, ratio.index)


def part_scores(ratios: pd.DataFrame, score: Score) -> pd.DataFrame:
    """The four part scores, under the ratios' names. An unknown ratio has an unknown part."""
    parts = {name: ramp(ratios[name], score.bounds[name], score.gamma[name]) for name in DIMENSIONS}
    if score.floor:  # the audit's switch
        parts = {name: np.maximum(part, score.floor) for name, part in parts.items()}
    return pd.DataFrame(parts, copy=False)


def financial_score(parts: pd.DataFrame, score: Score) -> pd.Series:
    """The weighted geometric mean of the part scores (eq. 11). By default an unknown part is left out."""
    weights = {str(name): score.weights[name] for name in score.dimensions}
    return geometric_mean(parts, weights, fill=score.floor if score.missing == "zero" else None)
