"""How far the results vary over the grid. A choice that changes nothing in this data counts only once."""

import pandas as pd

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row

PREMIUM = ["premium", "premium_t"]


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
