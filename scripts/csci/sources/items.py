"""What stands in for an item that the accounts lack. The paper's method uses no stand-in."""

import pandas as pd

STAND_INS = {"interest_income": ["idit"], "cash_securities": ["che", "ivao"]}


def item(accounts: pd.DataFrame, name: str) -> pd.Series:
    """A column of the accounts, or where it is unknown the sum of those that stand in for it."""
    if name not in STAND_INS:
        return accounts[name]
    return accounts[name].fillna(accounts[STAND_INS[name]].sum(axis=1, min_count=1))


def imputed_interest(accounts: pd.DataFrame) -> pd.Series:
    """Interest income, or where it is unknown, cash times the median yield of that year's other accounts."""
    earned = (accounts["idit"] / accounts["che"]).where(accounts["che"] > 0)
    usual = earned.groupby(accounts["datadate"].dt.year).transform("median")
    return accounts["idit"].fillna(usual * accounts["che"])
