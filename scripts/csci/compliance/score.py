"""The CSCI of each panel row (paper, section 5.3), and the table of scores that users read."""

import pandas as pd

from csci.common.across import unknown_names
from csci.common.frames import extend, select
from csci.common.notes import Notes
from csci.compliance.formula import financial_score, part_scores
from csci.settings.model import DIMENSIONS, Settings

FROM_PANEL = [
    *("permno", "month", "permco", "gvkey", "datadate", "ticker", "name", "cusip", "sic"),
    *("prc", "me", "next_ret", *DIMENSIONS),
]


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
