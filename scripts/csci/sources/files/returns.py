"""Tell returns in decimals from returns in percent."""

import pandas as pd

from csci.errors import InputError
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
        values = frame[name][frame[name].notna() & (frame[name] != 0) & ~frame[name].isin(MISSING)]
        monthly = name in ("ret", "mthret")
        beyond = (values.abs() > 1) if monthly else (values[values < 0] < -1)
        if unit == "auto" and beyond.sum() >= 3 and beyond.mean() > (0.25 if monthly else 0.5):
            row = beyond.idxmax()
            raise InputError(
                f"{sheet}, column {name} seems to be in percent: {beyond.sum():,} returns are beyond ±100%, "
                f"such as {values[row]:g} in row {row}. Use the file as WRDS exports it, or set "
                "files.returns to percent (or to decimal, if the values are right)."
            )
        if unit == "percent" and len(beyond) >= 20 and beyond.mean() < 0.05:
            raise InputError(
                f"files.returns is percent, but {sheet}, column {name} seems to be in decimals. Give all "
                "stock and delisting returns the same unit, and set files.returns to match."
            )
        if unit == "percent":
            frame[name] = (frame[name] / 100).round(14)
        frame[name] = frame[name].mask(frame[name].isin(MISSING))


def check_factors(frame: pd.DataFrame, sheet: Sheet) -> None:
    for name in [*raw.FACTORS, "rf"]:
        size = frame[name].abs()
        if size.mean() > french.TYPICAL or (name == "rf" and size.max() > 0.05):
            raise InputError(
                f"{sheet}, column {name} seems to be in percent: row {size.idxmax()} holds "
                f"{frame[name][size.idxmax()]:g}. WRDS's factors are in decimals. Use the file as WRDS exports "
                "it, or Ken French's own files."
            )
