"""`end: latest`. The sources look as far as today, and the sample ends where their data does."""

from pathlib import Path

import pandas as pd
import pyarrow.parquet as pq

from csci.common import store


def last_priced(stocks: pd.DataFrame, today: str) -> str:
    """The last month with a market value, up to today's."""
    months = stocks.loc[(stocks["prc"] * stocks["shrout"] > 0) & (stocks["month"] <= today), "month"]
    return f"{months.max():%Y-%m}" if len(months) else today


def last_with_factors(factors: pd.DataFrame, end: str) -> str:
    """Factors are published a month or two after prices."""
    months = factors.dropna(axis=1, how="all").dropna().get("month", [])
    return min(f"{max(months):%Y-%m}", end) if len(months) else end


def read_until(path: str | Path, columns: list[str] | None, end: str) -> pd.DataFrame:
    """A stored table as if the sample had ended in that month."""
    frame = store.read(path, columns)
    if "month" not in pq.read_schema(path).names:
        return frame
    month = store.read(path, ["month"])["month"]
    if "next_ret" in frame:
        frame["next_ret"] = frame["next_ret"].where(month < end)
    return frame[month <= end].reset_index(drop=True)
