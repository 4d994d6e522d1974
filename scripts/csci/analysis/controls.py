"""The further controls of the Fama–MacBeth regressions (paper, eq. 16), as known in each panel month."""

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from csci.analysis.fama_macbeth import CONTROLS
from csci.common import months
from csci.common.frames import divide
from csci.common.grid import Grid
from csci.panel.ratios import winsorise
from csci.settings.model import Ratios

BETA_MONTHS, BETA_LEAST = 60, 24
TAIL = 0.01  # winsorised at each end


def compute_controls(
    panel: pd.DataFrame, linked: pd.DataFrame, accounts: pd.DataFrame, returns: Grid, factors: pd.DataFrame
) -> pd.DataFrame:
    """For each panel row, the controls, winsorised at 1% and 99% within its month."""
    account, permno, month = panel["account"].to_numpy(), panel["permno"], months.number(panel["month"])
    equity = book_equity(linked)
    controls = {
        "log_bm": np.log(equity.to_numpy()[account] / panel["year_end_me"].to_numpy()),
        "profitability": (operating_profit(linked) / equity).to_numpy()[account],
        "asset_growth": asset_growth(linked, accounts).to_numpy()[account],
        "momentum": momentum(returns).at(permno, month),
        "beta": betas(returns, factors).at(permno, month),
    }
    groups = months.groups(panel["month"])
    clipped = {name: winsorise(controls[name], groups, TAIL) for name in CONTROLS}
    return pd.DataFrame({"permno": permno, "month": panel["month"], **clipped}, copy=False)


def debt_control(scores: pd.DataFrame, options: Ratios) -> np.ndarray:
    """The score's debt ratio, winsorised within each month unless it already is."""
    lev = scores["lev"].to_numpy()
    if options.winsorise == "monthly" and options.tail >= TAIL:
        return lev
    return winsorise(lev.copy(), months.groups(scores["month"]), TAIL)


def book_equity(accounts: pd.DataFrame) -> pd.Series:
    """Shareholders' equity plus deferred taxes, less preferred stock. Unknown unless positive."""
    shareholders = (
        accounts["seq"]
        .fillna(accounts["ceq"] + accounts["pstk"].fillna(0))
        .fillna(accounts["at"] - accounts["lt"])
    )
    preferred = accounts["pstkrv"].fillna(accounts["pstkl"]).fillna(accounts["pstk"]).fillna(0)
    equity = shareholders + accounts["txditc"].fillna(0) - preferred
    return equity.where(equity > 0)


def operating_profit(accounts: pd.DataFrame) -> pd.Series:
    """Revenue less expenses, of which at least one must be known."""
    return accounts["revt"].fillna(accounts["sale"]) - accounts[["cogs", "xsga", "xint"]].sum(
        axis=1, min_count=1
    )


def asset_growth(linked: pd.DataFrame, accounts: pd.DataFrame) -> pd.Series:
    """Growth of total assets since the firm's previous year-end, if that was a year earlier."""
    years = accounts.loc[accounts["at"] > 0, ["gvkey", "datadate", "at"]].sort_values("datadate")
    previous = years.groupby("gvkey", observed=True).shift()
    annual = (years["datadate"] - previous["datadate"]).dt.days.between(350, 380)
    years["growth"] = (years["at"] / previous["at"] - 1).where(annual)
    return linked[["gvkey", "datadate"]].merge(years, "left", on=["gvkey", "datadate"])["growth"]


def momentum(returns: Grid) -> Grid:
    """The compounded return of months t−11 to t−1, all of which must be known."""
    growth, gross = np.full_like(returns.cells, np.nan), 1 + returns.cells
    if (length := gross.shape[1] - 11) > 0:
        growth[:, 11:] = sliding_window_view(gross, 11, axis=1)[:, :length].prod(axis=2)
    return returns.holding(growth - 1)


def betas(returns: Grid, factors: pd.DataFrame) -> Grid:
    """The slope of excess returns on the market's, over the 60 months to t, 24 of which must be known."""
    monthly = factors.reindex(months.timestamps(returns.months))
    y = returns.cells - monthly["rf"].to_numpy()
    x = np.where(np.isnan(y), np.nan, monthly["mktrf"].to_numpy())

    def mean(cells: np.ndarray) -> np.ndarray:
        return returns.holding(cells).trailing_mean(BETA_MONTHS, BETA_LEAST).cells

    mean_x = mean(x)
    return returns.holding(divide(mean(x * y) - mean_x * mean(y), mean(x * x) - mean_x**2))
