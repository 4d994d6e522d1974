"""How continuous the index is: where its scores lie, which test puts them there, and what they lack."""

import numpy as np
import pandas as pd

from csci.common.by_month import ByMonth
from csci.common.errors import Unsupported
from csci.common.numbers import by_row
from csci.settings.model import DIMENSIONS, Score


def regions(csci: np.ndarray) -> dict[str, np.ndarray]:
    return {"zero": csci == 0, "between": (csci > 0) & (csci < 1), "one": csci == 1}


def multipliers(scores: pd.DataFrame, options: Score) -> dict[str, np.ndarray]:
    """What each test that counts contributes to the score. An unknown ratio is no failure of its test."""
    parts = {name: scores[f"{name}_score"].to_numpy() for name in options.dimensions}
    tests = {"sector": scores["sector_factor"].to_numpy()}
    tests |= {name: np.where(np.isnan(part), 1, part) for name, part in parts.items()}
    if options.missing == "zero":
        tests["unknown"] = np.where(np.isnan(sum(parts.values())), options.floor, 1)
    return tests


def share(rows: np.ndarray) -> float:
    return rows.mean() if len(rows) else np.nan


def anatomy(scores: pd.DataFrame, options: Score) -> pd.DataFrame:
    """Pooled shares of rows; and for the three regions, the mean over months of their share of value."""
    csci, passes = scores["csci"].to_numpy(), scores["pass_binary"].to_numpy()
    weight = ByMonth.of(scores["month"]).share(scores["me"].to_numpy())
    rows = {
        name: {"share": inside.mean(), "value_share": weight[inside].sum() / weight.sum()}
        for name, inside in regions(csci).items()
    }
    others = [each == 1 for name, each in multipliers(scores, options).items() if name != "impure"]
    rows["between_impure_only"] = {"share": share(np.all(others, axis=0)[regions(csci)["between"]])}
    rows["positive_is_binary"] = {"share": ((csci > 0) == passes).mean()}
    varied = np.ptp(csci) > 0 and 0 < passes.sum() < len(passes)
    rows["variance_from_binary"] = {"share": np.corrcoef(csci, passes)[0, 1] ** 2 if varied else np.nan}
    return by_row(rows)


def causes(scores: pd.DataFrame, options: Score) -> pd.DataFrame:
    """Of the zeros, the share that each test sets to 0; of the scores between, the share that it lowers.

    `zero_any` counts every such row, and `zero_only` those for which no other test does the same. With the
    row `several`, the `_only` columns add up to 1.
    """
    tests, inside = multipliers(scores, options), regions(scores["csci"].to_numpy())
    if inside["one"].all():
        raise Unsupported("Every score is 1, so no test lowers any.")
    columns = {}
    for region in ("zero", "between"):
        values = np.array([each[inside[region]] for each in tests.values()])
        at_fault = values == 0 if region == "zero" else values < 1
        several = at_fault.sum(axis=0) > 1
        columns[f"{region}_any"] = [*map(share, at_fault), np.nan]
        columns[f"{region}_only"] = [*map(share, at_fault & ~several), share(several)]
    return pd.DataFrame(columns, [*tests, "several"])


def span(scores: pd.DataFrame) -> pd.DataFrame:
    """The first and last month with a score. They lie inside `start` and `end` where the data is shorter."""
    ends = {"first": scores["month"].min(), "last": scores["month"].max()}
    return by_row({name: {"year": month.year, "month": month.month} for name, month in ends.items()})


def missing_ratios(scores: pd.DataFrame) -> pd.DataFrame:
    unknown = pd.DataFrame({name: scores[name].isna() for name in DIMENSIONS})
    unknown["any"] = np.any([unknown[name] for name in DIMENSIONS], axis=0)
    unknown["interest"] = scores["interest_unknown"]  # The ratio is "known" all the same, if nopi is.
    csci = scores["csci"]
    groups = {
        "all": unknown,
        "positive": unknown[csci > 0],
        "high": unknown[csci >= 0.9],
        "one": unknown[csci == 1],
    }
    return by_row({name: {"n": len(rows), **rows.mean()} for name, rows in groups.items()})
