"""Signs that a tag was missed. The score leaves an unknown ratio out, so such a year could look clean."""

import pandas as pd

INTEREST_FLOOR = 0.0025  # of assets: at 5% a year, the cost of debt worth a twentieth of them
INTEREST_RATE = 0.25  # more than borrowers pay
MATERIAL = 0.02  # of assets


def doubts(years: pd.DataFrame) -> pd.Series:
    """Why each year cannot be trusted, or NaN. `years` holds the tag table's entries, by filer and date."""
    debt = years[["dltt", "dlc"]].sum(axis=1, min_count=1)
    before = debt.groupby(years["cik"]).shift().fillna(0)
    rolled_forward = before + years["borrowed"].fillna(0) - years["repaid"].fillna(0)
    # Interest may be on debt that was repaid before the year ended.
    owed = debt.clip(lower=before).fillna(before.clip(upper=years["repaid"].fillna(0)))
    interest, material = years["interest_cost"], MATERIAL * years["at"]
    funds = years[["che", "ivao"]].sum(axis=1, min_count=1)
    signs = {
        "it bears more interest than the debt that was found can explain": (
            (interest > INTEREST_FLOOR * years["at"]) & (interest > INTEREST_RATE * owed)
        ),
        "its past debt, borrowing or repayments show debt, but none was found": (
            debt.isna() & (rolled_forward.abs() > material)
        ),
        "no cash was found": years["che"].isna(),
        "no revenue was found": years["sale"].isna(),
        "its receivables changed, but none were found": (
            years["rect"].isna() & (years["receivables_growth"].abs() > material)
        ),
        "it holds more cash and investments than a year's revenue, but no income from them was found": (
            years["idit"].isna() & years["nopi"].isna() & (funds > years["sale"])
        ),
    }
    return pd.Series(index=years.index, dtype=object).case_when([(sign, why) for why, sign in signs.items()])
