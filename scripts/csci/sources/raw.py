"""The six raw tables in which every source ends. Money is in $ millions, and returns are decimals."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.settings.model import Settings

DATE, TEXT, CODE = "datetime64[ns]", "category", "Int32"
ITEMS = [
    *("at", "dltt", "dlc", "che", "ivao", "ivst", "rect", "idit", "nopi", "sale"),
    *("seq", "ceq", "lt", "pstk", "pstkrv", "pstkl", "txditc", "revt", "cogs", "xsga", "xint"),
]
# What index providers' rules need and Compustat does not give apart. Only SEC filings fill them.
PROVIDER_ITEMS = [
    "operating_leases",  # the liability, which the SEC source's `dltt` and `dlc` leave out
    "interest_income",  # without the gains that `idit` and `nopi` can hold
    "cash_securities",  # cash and interest-bearing securities of any term, each once
]
FACTORS = ["mktrf", "smb", "hml", "rmw", "cma", "umd"]
BY_CUSIP = "CUSIP"  # the type of a link that is not CCM's
ACCOUNT_HISTORY = 36  # months before the sample

COLUMNS: dict[str, dict[str, str]] = {
    # Every security-month, eligible or not, with the codes of the latest name record that has started.
    "stocks": {
        "permno": "int64",
        "month": DATE,  # the first day
        "permco": "int64",
        "prc": "float64",  # the absolute price
        "shrout": "float64",  # thousands
        "ret": "float64",
        "common": "bool",  # share code 10 or 11, or CIZ's equivalent
        "listed": "bool",  # exchange code 1, 2 or 3, or CIZ's equivalent
        "siccd": CODE,
        "naics": CODE,
        "ticker": TEXT,
        "name": TEXT,
        "cusip": TEXT,  # eight characters
    },
    # Only the delistings whose return `stocks.ret` does not hold already. Their month may have no stock row.
    "delistings": {"permno": "int64", "month": DATE, "dlret": "float64", "for_cause": "bool"},
    "links": {
        "permno": "int64",
        "gvkey": TEXT,  # six characters at least
        "linkdt": DATE,
        "linkenddt": DATE,  # missing while the link is open
        "linktype": TEXT,
        "linkprim": TEXT,
    },
    # Industrial, standard, domestic, consolidated accounts in dollars.
    "accounts": {
        "gvkey": TEXT,
        "datadate": DATE,
        "cik": "Int64",
        "filed": DATE,  # when the figures became public, where the source knows
        "sich": CODE,
        "naicsh": CODE,
        **dict.fromkeys([*ITEMS, *PROVIDER_ITEMS], "float64"),
        "doubt": TEXT,  # why a figure seems to be missing. Such a year has no link, and so no score.
    },
    "segments": {
        "gvkey": TEXT,
        "datadate": DATE,
        "srcdate": DATE,
        "stype": TEXT,
        "sid": TEXT,
        "sales": "float64",
        "sics1": CODE,
        "naicss1": CODE,
    },
    "factors": {"month": DATE, **dict.fromkeys([*FACTORS, "rf"], "float64")},
}
TABLES = list(COLUMNS)
ORDER = {
    "stocks": ["permno", "month"],
    "delistings": ["permno", "month"],
    "links": list(COLUMNS["links"]),
    "accounts": ["gvkey", "datadate"],
    "segments": ["gvkey", "datadate", "srcdate", "stype", "sid"],
    "factors": ["month"],
}


def typed(table: str, frame: pd.DataFrame) -> pd.DataFrame:
    """Give a table its columns, types and order. A column that the source lacks is all missing."""
    columns = {}
    for name, kind in COLUMNS[table].items():
        column = frame[name] if name in frame else pd.Series(index=frame.index, dtype=kind)
        column = column.astype(kind)
        if kind == TEXT:
            column = in_alphabetical_order(column)
        columns[name] = column
    rows = pd.DataFrame(columns, copy=False).reset_index(drop=True)
    if table == "stocks" and (np.diff(months.key(rows["permno"], months.number(rows["month"]))) > 0).all():
        return rows  # The largest table mostly comes in order.
    return rows.sort_values(ORDER[table], ignore_index=True)


def in_alphabetical_order(column: pd.Series) -> pd.Series:
    """The categories that occur, sorted, so that equal tables are stored as equal bytes."""
    occurs = (
        np.bincount(column.cat.codes.to_numpy("int64") + 1, minlength=len(column.cat.categories) + 1)[1:] > 0
    )
    return column.cat.set_categories(pd.Index(sorted(column.cat.categories[occurs]), dtype=object))


def empty(table: str) -> pd.DataFrame:
    return typed(table, pd.DataFrame())


def stocks_from(settings: Settings) -> pd.Timestamp:
    """The first month of stocks that the sample needs: five years of history, for betas."""
    return months.shift(settings.start, -60)


def accounts_from(settings: Settings) -> pd.Timestamp:
    """The first month of year-ends that the sample needs: three years of history."""
    return months.shift(settings.start, -ACCOUNT_HISTORY)


def to_the_present(settings: Settings) -> bool:
    """Whether the sample runs to this month, as with `end: latest`. A source then gives what it has."""
    return settings.end == f"{pd.Timestamp.today():%Y-%m}"
