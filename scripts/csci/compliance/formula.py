"""The score's equations (paper, section 5), free of any data layout."""

import numpy as np
import pandas as pd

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
    """The weighted geometric mean of the part scores (eq. 11). Unknown when every weighted part is."""
    log_sum, total_weight, any_known = np.zeros(len(parts)), np.zeros(len(parts)), np.zeros(len(parts), bool)
    with np.errstate(divide="ignore", invalid="ignore"):  # The log of 0 is −∞, which gives a mean of 0.
        for name in score.dimensions:
            part, weight = parts[name].to_numpy(), score.weights[name]
            known = ~np.isnan(part)
            any_known |= known
            if score.missing == "skip":  # fmin and fmax pass over NaN.
                log_sum += weight * np.log(np.fmin(part, 1))
                total_weight += weight * known
            else:
                log_sum += weight * np.log(np.fmax(part, score.floor))
                total_weight += weight
        return pd.Series(np.where(any_known, np.exp(log_sum / total_weight), np.nan), index=parts.index)
