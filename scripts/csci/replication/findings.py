"""The abstract's four findings, as criteria that any set of numbers meets or does not."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row

FINDINGS = {
    "standards": "Standards occupy distinct regions of the scale, and firms that pass differ in strength",
    "frontier": "Tighter thresholds raise compliance and stay diversified, at a modest cost in performance",
    "event": "The September 2023 change admits firms with much lower scores",
    "pricing": "The score earns no reliable premium",
}


@dataclass(frozen=True)
class Criterion:
    finding: str
    text: str
    measure: Callable[[Numbers], float]
    low: float = -np.inf
    high: float = np.inf


def thresholds(table: pd.DataFrame) -> pd.DataFrame:
    """The threshold portfolios' rows, loosest first."""
    return table[table.index.str.startswith("threshold_")]


def tightening(values: pd.Series) -> float:
    return values.iloc[-1] - values.iloc[0] if len(values) > 1 else np.nan


def spread(values: pd.Series) -> float:
    return values.max() - values.min() if values.count() > 1 else np.nan


CRITERIA = {
    "distinct": Criterion(
        "standards",
        "Range of the passers' mean CSCI across standards",
        lambda n: spread(n["mapping"]["mean_csci"]),
        0.05,
    ),
    "varied": Criterion(
        "standards",
        "Passers' 90th less 10th percentile, in the median standard",
        lambda n: (n["mapping"]["p90_csci"] - n["mapping"]["p10_csci"]).dropna().median(),
        0.25,
    ),
    "compliant": Criterion(
        "frontier",
        "Mean CSCI, tightest less loosest threshold",
        lambda n: tightening(thresholds(n["characteristics"])["csci"]),
        0.01,
    ),
    "diversified": Criterion(
        "frontier",
        "Effective number of stocks at the tightest threshold",
        lambda n: thresholds(n["characteristics"])["effective_n"].iloc[-1],
        20,
    ),
    "modest": Criterion(
        "frontier",
        "Sharpe ratio, tightest less loosest threshold",
        lambda n: tightening(thresholds(n["performance"])["sharpe"]),
        -0.15,
        0,
    ),
    "gap": Criterion(
        "event",
        "Mean CSCI, continuing less newly admitted",
        lambda n: n.value("event", "continuing", "mean_csci") - n.value("event", "newly", "mean_csci"),
        0.20,
    ),
    "significant": Criterion(
        "event", "Welch t of that gap", lambda n: n.value("event", "gap", "welch_t"), 1.96
    ),
    "with_size": Criterion(
        "pricing",
        "t of the CSCI slope, with size",
        lambda n: n.value("fama_macbeth", "csci_t", "with_size"),
        -1.96,
        1.96,
    ),
    "controls": Criterion(
        "pricing",
        "t of the CSCI slope, with controls",
        lambda n: n.value("fama_macbeth", "csci_t", "controls"),
        -1.96,
        1.96,
    ),
}


def measure(criterion: Criterion, numbers: Numbers) -> float:
    try:
        return criterion.measure(numbers)
    except (Unsupported, KeyError):  # The sample, or the paper, does not give the figures.
        return np.nan


def criteria(ours: Numbers, published: Numbers) -> pd.DataFrame:
    rows = {}
    for name, criterion in CRITERIA.items():
        value = measure(criterion, ours)
        met = np.nan if np.isnan(value) else criterion.low <= value <= criterion.high
        rows[name] = {"ours": value, "published": measure(criterion, published), "met": met}
    return by_row(rows)


def findings(judged: pd.DataFrame) -> pd.DataFrame:
    """`holds` is 1 when all of a finding's criteria are met, 0 when one is not, and otherwise unknown."""
    met = judged["met"].groupby([criterion.finding for criterion in CRITERIA.values()], sort=False)
    holds = met.min().where((met.min() == 0) | (met.count() == met.size()))
    return pd.DataFrame({"criteria": met.size(), "met": met.sum(), "holds": holds})
