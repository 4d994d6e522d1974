"""Measures of one series of monthly returns (paper, section 6.5), and the factors that they need."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.terms import held_factors
from csci.settings.model import Settings


def monthly_factors(factors: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The factors by month. They must cover every month in which the sample earns a return."""
    needed = ["mktrf", "rf", *held_factors(factors)]
    factors = factors.set_index("month").loc[: settings.end].dropna(subset=needed)
    absent = pd.date_range(months.shift(settings.start, 1), settings.end, freq="MS").difference(factors.index)
    if len(absent):
        raise InputError(
            f"The factors lack {len(absent)} month(s) of the sample, from {absent[0]:%Y-%m} to "
            f"{absent[-1]:%Y-%m}. Get factor data that covers them, or move `start` or `end`."
        )
    return factors


def next_bill_rate(factors: pd.DataFrame) -> pd.Series:
    """For each month, the next one's bill rate: what goes with `next_ret`."""
    return factors["rf"].shift(-1, freq="MS")


def excess(returns: pd.Series, factors: pd.DataFrame) -> pd.Series:
    return returns - factors["rf"].reindex(returns.index)


def sharpe(excess_returns: pd.Series) -> float:
    sd = excess_returns.std()
    return excess_returns.mean() / sd * np.sqrt(12) if sd > 0 else np.nan


def sortino(excess_returns: pd.Series) -> float:
    downside = np.sqrt((excess_returns.clip(upper=0) ** 2).mean())
    return excess_returns.mean() / downside * np.sqrt(12) if downside > 0 else np.nan


def drawdowns(returns: pd.Series) -> pd.Series:
    """Wealth relative to its peak so far, less 1. Wealth starts at 1."""
    wealth = (1 + returns).cumprod()
    return wealth / wealth.cummax().clip(lower=1) - 1


def summary(returns: pd.Series, factors: pd.DataFrame) -> dict[str, float]:
    """Annual figures on excess returns, and the drawdown of total returns."""
    over_bills = excess(returns, factors)
    return {
        "months": len(returns),
        "total_return": 12 * returns.mean(),
        "excess_return": 12 * over_bills.mean(),
        "volatility": np.sqrt(12) * over_bills.std(),
        "sharpe": sharpe(over_bills),
        "sortino": sortino(over_bills),
        "max_drawdown": drawdowns(returns).min(),
    }


def by_portfolio(returns: pd.DataFrame, keys: list[str], column: str = "ret") -> dict[str, pd.Series]:
    """Each portfolio's series from the stored returns. It is empty for one that never holds a stock."""
    return {key: returns[returns["portfolio"] == key].set_index("month")[column] for key in keys}
