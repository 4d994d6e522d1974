"""Recompute the published figures under every combination of their likely causes.

Each exhibit depends on only some of the switches, and is computed once for each set of their values.
"""

from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import cache, partial
from typing import Any

import numpy as np
import pandas as pd

from csci.analysis.descriptives import deciles, distribution, sample
from csci.analysis.event import event, split_at_event
from csci.analysis.fama_macbeth import PUBLISHED_MODELS, fama_macbeth
from csci.analysis.mapping import map_standards
from csci.analysis.robustness import keyed_scores, rank_correlation_with
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.common.terms import Terms
from csci.portfolios.formation import Universe, ranked_keys, strategies
from csci.portfolios.performance import characteristics, performance
from csci.replication import paper_months
from csci.replication.cases import CASES, MAIN_CASES
from csci.replication.checks import MARKET_VALUES, coverage, market_checks, overall
from csci.replication.scorecard import lookup
from csci.settings.model import Settings
from csci.settings.scope import pick, vary
from csci.settings.switches import switches
from csci.study.memory import Study, variant
from csci.study.stages import settings_behind

THIS_RUN = "this_run"
WEIGHTS = "portfolios.weight_timing"


def cases(settings: Settings) -> dict[str, Settings]:
    """The settings of each case, on the paper's months if the sample is longer.

    They come in the order in which the fewest stages are made again: by link, then by floor.
    """
    known, found = switches(settings.audit.floor), {}
    if paper_months.runs_past_them(settings):
        found[THIS_RUN] = settings = paper_months.as_in_paper(settings)
    for name, on in CASES.items():
        changes = {each.setting: each.on if key in on else each.off for key, each in known.items()}
        found[name] = vary(settings, changes)
    keys = [known[name].setting for name in ("open_links", "floor", "market_value")]
    return dict(sorted(found.items(), key=lambda case: list(pick(case[1], keys).values())))


def run_audit(
    study: Study, factors: pd.DataFrame, figures: pd.DataFrame, settings: Settings, numbers: Numbers
) -> None:
    """Our value of each published figure in each case, and of each check in the main cases."""
    if not Terms.of(numbers.notes).us:  # The published figures are those of another market.
        return
    varied = cases(settings)
    found, checks = {name: Numbers() for name in varied}, {}
    values = study.get("returns", varied["none"])[MARKET_VALUES]  # No switch changes these.
    for dropped in (False, True):
        same_panel = {name: case for name, case in varied.items() if case.link.drop_open_ended == dropped}
        with suppress(Unsupported):  # A switch can leave no sample, and so no figures.
            for name, case in same_panel.items():
                published_exhibits(study, factors, case, found[name])
                if name in MAIN_CASES:
                    checks[name] = check_values(study, values, factors, case)
            # These come last, since one of them replaces the panel.
            for name, table in rank_correlations(study, same_panel, figures).items():
                found[name].add("robustness", table.copy)

    ours = pd.DataFrame({name: lookup(each, figures) for name, each in found.items()})
    numbers.add("audit_figures", lambda: ours[list(CASES)])
    numbers.add("audit_checks", lambda: pd.DataFrame(checks).reindex(columns=MAIN_CASES))
    if THIS_RUN in ours:
        numbers.add("paper_months", lambda: ours[THIS_RUN].to_frame("ours"))


def published_exhibits(study: Study, factors: pd.DataFrame, settings: Settings, numbers: Numbers) -> None:
    """What the main rules compute for the paper's exhibits, by the same functions."""
    scores, lags, ranked = study.get("scores", settings), settings.inference.lags, ranked_keys(settings)
    panel, score, screens = (settings_behind(stage) for stage in ("ratios", "csci", "standards"))
    universe = cache(lambda: Universe(scores, settings.portfolios))

    def once(
        name: str, behind: list[str], compute: Callable[..., pd.DataFrame], *arguments: Any
    ) -> pd.DataFrame:
        return study.once(name, settings, behind, partial(compute, *arguments))

    def perform(keys: list[str]) -> pd.DataFrame:
        held = strategies(scores, settings, keys)
        return performance({key: universe().returns(each) for key, each in held}, factors, lags)

    def ranked_performance() -> Iterator[pd.DataFrame]:
        yield once("benchmarks", [*screens, WEIGHTS], perform, ranked[:2])
        yield once("thresholds", [*score, WEIGHTS], perform, ranked[2:])

    def add(name: str, behind: list[str], compute: Callable[..., pd.DataFrame], *arguments: Any) -> None:
        numbers.add(name, once, name, behind, compute, *arguments)

    add("sample", panel, sample, scores, settings.periods)
    add("distribution", score, distribution, scores)
    add("deciles", score, deciles, scores)
    add("mapping", [*score, *screens], map_standards, scores, settings.standards, settings.mapping.step)
    add("standard_performance", [*screens, WEIGHTS], perform, list(settings.standards))
    add("characteristics", [*score, WEIGHTS], characteristics, scores, settings, ranked[2:])
    add("fama_macbeth", score, fama_macbeth, scores, factors, lags, PUBLISHED_MODELS)
    numbers.add("performance", lambda: pd.concat(ranked_performance()))
    ratios = study.get("ratios", settings)
    numbers.add("event", lambda: event(split_at_event(scores, ratios, settings), factors, settings))


def check_values(study: Study, values: pd.DataFrame, factors: pd.DataFrame, settings: Settings) -> pd.Series:
    scores, links, panel = (
        study.get("scores", settings),
        study.get("links", settings),
        settings_behind("ratios"),
    )
    covered = study.once(
        "coverage", settings, panel, lambda: overall(coverage(scores, values, links, settings), scores)
    )
    market = study.once(
        "market", settings, [*panel, WEIGHTS], lambda: market_checks(scores, factors, settings)
    )
    return pd.Series(market | covered)


def rank_correlations(
    study: Study, cases: dict[str, Settings], figures: pd.DataFrame
) -> dict[str, pd.DataFrame]:
    """For each case, its score's rank correlation with each other score that the paper gives one for."""
    others = next(iter(cases.values())).robustness.scores
    changes = {name: change for name, change in others.items() if name in set(figures["row"])}
    behind = settings_behind("csci")

    def with_baseline(case: Settings) -> Callable[[pd.Series], float]:
        return study.once(
            "ranks", case, behind, lambda: rank_correlation_with(keyed_scores(study.scored(case)))
        )

    def correlation(case: Settings, change: dict[str, Any]) -> float:
        with suppress(Unsupported):
            return with_baseline(case)(keyed_scores(study.scored(variant(case, change))))
        return np.nan

    tables = {name: pd.DataFrame(np.nan, list(changes), ["spearman"]) for name in cases}
    for other, change in changes.items():
        for name, case in cases.items():
            tables[name].loc[other] = study.once(
                f"rank: {other}", case, behind, partial(correlation, case, change)
            )
    return tables
