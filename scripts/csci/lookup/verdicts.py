"""A standard's verdict on a firm, with its tests, and its reason in words."""

from typing import Any

import numpy as np
import pandas as pd

from csci.compliance.outcomes import COMPLIANT, NOT_COMPLIANT, outcomes, verdicts
from csci.compliance.reviews import next_review
from csci.compliance.standards import screens
from csci.lookup.results import Answer
from csci.settings.model import RATIO_TESTS, Rule, Settings

BASES = {
    "year_end_me": "year-end value",
    "current_me": "current value",
    "mean_me_24": "24-month value",
    "mean_me_36": "36-month value",
    "total_assets": "assets",
    "sale": "revenue",
}
TESTS = {"sector": "prohibited sales", "impure": "impure income", "cash_receivables": "cash+receivables"}


def rules_in(month: pd.Timestamp, settings: Settings) -> dict[str, Rule]:
    """The rule in force for each standard, and last for the benchmark."""
    applied = screens(settings)
    return {key: applied[key].rule_in(f"{month:%Y-%m}") for key in [*settings.standards, "binary"]}


def label_of(key: str, settings: Settings) -> str:
    standard = settings.binary_screens[key]
    return standard.label or standard.name


def judged(rows: pd.DataFrame, lines: pd.DataFrame, rule: Rule) -> pd.DataFrame:
    """Each row's `status` and `reason`, from the `outcomes` of its tests under one rule."""
    deciding = verdicts(lines).join(rows.reindex(columns=["sic", "least_q"]))
    found = deciding[["status"]].assign(reason=[reason(line, rule) for line in deciding.itertuples()])
    found = found.reindex(rows.index).fillna(
        {"status": COMPLIANT, "reason": "No test of this standard applies."}
    )
    resting = lines[lines["ceiling"].notna() & lines.index.isin(found.index[found["status"] == COMPLIANT])]
    for line in resting.itertuples():
        found.loc[line.Index, "reason"] += f" {on_ceiling(line)}"
    return found.assign(on_ceiling=found.index.isin(resting.index))


def on_ceiling(line: Any) -> str:
    figure, bound = ("interest", "cash and investments") if line.test == "impure" else ("debt", "liabilities")
    return f"This rests on a ceiling: its {figure} is not known, and is bounded by its {bound}."


def pending(rows: pd.DataFrame, lines: pd.DataFrame, key: str, settings: Settings) -> pd.Series:
    """Where a verdict holds from an earlier review and the month's figures would change it, that in words."""
    standard = settings.binary_screens[key]
    now = verdicts(lines)["passes"]
    changing = (
        rows.loc[now.index[now != rows.loc[now.index, f"pass_{key}"]]] if standard.reviews else rows[:0]
    )
    sentences = {
        firm: f"It {'failed' if now[firm] else 'passed'} {label_of(key, settings)} at the review of "
        f"{row[f'reviewed_{key}']:%Y-%m}, and these figures would {'pass' if now[firm] else 'fail'} it in "
        f"{next_review(row['month'], standard):%Y-%m}."
        for firm, row in changing.iterrows()
    }
    return pd.Series(sentences, dtype=object).reindex(rows.index)


def code_of(sic: Any) -> str:
    return "" if pd.isna(sic) else f" (SIC {sic:04})"


def business_of(activity: str, sic: Any) -> str:
    return f"Its business is {activity or 'prohibited'}{code_of(sic)}."


def reason(line: Any, rule: Rule) -> str:
    """The deciding line of `verdicts`, as a sentence."""
    test = TESTS.get(line.test, line.test)
    base = BASES[rule.denominator if line.test in RATIO_TESTS else "sale"]
    limit = f"{'buffer' if line.buffered else 'limit'} {100 * line.limit:g}%"
    if line.test == "impure" and rule.impure_with_sector:
        test += " with prohibited sales"
    if pd.notna(line.doubted):
        return f"With its doubtful lines of revenue, {test} would be {line.doubted:.1%} of {base} ({limit})."
    if line.unsettled:
        return f"Its code for {line.activity}{code_of(line.sic)} cannot settle the matter."
    if line.unknown and line.status != NOT_COMPLIANT:
        return f"Its {test} over {base} is not {'known' if pd.isna(line.ratio) else 'fully known'}."
    if line.test == "sector" and line.ratio == 1 and (line.activity or line.least_q != 1):
        return business_of(line.activity, line.sic)
    size = f"{line.ratio:.1%} of {base}" if np.isfinite(line.ratio) else f"above 0 with no {base}"
    if pd.notna(line.ceiling):
        size = f"at most {line.ceiling:.1%} of {base}"
    return f"{'Nearest' if line.status == COMPLIANT else 'Over'} a limit: {test}, {size} ({limit})."


def verdict(row: pd.DataFrame, key: str, rule: Rule, settings: Settings) -> Answer:
    """One row under one standard. The test that uses the largest share of its limit decides."""
    lines = outcomes(row, key, settings)
    change = pending(row, lines, key, settings).dropna()
    status, lines = judged(row, lines, rule).iloc[0], lines.reset_index(drop=True)
    tests = lines[["test", "ratio", "limit"]].assign(
        headroom=lines["limit"] - lines["ceiling"].fillna(lines["ratio"])
    )
    used = (lines["ceiling"].fillna(tests["ratio"]) / np.maximum(tests["limit"], 1e-12)).dropna()
    return {
        "key": key,
        "name": settings.binary_screens[key].name,
        "label": label_of(key, settings),
        "passes": bool(row[f"pass_{key}"].iloc[0]),
        **status.to_dict(),
        "denominator": rule.denominator,
        "shared_limit": bool(rule.impure_with_sector),
        "deciding_test": tests["test"][used.idxmax()] if len(used) else None,
        "headroom": tests["headroom"][used.idxmax()] if len(used) else None,
        "unknown": list(lines.loc[lines["unknown"], "test"]),
        "tests": tests.join(lines[["fails", "buffered", "ceiling"]]),
        "pending": next(iter(change), None),
        "sources": rule.sources or {},
    }
