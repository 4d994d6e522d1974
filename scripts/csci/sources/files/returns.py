"""Tell returns in decimals from returns in percent."""

import numpy as np
import pandas as pd

from csci.common.errors import InputError
from csci.reading.sheets import Sheet
from csci.sources import french, raw

COLUMNS = ["ret", "mthret", "dlret", "delret"]
MISSING = [-44, -55, -66, -77, -88, -99]  # CRSP's codes


def to_decimals(frame: pd.DataFrame, sheet: Sheet, unit: str) -> None:
    """Put a CRSP sheet's returns in decimals, in place."""
    for name in [name for name in COLUMNS if name in frame]:
        values = frame[name].mask(np.isin(frame[name], MISSING))
        frame[name] = in_decimals(values, sheet, unit, delisting=name in ("dlret", "delret"))


def in_decimals(returns: pd.Series, sheet: Sheet, unit: str, delisting: bool = False) -> pd.Series:
    """Under 1% of monthly returns are beyond ±1 in decimals, and about 90% of them are in percent.

    A delisting return can be large, but it cannot be below −1, so there that side counts.
    """
    size = -returns.to_numpy() if delisting else np.abs(returns.to_numpy())
    beyond, telling = (size > 1).sum(), (size > 0).sum()
    if unit == "auto" and beyond >= 3 and beyond > telling * (0.5 if delisting else 0.1):
        first = (size > 1).argmax()
        raise InputError(
            f"{sheet}, column {returns.name} seems to be in percent: {beyond:,} returns are beyond ±100%, "
            f"such as {returns.iloc[first]:g} in row {returns.index[first]}. Set files.returns to percent "
            "(or to decimal, if the values are right)."
        )
    if unit == "percent" and telling >= 20 and beyond < telling * 0.05:
        raise InputError(
            f"files.returns is percent, but {sheet}, column {returns.name} seems to be in decimals. Give all "
            "stock and delisting returns the same unit, and set files.returns to match."
        )
    return (returns / 100).round(14) if unit == "percent" else returns


def check_factors(frame: pd.DataFrame, sheet: Sheet) -> None:
    for name in [*raw.FACTORS, "rf"]:
        size = frame[name].abs()
        if size.mean() > french.TYPICAL or (name == "rf" and size.max() > 0.05):
            raise InputError(
                f"{sheet}, column {name} seems to be in percent: row {size.idxmax()} holds "
                f"{frame[name][size.idxmax()]:g}. WRDS's factors are in decimals. Use the file as WRDS "
                "exports it, or Ken French's own files."
            )
