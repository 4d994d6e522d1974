"""The further tests: those of the index, its portfolios and the paper's side claims, on shared portfolios."""

import pandas as pd

from csci.common.numbers import Numbers
from csci.common.terms import Terms
from csci.extensions.claims import in_text
from csci.extensions.claims.after_paper import after_paper, after_paper_findings
from csci.extensions.returns import industries
from csci.extensions.returns.pricing import pricing_variants
from csci.extensions.returns.sorts import sorts, threshold_tilt, tracking
from csci.extensions.score.anatomy import anatomy, causes
from csci.portfolios.formation import Universe, portfolio_keys, strategies
from csci.settings.model import Settings


def run_further_tests(
    scores: pd.DataFrame,
    panel: pd.DataFrame,
    industry: pd.Series,
    factors: pd.DataFrame,
    settings: Settings,
    numbers: Numbers,
) -> None:
    """`scores` has the regressions' controls beside it, and `panel` the figures that the standards test."""
    lags = settings.inference.lags
    numbers.add("anatomy", anatomy, scores, settings.score)
    numbers.add("anatomy_causes", causes, scores, settings.score)
    numbers.add("pricing_variants", pricing_variants, scores, industry, lags)

    universe = Universe(scores, settings.portfolios)
    held = {key: universe.hold(each) for key, each in strategies(scores, settings, portfolio_keys(settings))}
    returns = {key: each.returns() for key, each in held.items()}
    frontier = {key: held[key] for key in in_text.threshold_keys(settings)}
    numbers.add("sorts", sorts, scores["csci"], universe, factors, lags)
    numbers.add("tracking", tracking, held, returns)
    numbers.add("industry_weights", industries.industry_weights, held, industry, scores["permco"])
    numbers.add("industry_distance", industries.industry_distance, held, industry)
    numbers.add(
        "industry_neutral", industries.industry_neutral, frontier, held["market"], industry, factors, lags
    )
    numbers.add("threshold_tilt", threshold_tilt, scores, universe, factors, settings)

    numbers.add("claims_newcomers", in_text.newcomers, scores, panel, settings, Terms.of(numbers.notes).us)
    numbers.add("claims_turnover", in_text.turnover, held, settings)
    numbers.add("claims_drawdown", in_text.drawdown, returns, settings)
    numbers.add("claims_crises", in_text.in_crises, returns, settings)
    numbers.add("claims_tilt", lambda: in_text.monotone_risk(numbers["threshold_tilt"]))

    numbers.add("after_paper", after_paper, returns, factors)
    numbers.add("after_paper_findings", after_paper_findings, scores, returns, factors, settings)
