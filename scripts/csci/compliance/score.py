"""The CSCI of each panel row (paper, section 5.3), and the table of scores that users read."""

import pandas as pd

from csci.common.frames import extend, select
from csci.common.notes import Notes
from csci.compliance.formula import financial_score, part_scores
from csci.settings.model import DIMENSIONS, Settings

FROM_PANEL = [
    *("permno", "month", "permco", "gvkey", "datadate", "ticker", "name", "cusip", "sic"),
    *("prc", "me", "next_ret", *DIMENSIONS),
]
# Every subset of the ratios, at the position whose binary digits say which are in it.
SUBSETS = [",".join(name for bit, name in enumerate(DIMENSIONS) if n >> bit & 1) for n in range(16)]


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
    unknown = sum(panel[name].isna().to_numpy("int8") << bit for bit, name in enumerate(DIMENSIONS))
    scores = extend(select(panel, FROM_PANEL), **csci, missing=pd.Categorical.from_codes(unknown, SUBSETS))
    return extend(scores, **standards)
