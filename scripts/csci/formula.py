"""The score's equations (paper, section 5), free of any data layout."""

import numpy as np
import pandas as pd

from csci.settings.model import DIMENSIONS, Bounds, Score


def ramp(ratio: pd.Series, bounds: Bounds, gamma: float) -> pd.Series:
    """Score a ratio: 1 up to the comfort threshold, 0 from the outer one (eq. 9; eq. 10 for the sector)."""
    headroom = (bounds.outer - ratio) / (bounds.outer - bounds.comfort)
    return headroom.clip(0, 1) ** gamma


def part_scores(ratios: pd.DataFrame, score: Score) -> pd.DataFrame:
    """The four part scores, under the ratios' names. An unknown ratio has an unknown part."""
    parts = {name: ramp(ratios[name], score.bounds[name], score.gamma[name]) for name in DIMENSIONS}
    return pd.DataFrame({name: np.maximum(part, score.floor) for name, part in parts.items()}, copy=False)


def financial_score(parts: pd.DataFrame, score: Score) -> pd.Series:
    """The weighted geometric mean of the part scores (eq. 11). Unknown when every weighted part is."""
    product, known_weight = np.ones(len(parts)), np.zeros(len(parts))
    for name in score.dimensions:
        part, weight = parts[name].to_numpy(), score.weights[name]
        known = ~np.isnan(part)
        product *= np.where(known, part, 0.0 if score.missing == "zero" else 1.0) ** weight
        known_weight += weight * known
    with np.errstate(divide="ignore"):
        mean = np.where(known_weight > 0, product ** (1 / known_weight), np.nan)
    return pd.Series(mean, index=parts.index)
