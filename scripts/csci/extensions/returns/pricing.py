"""The paper's regression with size (table 11), changed in the five ways that its result could hang on."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from csci.analysis.descriptives import log_me
from csci.analysis.fama_macbeth import PUBLISHED_MODELS
from csci.common.by_month import ByMonth
from csci.common.errors import Unsupported
from csci.common.numbers import by_row
from csci.common.regression import mean_with_t, monthly_slopes

REGRESSORS = PUBLISHED_MODELS["with_size"]
LARGE_SHARE = 0.97  # of market value: the firms that hold the rest are microcaps


def pricing_variants(scores: pd.DataFrame, industry: pd.Series, lags: int) -> pd.DataFrame:
    """The slope on the CSCI. The bill rate is the same for every stock, and so has no part in it."""
    rows = {}
    for name, slopes in variant_slopes(scores, industry):
        slope, t = mean_with_t(slopes["csci"], lags)
        rows[name] = {"csci": slope, "csci_t": t, "months": len(slopes), "stocks": slopes["stocks"].mean()}
    if all(row["months"] < 2 for row in rows.values()):
        raise Unsupported(
            "Fewer than two months have enough stocks, with differing scores, for a regression."
        )
    return by_row(rows)


def variant_slopes(scores: pd.DataFrame, industry: pd.Series) -> Iterator[tuple[str, pd.DataFrame]]:
    rows = scores[["month", "next_ret", "csci", "me"]]
    rows = rows.assign(log_me=log_me(rows), industry=industry.cat.codes)[rows["next_ret"].notna()]
    yield "positive", monthly_slopes(rows[rows["csci"] > 0], "next_ret", REGRESSORS)
    yield (
        "zero_dummy",
        monthly_slopes(rows.assign(zero=1.0 * (rows["csci"] == 0)), "next_ret", [*REGRESSORS, "zero"]),
    )
    if len(industry.cat.categories) > 1:
        yield "industry", monthly_slopes(within_industries(rows), "next_ret", REGRESSORS)
    yield "value_weighted", monthly_slopes(rows, "next_ret", REGRESSORS, weights="me")
    yield "no_microcaps", monthly_slopes(rows[large(rows)], "next_ret", REGRESSORS)


def within_industries(rows: pd.DataFrame) -> pd.DataFrame:
    """Each variable less its industry's mean that month, which gives the slopes that dummies would."""
    variables, month = rows[["next_ret", *REGRESSORS]], ByMonth.of(rows["month"])
    cell = rows["industry"].to_numpy("int64") * len(month.calendar) + month.place
    means = variables.groupby(cell, sort=False).transform("mean")
    return (variables - means).assign(month=rows["month"])


def large(rows: pd.DataFrame) -> np.ndarray:
    """Each month's largest firms, taken until they first hold `LARGE_SHARE` of its market value."""
    me, position, chosen = rows["me"].to_numpy(), np.arange(len(rows)), np.zeros(len(rows), bool)
    for group in ByMonth.of(rows["month"]).groups:
        order = position[group][np.argsort(-me[group])]
        held = me[order].cumsum()
        chosen[order[: np.searchsorted(held, LARGE_SHARE * held[-1]) + 1]] = True
    return chosen
