"""Each binary standard as a threshold on the CSCI (paper, eq. 13 and table 7)."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from csci.common.frames import divide
from csci.common.numbers import by_row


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
