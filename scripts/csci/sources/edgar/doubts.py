"""Signs that a tag was missed. The score leaves an unknown ratio out, so such a year could look clean."""

import pandas as pd

# The entries of the tag table that are no item of the accounts, and are read only here.
EVIDENCE = [
    *("interest_cost", "borrowed", "borrowed_long", "repaid", "finance_leases", "receivables_growth"),
    "short_term_flow",
    *("current_assets", "other_current_assets", "other_noncurrent_assets"),
    *("current_liabilities", "other_current_liabilities", "other_noncurrent_liabilities"),
]
INTEREST_FLOOR = 0.0025  # of assets: at 5% a year, the cost of debt worth a twentieth of them
INTEREST_RATE = 0.25  # more than borrowers pay
MATERIAL, LARGE, MUCH, MOST, NEARLY_ALL = 0.02, 0.1, 0.25, 0.6, 0.75  # of assets

INTEREST = "it bears more interest than the debt that was found can explain"
BORROWING = "its past debt, borrowing or repayments show debt, but none was found beyond leases"
LIABILITIES = "much of its liabilities is in no line that was found, and may be debt"
ASSETS = "much of its assets is in no line that was found, and may be cash, securities or receivables"
SHORT_TERM = "its cash flows show short-term loans, such as a dealer's floor plan, that were not found"
OF_DEBT = [INTEREST, BORROWING, LIABILITIES, SHORT_TERM]


def doubts(years: pd.DataFrame) -> pd.Series:
    """Why each year cannot be trusted, or NaN. `years` holds the tag table's entries, by filer and date."""
    debt = years[["dltt", "dlc"]].sum(axis=1, min_count=1)
    before = debt.groupby(years["cik"]).shift().fillna(0)
    # Interest may be on debt that was repaid before the year ended.
    owed = debt.clip(lower=before).fillna(before.clip(upper=years["repaid"].fillna(0)))
    interest, material = years["interest_cost"], MATERIAL * years["at"]
    funds = years[["che", "ivao"]].sum(axis=1, min_count=1)
    signs = {
        INTEREST: (interest > INTEREST_FLOOR * years["at"]) & (interest > INTEREST_RATE * owed),
        BORROWING: unseen_borrowing(years, debt),
        "no cash was found": years["che"].isna(),
        "no revenue was found": years["sale"].isna(),
        "its receivables changed, but none were found": (
            years["rect"].isna() & (years["receivables_growth"].abs() > material)
        ),
        "it holds more cash and investments than a year's revenue, but no income from them was found": (
            years["idit"].isna()
            & years["nopi"].isna()
            & (funds > years["sale"] * 12 / years["period_months"].fillna(12))
        ),
        LIABILITIES: unexplained_liabilities(years),
        ASSETS: unexplained_assets(years),
        SHORT_TERM: unseen_short_term_loans(years),
    }
    return pd.Series(index=years.index, dtype=object).case_when([(sign, why) for why, sign in signs.items()])


def unseen_borrowing(years: pd.DataFrame, debt: pd.Series) -> pd.Series:
    """No loans or bonds are found, but the flows leave some owing, or large long-term ones were raised."""
    loans = debt - years["finance_leases"].fillna(0)
    only_leases = (debt > 0) & (loans < 0.01 * debt)
    before = loans.groupby(years["cik"]).shift().fillna(0)
    rolled_forward = (before + years["borrowed"].fillna(0) - years["repaid"].fillna(0)) / years["at"]
    # Repayments can be those of the leases.
    owing = (rolled_forward > MATERIAL) | (debt.isna() & (rolled_forward < -MATERIAL))
    return (debt.isna() | only_leases) & (owing | (years["borrowed_long"] > LARGE * years["at"]))


def left(years: pd.DataFrame, total: pd.Series, *lines: str) -> pd.Series:
    """What the lines leave of a total, as a share of assets."""
    return (total - years[list(lines)].sum(axis=1)) / years["at"]


def unseen_short_term_loans(years: pd.DataFrame) -> pd.Series:
    """The firm has had larger flows of such loans than it now seems to owe, and has room for them."""
    flow = years["short_term_flow"].abs().groupby(years["cik"]).transform(lambda own: own.rolling(3, 1).max())
    gap = left(years, years["current_liabilities"], "dlc", "other_current_liabilities")
    return years["short_term_flow"].notna() & (flow > years["dlc"].fillna(0)) & (gap > LARGE)


def unexplained_liabilities(years: pd.DataFrame) -> pd.Series:
    """Beyond current liabilities, a large gap is mostly debt. Within them, it is mostly customers' money."""
    others = ["other_current_liabilities", "other_noncurrent_liabilities"]
    whole = left(years, years["lt"], "dltt", "dlc", *others)
    noncurrent = left(years, years["lt"] - years["current_liabilities"], "dltt", others[1])
    itemised = years[others].notna().any(axis=1)
    return (noncurrent.fillna(whole.where(itemised)) > MUCH) | (whole > MOST)


def unexplained_assets(years: pd.DataFrame) -> pd.Series:
    """Among current assets, a large gap is mostly securities. Beyond them, it is mostly plant or rights."""
    others = ["other_current_assets", "other_noncurrent_assets"]
    whole = left(years, years["at"], "che", "rect", "ivao", *others)
    current = left(years, years["current_assets"], "che", "rect", others[0])
    itemised = years[others].notna()
    return (
        (current > MOST)
        | (itemised[others[0]] & (current > MUCH))
        | (itemised[others[1]] & (whole > NEARLY_ALL))
    )
