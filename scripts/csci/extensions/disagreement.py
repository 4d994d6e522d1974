"""How the standards differ from each other, and how often each changes its mind."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from csci.common.errors import Unsupported
from csci.common.frames import divide
from csci.common.history import MonthBefore
from csci.common.numbers import by_row
from csci.portfolios.formation import ranked_keys, strategies
from csci.settings.model import Settings


def agreement(scores: pd.DataFrame, standards: Iterable[str]) -> pd.DataFrame:
    """For each pair of standards, the share of rows on which they give the same verdict."""
    verdicts = {key: scores[f"pass_{key}"].to_numpy() for key in standards}
    return by_row({a: {b: (verdicts[a] == verdicts[b]).mean() for b in verdicts} for a in verdicts})


def disagreement(scores: pd.DataFrame, standards: Iterable[str]) -> pd.DataFrame:
    """How the rows, and their market value, split between unanimous verdicts and disputed ones."""
    verdicts = np.array([scores[f"pass_{key}"] for key in standards])
    everyone, anyone = verdicts.all(axis=0), verdicts.any(axis=0)
    value = (scores["me"] / scores.groupby("month")["me"].transform("sum")).to_numpy()
    kinds = {"all_pass": everyone, "disagree": anyone & ~everyone, "all_fail": ~anyone}
    return by_row(
        {
            kind: {"rows": rows.mean(), "value": value[rows].sum() / value.sum()}
            for kind, rows in kinds.items()
        }
    )


def reclassification(scores: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """How often a stock scored in two months running changes sides, for each screen and threshold."""
    earlier = MonthBefore.of(scores, by="permno").position
    now = np.flatnonzero(earlier >= 0)
    if not len(now):
        raise Unsupported("No stock is scored in two months running.")
    rows = {}
    for key, members in strategies(scores, settings, [*settings.standards, *ranked_keys(settings)[1:]]):
        was, is_now = members[earlier[now]], members[now]
        rows[key] = {
            "changes_per_year": 12 * (was != is_now).mean(),
            "exit_rate": divide((was & ~is_now).sum(), was.sum()),
            "entry_rate": divide((~was & is_now).sum(), (~was).sum()),
        }
    return by_row(rows)
