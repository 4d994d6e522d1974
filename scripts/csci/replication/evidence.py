"""The estimates on which the findings rest, each with its interval.

No interval here draws a random number, so no outcome can turn on a seed.
"""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from csci.analysis.fama_macbeth import MODELS, fama_macbeth
from csci.analysis.mapping import map_standards
from csci.common.by_month import divide
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.extensions import inference
from csci.extensions.claims.placebo import place
from csci.portfolios.formation import Universe, frontier
from csci.portfolios.statistics import excess
from csci.replication.findings import CRITERIA, FINDINGS, ON_MARKET_VALUE, ON_TOTAL_ASSETS
from csci.settings.model import Settings

Estimates = dict[str, dict[str, float]]  # by criterion: `ours`, `low`, `high`, and what words need

LEAST_FIRMS, FIRM_GROUPS = 30, 50
SPELLS = 10  # Concentration changes slowly, so a tenth of the sample is one observation of it.
LEAST_PLACEBOS = 19  # With fewer, beating them all is no rarer than 1 in 20.
LEAST_REGRESSIONS = 12
POWER = 0.8
FIT = ["tau", "error_rate", "mean_csci", "p10_csci", "p90_csci"]


def gather(rows: pd.DataFrame, factors: pd.DataFrame, numbers: Numbers, settings: Settings) -> pd.DataFrame:
    """`rows` are scores with the controls. Why a finding has no estimate goes in the notes' gaps."""
    found: Estimates = {}
    for finding in FINDINGS:
        found |= measure(finding, rows, factors, numbers, settings)
    return by_row(found)


def measure(
    finding: str, rows: pd.DataFrame, factors: pd.DataFrame, numbers: Numbers, settings: Settings
) -> Estimates:
    parts: dict[str, Callable[[], Estimates]] = {
        "standards": lambda: standards(rows, settings),
        "frontier": lambda: tightening(rows, factors, settings),
        "event": lambda: admitted(numbers, settings),
        "pricing": lambda: premia(rows, factors, settings),
    }
    try:
        return parts[finding]()
    except Unsupported as reason:
        numbers.notes.gaps[f"finding_{finding}"] = str(reason)
        return {}


def on_assets(key: str, settings: Settings) -> bool:
    """Whether a standard divides by total assets, and not by a market value."""
    own = settings.standards[key].rules[-1].denominator
    return settings.screens.denominator == "own" and own == "total_assets"


def standards(scores: pd.DataFrame, settings: Settings) -> Estimates:
    """Finding 1. A firm's months are far from independent, so the jackknife leaves out groups of firms."""
    firm, firms = pd.factorize(scores["permno"], sort=True)
    claimed = [key for key in settings.standards if key in (*ON_MARKET_VALUE, *ON_TOTAL_ASSETS)]
    passed = map_standards(scores, claimed, settings.mapping.step).reindex(columns=FIT).dropna()
    if len(firms) < LEAST_FIRMS or len(passed) < 2:
        raise Unsupported(f"It needs {LEAST_FIRMS} firms, and two of the paper's standards that some pass.")
    groups, csci = min(len(firms), FIRM_GROUPS), scores["csci"].to_numpy()
    group = firm % groups
    cell = 1001 * group + np.rint(1000 * csci).astype(int)  # by group, and by thousandth of the score

    def without_each(by_group: np.ndarray) -> np.ndarray:
        return by_group.sum(axis=0) - by_group

    errors, means, spans = pd.DataFrame(), pd.DataFrame(), pd.DataFrame()
    for key, tau in passed["tau"].items():
        passes = scores[f"pass_{key}"].to_numpy()
        wrong = np.bincount(group, passes != (csci >= tau))
        errors[key] = without_each(wrong) / without_each(np.bincount(group))
        below = without_each(np.bincount(cell[passes], minlength=1001 * groups).reshape(groups, -1)).cumsum(1)
        p10, p90 = ((below < share * below[:, -1:]).sum(axis=1) / 1000 for share in (0.1, 0.9))
        means[key], spans[key] = (
            divide(without_each(np.bincount(group, csci * passes)), below[:, -1]),
            p90 - p10,
        )

    def fit(keys: list[str]) -> dict[str, float]:
        """The worst fit among these standards, which of all it is, and the best fit."""
        if not keys:
            return {"standards": 0}
        rates = passed.loc[keys, "error_rate"]
        worst = share(rates.max(), errors[keys].max(axis=1))
        position = list(settings.standards).index(rates.idxmax())
        return worst | {"standard": position, "standards": len(keys), "best": rates.min()}

    def share(estimate: float, left_out: pd.Series) -> dict[str, float]:
        ends = inference.of_jackknife(estimate, left_out)
        return {"ours": estimate, "low": np.maximum(ends["low"], 0), "high": np.minimum(ends["high"], 1)}

    return {
        "fit": fit(list(passed.index)),
        "fit_market_value": fit([key for key in passed.index if not on_assets(key, settings)]),
        "fit_total_assets": fit([key for key in passed.index if on_assets(key, settings)]),
        "distinct": share(np.ptp(passed["mean_csci"]), means.max(axis=1) - means.min(axis=1)),
        "varied": share((passed["p90_csci"] - passed["p10_csci"]).median(), spans.median(axis=1)),
    }


def tightening(scores: pd.DataFrame, factors: pd.DataFrame, settings: Settings) -> Estimates:
    """Finding 2: the tightest threshold against the loosest."""
    members = list(frontier(scores, settings.portfolios).values())
    if len(members) < 2:
        raise Unsupported("It needs two thresholds to compare.")
    universe = Universe(scores, settings.portfolios)
    market, loose, tight = map(universe.hold, [np.ones(len(scores), bool), members[0], members[-1]])
    cost = inference.sharpe_gap(excess(tight.returns(), factors), excess(loose.returns(), factors))

    effective, in_market = (1 / each.monthly.sum(each.weight**2) for each in (tight, market))
    spells = effective.groupby(np.arange(len(effective)) * SPELLS // len(effective)).mean()
    diversified = {"ours": effective.mean(), "market": in_market.mean()}
    diversified |= inference.of_mean(spells - spells.mean() + effective.mean())  # Their lengths can differ.
    # No part of a narrow market can be as spread as a part of a broad one.
    diversified["least"] = min(CRITERIA["diversified"].least, in_market.mean() / 3)
    return {"diversified": diversified, "modest": cost, "any_cost": cost}


def admitted(numbers: Numbers, settings: Settings) -> Estimates:
    """Finding 3: Welch's interval for the gap, and how far the gap lies above the placebo months'."""
    gap, t, freedom = numbers["event"].reindex(columns=["mean_csci", "welch_t", "welch_df"]).loc["gap"]
    if np.isnan(gap):
        raise Unsupported("It needs both continuing and newly admitted stocks.")
    margin = stdtrit(freedom, 0.975) * divide(gap, t)
    found = {"gap": {"ours": gap, "low": gap - margin, "high": gap + margin}}
    with suppress(Unsupported):
        monthly = numbers["placebo_months"]
        inside = monthly[(monthly.index > settings.start) & (monthly.index < settings.end)]
        others = place(inside, settings.event.month).loc["gap"]
        if others["months"] >= LEAST_PLACEBOS:
            beyond = gap - others[["p50", "p95", "p5"]].set_axis(["ours", "low", "high"])
            found["placebo"] = {**beyond, "months": others["months"]}
    return found


def premia(rows: pd.DataFrame, factors: pd.DataFrame, settings: Settings) -> Estimates:
    """Finding 4, under both sets of controls."""
    models = {"premium": MODELS["controls"], "premium_full": MODELS["full"]}
    fits = fama_macbeth(rows, factors, settings.inference.lags, models)
    if fits.at["months", "premium"] < LEAST_REGRESSIONS:
        raise Unsupported(f"It needs {LEAST_REGRESSIONS} months in which enough stocks have every control.")
    return {
        name: premium(fit, settings.inference.lags) | {"controls": fit.reindex(models[name]).count() - 1}
        for name, fit in fits.items()
        if fit["months"] >= LEAST_REGRESSIONS
    }


def premium(fit: pd.Series, lags: int) -> dict[str, float]:
    """The annual slope. The claim is one-sided, so each end is a 95% bound.

    Newey–West errors are noisy in a short sample. The quantiles are therefore Student's, with the degrees of
    freedom of a Bartlett kernel. `detectable` is the premium that this test would find four times in five.
    """
    slope, error = 12 * fit["csci"], 12 * divide(fit["csci"], fit["csci_t"])
    freedom = min(fit["months"] - 1, 1.5 * fit["months"] / (lags + 1))
    margin = stdtrit(freedom, 0.95) * error
    return {
        "ours": slope,
        "low": slope - margin,
        "high": slope + margin,
        "months": fit["months"],
        "detectable": margin + stdtrit(freedom, POWER) * error,
    }
