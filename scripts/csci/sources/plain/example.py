"""Two small tables of made-up firms, which show the layout and run with the default settings."""

from pathlib import Path

import numpy as np
import pandas as pd

from csci.common.errors import InputError

MARK = " (made up)"
SIC = [2834, 3674, 7372, 2011, 4911, 3711, 5411, 1311, 6021, 2082]  # The last two are a bank and a brewer.
FIRMS, FIRST, LAST = 40, 1997, 2024


def tables() -> dict[str, pd.DataFrame]:
    random = np.random.default_rng(0)
    ids = [f"EX{n:02}" for n in range(1, FIRMS + 1)]
    days = pd.date_range(f"{FIRST}-01", f"{LAST}-12-31", freq="ME")
    returns = (random.normal(0.007, 0.04, (len(days), 1)) + random.normal(0, 0.05, (len(days), FIRMS))).round(
        4
    )
    values = pd.DataFrame(random.lognormal(6.5, 0.8, FIRMS) * np.cumprod(0.998 + returns, axis=0), days, ids)
    prices = values.unstack().round(1).rename_axis(["id", "date"]).reset_index(name="market_value")
    prices = prices.assign(**{"return": returns.T.ravel(), "name": "Firm " + prices["id"].str[2:] + MARK})

    years = prices[prices["date"].dt.month == 12]
    accounts = years[["id", "date"]].rename(columns={"date": "year_end"})
    shares = {"total_assets": 1.2, "debt": 0.2, "cash": 0.15, "receivables": 0.15, "revenue": 0.8}
    shares |= {"impure_income": 0.008, "book_equity": 0.6, "cost_of_sales": 0.6}
    for name, share in shares.items():
        spread = 0.15 if name in ("total_assets", "revenue", "book_equity", "cost_of_sales") else 0.5
        lasting = np.repeat(random.lognormal(0, spread, FIRMS), LAST - FIRST + 1)
        size = share * lasting * random.lognormal(0, spread / 2, len(years))
        accounts[name] = (years["market_value"] * size).round(2)
    accounts["sic"] = np.repeat(np.resize(SIC, FIRMS), LAST - FIRST + 1)
    return {"prices": prices, "accounts": accounts}


def write(folder: Path) -> list[Path]:
    """Write prices.csv and accounts.csv, over nothing."""
    made = {folder / f"{name}.csv": table for name, table in tables().items()}
    try:
        if taken := [path for path in made if path.exists()]:
            raise InputError(f"{taken[0]} is already here. Move it away, or use another folder.")
        folder.mkdir(parents=True, exist_ok=True)
        for path, table in made.items():
            table.to_csv(path, index=False, lineterminator="\n")
    except OSError as error:
        raise InputError(f"Cannot write to {folder}: {error.strerror}. Use another folder.") from None
    return list(made)
