"""Rerun the paper's exhibits with each likely cause of its figures switched on, and see what moves."""

from collections.abc import Iterator
from contextlib import suppress
from typing import Any

import pandas as pd

from csci.analysis.descriptives import describe
from csci.analysis.event import study_event
from csci.analysis.fama_macbeth import PUBLISHED_MODELS, fama_macbeth
from csci.analysis.mapping import map_standards
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.extensions.robustness import variants
from csci.extensions.variants import Study, settings_behind
from csci.portfolios.characteristics import characteristics
from csci.portfolios.formation import Universe, ranked_keys, strategies
from csci.portfolios.performance import evaluate
from csci.replication.checks import MARKET_VALUES, run_checks
from csci.replication.scorecard import lookup
from csci.settings.model import Settings
from csci.settings.scope import pick, vary
from csci.settings.switches import switched_on, switches


def cases(settings: Settings) -> Iterator[tuple[str, dict[str, Any]]]:
    """Each switch alone, and all together. With none on, the main run is the case `none`."""
    known = switches(settings.audit.floor)
    off = {each.setting: each.off for each in known.values()}
    if switched_on(pick(settings, off)):
        yield "none", off
    # The link comes last, so that the others share the stored panel.
    for name in sorted(known, key=lambda name: known[name].setting.startswith("link.")):
        yield name, off | {known[name].setting: known[name].on}
    yield "all", {each.setting: each.on for each in known.values()}


def run_audit(
    study: Study, factors: pd.DataFrame, figures: pd.DataFrame, settings: Settings, numbers: Numbers
) -> None:
    """Our value of each published figure, and of each check, in each case."""
    varied = {name: vary(settings, changes) for name, changes in cases(settings)}
    found = {name: Numbers() for name in varied}
    values = study.get("returns", settings)[MARKET_VALUES]  # No switch changes these.
    for name, case in varied.items():
        with suppress(Unsupported):  # A switch can leave no sample, and so no figures.
            published_exhibits(study, factors, case, found[name])
            run_checks(
                study.get("scores", case), values, study.get("links", case), factors, case, found[name]
            )
    # These come last, since they replace the shared panel. Cases with the same score have the same ones.
    by_score: dict[str, Numbers] = {}
    for name, case in reversed(varied.items()):
        first = by_score.setdefault(repr(pick(case, settings_behind("csci"))), found[name])
        if first is found[name]:
            rank_correlations(study, figures, case, first)
        else:
            found[name].add("robustness", first.__getitem__, "robustness")

    checks = {
        name: each.exhibits.get("checks", pd.DataFrame({"value": []}))["value"]
        for name, each in found.items()
    }
    numbers.add("audit_figures", pd.DataFrame, {name: lookup(each, figures) for name, each in found.items()})
    numbers.add("audit_checks", pd.DataFrame, checks)


def published_exhibits(study: Study, factors: pd.DataFrame, settings: Settings, numbers: Numbers) -> None:
    """What the main rules compute for the paper's exhibits, by the same functions."""
    scores = study.get("scores", settings)
    describe(scores, settings, numbers)
    numbers.add("mapping", map_standards, scores, settings.standards, settings.mapping.step)

    universe, ranked = Universe(scores, settings.portfolios), ranked_keys(settings)
    held = strategies(scores, settings, [*ranked, *settings.standards])
    evaluate({key: universe.hold(multiple).returns() for key, multiple in held}, factors, settings, numbers)
    numbers.add("characteristics", characteristics, scores, settings, ranked[2:])
    numbers.add("fama_macbeth", fama_macbeth, scores, factors, settings.inference.lags, PUBLISHED_MODELS)
    study_event(scores, study.get("ratios", settings), factors, settings, numbers)


def rank_correlations(study: Study, figures: pd.DataFrame, settings: Settings, numbers: Numbers) -> None:
    """Those of the robustness checks that the paper gives a figure for."""
    wanted = set(figures.loc[figures["exhibit"] == "robustness", "row"])
    changes = {name: change for name, change in settings.robustness.scores.items() if name in wanted}
    numbers.add("robustness", variants, study, settings, changes, None)
