"""The abstract's four findings, as bounds against which intervals are held. The bounds are our judgement."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import get_args

import numpy as np
import pandas as pd

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.extensions.inference import Outcome, judge

OUTCOMES: tuple[Outcome, ...] = get_args(Outcome)
FINDINGS = {
    "standards": "The standards map to distinct regions of one scale",
    "frontier": "Tighter thresholds stay diversified, at a modest cost in performance",
    "event": "The change of rules admits firms with much lower scores",
    "pricing": "A higher score earns no reliable premium, after controls",
}


@dataclass(frozen=True)
class Criterion:
    finding: str
    text: str
    least: float = -np.inf
    most: float = np.inf
    style: str = ".2f"


CRITERIA = {
    "fit": Criterion("standards", "Misclassified, in the worst-fitted standard", most=0.10, style=".1%"),
    "distinct": Criterion("standards", "Range of the standards' mean scores", 0.05),
    "varied": Criterion("standards", "Spread of scores among firms that pass", 0.25),
    "modest": Criterion("frontier", "Sharpe ratio, tightest less loosest", -0.15, 0, ".3f"),
    "diversified": Criterion("frontier", "Effective stocks at the tightest threshold", 20, style=".1f"),
    "gap": Criterion("event", "Mean score, continuing less newly admitted", 0.20),
    "placebo": Criterion("event", "That gap, less the placebo months' gaps", 0),
    "premium": Criterion("pricing", "Annual premium of a score of 1 over 0", most=0.03, style=".1%"),
}
# Stored beside them, with no interval. They decide nothing.
BESIDE = {
    "compliant": Criterion("frontier", "Mean score, tightest less loosest", 0.01),
    "significant": Criterion("event", "Welch t of the gap", 1.96),
    "with_size": Criterion("pricing", "t of the slope, with size", -1.96, 1.96),
    "controls": Criterion("pricing", "t of the slope, with controls", -1.96, 1.96),
}


def thresholds(table: pd.DataFrame) -> pd.DataFrame:
    """The threshold portfolios' rows, loosest first."""
    return table[table.index.str.startswith("threshold_")]


def tightening(values: pd.Series) -> float:
    return values.iloc[-1] - values.iloc[0] if len(values) > 1 else np.nan


def worst_fit(mapping: pd.DataFrame) -> float:
    passing = mapping["pass_rate"]
    return (passing * mapping["fn_rate"] + (1 - passing) * mapping["fp_rate"]).max()


# Each estimate as the tables give it: the paper's own, or ours where the sample allows no interval.
FROM_TABLES: dict[str, Callable[[Numbers], float]] = {
    "fit": lambda n: worst_fit(n["mapping"]),
    "distinct": lambda n: tightening(n["mapping"]["mean_csci"].dropna().sort_values()),
    "varied": lambda n: (n["mapping"]["p90_csci"] - n["mapping"]["p10_csci"]).dropna().median(),
    "modest": lambda n: tightening(thresholds(n["performance"])["sharpe"]),
    "diversified": lambda n: thresholds(n["characteristics"])["effective_n"].iloc[-1],
    "gap": lambda n: n.value("event", "continuing", "mean_csci") - n.value("event", "newly", "mean_csci"),
    "premium": lambda n: 12 * n.value("fama_macbeth", "csci", "controls"),
    "compliant": lambda n: tightening(thresholds(n["characteristics"])["csci"]),
    "significant": lambda n: n.value("event", "gap", "welch_t"),
    "with_size": lambda n: n.value("fama_macbeth", "csci_t", "with_size"),
    "controls": lambda n: n.value("fama_macbeth", "csci_t", "controls"),
}


def from_tables(name: str, numbers: Numbers) -> float:
    try:
        return FROM_TABLES[name](numbers)
    except (Unsupported, KeyError):  # The sample, or the paper, does not give the figures.
        return np.nan


def outcome_of_test(name: str, low: float, high: float, survivors: bool) -> Outcome:
    found = judge(low, high, CRITERIA[name].least, CRITERIA[name].most)
    if name == "placebo" and low <= 0:  # The same split gives as large a gap when no rule changes.
        return "by_construction"
    if name == "premium" and survivors:  # The regressions weight stocks equally, where the bias is worst.
        return "inconclusive"
    if name == "premium" and low > 0:  # The abstract denies any reliable premium, however small.
        return "contradicted"
    return found


def criteria(evidence: pd.DataFrame, ours: Numbers, published: Numbers) -> pd.DataFrame:
    """Each estimate with its bounds and its outcome. `met` looks at the estimate alone."""
    survivors, rows = ours.value("survivorship", "sample", "survivors") == 1, {}
    for name, criterion in (CRITERIA | BESIDE).items():
        row = {"ours": from_tables(name, ours), "published": from_tables(name, published)}
        row |= {"low": np.nan, "high": np.nan, **(evidence.loc[name] if name in evidence.index else {})}
        row["met"] = np.nan if np.isnan(row["ours"]) else criterion.least <= row["ours"] <= criterion.most
        if name in CRITERIA:
            found = outcome_of_test(name, row["low"], row["high"], survivors)
            row |= {"least": criterion.least, "most": criterion.most, **flags(found)}
        rows[name] = row
    return by_row(rows).astype("float64").replace([-np.inf, np.inf], np.nan)


def flags(outcome: Outcome) -> dict[str, float]:
    return {each: each == outcome for each in OUTCOMES}


def outcome(row: pd.Series) -> Outcome:
    """The inverse of `flags`."""
    return next(each for each in OUTCOMES if row[each] == 1)


def criteria_of(finding: str) -> list[str]:
    return [name for name, criterion in CRITERIA.items() if criterion.finding == finding]


def deciding(judged: pd.DataFrame, finding: str) -> str:
    """The criterion whose outcome is the finding's: one contradicted sinks it, and support takes them all."""
    order: list[Outcome] = ["contradicted", "by_construction", "inconclusive", "supported"]
    if judged.at["gap", "met"] != 1:  # A gap short of its bound is not true, by construction or otherwise.
        order = ["contradicted", "inconclusive", "by_construction", "supported"]
    return min(criteria_of(finding), key=lambda name: order.index(outcome(judged.loc[name])))


def findings(judged: pd.DataFrame) -> pd.DataFrame:
    """`holds` is 1 for a finding that is supported, 0 for one that is contradicted, and otherwise unknown."""
    rows = {}
    for finding in FINDINGS:
        met, found = judged.loc[criteria_of(finding), "met"], outcome(judged.loc[deciding(judged, finding)])
        holds = {"supported": 1, "contradicted": 0}.get(found, np.nan)
        rows[finding] = {"criteria": len(met), "met": met.sum(), "holds": holds, **flags(found)}
    return by_row(rows)
