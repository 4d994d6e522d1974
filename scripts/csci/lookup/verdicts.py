"""What lies behind the standards' verdicts: each test's ratio, and the tests that could not be made."""

import numpy as np
import pandas as pd

from csci.compliance.standards import TESTS, screens, tested_ratio
from csci.lookup.results import Answer
from csci.settings.model import Rule, Settings


def rules_in(month: pd.Timestamp, settings: Settings) -> dict[str, Rule]:
    """The rule in force for each standard, and last for the benchmark."""
    applied = screens(settings)
    return {key: applied[key].rule_in(f"{month:%Y-%m}") for key in [*settings.standards, "binary"]}


def tests_of(rule: Rule) -> list[str]:
    return [test for test in TESTS if getattr(rule, test) is not None]


def unknown_tests(rows: pd.DataFrame, rule: Rule) -> pd.DataFrame:
    """For each row and test, whether its ratio is unknown, in whole or in part. A pass then proves less."""
    unknown = pd.DataFrame(
        {test: tested_ratio(rows, rule, test).isna() for test in tests_of(rule)}, rows.index
    )
    if "cash_receivables" in unknown:
        unknown["cash_receivables"] |= rows["cash_assets"].isna() | rows["receivables"].isna()
    return unknown


def verdict(row: pd.DataFrame, key: str, rule: Rule, settings: Settings) -> Answer:
    """One row under one standard. The test that uses the largest share of its limit decides."""
    tests = pd.DataFrame(
        [(test, tested_ratio(row, rule, test).iloc[0], getattr(rule, test)) for test in tests_of(rule)],
        columns=["test", "ratio", "limit"],
    )
    tests["headroom"] = tests["limit"] - tests["ratio"]
    unknown = unknown_tests(row, rule).iloc[0]
    used = (tests["ratio"] / np.maximum(tests["limit"], 1e-12)).dropna()
    return {
        "key": key,
        "name": settings.binary_screens[key].name,
        "passes": bool(row[f"pass_{key}"].iloc[0]),
        "denominator": rule.denominator,
        "deciding_test": tests["test"][used.idxmax()] if len(used) else None,
        "headroom": tests["headroom"][used.idxmax()] if len(used) else None,
        "unknown": list(unknown.index[unknown]),
        "tests": tests,
    }
