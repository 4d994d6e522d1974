"""The specification curve: the frontier and the CSCI premium under every combination of open choices."""

from contextlib import suppress
from itertools import product

import numpy as np
import pandas as pd

from csci.analysis.fama_macbeth import MODELS, fama_macbeth
from csci.analysis.robustness import frontier_sharpes
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.settings.model import Choice, Settings
from csci.settings.scope import held, pick
from csci.study.memory import Study, variant
from csci.study.stages import settings_behind

MODEL = "with_size"  # the fuller of the paper's two
BEHIND_PREMIUM = [*settings_behind("csci"), "inference"]  # A choice of portfolios has no effect on it.
PREMIUM = ["premium", "premium_t"]


def combinations(grid: list[Choice]) -> list[dict[str, int]]:
    """Each combination, as the position of every choice's value. Early stages' choices change most slowly."""
    stages = settings_behind("csci")

    def depth(choice: Choice) -> int:
        found = [i for i, key in enumerate(stages) if f"{choice.setting}.".startswith(f"{key}.")]
        return min(found, default=len(stages))

    ordered = sorted(grid, key=depth)
    positions = product(*(range(len(choice.values)) for choice in ordered))
    return [{choice.setting: at for choice, at in zip(ordered, each, strict=True)} for each in positions]


def run_specifications(
    study: Study, factors: pd.DataFrame, settings: Settings, part: int = 0, parts: int = 1
) -> pd.DataFrame:
    """One row for each combination in one of `parts` equal runs of the grid."""
    grid = settings.specifications.grid
    values, everything, keys = {c.setting: c.values for c in grid}, combinations(grid), held(settings)

    def run(chosen: dict[str, int]) -> dict[str, float]:
        row: dict[str, float] = {**chosen, "baseline": 0}
        with suppress(Unsupported):  # The row then has choices and no results.
            varied = variant(settings, {key: values[key][at] for key, at in chosen.items()})
            row["baseline"] = pick(varied, keys) == pick(settings, keys)
            scores = study.scored(varied)
            row |= frontier_sharpes(scores, factors, varied)
            row |= study.once("premium", varied, BEHIND_PREMIUM, lambda: premium(scores, factors, varied))
        return row

    share = np.array_split(np.arange(len(everything)), parts)[part]
    return by_row({number + 1: run(everything[number]) for number in share})


def premium(scores: pd.DataFrame, factors: pd.DataFrame, settings: Settings) -> dict[str, float]:
    fit = fama_macbeth(scores, factors, settings.inference.lags, {MODEL: MODELS[MODEL]})[MODEL]
    return {"premium": fit["csci"], "premium_t": fit["csci_t"]}


def describe_grid(numbers: Numbers) -> None:
    numbers.add("specifications", mark_distinct, numbers["specifications"])
    numbers.add("specification_count", count, numbers["specifications"])
    numbers.add("specification_summary", summarise, numbers["specifications"])


def frontier_of(results: pd.DataFrame) -> list[str]:
    return [key for key in results if key.startswith("threshold_")]


def first_with(results: pd.DataFrame, columns: list[str]) -> pd.Series:
    """Whether a row is the first to have its values in these columns. The baseline comes before all."""
    values = results.sort_values("baseline", ascending=False, kind="stable").reindex(columns=columns)
    return (~values.round(12).duplicated() & values.notna().any(axis=1)).reindex(results.index)


def mark_distinct(results: pd.DataFrame) -> pd.DataFrame:
    """The choices of portfolios do not reach the premium, so it has fewer distinct values."""
    return results.assign(
        distinct=first_with(results, [*frontier_of(results), *PREMIUM]),
        distinct_premium=first_with(results, PREMIUM),
    )


def count(results: pd.DataFrame) -> pd.DataFrame:
    return by_row({"grid": {"combinations": len(results), **results[["distinct", "distinct_premium"]].sum()}})


def summarise(results: pd.DataFrame) -> pd.DataFrame:
    """The baseline and the range of each result. The last row gives shares of the distinct specifications."""
    if not (frontier := frontier_of(results)):
        raise Unsupported("No specification leaves a firm that can be scored.")
    results = mark_distinct(results).query("distinct")
    table = results[frontier].assign(tightening=results[frontier[-1]] - results[frontier[0]])
    table[PREMIUM] = results.reindex(columns=PREMIUM)[results["distinct_premium"]]
    summary = table.agg(["min", "median", "max"]).T.assign(baseline=table[results["baseline"] == 1].mean())
    summary.loc["share", "significant"] = (table["premium_t"].dropna().abs() > 1.96).mean()
    summary.loc["share", "declining"] = (table["tightening"].dropna() < 0).mean()
    return summary
