"""The four Shariah ratios, and the panel of rows that can be scored (paper, section 4.3)."""

import numpy as np
import pandas as pd

from csci import months
from csci.errors import InputError
from csci.frames import extend
from csci.notes import Notes
from csci.settings.model import DIMENSIONS, Denominator, Ratios, Settings

NUMERATORS = {"lev": "debt", "cash": "cash_assets", "rec": "receivables"}


def compute_ratios(
    lagged: pd.DataFrame, linked: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """One row for each company and month, with its figures and its capped, winsorised ratios."""
    options, account = settings.ratios, lagged["account"].to_numpy()
    amounts = {name: column.to_numpy()[account] for name, column in figures(linked, options).items()}
    rows = extend(lagged, **amounts)

    size = denominator(rows, options.denominator)
    raw = {name: rows[numerator] / size for name, numerator in NUMERATORS.items()} | {
        "impure": rows["impure_share"]
    }
    tests = {
        "no denominator for the ratios": (size > 0).to_numpy(),
        "no ratio is known": np.any([raw[name].notna() for name in settings.score.dimensions], axis=0),
    }
    scorable = notes.passing(tests, "panel")
    keep = largest_class(rows, np.asarray(scorable))
    notes.count("panel", "not the company's largest class", scorable.sum(), scorable.sum() - keep.sum())
    if not keep.any():
        raise InputError(explain_empty(notes))

    panel = rows.loc[keep]
    capped = {name: np.minimum(raw[name].to_numpy()[keep], options.cap) for name in DIMENSIONS}
    return extend(panel, **{name: winsorise(x, panel["month"], options) for name, x in capped.items()})


def figures(accounts: pd.DataFrame, options: Ratios) -> pd.DataFrame:
    """The numerators of eqs. 7 and 8, for each set of accounts."""

    def total(*items: str) -> pd.Series:
        """Unknown only when every item is. A negative sum is 0."""
        return accounts[list(items)].sum(axis=1, min_count=1).clip(lower=0)

    income = {
        "max": accounts[["idit", "nopi"]].max(axis=1).clip(lower=0),  # nopi already holds idit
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


def winsorise(values: np.ndarray, month: pd.Series, options: Ratios) -> np.ndarray:
    if options.winsorise == "none":
        return values
    groups = months.groups(month) if options.winsorise == "monthly" else [slice(None)]
    return clip_tails(values, groups, options.tail)


def clip_tails(values: np.ndarray, groups: list[slice] | list[np.ndarray], tail: float) -> np.ndarray:
    """Clip each group of values at its own `tail` and 1 − `tail` quantiles, interpolated linearly."""
    clipped = values.copy()
    for rows in groups:
        known = np.sort(values[rows])  # Unknown values sort last.
        count = np.searchsorted(known, np.nan)
        if count:
            low, high = np.interp(
                [tail * (count - 1), (1 - tail) * (count - 1)], np.arange(count), known[:count]
            )
            clipped[rows] = values[rows].clip(low, high)
    return clipped


def explain_empty(notes: Notes) -> str:
    emptied = [step for step in notes.funnel if 0 < step["rows"] == step["dropped"]]
    cause = "; ".join(
        f"all {step['rows']:,} remaining rows of {step['stage']}: {step['reason']}" for step in emptied
    )
    return (
        f"No firm can be scored in any sample month ({cause or 'a table is empty'}). "
        "Check that stocks, accounts and links cover the same firms, and `start` to `end`."
    )
