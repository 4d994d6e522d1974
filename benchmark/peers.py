"""Our portfolios and regressions beside tidyfinance's and the plain script's, on the same data."""

import timeit
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import polars as pl
import tidyfinance as tf

from csci.analysis.descriptives import log_me
from csci.analysis.fama_macbeth import CONTROLS, MODELS, fama_macbeth
from csci.common import store
from csci.portfolios.formation import Universe, frontier
from csci.settings.load import load

Pair = tuple[Callable[[], Any], Callable[[], Any]]


def portfolios(scores: pd.DataFrame) -> Pair:
    """The monthly value-weighted returns of the four threshold portfolios."""
    options = load().portfolios
    names = {"month": "date", "next_ret": "ret_excess", "me": "mktcap_lag"}
    data = pl.from_pandas(scores[["permno", "csci", *names]].dropna().rename(columns=names)).with_columns(
        pl.col("date").cast(pl.Date)
    )

    def ours() -> np.ndarray:
        universe = Universe(scores, options)
        return np.array([universe.hold(members).returns() for members in frontier(scores, options).values()])

    def above(tau: float) -> np.ndarray:
        sorted_returns = tf.compute_portfolio_returns(
            data,
            "csci",
            "univariate",
            breakpoint_options_main={"n_portfolios": 2},
            breakpoint_function_main=lambda *_, **__: np.array([0, tau, 1]),
            cap_weight=1,
            quiet=True,
        )
        return sorted_returns.filter(pl.col("portfolio") == 2).sort("date")["ret_excess_vw"].to_numpy()

    return ours, lambda: np.array([above(tau) for tau in options.thresholds])


def regressions(rows: pd.DataFrame) -> Pair:
    """The slopes and t-statistics of the full Fama–MacBeth model."""
    terms, no_bills = (
        MODELS["full"],
        pd.DataFrame({"rf": 0.0}, pd.date_range("1999-01", "2025-01", freq="MS")),
    )
    complete = rows.assign(log_me=log_me(rows))[["month", "next_ret", *terms]].dropna()
    data = pl.from_pandas(complete.rename(columns={"month": "date"}))

    def ours() -> np.ndarray:
        fit = fama_macbeth(rows, no_bills, 6, {"full": terms})["full"]
        return np.array([[fit[term], fit[f"{term}_t"]] for term in ["const", *terms]])

    def theirs() -> np.ndarray:
        fit = tf.estimate_fama_macbeth(
            data, f"next_ret ~ {' + '.join(terms)}", vcov_options={"lag": 6, "prewhite": 0}
        )
        return fit[["risk_premium", "t_statistic"]].to_numpy()

    return ours, theirs


def pairs(results: Path) -> dict[str, Pair]:
    scores = store.read(results / "scores.parquet")
    rows = scores.assign(**store.read(results / "stages/controls.parquet", CONTROLS))
    return {"Threshold portfolios": portfolios(scores), "Fama–MacBeth, full model": regressions(rows)}


def require_equal(results: Path, plain: Path) -> None:
    """The plain script must give our scores, verdicts, returns and turnover."""
    ours, theirs = store.read(results / "scores.parquet"), pd.read_parquet(plain / "scores.parquet")
    for name in theirs.columns.drop("month"):
        np.testing.assert_allclose(ours.get(name, ours.get(f"pass_{name}")), theirs[name], 1e-9, err_msg=name)
    returns, columns = store.read(results / "portfolio_returns.parquet"), ["ret", "turnover"]
    for key, rows in pd.read_parquet(plain / "returns.parquet").groupby("portfolio"):
        np.testing.assert_allclose(returns.loc[returns["portfolio"] == key, columns], rows[columns], 0, 1e-9)


def compare(results: Path) -> dict[str, tuple[float, float]]:
    """Our seconds and theirs, each the best of three, once the results are found equal."""
    found = {}
    for name, (ours, theirs) in pairs(results).items():
        np.testing.assert_allclose(ours(), theirs(), rtol=1e-6, atol=1e-10)
        found[name] = (
            min(timeit.repeat(ours, number=1, repeat=3)),
            min(timeit.repeat(theirs, number=1, repeat=3)),
        )
    return found
