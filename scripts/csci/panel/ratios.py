"""The four Shariah ratios, and the panel of rows that can be scored (paper, section 4.3)."""

from collections.abc import Iterable
from functools import partial, reduce

import numpy as np
import pandas as pd

from csci.common.by_month import ByMonth, winsorise
from csci.common.notes import Notes
from csci.settings.model import Denominator, Income, Ratios, Settings
from csci.sources.checks import require_rows
from csci.sources.items import imputed_interest, item

NUMERATORS = {"lev": "debt", "cash": "cash_assets", "rec": "receivables", "impure": "impure_share"}


def compute_ratios(
    lagged: pd.DataFrame, linked: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """One row for each company and month, with its figures and its capped, winsorised ratios."""
    options = settings.ratios
    rows = lagged.assign(**figures(linked, options).iloc[lagged["account"]].set_axis(lagged.index))
    kept = scorable(rows, settings, notes)
    require_rows(kept, notes)
    panel = rows[kept].reset_index(drop=True)

    ratios = {name: ratio(panel, name, options) for name in NUMERATORS}
    if options.winsorise != "none":
        clip = ByMonth.of(panel["month"]).winsorise if options.winsorise == "monthly" else winsorise
        ratios = {name: clip(values, options.tail) for name, values in ratios.items()}
    return panel.assign(**ratios)


def figures(accounts: pd.DataFrame, options: Ratios) -> pd.DataFrame:
    """The numerators of table 3, for each set of accounts."""
    income = impure_income(accounts, options.impure)
    return pd.DataFrame(
        {
            "debt": total(accounts, ["dltt", "dlc"]),
            "cash_assets": total(accounts, options.cash_items),
            "receivables": total(accounts, ["rect"]),
            "total_assets": accounts["at"],
            "impure_income": income,
            "impure_share": share_of_sales(income, accounts["sale"]),
            "interest_unknown": item(accounts, "interest_income").isna(),
        }
    )


def total(accounts: pd.DataFrame, items: Iterable[str]) -> pd.Series:
    """The sum of the items that are known. A negative sum is 0."""
    known = reduce(partial(pd.Series.add, fill_value=0), (item(accounts, name) for name in items))
    return np.maximum(known, 0)


def impure_income(accounts: pd.DataFrame, kind: Income) -> pd.Series:
    """Interest and other non-operating income. By default the larger of the two, since nopi holds idit."""
    if kind in ("max", "imputed"):
        interest = accounts["idit"] if kind == "max" else imputed_interest(accounts)
        return np.maximum(np.fmax(interest, accounts["nopi"]), 0)
    return total(accounts, {"sum": ["idit", "nopi"], "idit": ["idit"], "interest": ["interest_income"]}[kind])


def share_of_sales(income: pd.Series, sale: pd.Series) -> pd.Series:
    """Eq. 8. With income and no positive sales, it is infinite."""
    return (income / sale).where(sale > 0).mask((sale <= 0) & (income > 0), np.inf)


def ratio(panel: pd.DataFrame, name: str, options: Ratios) -> np.ndarray:
    """Every ratio is capped."""
    return np.minimum(raw_ratio(panel, name, options).to_numpy(), options.cap)


def raw_ratio(panel: pd.DataFrame, name: str, options: Ratios) -> pd.Series:
    """Eq. 7 for debt, and its like for cash and receivables."""
    amount = panel[NUMERATORS[name]]
    return amount if name == "impure" else amount / denominator(panel, options.denominator)


def denominator(rows: pd.DataFrame, kind: Denominator) -> pd.Series:
    return rows["me" if kind == "current_me" else kind]


def scorable(rows: pd.DataFrame, settings: Settings, notes: Notes) -> np.ndarray:
    """The rows that have a denominator and a known ratio, and only one of them for each company."""
    weighted = [NUMERATORS[name] for name in settings.score.dimensions]
    tests = {
        "no denominator for the ratios": denominator(rows, settings.ratios.denominator) > 0,
        "no ratio is known": rows[weighted].notna().any(axis=1),
    }
    tests["not the company's largest class"] = largest_class(
        rows, among=reduce(np.logical_and, tests.values())
    )
    return np.asarray(notes.passing(tests, "panel"))


def largest_class(rows: pd.DataFrame, among: pd.Series) -> pd.Series:
    """Of the rows in `among`, each company's largest class in each month; the lowest permno on a tie."""
    one_of_several = among & (rows["cap"] != rows["me"])
    classes = rows.loc[one_of_several, ["permco", "month", "cap", "permno"]]
    classes = classes.sort_values(["cap", "permno"], ascending=[False, True])
    largest = among.copy()
    largest[classes.index[classes.duplicated(["permco", "month"])]] = False
    return largest
