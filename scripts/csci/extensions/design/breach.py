"""Who fails next? The score, headroom and the distance to breach, as warnings of a failure within a year."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.compliance.standards import screens
from csci.extensions.design.distance import distance, use_of_limits
from csci.settings.model import Settings, Standard

HORIZON, DRAWS = 12, 500
WARNINGS = ["csci", "headroom", "repriced", "distance"]  # A low value of each should foretell a failure.
BANDS = {"below_0": 0, "0_to_0.5": 0.5, "0.5_to_1": 1, "1_to_2": 2, "2_to_3": 3, "above_3": np.inf}


def add_breach_risk(rows: pd.DataFrame, settings: Settings, numbers: Numbers) -> None:
    """`rows` are the scores, in order of month, with the standards' figures and the `volatility`."""
    scored, banded = {}, {}
    for key, standard in screens(settings).items():
        cases = followed(rows, key, standard)
        scored[key], banded[key] = foresight(cases, settings.bootstrap.seed), by_band(cases)
        if key == "binary":
            scored[key] |= by_year(cases.dropna(subset="distance"))
    numbers.add("breach", supported, by_row(scored), by_row(scored))
    numbers.add("breach_bands", supported, by_row(banded), by_row(scored))


def supported(table: pd.DataFrame, breach: pd.DataFrame) -> pd.DataFrame:
    if not breach["rows"].any():
        raise Unsupported(f"No firm passes a screen with {HORIZON} more months in the sample.")
    return table


def followed(rows: pd.DataFrame, key: str, standard: Standard) -> pd.DataFrame:
    """The passing rows with a year of the sample to come: their warnings, and whether they then `failed`."""
    passes, month = rows[f"pass_{key}"], pd.Series(months.number(rows["month"]), rows.index)
    next_failure = month.mask(passes).groupby(rows["permno"]).bfill()
    cases = rows[passes & (month + HORIZON <= month.max())]
    use = use_of_limits(cases, standard)
    return cases[["permno", "month", "csci"]].assign(
        failed=(next_failure - month)[cases.index] <= HORIZON,
        headroom=1 - np.maximum(*use_of_limits(cases, standard, repriced=False).to_numpy().T),
        repriced=1 - np.maximum(*use.to_numpy().T),
        distance=distance(use, cases["volatility"]),
    )


def wins(values: pd.Series, failed: pd.Series) -> pd.Series:
    """The share of each row's pairs, of a failure and a survivor, in which the failure's value is lower.

    Ties count half. Its mean is the AUC, among the failures as among the survivors (DeLong's placements).
    """
    level, failure = np.unique(values, return_inverse=True)[1], failed.to_numpy()
    failures, survivors = np.bincount(level, failure), np.bincount(level, ~failure)
    failures_below = (failures.cumsum() - failures / 2) / failures.sum()
    survivors_above = 1 - (survivors.cumsum() - survivors / 2) / survivors.sum()
    return pd.Series(np.where(failure, survivors_above[level], failures_below[level]), values.index)


def foresight(cases: pd.DataFrame, seed: int) -> dict[str, float]:
    """Each warning's AUC, and the distance's `gain` on the score, with 95% intervals."""
    found = {"rows": len(cases), "failed": cases["failed"].mean()}
    cases = cases.dropna(subset="distance")  # In a month in which no firm has a year of returns.
    if cases["failed"].nunique() < 2:
        return found
    won = pd.DataFrame({f"auc_{name}": wins(cases[name], cases["failed"]) for name in WARNINGS})
    won["gain"] = won["auc_distance"] - won["auc_csci"]
    low, high = resampled(won, cases, seed).quantile([0.025, 0.975]).clip(-1, 1).to_numpy()
    for name, *ends in zip(won, low, high, strict=True):
        found |= {name: won[name].mean(), f"{name}_low": ends[0], f"{name}_high": ends[1]}
    return found


def by_year(cases: pd.DataFrame) -> dict[str, float]:
    """In how many calendar years the distance is the better warning, of those that have both outcomes."""
    ahead = [
        wins(year["distance"], year["failed"]).mean() > wins(year["csci"], year["failed"]).mean()
        for _, year in cases.groupby(cases["month"].dt.year)
        if year["failed"].nunique() == 2
    ]
    return {"years": len(ahead), "years_ahead": sum(ahead)}


def resampled(won: pd.DataFrame, cases: pd.DataFrame, seed: int) -> pd.DataFrame:
    """The AUCs in samples of whole firms, drawn with replacement.

    Each row keeps its share of wins, which is right to first order and saves ranking every sample again.
    """
    firm, firms = pd.factorize(cases["permno"])
    random = np.random.default_rng(seed)
    drawn = np.array(
        [
            np.bincount(random.integers(len(firms), size=len(firms)), minlength=len(firms))
            for _ in range(DRAWS)
        ],
        float,
    )

    def mean_among(side: pd.Series) -> pd.DataFrame:
        sums = pd.DataFrame({name: np.bincount(firm, won[name] * side) for name in won})
        return (drawn @ sums).div(drawn @ np.bincount(firm, side), axis=0)

    draws = mean_among(cases["failed"]) + mean_among(~cases["failed"]) - won.mean()
    return draws.clip(lower=pd.Series(0, won.columns).mask(won.columns == "gain", -1), axis=1)


def by_band(cases: pd.DataFrame) -> dict[str, float]:
    """The share that failed in each band of distance, and how many rows the band has."""
    band = pd.cut(cases["distance"], [-np.inf, *BANDS.values()], right=False, labels=list(BANDS))
    bands = cases["failed"].groupby(band, observed=False)
    return {**bands.mean(), **{f"{name}_rows": size for name, size in bands.size().items()}}
