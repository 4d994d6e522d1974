"""The sample and the distribution of its scores (paper, tables 2, 5 and 6; figures 2 to 4)."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.by_month import ByMonth
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.settings.model import DIMENSIONS, Settings

PERCENTILES = [1, 10, 25, 50, 75, 90]
TOP = 0.99  # the paper's line for the highest scores


def describe(scores: pd.DataFrame, settings: Settings, numbers: Numbers) -> None:
    """The descriptive tables that the paper prints."""
    numbers.add("sample", sample, scores, settings.periods)
    numbers.add("distribution", distribution, scores)
    numbers.add("deciles", deciles, scores)


def describe_figures(scores: pd.DataFrame, numbers: Numbers) -> None:
    """What the paper's figures 2 to 4 plot."""
    numbers.add("histogram", shares_by_bin, universes(scores), 20)
    numbers.add("csci_by_year", by_year, scores)


def within(frame: pd.DataFrame, years: pd.Index, period: str) -> pd.DataFrame:
    """The rows whose year is in a period written as 1999-2004."""
    first, last = map(int, period.split("-"))
    return frame[(years >= first) & (years <= last)]


def sample(scores: pd.DataFrame, periods: list[str]) -> pd.DataFrame:
    """Table 2: for each period, means over its months, and over its years for the count of firms."""
    monthly = scores.groupby("month").agg(stocks=("me", "size"), me=("me", "median"), lev=("lev", "mean"))
    year = months.number(scores["month"]) // 12 + 1970
    firms = scores["gvkey"].astype("category").cat.codes.groupby(year).nunique().to_frame("firms")
    rows = {}
    for period in periods:
        if len(inside := within(monthly, monthly.index.year, period)):
            rows[period] = {
                "stocks": inside["stocks"].mean(),
                "firm_years": within(firms, firms.index, period)["firms"].mean(),
                "median_cap_bn": inside["me"].mean() / 1000,
                "mean_lev": inside["lev"].mean(),
            }
    if not rows:
        raise Unsupported("No sample month lies in any of the `periods`.")
    return by_row(rows)


def universes(scores: pd.DataFrame) -> dict[str, pd.Series]:
    return {"all": scores["csci"], "permissible": scores["csci"][scores["sector_factor"].to_numpy() > 0]}


def distribution(scores: pd.DataFrame) -> pd.DataFrame:
    """Table 5: the pooled scores of all rows, and of those in a permissible sector."""

    def summary(csci: pd.Series) -> dict[str, float]:
        quantiles = csci.quantile([p / 100 for p in PERCENTILES])
        return {
            "n": len(csci),
            "mean": csci.mean(),
            "sd": csci.std(),
            **{f"p{p}": value for p, value in zip(PERCENTILES, quantiles, strict=True)},
            "share_zero": (csci == 0).mean(),
            "share_top": (csci >= TOP).mean(),
        }

    return by_row({name: summary(csci) for name, csci in universes(scores).items()}).T


def log_me(scores: pd.DataFrame) -> pd.Series:
    """The log of market value in $ thousands, the paper's unit."""
    return np.log(scores["me"] * 1000)


def deciles(scores: pd.DataFrame) -> pd.DataFrame:
    """Pooled means by monthly decile of (csci, permno). `share_zero` shows where that is only a tie at 0."""
    csci = scores["csci"].to_numpy()
    decile = ByMonth.of(scores["month"]).bucket(10, csci, then=scores["permno"].to_numpy())
    columns = scores[["csci", *DIMENSIONS]].assign(log_me=log_me(scores), share_zero=csci == 0)
    return columns.groupby(decile).mean()


def shares_by_bin(groups: dict[str, pd.Series], bins: int) -> pd.DataFrame:
    """Each group's share of scores at exactly 0, and in each bin above it, named by its upper edge."""
    edges = np.linspace(0, 1, bins + 1)
    shares = {
        name: np.bincount(np.searchsorted(edges, csci), minlength=bins + 1) / (len(csci) or np.nan)
        for name, csci in groups.items()
    }
    return pd.DataFrame(shares, index=[f"{edge:.2f}" for edge in edges])


def by_year(scores: pd.DataFrame) -> pd.DataFrame:
    year = months.number(scores["month"]) // 12 + 1970
    return scores["csci"].groupby(year).agg(mean="mean", median="median", sd="std")
