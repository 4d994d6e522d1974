"""The checks of the paper's section 7.8: other scores, universes, periods and costs, and crises."""

from collections.abc import Callable, Mapping
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from csci.analysis.descriptives import within
from csci.common import months
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.common.terms import Terms
from csci.portfolios import statistics
from csci.portfolios.formation import (
    Universe,
    form_portfolios,
    frontier,
    net_of_costs,
    ranked_keys,
    strategies,
)
from csci.settings.load import load
from csci.settings.model import Settings
from csci.study.memory import QuietNotes, Study, variant


def check_robustness(study: Study, factors: pd.DataFrame, settings: Settings, numbers: Numbers) -> None:
    """Every exhibit but `robustness` itself holds Sharpe ratios, or drawdowns, by portfolio."""
    options, keys = settings.robustness, ranked_keys(settings)
    stored, standards = baseline_returns(study, settings)
    gross = statistics.by_portfolio(stored, keys)
    terms = Terms.of(numbers.notes)
    numbers.add(
        "robustness_filters", lambda: variants(study, settings, floors(options.filters, terms), factors)
    )
    numbers.add("robustness", variants, study, settings, options.scores, factors)
    numbers.add("robustness_periods", sub_periods, gross, factors, settings.periods)
    numbers.add("robustness_costs", higher_costs, stored, keys, factors, options.costs_bp)
    numbers.add("robustness_crises", crises, gross | standards, options.crises)


def baseline_returns(study: Study, settings: Settings) -> tuple[pd.DataFrame, dict[str, pd.Series]]:
    """The ranked portfolios with their turnover, and the standards' returns."""
    scores = study.scored(settings).assign(**study.get("standards", settings))
    universe, standards = Universe(scores, settings.portfolios), list(settings.standards)
    returns = {key: universe.returns(each) for key, each in strategies(scores, settings, standards)}
    return form_portfolios(scores, settings, ranked_keys(settings), QuietNotes()), returns


def floors(filters: Mapping[str, dict[str, Any]], terms: Terms) -> dict[str, dict[str, Any]]:
    """Those that mean something in the sample: the shipped ones are in USD, and one on price needs prices."""
    foreign = {} if terms.currency == "USD" else load().robustness.filters
    own = {name: each for name, each in filters.items() if each != foreign.get(name)}
    if filters and not own:
        raise Unsupported(
            "The usual floors on price and size are in USD, and this sample is not.",
            "Add your own to `robustness.filters`, such as `small: {portfolios.min_me: 500}` in millions.",
        )
    return {
        name: each
        for name, each in own.items()
        if terms.priced or "min_price" not in each.get("portfolios", {})
    }


def frontier_sharpes(scores: pd.DataFrame, factors: pd.DataFrame, settings: Settings) -> dict[str, float]:
    universe = Universe(scores, settings.portfolios)
    return {
        key: statistics.sharpe(statistics.excess(universe.returns(members), factors))
        for key, members in frontier(scores, settings.portfolios).items()
    }


def variants(
    study: Study, settings: Settings, changes: Mapping[str, Mapping[str, Any]], factors: pd.DataFrame | None
) -> pd.DataFrame:
    """For each variant, the pooled rank correlation with the baseline and, given factors, the frontier."""
    with_baseline = rank_correlation_with(keyed_scores(study.scored(settings)))

    def measure(change: Mapping[str, Any]) -> dict[str, float]:
        try:
            varied = variant(settings, change)
            scores = study.scored(varied)
        except Unsupported:
            return {"spearman": np.nan}
        sharpes = {} if factors is None else frontier_sharpes(scores, factors, varied)
        share_one = (scores["csci"] == 1).mean()
        return {"spearman": with_baseline(keyed_scores(scores)), **sharpes, "share_one": share_one}

    return by_row({name: measure(change) for name, change in {"baseline": {}, **changes}.items()})


def keyed_scores(scores: pd.DataFrame) -> pd.Series:
    """The CSCI under one sorted key for each (month, permno)."""
    return pd.Series(
        scores["csci"].to_numpy(), (months.number(scores["month"]) << 40) + scores["permno"].to_numpy()
    )


def rank_correlation_with(first: pd.Series) -> Callable[[pd.Series], float]:
    """Spearman's, between one series and each of many, over the rows that both have. It is ranked once."""
    all_ranks = cache(lambda: ranks(first.to_numpy()))

    def correlation(second: pd.Series) -> float:
        own, other = (each.to_numpy() for each in first.align(second, join="inner"))
        if not len(own) or np.ptp(own) == 0 or np.ptp(other) == 0:
            return np.nan
        if np.array_equal(own, other):
            return 1.0
        return np.corrcoef(all_ranks() if len(own) == len(first) else ranks(own), ranks(other))[0, 1]

    return correlation


def ranks(scores: np.ndarray) -> np.ndarray:
    """`scipy.stats.rankdata`, in a third of its time: only the distinct scores are sorted."""
    position, distinct = pd.factorize(scores, sort=True, size_hint=1024)  # A small table is quicker.
    counts = np.bincount(position, minlength=len(distinct))
    return (counts.cumsum() - (counts - 1) / 2)[position]


def sub_periods(gross: dict[str, pd.Series], factors: pd.DataFrame, periods: list[str]) -> pd.DataFrame:
    excess = pd.DataFrame({key: statistics.excess(series, factors) for key, series in gross.items()})
    parts = {period: within(excess, pd.DatetimeIndex(excess.index).year, period) for period in periods}
    rows = {
        period: {"months": len(part), **{key: statistics.sharpe(part[key]) for key in part}}
        for period, part in parts.items()
        if len(part) > 1
    }
    if not rows:
        raise Unsupported("None of the `periods` holds two monthly returns.")
    return by_row(rows)


def higher_costs(
    stored: pd.DataFrame, keys: list[str], factors: pd.DataFrame, costs: list[float]
) -> pd.DataFrame:
    rows = {}
    for cost in sorted({0, *costs}):
        net = statistics.by_portfolio(stored.assign(ret=net_of_costs(stored, cost)), keys)
        rows[f"{cost:g}"] = {key: statistics.sharpe(statistics.excess(net[key], factors)) for key in keys}
    return by_row(rows)


def crises(gross: dict[str, pd.Series], windows: Mapping[str, tuple[str, str]]) -> pd.DataFrame:
    """The deepest drawdown inside each window, and the months from its trough back to its peak."""
    rows: dict[str, dict[str, float]] = {}
    for name, (first, last) in windows.items():
        if not len(gross["market"].loc[:first]) or not len(gross["market"].loc[last:]):
            continue  # The sample starts or ends inside the window.
        rows[f"{name}_drawdown"], rows[f"{name}_recovery"] = {}, {}
        for key, series in gross.items():
            if len(series.loc[first:last]):
                path = statistics.drawdowns(series.loc[first:].asfreq("MS", fill_value=0))
                trough = path.loc[:last].idxmin()
                recovered = path.loc[trough:].loc[lambda depth: depth >= 0].index
                rows[f"{name}_drawdown"][key] = path[trough]
                rows[f"{name}_recovery"][key] = (
                    len(path.loc[trough : recovered[0]]) - 1 if len(recovered) else np.nan
                )
    if not rows:
        raise Unsupported("The sample covers none of the crises from start to end.")
    return by_row(rows).reindex(columns=list(gross))
