"""What a sample lacks: months with no score, scores that rest on an unknown ratio, and empty portfolios."""

import numpy as np
import pandas as pd

from csci.common.notes import Notes
from csci.common.numbers import by_row
from csci.portfolios.formation import return_months
from csci.settings.model import DIMENSIONS, Settings


def span(scores: pd.DataFrame) -> pd.DataFrame:
    """The first and last month with a score. They lie inside `start` and `end` where the data is shorter."""
    ends = {"first": scores["month"].min(), "last": scores["month"].max()}
    return by_row({name: {"year": month.year, "month": month.month} for name, month in ends.items()})


def missing_ratios(scores: pd.DataFrame) -> pd.DataFrame:
    unknown = pd.DataFrame({name: scores[name].isna() for name in DIMENSIONS})
    unknown["any"] = np.any([unknown[name] for name in DIMENSIONS], axis=0)
    groups = {"all": unknown, "positive": unknown[scores["csci"] > 0], "high": unknown[scores["csci"] >= 0.9]}
    return by_row({name: {"n": len(rows), **rows.mean()} for name, rows in groups.items()})


def check_holdings(returns: pd.DataFrame, keys: list[str], settings: Settings, notes: Notes) -> None:
    held = returns["portfolio"].value_counts().reindex(keys, fill_value=0)
    if short := (held < return_months(settings)).sum():
        notes.notice(
            f"{short} of the {len(keys)} portfolios hold no stock in some months, which have no return."
        )
