"""The items that only SEC filings give apart, and what stands in for them elsewhere."""

import pandas as pd

STAND_INS = {"interest_income": ["idit"], "cash_securities": ["che", "ivao"]}


def item(accounts: pd.DataFrame, name: str) -> pd.Series:
    """A column of the accounts, or where it is unknown the sum of those that stand in for it."""
    if name not in STAND_INS:
        return accounts[name]
    return accounts[name].fillna(accounts[STAND_INS[name]].sum(axis=1, min_count=1))
