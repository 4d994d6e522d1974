"""The paper's 257 figures, and how near one of ours must be to count as the same."""

from functools import cache
from pathlib import Path

import pandas as pd

from csci.common.numbers import KEYS, Numbers

FILE = Path(__file__).with_name("published.csv")

# (absolute, relative): a figure agrees within the larger. They allow for later revisions of CRSP and
# Compustat and for the choices that the paper leaves open. They are judgements, set by kind of figure.
TOLERANCES = {
    "count": (0, 0.10),
    "small_count": (0, 0.25),
    "months": (0, 0),
    "share": (0.03, 0),  # scores, shares and correlations
    "ratio": (0.02, 0.10),
    "log_size": (0.25, 0),
    "annual_return": (0.015, 0),
    "monthly_return": (0.00125, 0),
    "drawdown": (0.05, 0),
    "sharpe": (0.10, 0),
    "statistic": (1, 0.15),
    "loading": (0.25, 0.25),
    "event_return": (0, 0.25),
    "size_slope": (0.0002, 0),
}
KINDS = {
    "count": ["stocks", "firm_years", "n", "effective_n"],
    "months": ["months"],
    "ratio": ["median_cap_bn", "mean_lev", "lev", "cash", "rec", "impure"],
    "log_size": ["log_me"],
    "annual_return": ["excess_return", "volatility", "alpha"],
    "monthly_return": ["alpha_monthly"],
    "drawdown": ["max_drawdown"],
    "sharpe": ["sharpe"],
    "statistic": ["alpha_t", "welch_t", "t"],
    "small_count": ["mann_whitney_u"],
}


def read_published() -> pd.DataFrame:
    return pd.read_csv(FILE, dtype=dict.fromkeys(KEYS, str))


@cache
def published() -> Numbers:
    return Numbers.from_long(read_published())


def kind_of(exhibit: str, row: str, column: str) -> str:
    if exhibit == "fama_macbeth":
        return "statistic" if row.endswith("_t") else "size_slope" if row == "log_me" else "monthly_return"
    if exhibit == "event" and column in ("n", "cumulative", "mean"):
        return "small_count" if column == "n" else "event_return"
    if column.startswith("beta_"):
        return "loading"
    measure = row if exhibit == "distribution" else column
    return next((kind for kind, measures in KINDS.items() if measure in measures), "share")


def tolerance(exhibit: str, row: str, column: str, value: float) -> float:
    absolute, relative = TOLERANCES[kind_of(exhibit, row, column)]
    return max(absolute, relative * abs(value))
