"""A simulated market as gzipped CSV exports, laid out as the WRDS website gives them."""

from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
from pyarrow import csv

from csci.settings.load import load
from csci.sources.simulated.market import simulate


def write_exports(folder: Path, firms: int) -> None:
    market = simulate(load({"simulation.firms": firms, "simulation.seed": 1}))
    delistings = market["delistings"].assign(dlstcd=lambda rows: np.where(rows.pop("for_cause"), 552, 231))
    stocks = market.pop("stocks").merge(delistings, "outer", on=["permno", "month"])
    stocks["date"] = stocks.pop("month") + pd.offsets.MonthEnd()
    stocks["permco"] = stocks["permco"].ffill().astype("int64")
    stocks["shrcd"] = np.where(stocks.pop("common").eq(True), 11, 31)
    stocks["exchcd"] = np.where(stocks.pop("listed").eq(True), 3, 0)
    formats = {"indfmt": "INDL", "datafmt": "STD", "popsrc": "D", "consol": "C", "curcd": "USD"}
    tables = {
        "stocks": stocks.rename(columns={"name": "comnam"}).round({"prc": 5, "shrout": 0}),
        "fundamentals": market["accounts"].drop(columns="filed").assign(**formats),
        "links": market["links"].rename(columns={"permno": "lpermno"}),
        "segments": market["segments"],
        "factors": market["factors"].rename(columns={"month": "date"}),
    }
    folder.mkdir(parents=True, exist_ok=True)
    for name, frame in tables.items():
        decimals = dict.fromkeys(frame.select_dtypes("float"), 6)
        table = pa.Table.from_pandas(frame.round(decimals), preserve_index=False)
        days = [
            field.with_type(pa.date32()) if pa.types.is_timestamp(field.type) else field
            for field in table.schema
        ]
        with pa.CompressedOutputStream(str(folder / f"{name}.csv.gz"), "gzip") as file:
            csv.write_csv(table.cast(pa.schema(days)), file, csv.WriteOptions(quoting_style="none"))
