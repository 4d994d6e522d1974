"""The standards: each as a threshold on the CSCI (paper, eq. 13, table 7), and how they differ (7.6)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from csci.common.by_month import divide
from csci.common.errors import Unsupported
from csci.common.history import MonthBefore
from csci.common.numbers import by_row
from csci.portfolios.formation import ranked_keys, strategies
from csci.settings.model import Settings


def map_standards(scores: pd.DataFrame, standards: Iterable[str], step: float) -> pd.DataFrame:
    """Eq. 13: for each standard, the τ with the fewest misclassified rows, the lowest on a tie.

    `fn_rate` is a share of passers and `fp_rate` of failers, as in the paper's table. `error_rate` is the
    joint rate, which its equation minimises.
    """
    taus, csci = np.union1d(np.arange(0, 1, step).round(10), [1]), scores["csci"].to_numpy()
    reach_tau = len(csci) - np.searchsorted(np.sort(csci), taus)

    def fit(passes: np.ndarray) -> dict[str, float]:
        passers = np.sort(csci.compress(passes))
        false_negatives = np.searchsorted(passers, taus)  # pass, and score below τ
        false_positives = reach_tau - (len(passers) - false_negatives)  # fail, and reach τ
        best = np.argmin(false_negatives + false_positives)
        return {
            "tau": taus[best],
            "pass_rate": passes.mean(),
            "fn_rate": float(divide(false_negatives[best], len(passers))),
            "fp_rate": float(divide(false_positives[best], len(csci) - len(passers))),
            "error_rate": (false_negatives[best] + false_positives[best]) / len(csci),
            "mean_csci": pd.Series(passers).mean(),
            **dict(zip(["p10_csci", "p90_csci"], pd.Series(passers).quantile([0.1, 0.9]), strict=True)),
        }

    return by_row({key: fit(scores[f"pass_{key}"].to_numpy()) for key in standards})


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
