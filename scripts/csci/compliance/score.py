"""The CSCI (paper, section 5): its equations, each panel row's score, and the table that users read."""

import numpy as np
import pandas as pd

from csci.common.by_month import divide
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
    logs, weight, has_zero = np.zeros(len(parts)), np.zeros(len(parts)), np.zeros(len(parts), bool)
    for name in score.dimensions:
        part = parts[name].to_numpy()
        known = ~np.isnan(part)
        # An unknown part counts as the floor, or else as 1, which adds nothing to the logs.
        part = np.where(known, part, score.floor) if score.missing == "zero" else np.fmin(part, 1)
        has_zero |= (zero := part == 0)  # A part of 0 has no log, and makes the mean 0.
        logs += score.weights[name] * np.log(part + zero)
        weight += score.weights[name] * known
    if score.missing == "zero":  # Then every part has its weight, if any is known.
        weight = np.where(weight > 0, sum(score.weights[name] for name in score.dimensions), np.nan)
    return pd.Series(np.exp(divide(logs, weight)) * ~has_zero, parts.index)


def compute_csci(panel: pd.DataFrame, sector: pd.DataFrame, settings: Settings, notes: Notes) -> pd.DataFrame:
    """For each panel row, the part scores, and CSCI = sector factor × financial score (eq. 12)."""
    parts = part_scores(panel, settings.score)
    csci = sector["sector_factor"] * financial_score(parts, settings.score)
    return sector.assign(**parts.add_suffix("_score"), csci=csci)


def collect_scores(
    panel: pd.DataFrame, csci: pd.DataFrame, standards: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """The three stages side by side, with the names of the ratios that are `missing`."""
    missing = unknown_names(panel[list(DIMENSIONS)])
    return (
        panel[FROM_PANEL]
        .assign(**csci, missing=missing)
        .assign(**standards, interest_unknown=panel["interest_unknown"])
    )


def unknown_names(ratios: pd.DataFrame) -> pd.Categorical:
    """The names of each row's unknown ratios, such as "lev,cash"."""
    # Every subset of the names, at the position whose binary digits say which are in it.
    subsets = [
        ",".join(name for bit, name in enumerate(ratios) if n >> bit & 1) for n in range(2 ** ratios.shape[1])
    ]
    position = sum(ratios[name].isna().to_numpy("int8") << bit for bit, name in enumerate(ratios))
    return pd.Categorical.from_codes(position, subsets)
