"""The model of the paper's section 3 on the sample's largest stocks, with the estimated thresholds τ_s."""

from dataclasses import replace

import numpy as np
import pandas as pd

from csci.analysis.event import rule_change, under_both_rules, window
from csci.common import months
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.common.terms import held_factors
from csci.compliance.score import financial_score, part_scores
from csci.extensions.model.economy import CITED_THRESHOLDS, Economy
from csci.settings.model import Settings

HISTORY, LEAST_HISTORY = 60, 12  # months of returns behind the covariance matrix
TESTED_BY = {"debt": ["lev"], "cash": ["cash"], "receivables": ["rec"], "cash_receivables": ["cash", "rec"]}
BASIS_POINTS = 10_000


def solve_equilibrium(
    scores: pd.DataFrame,
    panel: pd.DataFrame,
    taus: pd.Series,
    factors: pd.DataFrame,
    settings: Settings,
    numbers: Numbers,
) -> None:
    month = min(max(months.shift(settings.event.month, -1), scores["month"].min()), scores["month"].max())
    try:
        stocks, history, economy = calibrate(scores, month, taus, factors, settings)
    except Unsupported as reason:
        numbers.notes.gaps |= dict.fromkeys(
            ["equilibrium", "equilibrium_curve", "equilibrium_shock", "equilibrium_sample"], str(reason)
        )
        return
    numbers.add("equilibrium", premia_by_score, economy)
    numbers.add("equilibrium_sample", limits, economy, history)
    numbers.add("equilibrium_curve", premium_curves, economy)
    numbers.add("equilibrium_shock", shock, economy, stocks, panel.loc[stocks.index], settings)


def calibrate(
    scores: pd.DataFrame, month: pd.Timestamp, taus: pd.Series, factors: pd.DataFrame, settings: Settings
) -> tuple[pd.DataFrame, pd.Series, Economy]:
    """The stocks, each one's count of past returns, and their economy.

    It has one investor who does not screen, and one with an equal share of the rest for each standard.
    """
    options = settings.equilibrium
    past = window(scores, month, -HISTORY, HISTORY).pivot(index="month", columns="permno", values="next_ret")
    stocks = window(scores, month, 0, 1)
    seasoned = stocks["permno"].map(past.count()) >= LEAST_HISTORY
    stocks = stocks[seasoned].nlargest(options.assets, "me").sort_values("permno")
    if len(stocks) < 2:
        raise Unsupported(f"Fewer than two stocks have {LEAST_HISTORY} monthly returns up to {month:%Y-%m}.")
    earned = factors.reindex(past.index + pd.DateOffset(months=1))
    past = past[stocks["permno"]]
    economy = Economy(
        covariance=12 * factor_covariance(past.to_numpy() - earned[["rf"]].to_numpy(), earned),
        supply=(stocks["me"] / stocks["me"].sum()).to_numpy(),
        compliance=stocks["csci"].to_numpy(),
        thresholds=np.r_[0, taus],
        wealth=np.r_[1 - options.screened_wealth, np.full(len(taus), options.screened_wealth / len(taus))],
        risk_aversion=options.risk_aversion,
    )
    return stocks, past.count(), economy


def factor_covariance(returns: np.ndarray, factors: pd.DataFrame) -> np.ndarray:
    """B F B′ + D from factor regressions: full, and invertible with more stocks than months."""
    factors = factors[held_factors(factors)]
    known, design = ~np.isnan(returns), np.column_stack([np.ones(len(factors)), factors])
    designs, outcomes = (
        known.T[:, :, None] * design,
        np.nan_to_num(returns).T[:, :, None],
    )  # one for each stock
    fits = np.linalg.pinv(designs) @ outcomes
    residual = ((outcomes - designs @ fits) ** 2).sum(axis=(1, 2)) / (known.sum(axis=0) - design.shape[1])
    betas = fits[:, 1:, 0]
    return betas @ factors.cov().to_numpy() @ betas.T + np.diag(np.maximum(residual, 1e-8))


def weighted(values: np.ndarray, weights: np.ndarray) -> float:
    return float(values @ weights / weights.sum()) if weights.sum() else np.nan


def limits(economy: Economy, history: pd.Series) -> pd.DataFrame:
    """How few months lie behind the covariances, and the largest short sales of any investor's wealth."""
    short = np.maximum(-economy.holdings(), 0).sum(axis=1)[economy.wealth > 0]
    sample = {"stocks": len(history), "months": history.max(), "fewest_months": history.min()}
    return by_row({"model": sample | {"short_share": short.max()}})


def premia_by_score(economy: Economy) -> pd.DataFrame:
    """Value-weighted annual premia, with and without screening, by range of the score."""
    phi, premia, capm = economy.compliance, economy.premia(), economy.capm_premia()
    ranges = {
        "zero": phi == 0,
        "low": (phi > 0) & (phi < 0.5),
        "middle": (phi >= 0.5) & (phi < 0.9),
        "high": phi >= 0.9,
    }
    rows = {}
    for name, members in ranges.items():
        weights = economy.supply * members
        rows[name] = {
            "stocks": members.sum(),
            "supply": weights.sum(),
            "investor_base": weighted(economy.investor_base(), weights),
            "premium": weighted(premia, weights),
            "capm": weighted(capm, weights),
            "median_extra_bp": BASIS_POINTS * pd.Series(premia - capm)[members].median(),
            "extra_bp": BASIS_POINTS * weighted(premia - capm, weights),
        }
    return by_row(rows)


def premium_curves(economy: Economy) -> pd.DataFrame:
    """Corollary 1: the extra premium of the stock of median size, were its score anywhere from 0 to 1."""
    probe = np.argsort(economy.supply)[len(economy.supply) // 2]
    cited = replace(economy, thresholds=np.r_[0, np.linspace(*CITED_THRESHOLDS, len(economy.thresholds) - 1)])
    grid, curves = np.linspace(0, 1, 101).round(2), {}
    for name, case in {"estimated": economy, "cited": cited}.items():
        # The premium changes only where the score passes a threshold.
        steps = np.unique(case.thresholds)
        moved = (
            replace(case, compliance=np.where(np.arange(len(case.supply)) == probe, s, case.compliance))
            for s in steps
        )
        extra = np.array([each.premia()[probe] for each in moved]) - case.capm_premia()[probe]
        curves[name] = BASIS_POINTS * extra[np.searchsorted(steps, grid, side="right") - 1]
    return pd.DataFrame(curves, index=[f"{phi:.2f}" for phi in grid])


def shock(economy: Economy, stocks: pd.DataFrame, figures: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """Corollary 2: stocks that fail only the removed tests are scored again without those dimensions."""
    verdicts = under_both_rules(stocks, figures, settings)
    newly = (verdicts["passes_new"] & verdicts["fails_removed"]).to_numpy()
    if not newly.any():
        raise Unsupported("The change of rules admits none of the model's stocks.")
    waived = {name: 1.0 for test in rule_change(settings)[2] for name in TESTED_BY[test]}
    rescored = stocks["sector_factor"] * financial_score(
        part_scores(stocks, settings.score).assign(**waived), settings.score
    )
    after = replace(economy, compliance=np.where(newly, rescored, economy.compliance))

    def state(case: Economy) -> dict[str, float]:
        extra, screened = (
            BASIS_POINTS * (case.premia() - case.capm_premia()),
            case.wealth[1:] @ case.holdings()[1:],
        )
        return {
            "newly_stocks": newly.sum(),
            "newly_base": weighted(case.investor_base(), case.supply * newly),
            "newly_extra_bp": weighted(extra, case.supply * newly),
            "continuing_extra_bp": weighted(extra, case.supply * verdicts["passes_old"].to_numpy()),
            "screened_csci": weighted(economy.compliance, screened),  # by the unchanged score
        }

    return by_row({"before": state(economy), "after": state(after)})
