"""How often the verdict's tests come out each way where the truth is known. All data here is simulated.

python -m csci.replication.rates findings   # the four outcomes, with and without planted effects
python -m csci.replication.rates null       # the slope on the score in markets with no premium
python -m csci.replication.rates sharpe     # how often the Sharpe intervals reject a true null
python -m csci.replication.rates chance     # the scorecard's chance level, as chance.csv holds it
"""

import argparse
from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations

import numpy as np
import pandas as pd

from csci.analysis.controls import compute_controls
from csci.analysis.event import event, split_at_event
from csci.analysis.fama_macbeth import fama_macbeth
from csci.common import months
from csci.common.numbers import Numbers, by_row
from csci.extensions.claims.placebo import every_month
from csci.extensions.inference import sharpe_differences, sharpe_gap
from csci.extensions.score.planted import score_of
from csci.panel.returns import total_returns
from csci.replication.audit import published_exhibits, rank_correlations
from csci.replication.evidence import measure
from csci.replication.findings import OUTCOMES, REFINED, criteria, findings, outcome
from csci.replication.published import read_published
from csci.replication.scorecard import exhibit_of, lookup, scorecard
from csci.settings.load import load
from csci.settings.model import Settings
from csci.sources.simulated.market import simulate
from csci.study.memory import Study

Plant = Callable[[pd.DataFrame, pd.DataFrame, Settings], pd.DataFrame]


def nothing(rows: pd.DataFrame, panel: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    return rows


def as_thresholds(rows: pd.DataFrame, panel: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Each standard becomes a threshold on the score, which gives the other verdict on one firm in 20."""
    taus, astray = np.linspace(0.01, 0.7, len(settings.standards)), rows["permno"] % 20 == 0
    verdicts = {
        key: (rows["csci"] >= tau) != astray for key, tau in zip(settings.standards, taus, strict=True)
    }
    return rows.assign(**{f"pass_{key}": passes for key, passes in verdicts.items()})


def at_random(rows: pd.DataFrame, panel: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Each standard passes about half of the firms, by their numbers alone."""
    verdicts = {
        f"pass_{key}": rows["permno"] // 2**bit % 2 == 0 for bit, key in enumerate(settings.standards)
    }
    return rows.assign(**verdicts)


def admitted_at_zero(rows: pd.DataFrame, panel: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The firms that the real change admits then score 0. Those of the placebo months keep their scores."""
    split = split_at_event(rows, panel, settings)
    admitted = rows["permno"].isin(split.groups["newly"]) & (rows["month"] == months.shift(split.month, 1))
    return rows.assign(csci=rows["csci"].mask(admitted, 0))


def premium(annual: float, rows: pd.DataFrame, panel: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    return rows.assign(next_ret=rows["next_ret"] + annual / 12 * rows["csci"])


# Effects are planted on a market's scores and returns, so that every case shares the same markets.
PLANTED: dict[str, dict[str, Plant]] = {
    "standards": {"nothing": nothing, "standards are thresholds": as_thresholds, "at random": at_random},
    "frontier": {
        "nothing": nothing,
        "modest cost": partial(premium, -0.12),
        "large cost": partial(premium, -0.72),
    },
    "event": {"nothing": nothing, "admitted firms score 0": admitted_at_zero},
    "pricing": {"nothing": nothing, "3% a year": partial(premium, 0.03), "6% a year": partial(premium, 0.06)},
}
IN_QUESTION = {"standards": "fit", "frontier": "modest", "event": "gap", "pricing": "premium"}


def market_of(seed: int, firms: int, **simulation: float) -> tuple[Study, pd.DataFrame, Settings]:
    settings = load({"simulation": {"firms": firms, "seed": seed, **simulation}})
    tables = simulate(settings, score_of)
    study = Study.of(tables, settings)
    return study, tables["factors"].set_index("month"), settings


def outcomes(seed: int, firms: int, wanted: Sequence[str] = tuple(PLANTED)) -> pd.DataFrame:
    """One market's outcome for each finding and planted effect, with the estimate that is in question."""
    study, factors, settings = market_of(seed, firms)
    get = partial(study.get, settings=settings)
    scores, panel, numbers, found = get("scores"), get("ratios"), Numbers(), {}
    if "pricing" in wanted:
        returns = total_returns(get("stocks"), get("delistings"), None)
        controls = compute_controls(panel, get("linked"), get("accounts"), returns, factors, settings.ratios)
        scores = scores.assign(**controls)
    if "event" in wanted:
        numbers.add("placebo_months", partial(every_month, with_returns=False), scores, panel, settings)
    for finding in wanted:
        for name, plant in PLANTED[finding].items():
            rows = plant(scores, panel, settings)
            if finding == "event":
                numbers.add("event", event, split_at_event(rows, panel, settings), factors, settings)
            judged = criteria(by_row(measure(finding, rows, factors, numbers, settings)), numbers, Numbers())
            came = outcome(findings(judged).loc[finding])
            flags = {each: each == came for each in (*OUTCOMES, *REFINED)}
            found[finding, name] = {**flags, "estimate": judged.at[IN_QUESTION[finding], "ours"]}
    return pd.DataFrame(found).T.astype("float64")


def outcome_rates(samples: int, firms: int, wanted: Sequence[str]) -> pd.DataFrame:
    markets = pd.concat([outcomes(seed, firms, wanted) for seed in range(1, samples + 1)])
    return markets.groupby(level=[0, 1], sort=False).mean()


def slope_by_seed(samples: int, firms: int, **simulation: float) -> pd.DataFrame:
    """In each market, the annual Fama–MacBeth slope on the score alone, and its t-statistic."""
    found = {}
    for seed in range(1, samples + 1):
        study, factors, settings = market_of(seed, firms, **simulation)
        fit = fama_macbeth(study.get("scores", settings), factors, settings.inference.lags, {"": ["csci"]})[
            ""
        ]
        found[seed] = {"slope": 12 * fit["csci"], "t": fit["csci_t"]}
    return by_row(found)


def null_bias(samples: int, firms: int) -> pd.DataFrame:
    """The means over seeds with their standard errors, with the default loadings and with equal ones."""
    found = {}
    for spread in (load().simulation.loading_spread, 0):
        fits = slope_by_seed(samples, firms, loading_spread=spread)
        summary = {**fits.mean(), **fits.sem().add_suffix("_error")}
        found[f"loading_spread {spread:g}"] = summary | {"significant": (fits["t"].abs() > 1.96).mean()}
    return by_row(found)


def equal_sharpes(length: int, rng: np.random.Generator) -> dict[str, pd.Series]:
    """Six portfolios with one true Sharpe ratio, closely correlated, with fat tails and volatile spells."""
    volatility = np.exp(np.convolve(rng.normal(0, 0.15, length + 40), 0.9 ** np.arange(41), "valid"))
    shocks = 0.03 * rng.standard_t(6, (length, 1)) + 0.008 * rng.standard_t(6, (length, 6))
    return {str(at): pd.Series(0.005 + volatility * shock) for at, shock in enumerate(shocks.T)}


def sharpe_size(samples: int, length: int, draws: int = 500) -> pd.Series:
    """How often a pair's interval excludes 0, any of the 15 simultaneous ones, and finding 2's."""
    rng, options, rejected = np.random.default_rng(length), load({"bootstrap.draws": draws}).bootstrap, []
    for seed in range(samples):
        returns = equal_sharpes(length, rng)
        gaps = by_row({a + b: sharpe_gap(returns[a], returns[b]) for a, b in combinations(returns, 2)})
        pairs = sharpe_differences(returns, options.model_copy(update={"seed": seed}))
        alone, joint = (pairs[f"{kind}low"] * pairs[f"{kind}high"] > 0 for kind in ("", "joint_"))
        rejected.append({"one_pair": alone.mean(), "any_pair": alone.any(), "simultaneous": joint.any()})
        rejected[-1]["finding"] = (gaps["low"] * gaps["high"] > 0).mean()
    return pd.DataFrame(rejected).mean()


def within_by_chance(seed: int, firms: int) -> pd.Series:
    """For each exhibit, how many published figures one unrelated market has within tolerance."""
    study, factors, settings = market_of(seed, firms)
    figures, numbers = read_published(), Numbers()
    published_exhibits(study, factors, settings, numbers)
    numbers.add("robustness", rank_correlations(study, {"none": settings}, figures)["none"].copy)
    card = scorecard(lookup(numbers, figures), figures)
    counts = card["within"].groupby(exhibit_of(card), sort=False).sum().astype(int)
    return pd.Series({**counts, "all": counts.sum()})


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    usual = {"findings": 80, "null": 100, "sharpe": 1000, "chance": 20}
    parser.add_argument("what", choices=list(usual))
    parser.add_argument("--samples", type=int, help="how many markets or samples to draw")
    parser.add_argument("--firms", type=int, default=load().simulation.firms, help="in each market")
    parser.add_argument("--only", nargs="+", choices=list(PLANTED), default=list(PLANTED), help="findings")
    given = parser.parse_args(arguments)
    samples = usual[given.what] if given.samples is None else given.samples
    if samples < 1 or given.firms < 300:
        parser.error("--samples must be at least 1, and --firms at least 300")
    if given.what == "chance":
        counts = {seed: within_by_chance(seed, given.firms) for seed in range(1, samples + 1)}
        print(by_row(counts).to_csv(index_label="seed", lineterminator="\n"), end="")
    elif given.what == "null":
        print(f"Means of {samples} simulated markets\n{null_bias(samples, given.firms).round(4)}")
    elif given.what == "sharpe":
        sizes = {f"{length} months": sharpe_size(samples, length) for length in (57, 311)}
        print(f"Share of {samples} simulated samples\n{by_row(sizes).round(3)}")
    else:
        print(
            f"Share of {samples} simulated markets",
            outcome_rates(samples, given.firms, given.only).round(3).to_string(),
            sep="\n",
        )


if __name__ == "__main__":
    main()
