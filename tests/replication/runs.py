"""What the rules behind the verdict do, in one process."""

from csci.analysis.controls import compute_controls
from csci.analysis.descriptives import describe
from csci.analysis.event import study_event
from csci.analysis.fama_macbeth import MODELS, fama_macbeth
from csci.analysis.mapping import map_standards
from csci.common.notes import Notes
from csci.common.numbers import Numbers
from csci.extensions.claims.placebo import every_month
from csci.panel.returns import total_returns
from csci.portfolios.formation import Universe, portfolio_keys, strategies
from csci.portfolios.performance import characteristics, evaluate
from csci.replication.assessment import assess_findings
from csci.replication.published import published
from csci.replication.standing import examine
from csci.report.facts import Facts
from csci.settings.scope import pick
from csci.study.stages import METHOD
from tests.markets import factors_of, study_of


def papers_exhibits(study, factors, settings, numbers):
    """By the main rules' own functions. Gives the scores with their controls."""
    scores, panel, keys = (
        study.get("scores", settings),
        study.get("ratios", settings),
        portfolio_keys(settings),
    )
    stocks, delistings, accounts = (
        study.get(name, settings) for name in ("stocks", "delistings", "accounts")
    )
    returns, linked = total_returns(stocks, delistings, None), study.get("linked", settings)
    rows = scores.assign(**compute_controls(panel, linked, accounts, returns, factors, settings.ratios))
    universe = Universe(scores, settings.portfolios)
    gross = {key: universe.hold(multiple).returns() for key, multiple in strategies(scores, settings, keys)}
    describe(scores, settings, numbers)
    evaluate(gross, factors, settings, numbers)
    study_event(scores, panel, factors, settings, numbers)
    numbers.add("mapping", map_standards, scores, settings.standards, settings.mapping.step)
    numbers.add("characteristics", characteristics, scores, settings, keys[:6])
    numbers.add("fama_macbeth", fama_macbeth, rows, factors, settings.inference.lags, MODELS)
    return rows


def judged(market, settings, **terms):
    """A run as far as its standing and findings."""
    study, factors = study_of(market, settings), factors_of(market)
    numbers = Numbers(Notes(settings=pick(settings, METHOD), terms=terms))
    rows = papers_exhibits(study, factors, settings, numbers)
    scores, returns = study.get("scores", settings), study.get("returns", settings)
    numbers.add("placebo_months", every_month, scores, study.get("ratios", settings), settings, False)
    examine(scores, returns, market["links"], factors, settings, numbers)
    assess_findings(rows, factors, published(), settings, numbers)
    return Facts(numbers, settings)
