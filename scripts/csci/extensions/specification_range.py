"""How far the results vary over the whole grid of specifications."""

import pandas as pd

from csci.common.errors import Unsupported


def summarise(results: pd.DataFrame) -> pd.DataFrame:
    """The baseline and the range of each result. The last row gives shares of all specifications."""
    frontier = [key for key in results if key.startswith("threshold_")]
    if not frontier:
        raise Unsupported("No specification leaves a firm that can be scored.")
    table = results[frontier].assign(tightening=results[frontier[-1]] - results[frontier[0]])
    table[["premium", "premium_t"]] = results.reindex(columns=["premium", "premium_t"])
    summary = table.agg(["min", "median", "max"]).T.assign(baseline=table[results["baseline"] == 1].mean())
    summary.loc["share", "significant"] = (table["premium_t"].dropna().abs() > 1.96).mean()
    summary.loc["share", "declining"] = (table["tightening"].dropna() < 0).mean()
    return summary
