"""Small panels of scores, written directly, for tests whose answers are known by construction."""

import numpy as np
import pandas as pd

from csci.analysis.fama_macbeth import CONTROLS
from csci.common.numbers import Numbers
from csci.common.terms import FACTORS
from csci.extensions.battery import run_further_tests
from csci.extensions.returns.industries import classify
from csci.portfolios.formation import Universe, portfolio_keys, strategies
from csci.portfolios.statistics import monthly_factors
from csci.settings.load import load

SETTINGS = load()


def panel(length=2, first="2001-01", **firms):
    """Firms that stay as given for `length` months. Every screen passes those that score above 0."""
    usual = {"csci": 1.0, "me": 100.0, "next_ret": 0.0, "prc": 10.0, "sic": 3571}
    each = pd.DataFrame(usual | firms).rename_axis("permno").reset_index().astype({"sic": "Int32"})
    each = each.assign(**{f"pass_{key}": each["csci"] > 0 for key in SETTINGS.binary_screens})
    return pd.DataFrame({"month": pd.date_range(first, periods=length, freq="MS")}).merge(each, "cross")


def holdings(scores, settings=SETTINGS):
    universe = Universe(scores, settings.portfolios)
    return {key: universe.hold(each) for key, each in strategies(scores, settings, portfolio_keys(settings))}


def factors(held=tuple(FACTORS)):
    months = pd.date_range("2000-01", "2030-12", freq="MS", name="month")
    table = pd.DataFrame(
        np.random.default_rng(0).normal(0.004, 0.03, (len(months), 6)), months, list(FACTORS)
    )
    return table[list(held)].reindex(columns=list(FACTORS)).assign(rf=0.002)


def series(values, first="2001-01"):
    return pd.Series(values, pd.date_range(first, periods=len(values), freq="MS"), float)


def further(study, settings, controls=None):
    """Every further test of a market. Without `controls`, none of them is known."""
    scores = study.get("scores", settings).assign(**(dict.fromkeys(CONTROLS[:4], np.nan) | (controls or {})))
    numbers, monthly = Numbers(), monthly_factors(study.get("factors", settings), settings)
    run_further_tests(
        scores, study.get("ratios", settings), classify(scores["sic"]), monthly, settings, numbers
    )
    return numbers
