"""The four Shariah ratios, and the panel of rows that can be scored (paper, section 4.3)."""

from collections.abc import Iterable
from functools import partial, reduce

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.frames import extend, take
from csci.common.notes import Notes
from csci.settings.model import Denominator, Ratios, Settings

NUMERATORS = {"lev": "debt", "cash": "cash_assets", "rec": "receivables", "impure": "impure_share"}


def compute_ratios(
    lagged: pd.DataFrame, linked: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """One row for each company and month, with its figures and its capped, winsorised ratios."""
    options, account = settings.ratios, lagged["account"].to_numpy()
    amounts = figures(linked, options)
    size = denominator(
        extend(lagged, total_assets=linked["at"].to_numpy()[account]), options.denominator
    ).to_numpy()
    known = amounts[[NUMERATORS[name] for name in settings.score.dimensions]].notna().any(axis=1)
    tests = {"no denominator for the ratios": size > 0, "no ratio is known": known.to_numpy()[account]}
    scorable = notes.passing(tests, "panel")
    keep = largest_class(lagged, np.asarray(scorable))
    notes.count("panel", "not the company's largest class", scorable.sum(), scorable.sum() - keep.sum())
    if not keep.any():
        raise InputError(explain_empty(notes))

    rows = np.flatnonzero(keep)
    panel, size = extend(take(lagged, rows), **take(amounts, account[rows])), size[rows]
    groups = {"monthly": months.groups(panel["month"]), "pooled": [slice(None)], "none": []}[
        options.winsorise
    ]
    for name, numerator in NUMERATORS.items():
        raw = panel[numerator].to_numpy() / (1 if name == "impure" else size)  # That is a share already.
        panel = extend(panel, **{name: winsorise(np.minimum(raw, options.cap), groups, options.tail)})
    return panel


def figures(accounts: pd.DataFrame, options: Ratios) -> pd.DataFrame:
    """The numerators of eqs. 7 and 8, for each set of accounts."""

    def total(*items: str) -> pd.Series:
        """Unknown only when every item is. A negative sum is 0."""
        return reduce(partial(pd.Series.add, fill_value=0), (accounts[item] for item in items)).clip(lower=0)

    income = {
        "max": np.fmax(accounts["idit"], accounts["nopi"]).clip(lower=0),  # nopi already holds idit
        "sum": total("idit", "nopi"),
        "idit": total("idit"),
    }[options.impure]
    sale = accounts["sale"]
    return pd.DataFrame(
        {
            "debt": total("dltt", "dlc"),
            "cash_assets": total(*options.cash_items),
            "receivables": total("rect"),
            "total_assets": accounts["at"],
            "impure_income": income,
            "impure_share": (income / sale).where(sale > 0).mask((sale <= 0) & (income > 0), np.inf),
        }
    )


def denominator(rows: pd.DataFrame, kind: Denominator) -> pd.Series:
    return rows["me" if kind == "current_me" else kind]


def largest_class(rows: pd.DataFrame, among: np.ndarray) -> np.ndarray:
    """Of the rows in `among`, each company's largest class in each month; the lowest permno on a tie."""
    # Only a company with several classes has a class worth less than the whole.
    shared = np.flatnonzero(among & (rows["cap"] != rows["me"]).to_numpy())
    classes = pd.DataFrame(
        {name: rows[name].to_numpy()[shared] for name in ("permco", "month", "cap", "permno")}
    )
    classes = classes.sort_values(["cap", "permno"], ascending=[False, True])
    keep = among.copy()
    keep[shared[classes.index[classes.duplicated(["permco", "month"])]]] = False
    return keep


def winsorise(values: np.ndarray, groups: Iterable[slice | np.ndarray], tail: float) -> np.ndarray:
    """Clip each group of values, in place, at its `tail` and 1 − `tail` quantiles, interpolated linearly."""
    for rows in groups:
        known = np.sort(values[rows])  # Unknown values sort last.
        if count := np.searchsorted(known, np.nan):
            low, high = np.interp(
                [tail * (count - 1), (1 - tail) * (count - 1)], np.arange(count), known[:count]
            )
            values[rows] = values[rows].clip(low, high)
    return values


def explain_empty(notes: Notes) -> str:
    emptied = [step for step in notes.funnel if 0 < step["rows"] == step["dropped"]]
    cause = "; ".join(
        f"all {step['rows']:,} remaining rows of {step['stage']}: {step['reason']}" for step in emptied
    )
    return (
        f"No firm can be scored in any sample month ({cause or 'a table is empty'}). "
        "Check that stocks, accounts and links cover the same firms, and `start` to `end`."
    )
