"""Tell returns in decimals from returns in percent."""

import numpy as np
import pandas as pd

from csci.common.errors import InputError
from csci.reading.sheets import Sheet
from csci.sources import french, raw

COLUMNS = ["ret", "mthret", "dlret", "delret"]
MISSING = [-44, -55, -66, -77, -88, -99]  # CRSP's codes


def to_decimals(frame: pd.DataFrame, sheet: Sheet, unit: str) -> None:
    """Put a sheet's returns in decimals, in place.

    Under 1% of monthly returns are beyond ±1 in decimals, and about 90% of them are in percent. A
    delisting return can be large, but it cannot be below −1, so there that side counts.
    """
    for name in [name for name in COLUMNS if name in frame]:
        values, monthly = frame[name].to_numpy(), name in ("ret", "mthret")
        size = np.where(np.isin(values, MISSING), 0, np.abs(values) if monthly else -values)
        beyond, telling = (size > 1).sum(), (size > 0).sum()
        if unit == "auto" and beyond >= 3 and beyond > telling * (0.25 if monthly else 0.5):
            first = (size > 1).argmax()
            raise InputError(
                f"{sheet}, column {name} seems to be in percent: {beyond:,} returns are beyond ±100%, such "
                f"as {values[first]:g} in row {frame.index[first]}. Use the file as WRDS exports it, or set "
                "files.returns to percent (or to decimal, if the values are right)."
            )
        if unit == "percent":
            if telling >= 20 and beyond < telling * 0.05:
                raise InputError(
                    f"files.returns is percent, but {sheet}, column {name} seems to be in decimals. Give all "
                    "stock and delisting returns the same unit, and set files.returns to match."
                )
            values = (values / 100).round(14)
        frame[name] = np.where(np.isin(values, MISSING), np.nan, values)


def check_factors(frame: pd.DataFrame, sheet: Sheet) -> None:
    for name in [*raw.FACTORS, "rf"]:
        size = frame[name].abs()
        if size.mean() > french.TYPICAL or (name == "rf" and size.max() > 0.05):
            raise InputError(
                f"{sheet}, column {name} seems to be in percent: row {size.idxmax()} holds "
                f"{frame[name][size.idxmax()]:g}. WRDS's factors are in decimals. Use the file as WRDS "
                "exports it, or Ken French's own files."
            )
