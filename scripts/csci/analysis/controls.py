"""The further controls of the Fama–MacBeth regressions (paper, eq. 16), as known in each panel month."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from csci.common.by_month import ByMonth
from csci.common.history import History
from csci.panel.ratios import ratio
from csci.panel.returns import total_returns
from csci.settings.model import Ratios, Settings

TAIL = 0.01  # winsorised at each end


def controls_of(
    table: Callable[[str], pd.DataFrame], factors: pd.DataFrame, settings: Settings
) -> pd.DataFrame:
    """`table` gives each raw table or stage by its name."""
    returns = total_returns(table("stocks"), table("delistings"), settings.stocks.missing_delisting_return)
    return compute_controls(
        table("ratios"), table("linked"), table("accounts"), returns, factors, settings.ratios
    )


def compute_controls(
    panel: pd.DataFrame,
    linked: pd.DataFrame,
    accounts: pd.DataFrame,
    returns: History,
    factors: pd.DataFrame,
    options: Ratios,
) -> pd.DataFrame:
    """For each panel row, the controls, winsorised at 1% and 99% within its month."""
    account, equity = panel["account"].to_numpy(), book_equity(linked)
    controls = {
        "log_bm": np.log(equity.to_numpy()[account] / panel["year_end_me"].to_numpy()),
        "profitability": (operating_profit(linked) / equity).to_numpy()[account],
        "asset_growth": asset_growth(linked, accounts).to_numpy()[account],
        "momentum": returns.compounded(11).lag(1).at(panel),  # months t − 11 to t − 1
        "beta": returns.less(factors["rf"]).trailing_slope(factors["mktrf"], 60, at_least=24).at(panel),
        "lev": ratio(panel, "lev", options),
    }
    monthly = ByMonth.of(panel["month"])
    clipped = {name: monthly.winsorise(values, TAIL) for name, values in controls.items()}
    return panel[["permno", "month"]].assign(**clipped)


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
    """Revenue less expenses, of which at least one must be known. Part of a year is scaled to a whole one."""
    expenses = accounts[["cogs", "xsga", "xint"]].sum(axis=1, min_count=1)
    return (accounts["revt"].fillna(accounts["sale"]) - expenses) * (12 / accounts.get("period_months", 12))


def asset_growth(linked: pd.DataFrame, accounts: pd.DataFrame) -> pd.Series:
    """Growth of total assets since the firm's accounts of a year earlier, give or take 15 days."""
    now = accounts.loc[accounts["at"] > 0, ["gvkey", "datadate", "at"]].sort_values("datadate")
    earlier = now.assign(datadate=now["datadate"] + pd.Timedelta(days=365)).rename(columns={"at": "before"})
    both = pd.merge_asof(
        now, earlier, on="datadate", by="gvkey", direction="nearest", tolerance=pd.Timedelta(days=15)
    )
    both["growth"] = both["at"] / both["before"] - 1
    return linked[["gvkey", "datadate"]].merge(both, "left", on=["gvkey", "datadate"])["growth"]
