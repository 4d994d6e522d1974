"""The binary standards, as the settings define them (paper, table 1 and section 6.2)."""

import numpy as np
import pandas as pd

from csci.common.frames import extend
from csci.common.notes import Notes
from csci.panel.ratios import denominator
from csci.settings.model import RATIO_TESTS, Rule, Settings, Standard

TESTS = ("sector", "impure", *RATIO_TESTS)
FIGURES = [  # the panel's columns that a rule can look at
    *("debt", "cash_assets", "receivables", "impure_share"),
    *("me", "year_end_me", "mean_me_24", "mean_me_36", "total_assets"),
]


def apply_standards(
    panel: pd.DataFrame, sector: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """For each panel row, `pass_<key>` for the benchmark and each standard."""
    rows, applied = extend(panel, q=sector["q"]), screens(settings)
    verdicts = {f"pass_{key}": passes(rows, standard) for key, standard in applied.items()}
    used = {rule.denominator for standard in applied.values() for rule in standard.rules}
    if blind := np.any([denominator(rows, kind).isna() for kind in used], axis=0).sum():
        notes.notice(
            f"{blind:,} firm-months have no year-end value. Standards that divide by it skip those tests."
        )
    return pd.DataFrame({"permno": panel["permno"], "month": panel["month"], **verdicts})


def screens(settings: Settings) -> dict[str, Standard]:
    """The screens as they are applied: with their own denominators, unless the audit's switch is on."""
    if settings.screens.denominator == "own":
        return settings.binary_screens
    change = {"denominator": settings.screens.denominator}
    return {
        key: standard.model_copy(
            update={"rules": [rule.model_copy(update=change) for rule in standard.rules]}
        )
        for key, standard in settings.binary_screens.items()
    }


def passes(rows: pd.DataFrame, standard: Standard) -> np.ndarray:
    """Whether each row passes the rule in force in its month."""
    verdict = meets(rows, standard.rules[0])
    for rule in standard.rules[1:]:
        verdict = np.where(rows["month"] >= pd.Timestamp(str(rule.since)), meets(rows, rule), verdict)
    return verdict


def meets(rows: pd.DataFrame, rule: Rule, tests: tuple[str, ...] = TESTS) -> np.ndarray:
    """Whether no ratio is above its limit. An unknown ratio skips its test."""
    failed = np.zeros(len(rows), bool)
    for test in tests:
        if (limit := getattr(rule, test)) is not None:
            failed |= tested_ratio(rows, rule, test).to_numpy() > limit
    return ~failed


def tested_ratio(rows: pd.DataFrame, rule: Rule, test: str) -> pd.Series:
    """The ratio that one of a rule's tests looks at: raw, neither capped nor winsorised."""
    if test in ("sector", "impure"):
        return rows["q" if test == "sector" else "impure_share"]
    if test == "cash_receivables":
        amount = rows["cash_assets"].add(rows["receivables"], fill_value=0)
    else:
        amount = rows["cash_assets" if test == "cash" else test]
    return amount / denominator(rows, rule.denominator)
