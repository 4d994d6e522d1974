"""The CSCI of each panel row (paper, section 5.3), and the table of scores that users read."""

import pandas as pd

from csci.formula import financial_score, part_scores
from csci.frames import extend, select
from csci.notes import Notes
from csci.settings.model import DIMENSIONS, Settings

FROM_PANEL = [
    *("permno", "month", "permco", "gvkey", "datadate", "ticker", "name", "cusip", "sic"),
    *("prc", "me", "next_ret", *DIMENSIONS),
]
# Every subset of the ratios, at the position whose binary digits say which are in it.
SUBSETS = [",".join(name for bit, name in enumerate(DIMENSIONS) if n >> bit & 1) for n in range(16)]


def compute_csci(panel: pd.DataFrame, sector: pd.DataFrame, settings: Settings, notes: Notes) -> pd.DataFrame:
    """The panel's rows with their part scores and CSCI = sector factor × financial score (eq. 12)."""
    parts = part_scores(panel, settings.score)
    return extend(
        select(panel, FROM_PANEL),
        q=sector["q"],
        sector_factor=sector["sector_factor"],
        **{f"{name}_score": parts[name] for name in DIMENSIONS},
        csci=sector["sector_factor"] * financial_score(parts, settings.score),
    )


def join_verdicts(
    csci: pd.DataFrame, standards: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """Add the standards' verdicts, and the names of the ratios that are `missing`."""
    unknown = sum(csci[name].isna().to_numpy("int8") << bit for bit, name in enumerate(DIMENSIONS))
    verdicts = {name: column for name, column in standards.items() if name.startswith("pass_")}
    return extend(csci, missing=pd.Categorical.from_codes(unknown, SUBSETS), **verdicts)
