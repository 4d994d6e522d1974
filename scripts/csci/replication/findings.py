"""The abstract's four findings, as bounds against which intervals are held.

The bounds are our judgement, and we set them with the open US market in view.
"""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.common.terms import Terms
from csci.extensions.inference import judge

OUTCOMES = ("supported", "contradicted", "inconclusive", "by_construction")  # Exactly one is flagged.
# Neither supported nor contradicted, for a reason that has a name. `inconclusive` is flagged beside each.
REFINED = ("in_part", "undetected", "not_judged")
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
    "fit_market_value": Criterion(
        "standards", "Misclassified, standards on market value", most=0.1, style=".1%"
    ),
    "fit_total_assets": Criterion(
        "standards", "Misclassified, standards on total assets", most=0.1, style=".1%"
    ),
    "distinct": Criterion("standards", "Range of the standards' mean scores", 0.05),
    "varied": Criterion("standards", "Spread of scores among firms that pass", 0.25),
    "modest": Criterion("frontier", "Sharpe ratio, tightest less loosest", -0.15, style=".3f"),
    "diversified": Criterion("frontier", "Effective stocks at the tightest threshold", 20, style=".1f"),
    "gap": Criterion("event", "Mean score, continuing less newly admitted", 0.20),
    "placebo": Criterion("event", "That gap, less the placebo months' gaps", 0),
    "premium": Criterion("pricing", "Annual premium, with the usual controls", most=0.03, style=".1%"),
    "premium_full": Criterion("pricing", "Annual premium, with debt and beta too", most=0.03, style=".1%"),
}
# Judged too, and reported apart. They decide nothing.
APART = {
    "fit": Criterion("standards", "Misclassified, in the worst-fitted standard", most=0.1, style=".1%"),
    "any_cost": Criterion("frontier", "Whether tightening costs anything", most=0, style=".3f"),
}
# Stored beside them, with no interval.
BESIDE = {
    "compliant": Criterion("frontier", "Mean score, tightest less loosest", 0.01),
    "significant": Criterion("event", "Welch t of the gap", 1.96),
    "with_size": Criterion("pricing", "t of the slope, with size", -1.96, 1.96),
    "controls": Criterion("pricing", "t of the slope, with controls", -1.96, 1.96),
}
# The standards of which the paper makes its claim. It makes none of a user's own.
ON_MARKET_VALUE, ON_TOTAL_ASSETS = ["aaoifi", "djim", "sp", "msci_m"], ["ftse", "msci", "sc_malaysia"]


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
    "fit_market_value": lambda n: worst_fit(n["mapping"].reindex(ON_MARKET_VALUE)),
    "fit_total_assets": lambda n: worst_fit(n["mapping"].reindex(ON_TOTAL_ASSETS)),
    "distinct": lambda n: tightening(n["mapping"]["mean_csci"].dropna().sort_values()),
    "varied": lambda n: (n["mapping"]["p90_csci"] - n["mapping"]["p10_csci"]).dropna().median(),
    "modest": lambda n: tightening(thresholds(n["performance"])["sharpe"]),
    "any_cost": lambda n: tightening(thresholds(n["performance"])["sharpe"]),
    "diversified": lambda n: thresholds(n["characteristics"])["effective_n"].iloc[-1],
    "gap": lambda n: n.value("event", "continuing", "mean_csci") - n.value("event", "newly", "mean_csci"),
    "premium": lambda n: 12 * n.value("fama_macbeth", "csci", "controls"),
    "premium_full": lambda n: 12 * n.value("fama_macbeth", "csci", "full"),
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


def outcome_of_test(name: str, row: pd.Series, ours: Numbers) -> str:
    """`row` has the interval, `low` to `high`, and the bounds, `least` to `most`."""
    found = judge(row["low"], row["high"], row["least"], row["most"])
    finding = (CRITERIA | APART)[name].finding
    if row.get("standards") == 0 or (finding == "event" and not Terms.of(ours.notes).us):
        return "not_judged"  # No standard is of that kind; or the change was one of US indices.
    if name == "placebo" and row["low"] <= 0:  # The same split gives as large a gap when no rule changes.
        return "by_construction"
    if finding != "pricing" or np.isnan(row["low"]):
        return found
    if ours.value("survivorship", "sample", "survivors") == 1:
        return "inconclusive"  # The regressions weight stocks equally, where that bias is worst.
    if row["low"] > 0:  # The abstract denies any reliable premium, however small.
        return "contradicted"
    return "supported" if found == "supported" else "undetected"


def criteria(evidence: pd.DataFrame, ours: Numbers, published: Numbers) -> pd.DataFrame:
    """Each estimate with its bounds and its outcome. `met` looks at the estimate alone."""
    rows = {}
    for name, criterion in (CRITERIA | APART | BESIDE).items():
        row = {"ours": from_tables(name, ours), "published": from_tables(name, published)}
        row |= {"low": np.nan, "high": np.nan, "least": criterion.least, "most": criterion.most}
        row |= dict(evidence.loc[name].dropna()) if name in evidence.index else {}
        if row.get("standards") == 0:
            row["ours"] = np.nan
        row["met"] = np.nan if np.isnan(row["ours"]) else row["least"] <= row["ours"] <= row["most"]
        rows[name] = row if name in BESIDE else row | flags(outcome_of_test(name, pd.Series(row), ours))
    return by_row(rows).astype("float64").replace([-np.inf, np.inf], np.nan)


def flags(outcome: str) -> dict[str, bool]:
    flagged = {each: each == outcome for each in (*OUTCOMES, *REFINED)}
    return flagged | {"inconclusive": outcome in ("inconclusive", *REFINED)}


def outcome(row: pd.Series) -> str:
    """The inverse of `flags`. Earlier releases' results have none of the refined outcomes."""
    return next(each for each in (*REFINED, *OUTCOMES) if row.get(each) == 1)


def criteria_of(finding: str) -> list[str]:
    return [name for name, criterion in CRITERIA.items() if criterion.finding == finding]


def deciding(judged: pd.DataFrame, finding: str) -> str:
    """The criterion that goes worst for the finding."""
    order = ["contradicted", "by_construction", "inconclusive", "undetected", "supported", "not_judged"]
    if outcome(judged.loc["gap"]) != "supported":  # Only a gap that replicates does so mechanically.
        order = ["contradicted", "inconclusive", "by_construction", "undetected", "supported", "not_judged"]
    return min(criteria_of(finding), key=lambda name: order.index(outcome(judged.loc[name])))


def outcome_of_finding(judged: pd.DataFrame, finding: str) -> str:
    """That of its worst test, but a finding with one test contradicted and another supported holds in part.

    The spread of scores can hardly fail, and the placebo only qualifies the gap: neither counts as a part.
    """
    worst = outcome(judged.loc[deciding(judged, finding)])
    parts = [outcome(judged.loc[name]) for name in criteria_of(finding) if name not in ("varied", "placebo")]
    return "in_part" if worst == "contradicted" and "supported" in parts else worst


def findings(judged: pd.DataFrame) -> pd.DataFrame:
    """`holds` is 1 for a finding that is supported, 0 for one that is contradicted, and otherwise unknown."""
    rows = {}
    for finding in FINDINGS:
        met, found = judged.loc[criteria_of(finding), "met"], outcome_of_finding(judged, finding)
        holds = {"supported": 1, "contradicted": 0}.get(found, np.nan)
        rows[finding] = {"criteria": len(met), "met": met.sum(), "holds": holds, **flags(found)}
    return by_row(rows)
