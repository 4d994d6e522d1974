"""The paper's 257 figures, and how near one of ours must be to count as the same."""

from functools import cache
from pathlib import Path

import pandas as pd

from csci.common.numbers import KEYS, Numbers

FILE = Path(__file__).with_name("published.csv")

# (absolute, relative): a figure agrees within the larger. They are judgements, set by kind of figure. Each is
# at most half of the effect that the paper reads from such figures, and no less than their rounding.
TOLERANCES = {
    "count": (0, 0.10),
    "small_count": (0, 0.25),
    "months": (0, 0),
    "share": (0.01, 0),  # scores, shares and correlations
    "threshold": (0.005, 0),
    "ratio": (0.002, 0.04),
    "size": (0.01, 0.10),
    "log_size": (0.25, 0),
    "annual_return": (0.0075, 0),
    "monthly_return": (0.000625, 0),
    "drawdown": (0.02, 0),
    "sharpe": (0.03, 0),
    "statistic": (0.3, 0.15),
    "loading": (0.2, 0.2),
    "event_return": (0, 0.25),
    "slope": (0.00025, 0),
}
KINDS = {
    "count": ["stocks", "firm_years", "n", "effective_n"],
    "months": ["months"],
    "threshold": ["tau"],
    "ratio": ["mean_lev", "lev", "cash", "rec", "impure"],
    "size": ["median_cap_bn"],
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
        return "statistic" if row.endswith("_t") else "monthly_return" if row == "const" else "slope"
    if exhibit == "event" and column in ("n", "cumulative", "mean"):
        return "small_count" if column == "n" else "event_return"
    if column.startswith("beta_"):
        return "loading"
    measure = row if exhibit == "distribution" else column
    return next((kind for kind, measures in KINDS.items() if measure in measures), "share")


def tolerance(exhibit: str, row: str, column: str, value: float) -> float:
    absolute, relative = TOLERANCES[kind_of(exhibit, row, column)]
    return max(absolute, relative * abs(value))
