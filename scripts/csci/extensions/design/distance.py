"""The distance to breach: how far a firm stands from a screen's limits, in years' worth of price moves."""

import numpy as np
import pandas as pd

from csci.common.firms import rows_of
from csci.compliance.standards import tested_ratio
from csci.settings.model import RATIO_TESTS, Rule, Standard

WINDOW, LEAST_MONTHS, LEAST_VOLATILITY = 36, 12, 0.10
LEAST_USE, MOST_USE = 0.01, 100
NEAR = 1  # A firm that passes with less distance than this is near a breach.


def past_returns(stocks: pd.DataFrame, rows: pd.DataFrame) -> pd.DataFrame:
    """From the eligible stock-months, the returns of those in `rows`: months down, and permnos across."""
    stocks = stocks[stocks["permno"].isin(rows["permno"].unique())]
    return stocks.pivot(index="month", columns="permno", values="ret").asfreq("MS")


def own_volatility(rows: pd.DataFrame, returns: pd.DataFrame) -> pd.Series:
    """The yearly volatility of log returns up to each row's month. Unknown with too few of them."""
    logs = returns.clip(lower=-0.99).transform(np.log1p)
    yearly = np.sqrt(12) * logs.rolling(WINDOW, min_periods=LEAST_MONTHS).std().to_numpy()
    cells = returns.index.get_indexer(rows["month"]), returns.columns.get_indexer(rows["permno"])
    return pd.Series(yearly[cells], rows.index)


def volatility(rows: pd.DataFrame, returns: pd.DataFrame) -> pd.Series:
    """Each row's own volatility, or else the median of its month."""
    own = own_volatility(rows, returns)
    return own.fillna(own.groupby(rows["month"]).transform("median"))


def use_of_rule(rows: pd.DataFrame, rule: Rule, repriced: bool = True) -> pd.DataFrame:
    """Each tested ratio over its limit. If `repriced`, a ratio to any market value is over the month's."""
    if repriced and rule.denominator != "total_assets":
        rule = rule.model_copy(update={"denominator": "current_me"})
    tests = [test for test in (*RATIO_TESTS, "impure") if getattr(rule, test) is not None]
    return pd.DataFrame(
        {test: tested_ratio(rows, rule, test) / getattr(rule, test) for test in tests}, rows.index
    )


def use_of_limits(rows: pd.DataFrame, standard: Standard, repriced: bool = True) -> pd.DataFrame:
    """The largest use of a `balance_sheet` limit, and that of the `impure` one, by the rule in force."""
    balance_sheet = impure = np.zeros(len(rows))
    for rule in standard.rules:
        use = use_of_rule(rows, rule, repriced)
        in_force = rows["month"] >= (pd.Timestamp(rule.since) if rule.since else pd.Timestamp.min)
        impure = np.where(in_force, use.pop("impure") if "impure" in use else 0, impure)
        balance_sheet = np.where(in_force, np.fmax.reduce(use.to_numpy(float), 1, initial=0), balance_sheet)
    use = pd.DataFrame({"balance_sheet": balance_sheet, "impure": impure}, rows.index)
    use.loc[rows_of(rows, standard.exempt or [])] = 0
    return use.fillna(0).clip(LEAST_USE, MOST_USE)


def distance(use: pd.DataFrame, sigma: pd.Series) -> pd.Series:
    """The fall in log price that would breach a limit, over the volatility; or impure income's own room."""
    sigma = sigma.clip(lower=LEAST_VOLATILITY)
    return np.minimum(-np.log(use["balance_sheet"]) / sigma, -np.log(use["impure"])).clip(-3, 8)
