"""The binary standards, as the settings define them (paper, table 1 and section 6.2)."""

import numpy as np
import pandas as pd

from csci.common.firms import rows_of
from csci.common.notes import Notes
from csci.compliance import terms
from csci.compliance.bounds import bounds
from csci.compliance.reviews import held_verdicts
from csci.panel.ratios import denominator
from csci.settings.model import RATIO_TESTS, Rule, Settings, Standard

TESTS = ("sector", "impure", *RATIO_TESTS)
FIGURES = [  # the panel's columns that a rule can look at
    *("debt", "cash_assets", "receivables", "impure_share"),
    *("me", "year_end_me", "mean_me_24", "mean_me_36", "total_assets"),
]


def apply_standards(
    panel: pd.DataFrame,
    sector: pd.DataFrame,
    linked: pd.DataFrame,
    segments: pd.DataFrame,
    settings: Settings,
    notes: Notes,
) -> pd.DataFrame:
    """For each panel row, `pass_<key>` for the benchmark and each standard."""
    own = terms.own_figures(panel, linked, segments, settings)  # none, under the paper's rules
    own |= bounds(panel.assign(q=sector["q"], **own), linked, segments, settings)
    rows, verdicts = panel.assign(q=sector["q"], **own), {}
    for key, standard in screens(settings).items():
        verdict = passes(rows, standard)
        if remembered := terms.remembered(standard):
            enters, stays = (passes(rows, terms.buffered(standard, member)) for member in (False, True))
            held = held_verdicts(rows, standard, enters, verdict, stays)
            verdict = held["pass"].to_numpy()
            own |= {f"{name}_{key}": held[name].to_numpy() for name in remembered}
        verdicts[f"pass_{key}"] = verdict | rows_of(rows, standard.exempt or [])
    return panel[["permno", "month"]].assign(**verdicts, **own)


def screens(settings: Settings) -> dict[str, Standard]:
    """The screens as they are applied: with their own denominators, unless the audit's switch is on."""
    switch = {} if settings.screens.denominator == "own" else {"denominator": settings.screens.denominator}
    return {key: terms.spelt_out(standard, switch) for key, standard in settings.binary_screens.items()}


def passes(rows: pd.DataFrame, standard: Standard) -> np.ndarray:
    """Whether each row meets the rule in force in its month."""
    verdict = meets(rows, standard.rules[0])
    for rule in standard.rules[1:]:
        verdict = np.where(rows["month"] >= pd.Timestamp(str(rule.since)), meets(rows, rule), verdict)
    return verdict


def meets(rows: pd.DataFrame, rule: Rule, tests: tuple[str, ...] = TESTS) -> np.ndarray:
    """Whether each row fails none of the tests for which the rule has a limit."""
    failed = np.zeros(len(rows), bool)
    for test in tests:
        if getattr(rule, test) is not None:
            failed |= fails(rows, rule, test)
    return ~failed


def fails(rows: pd.DataFrame, rule: Rule, test: str) -> np.ndarray:
    """A ratio above its limit fails, as does one with no denominator. An unknown figure skips the test."""
    failed = tested_ratio(rows, rule, test).to_numpy() > getattr(rule, test)
    if test in RATIO_TESTS:
        failed |= np.isnan(denominator(rows, rule.denominator).to_numpy())
    if terms.fails_unknown(rule, test):
        failed |= (
            terms.unknown(rows, rule, test)
            & ~(most_ratio(rows, rule, test) <= getattr(rule, test)).to_numpy()
        )
    return failed


def most_ratio(rows: pd.DataFrame, rule: Rule, test: str) -> pd.Series:
    """The most that a test's ratio can be. Unknown where one of its figures is, and has no ceiling."""
    most = terms.at_bound(rows, terms.columns(rule, test), "most")
    return tested_ratio(most, rule, test).mask(terms.unknown(most, rule, test))


def tested_ratio(rows: pd.DataFrame, rule: Rule, test: str) -> pd.Series:
    """The ratio that one of a rule's tests looks at: raw, neither capped nor winsorised."""
    amount, *others = (rows[column] for column in terms.columns(rule, test))
    for other in others:
        amount = amount.add(other, fill_value=0)
    if test == "impure" and others and terms.OVERLAP in rows:  # A lender's interest counts once.
        amount = amount - np.minimum(rows[terms.OVERLAP], others[0])
    return amount / denominator(rows, rule.denominator) if test in RATIO_TESTS else amount
