"""The CSCI (paper, section 5): its equations, each panel row's score, and the table that users read."""

import numpy as np
import pandas as pd

from csci.common.across import geometric_mean, unknown_names
from csci.common.frames import extend, select
from csci.common.notes import Notes
from csci.settings.model import DIMENSIONS, Bounds, Score, Settings

FROM_PANEL = [
    *("permno", "month", "permco", "gvkey", "datadate", "ticker", "name", "cusip", "sic"),
    *("prc", "me", "next_ret", *DIMENSIONS),
]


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


def compute_csci(panel: pd.DataFrame, sector: pd.DataFrame, settings: Settings, notes: Notes) -> pd.DataFrame:
    """For each panel row, the part scores, and CSCI = sector factor × financial score (eq. 12)."""
    parts = part_scores(panel, settings.score)
    return extend(
        sector,
        **{f"{name}_score": parts[name] for name in DIMENSIONS},
        csci=sector["sector_factor"] * financial_score(parts, settings.score),
    )


def collect_scores(
    panel: pd.DataFrame, csci: pd.DataFrame, standards: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """The three stages side by side, with the names of the ratios that are `missing`."""
    missing = unknown_names(select(panel, DIMENSIONS))
    return extend(extend(select(panel, FROM_PANEL), **csci, missing=missing), **standards)
