"""The Python API. Here, ratios of your own are scored with the pipeline's equations and settings."""

import warnings
from collections.abc import Mapping
from typing import Any

import numpy as np
import pandas as pd

from csci.common.errors import InputError
from csci.compliance.score import financial_score, part_scores, ramp
from csci.settings.load import load
from csci.settings.model import DIMENSIONS
from csci.settings.rulebook import leaves

APPLIED = (
    "score.",
    "sector.bounds.",
    "sector.delta.",
    "ratios.cap.",
)  # The rest make the ratios, or come later.


def score_firm(
    *,
    lev: float | None,
    cash: float | None,
    rec: float | None,
    impure: float | None,
    q: float = 0.0,
    settings: Mapping[str, Any] | None = None,
) -> float:
    """One firm's CSCI. The arguments are the columns of `score_ratios`, and None is an unknown ratio.

    >>> round(score_firm(lev=0.31, cash=0.10, rec=0.40, impure=0.01, q=0.10), 6)
    0.257543
    """
    ratios = pd.DataFrame([{"lev": lev, "cash": cash, "rec": rec, "impure": impure, "q": q}])
    return float(score_ratios(ratios, settings=settings)["csci"].iloc[0])


def score_ratios(ratios: pd.DataFrame, *, settings: Mapping[str, Any] | None = None) -> pd.DataFrame:
    """A copy of `ratios` with the four part scores, `sector_factor` and `csci` added.

    The columns are decimals: `lev`, `cash` and `rec` (debt, cash and receivables over market value),
    `impure` (impure income over revenue), and `q` (the prohibited share of sales; 0 if there is no such
    column). An unknown ratio is NaN, and a row with no known ratio has no CSCI. Nothing is winsorised.

    `settings` holds changes to the defaults, such as {"score.gamma": 3}. One that cannot apply warns.
    """
    if not isinstance(ratios, pd.DataFrame):
        raise InputError("The ratios must be a DataFrame. For one firm, use score_firm.")
    if not isinstance(settings, Mapping | None):
        raise InputError('settings must be a dict of changes, such as {"score.gamma": 3}.')
    method = load(settings or {})
    if idle := [
        key for key, value in leaves(settings or {}) if value != {} and not f"{key}.".startswith(APPLIED)
    ]:
        applied = ", ".join(key.rstrip(".") for key in APPLIED)
        warnings.warn(
            f"{', '.join(idle)} cannot apply to ratios that are given. Only {applied} do.", stacklevel=2
        )
    known = pd.DataFrame({name: checked(ratios, name).clip(upper=method.ratios.cap) for name in DIMENSIONS})
    q = checked(ratios, "q") if "q" in ratios else pd.Series(0.0, known.index)
    if not (q <= 1).all():
        raise InputError("q must be a share from 0 to 1 in every row. Give 0 where no sales are prohibited.")
    parts, factor = part_scores(known, method.score), ramp(q, method.sector.bounds, method.sector.delta)
    added = parts.add_suffix("_score").assign(sector_factor=factor)
    added["csci"] = factor * financial_score(parts, method.score)
    return ratios.assign(**{name: column.to_numpy() for name, column in added.items()})


def checked(ratios: pd.DataFrame, name: str) -> pd.Series:
    """A column as floats, by position. A misspelt column must not pass for an unknown ratio."""
    if list(ratios.columns).count(name) != 1:
        raise InputError(f"The ratios need one column named {name}. Fill it with NaN if it is unknown.")
    try:
        values = pd.to_numeric(ratios[name]).to_numpy("float64", na_value=np.nan)
    except (TypeError, ValueError) as error:
        raise InputError(f"{name} must hold numbers, such as 0.31 for 31%: {error}.") from None
    if (values < 0).any():
        raise InputError(f"{name} cannot be {np.nanmin(values):g}. Give 0 for a negative amount.")
    return pd.Series(values)
