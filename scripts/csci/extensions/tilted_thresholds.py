"""A threshold and a tilt together, as the paper's section 8.1 proposes and does not test."""

import pandas as pd

from csci.common.numbers import by_row
from csci.extensions.sorts import measure
from csci.portfolios.formation import Universe, frontier, threshold_key, tilt, tilt_key
from csci.settings.model import Settings

PROPORTIONAL = 1.0  # the tilt of the paper's example: weights "in proportion to CSCI"


def combined_key(tau: float, kappa: float) -> str:
    return f"{threshold_key(tau)}_{tilt_key(kappa)}"


def threshold_tilt(
    scores: pd.DataFrame, universe: Universe, factors: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    """The stocks with CSCI ≥ τ, weighted by market value × CSCI^κ. A κ of 0 is the threshold alone."""
    options, returns, rows = settings.portfolios, {}, {}
    members = frontier(scores, options)
    multiples = {kappa: tilt(scores["csci"], kappa) for kappa in sorted({0, PROPORTIONAL, *options.tilts})}
    for tau in options.thresholds:
        for kappa, multiple in multiples.items():
            key, held = combined_key(tau, kappa), universe.hold(members[threshold_key(tau)] * multiple)
            returns[key] = held.returns()
            rows[key] = {"threshold": tau, "tilt": kappa, "csci": held.average(scores["csci"]).mean()}
    return by_row(rows).join(measure(returns, factors, settings.inference.lags))
