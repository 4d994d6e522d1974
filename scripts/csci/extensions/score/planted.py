"""The score of a simulated firm's accounts, which the simulation needs only to plant a premium on it."""

import numpy as np
import pandas as pd

from csci.compliance.score import financial_score, part_scores, ramp
from csci.settings.model import Settings
from csci.sources.simulated.books import Columns


def score_of(accounts: Columns, me: np.ndarray, prohibited: np.ndarray, method: Settings) -> np.ndarray:
    """The CSCI on which a premium is planted: that of the default method, before winsorising."""

    def total(*names: str) -> np.ndarray:
        items = np.array([accounts[name] for name in names])
        return np.where(np.isnan(items).all(axis=0), np.nan, np.nansum(items, axis=0))

    with np.errstate(divide="ignore", invalid="ignore"):
        impure = np.fmax(accounts["idit"], accounts["nopi"]).clip(0) / accounts["sale"]
    ratios = pd.DataFrame(
        {
            "lev": total("dltt", "dlc") / me,
            "cash": total(*method.ratios.cash_items) / me,
            "rec": total("rect") / me,
            "impure": impure,
        }
    )
    q = pd.Series(np.where(prohibited, 1.0, accounts["sideline"]))
    financial = financial_score(part_scores(ratios, method.score), method.score)
    return (ramp(q, method.sector.bounds, method.sector.delta) * financial).fillna(0).to_numpy()
