"""The estimates on which the findings rest, each with its interval."""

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
from csci.extensions.claims.placebo import place
from csci.extensions.inference import circular_blocks, sharpe_differences
from csci.portfolios.formation import Universe, frontier
from csci.portfolios.statistics import excess
from csci.replication.findings import FINDINGS
from csci.settings.model import Settings

Estimates = dict[str, dict[str, float]]  # by criterion: `ours`, `low`, `high`, and what words need

LEAST_FIRMS, FIRM_GROUPS = 30, 200
LEAST_PLACEBOS = 19  # With fewer, beating them all is no rarer than 1 in 20.
LEAST_REGRESSIONS = 12
POWER = 0.8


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
        "pricing": lambda: premium(rows, factors, settings),
    }
    try:
        return parts[finding]()
    except Unsupported as reason:
        numbers.notes.gaps[f"finding_{finding}"] = str(reason)
        return {}


def with_draws(estimate: float, draws: np.ndarray) -> dict[str, float]:
    """A 95% percentile interval, stretched if need be to hold the estimate."""
    low, high = pd.Series(draws).quantile([0.025, 0.975])
    return {"ours": estimate, "low": np.minimum(low, estimate), "high": np.maximum(high, estimate)}


def standards(scores: pd.DataFrame, settings: Settings) -> Estimates:
    """Finding 1. A firm's months are far from independent, so whole firms are resampled, in groups."""
    firm, firms = pd.factorize(scores["permno"], sort=True)
    mapping = map_standards(scores, settings.standards, settings.mapping.step)
    passed = mapping.dropna(subset="mean_csci")
    if len(firms) < LEAST_FIRMS or len(passed) < 2:
        raise Unsupported(f"It needs {LEAST_FIRMS} firms, and two standards that some of them pass.")
    groups, csci = min(len(firms), FIRM_GROUPS), scores["csci"].to_numpy()
    group, rng = firm % groups, np.random.default_rng(settings.bootstrap.seed)
    times_drawn = rng.multinomial(groups, np.full(groups, 1 / groups), settings.bootstrap.draws).astype(float)
    cell = 101 * group + np.rint(100 * csci).astype(int)  # by group, and by hundredth of the score

    def total(values: np.ndarray) -> np.ndarray:
        return times_drawn @ np.bincount(group, values, groups)

    errors, means, spans, rows = {}, {}, {}, total(np.ones(len(csci)))
    for key, tau in passed["tau"].items():
        passes = scores[f"pass_{key}"].to_numpy()
        errors[key] = total(passes != (csci >= tau)) / rows
        below = times_drawn @ np.bincount(cell[passes], minlength=101 * groups).reshape(-1, 101).cumsum(
            axis=1
        )
        p10, p90 = ((below < share * below[:, -1:]).sum(axis=1) / 100 for share in (0.1, 0.9))
        means[key], spans[key] = divide(total(csci * passes), below[:, -1]), p90 - p10

    mean, worst = pd.DataFrame(means), passed["error_rate"].idxmax()
    return {
        "fit": with_draws(passed.at[worst, "error_rate"], pd.DataFrame(errors).max(axis=1))
        | {"standard": list(settings.standards).index(worst)},
        "distinct": with_draws(np.ptp(passed["mean_csci"]), mean.max(axis=1) - mean.min(axis=1)),
        "varied": with_draws(
            (passed["p90_csci"] - passed["p10_csci"]).median(), pd.DataFrame(spans).median(axis=1)
        ),
    }


def tightening(scores: pd.DataFrame, factors: pd.DataFrame, settings: Settings) -> Estimates:
    """Finding 2: the tightest threshold against the loosest."""
    members = list(frontier(scores, settings.portfolios).values())
    if len(members) < 2:
        raise Unsupported("It needs two thresholds to compare.")
    universe = Universe(scores, settings.portfolios)
    loose, tight = universe.hold(members[0]), universe.hold(members[-1])
    returns = {"loose": excess(loose.returns(), factors), "tight": excess(tight.returns(), factors)}
    pair = sharpe_differences(returns, settings.bootstrap).loc["tight-loose"]

    effective = 1 / tight.monthly.sum(tight.weight**2).to_numpy()
    # Concentration changes slowly, so its blocks are as long as the bootstrap allows.
    blocks = circular_blocks(len(effective), settings.bootstrap.model_copy(update={"block_months": 36}))
    return {
        "diversified": with_draws(effective.mean(), effective[blocks].mean(axis=1)),
        "modest": {"ours": pair["difference"], "low": pair["low"], "high": pair["high"]},
    }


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


def premium(rows: pd.DataFrame, factors: pd.DataFrame, settings: Settings) -> Estimates:
    """Finding 4: the annual slope after controls. The claim is one-sided, so each end is a 95% bound.

    Newey–West errors are noisy in a short sample. The quantiles are therefore Student's, with the degrees of
    freedom of a Bartlett kernel. `detectable` is the premium that this test would find four times in five.
    """
    lags = settings.inference.lags
    fit = fama_macbeth(rows, factors, lags, {"controls": MODELS["controls"]})["controls"]
    if fit["months"] < LEAST_REGRESSIONS:
        raise Unsupported(f"It needs {LEAST_REGRESSIONS} months in which enough stocks have every control.")
    slope, error = 12 * fit["csci"], 12 * divide(fit["csci"], fit["csci_t"])
    freedom = min(fit["months"] - 1, 1.5 * fit["months"] / (lags + 1))
    margin = stdtrit(freedom, 0.95) * error
    return {
        "premium": {
            "ours": slope,
            "low": slope - margin,
            "high": slope + margin,
            "months": fit["months"],
            "detectable": margin + stdtrit(freedom, POWER) * error,
            "controls": fit.reindex(MODELS["controls"]).count() - 1,
        }
    }
