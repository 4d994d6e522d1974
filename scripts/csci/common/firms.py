"""Find the firms that the settings name."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

NAMING = ["month", "permno", "permco", "gvkey", "ticker", "cusip"]  # the panel's columns needed here
COLUMNS = {"id": "gvkey", "isin": "cusip"}  # where the plain source keeps them


def rows_of(panel: pd.DataFrame, firms: Iterable[str]) -> np.ndarray:
    """The rows of firms written as ticker:STZ, permno:10104, gvkey:001690, id:7113 or isin:MYL7113OO003.

    Each means its company, whichever class is the largest. Tickers pass from firm to firm, so one means
    its last holder, in all of that company's months.
    """
    found = np.zeros(len(panel), bool)
    for firm in firms:
        kind, _, name = firm.partition(":")
        column = panel[COLUMNS.get(kind, kind)]
        if kind == "permno":
            named = column == int(name)
        else:
            wanted = name.zfill(6) if kind == "gvkey" else name.upper()
            values = column.dropna().unique()
            exact = [value for value in values if value.upper() == wanted]
            unpadded = [
                value for value in values if value.isdigit() and value.lstrip("0") == name.lstrip("0")
            ]
            named = column.isin(exact or unpadded)  # Spreadsheets drop leading zeros.
        if kind == "gvkey":
            found |= named.to_numpy()
        else:
            holders = panel.loc[named, ["month", "permco"]].sort_values(["month", "permco"])["permco"]
            found |= panel["permco"].isin(holders[-1:] if kind == "ticker" else holders).to_numpy()
    return found
