"""The firms of a month that meet some conditions, with the paper's weights."""

from collections.abc import Sequence

import pandas as pd

from csci.common.errors import InputError
from csci.lookup import nearness
from csci.lookup.results import Answer, Results
from csci.portfolios.formation import tilt
from csci.settings.model import DIMENSIONS

COLUMNS = ["ticker", "name", "permno", "gvkey", "weight", "me", "csci", *DIMENSIONS, "q", "missing"]


def screen(
    results: Results,
    month: str | None = None,
    min_score: float | None = None,
    standards: Sequence[str] = (),
    kappa: float | None = None,
) -> Answer:
    """Weights follow market value, times CSCI to the power `kappa` if that is given (eqs. 13 and 14)."""
    screens = results.settings.binary_screens
    if unknown := [key for key in standards if key not in screens]:
        raise InputError(f"{unknown[0]} is not a standard. These results have {', '.join(screens)}.")
    formed = results.month(month)
    scores, notices = results.read("scores", month=formed), results.general_notices()
    distances = nearness.distances(results, scores, notices)
    distances["distance"] = distances[[f"distance_{key}" for key in standards or ["binary"]]].min(axis=1)
    chosen = (scores["csci"] >= (min_score or 0)) & scores[[f"pass_{key}" for key in standards]].all(axis=1)
    value = scores["me"] * chosen * (1 if kappa is None else tilt(scores["csci"], kappa))
    firms = scores.assign(weight=value / value.sum())[value > 0]
    firms = firms.sort_values(["weight", "permno"], ascending=[False, True])
    return results.heading(formed, notices) | {
        "min_score": min_score,
        "standards": list(standards),
        "tilt": kappa,
        "scored_firms": len(scores),
        "share_of_market": firms["me"].sum() / scores["me"].sum(),
        "csci": weighted_mean(firms["csci"], firms["weight"]),
        "on_unknown": weighted_mean(firms["missing"] != "", firms["weight"]),
        "firms": firms[[*COLUMNS, *(f"pass_{key}" for key in screens)]].join(distances),
    }


def weighted_mean(values: pd.Series, weights: pd.Series) -> float | None:
    return float((values * weights).sum() / weights.sum()) if weights.sum() > 0 else None
