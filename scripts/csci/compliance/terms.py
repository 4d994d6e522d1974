"""A standard's own sectors, definitions and buffers (docs/providers.md). The paper's standards have none."""

from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from csci.common.notes import Notes
from csci.compliance.sector import prohibited_share
from csci.panel.ratios import impure_income, share_of_sales, total
from csci.settings.model import RATIO_TESTS, Rule, Settings, Standard, Terms

# The panel's figures behind each test, and the term by which a rule can define a figure for itself.
TESTED = {
    "sector": ["q"],
    "impure": ["impure_share"],
    "debt": ["debt"],
    "cash": ["cash_assets"],
    "receivables": ["receivables"],
    "cash_receivables": ["cash_assets", "receivables"],
}
DEFINED_BY = {
    "q": "sector_list",
    "impure_share": "impure_income",
    "debt": "debt_items",
    "cash_assets": "cash_items",
}
OVERLAP = "interest_in_q"  # the share of revenue that is both interest and a prohibited line


def spelt_out(standard: Standard, changes: Mapping[str, Any] | None = None) -> Standard:
    """The standard with its terms in each of its rules that gives none, and `changes` in all."""

    def whole(rule: Rule) -> Rule:
        taken = {term: getattr(standard, term) for term in Terms.model_fields if getattr(rule, term) is None}
        return rule.model_copy(update=taken | dict(changes or {}))

    return standard.model_copy(update={"rules": list(map(whole, standard.rules))})


def column(rule: Rule, figure: str) -> str:
    """Where a figure is, as the rule defines it: `debt`, or `debt_dlc_dltt_operating_leases`."""
    definition = getattr(rule, DEFINED_BY[figure]) if figure in DEFINED_BY else None
    return "_".join([figure, *([definition] if isinstance(definition, str) else definition or [])])


def figures(rule: Rule, test: str) -> list[str]:
    """The figures whose sum a test holds against its limit."""
    return [*TESTED[test], "q"] if test == "impure" and rule.impure_with_sector else TESTED[test]


def columns(rule: Rule, test: str) -> list[str]:
    return [column(rule, figure) for figure in figures(rule, test)]


def unknown(rows: pd.DataFrame, rule: Rule, test: str) -> np.ndarray:
    """Whether any figure in a test's sum is unknown."""
    return np.any([rows[name].isna() for name in columns(rule, test)], axis=0)


def fails_unknown(rule: Rule, test: str) -> bool:
    return (test, "fail") in (rule.unknown or {}).items()


def definitions(settings: Settings) -> dict[str, tuple[str, Any]]:
    """For each column that some rule defines for itself, the figure and its definition."""
    rules = [rule for standard in settings.binary_screens.values() for rule in spelt_out(standard).rules]
    return {
        column(rule, figure): (figure, getattr(rule, term))
        for rule in rules
        for figure, term in DEFINED_BY.items()
        if getattr(rule, term)
    }


def with_ceilings(settings: Settings) -> dict[str, str]:
    """The columns whose unknown values have a ceiling, each with its figure."""
    own = {"debt": ("debt", None)} | definitions(settings)
    return {
        name: figure
        for name, (figure, definition) in own.items()
        if (figure == "debt" and settings.screens.debt_ceiling)
        or (
            figure == "impure_share"
            and definition in ("interest", "idit")
            and settings.screens.interest_ceiling
        )
    }


def shares_a_limit(settings: Settings) -> bool:
    return any(
        rule.impure_with_sector for each in settings.binary_screens.values() for rule in spelt_out(each).rules
    )


def at_bound(rows: pd.DataFrame, names: list[str], side: str) -> pd.DataFrame:
    """The rows with those of some figures that have a bound at their `least` or `most`."""
    return rows.assign(**{name: rows[f"{side}_{name}"] for name in names if f"{side}_{name}" in rows})


def own_columns(settings: Settings) -> list[str]:
    """The columns that these terms add to the scores, and that a verdict cannot be traced without."""
    history = [f"{name}_{key}" for key, each in settings.binary_screens.items() for name in remembered(each)]
    bounds = [
        *(f"most_{name}" for name in with_ceilings(settings)),
        *([OVERLAP] if shares_a_limit(settings) else []),
    ]
    return [*definitions(settings), *bounds, *history]


def own_figures(
    panel: pd.DataFrame, linked: pd.DataFrame, segments: pd.DataFrame, settings: Settings
) -> dict[str, np.ndarray]:
    def values(figure: str, definition: Any) -> np.ndarray:
        if figure == "q":
            sector = settings.sector
            return prohibited_share(
                panel, linked, segments, sector, sector.lists[definition], Notes()
            ).to_numpy()
        if figure == "impure_share":
            return share_of_sales(impure_income(linked, definition), linked["sale"]).to_numpy()[
                panel["account"]
            ]
        return total(linked, definition).to_numpy()[panel["account"]]

    return {name: values(*defined) for name, defined in definitions(settings).items()}


def has_buffers(standard: Standard) -> bool:
    return any(rule.entry or rule.exit or rule.buffer for rule in standard.rules)


def remembered(standard: Standard) -> list[str]:
    """The columns of `reviews.held_verdicts` that a standard's verdicts rest on."""
    buffers = has_buffers(spelt_out(standard))
    needed = {"member": buffers, "lapsed": buffers and standard.buffer_reviews, "reviewed": standard.reviews}
    return [name for name, is_needed in needed.items() if is_needed]


def buffered(standard: Standard, member: bool) -> Standard:
    """The standard as it applies to a member, whose limits are never tighter, or to any other firm."""
    rules = [rule.model_copy(update=buffer_limits(rule, member)) for rule in standard.rules]
    return standard.model_copy(update={"rules": rules})


def buffer_limits(rule: Rule, member: bool) -> dict[str, float]:
    """The limits that differ from the rule's own: as `exit` or `entry` gives them, or else by `buffer`."""
    given, choose, side = (rule.exit, max, 1) if member else (rule.entry, min, -1)
    own = {test: limit for test in RATIO_TESTS if (limit := getattr(rule, test)) is not None}
    moved = {test: max(round(limit + side * (rule.buffer or 0), 10), 0) for test, limit in own.items()}
    moved |= {test: choose(limit, own[test]) for test, limit in (given or {}).items() if test in own}
    return {test: limit for test, limit in moved.items() if limit != own[test]}
