"""The yardstick: the paper's core as one plain pandas script, with no settings, checks, cache or documents.

python -m benchmark.plain_script EXPORTS OUT. It shares no code with csci, and the benchmark stops if their
scores or returns differ. Months are counted as integers.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
import statsmodels.api as sm

START, END, CHANGE = 12 * 1999, 12 * 2024 + 11, 12 * 2023 + 8
FACTORS = ["mktrf", "smb", "hml", "rmw", "cma", "umd"]
BOUNDS = {"lev": (0.30, 0.3333), "cash": (0.30, 0.3333), "rec": (0.3333, 0.50), "impure": (0, 0.05)}
STANDARDS = {  # the denominator, and the limits on debt, cash, receivables, and cash with receivables
    "binary": ("year_end_me", 0.3333, 0.3333, 0.3333, np.inf),
    "aaoifi": ("year_end_me", 0.30, 0.30, np.inf, np.inf),
    "djim": ("me_24", 0.33, 0.33, 0.33, np.inf),
    "sp": ("me_36", 0.33, 0.33, 0.49, np.inf),
    "ftse": ("at", 0.3333, 0.3333, np.inf, 0.50),
    "msci": ("at", 0.3333, 0.3333, np.inf, 0.70),
    "msci_m": ("me_36", 0.3333, 0.3333, np.inf, 0.49),
    "sc_malaysia": ("at", 0.33, 0.33, np.inf, np.inf),
}
NEWEY_WEST = {"cov_type": "HAC", "cov_kwds": {"maxlags": 6}}


def month_of(dates: pd.Series) -> pd.Series:
    return 12 * dates.dt.year + dates.dt.month - 1


def prohibited(sic: pd.Series, naics: pd.Series) -> pd.Series:
    ranges = [(6000, 6999), (7990, 7999), (2080, 2085), (2100, 2199), (5813, 5813)]
    by_sic = np.any([sic.between(*each) for each in ranges], axis=0)
    return by_sic | (naics // 100 == 7132) | (naics // 10 == 72112)


def ramp(ratio: pd.Series, comfort: float, outer: float) -> pd.Series:
    return ((outer - ratio) / (outer - comfort)).clip(0, 1) ** 2


def read_stocks(folder: Path) -> pd.DataFrame:
    stocks = pd.read_csv(folder / "stocks.csv.gz", parse_dates=["date"])
    stocks["month"] = month_of(stocks["date"])
    stocks["total"] = (1 + stocks[["ret", "dlret"]]).prod(axis=1, min_count=1) - 1
    following = stocks[["permno", "month", "total"]].rename(columns={"total": "next_ret"})
    stocks = stocks.merge(following[following["month"] <= END].assign(month=lambda x: x["month"] - 1), "left")
    stocks["cap"] = stocks["prc"].abs() * stocks["shrout"] / 1000
    stocks = stocks.query("shrcd in [10, 11] and exchcd in [1, 2, 3] and cap > 0")
    me = stocks.pivot_table("cap", "month", "permco", "sum")
    values = {"me": me, **{f"me_{n}": me.rolling(n, min_periods=1).mean() for n in (24, 36)}}
    return stocks.join(
        pd.DataFrame({name: each.stack() for name, each in values.items()}), ["month", "permco"]
    )


def read_accounts(folder: Path) -> pd.DataFrame:
    accounts = pd.read_csv(folder / "fundamentals.csv.gz", parse_dates=["datadate"]).query("at > 0")
    links = pd.read_csv(folder / "links.csv.gz", parse_dates=["linkdt", "linkenddt"])
    accounts = accounts.merge(links.query("linkprim in ['P', 'C']").rename(columns={"lpermno": "permno"}))
    accounts = accounts.query("linkdt <= datadate and not linkenddt < datadate")
    segments = pd.read_csv(folder / "segments.csv.gz", parse_dates=["datadate", "srcdate"])
    segments = segments.query("srcdate == datadate and stype != 'GEOSEG' and sales > 0")
    segments = segments.assign(bad=segments["sales"] * prohibited(segments["sics1"], segments["naicss1"]))
    sales = segments.groupby(["gvkey", "datadate"])[["bad", "sales"]].sum()
    accounts = accounts.join((sales["bad"] / sales["sales"]).rename("q"), ["gvkey", "datadate"])
    income, sale = accounts[["idit", "nopi"]].max(axis=1).clip(lower=0), accounts["sale"]
    return accounts.assign(
        year_end=month_of(accounts["datadate"]),
        debt=accounts[["dltt", "dlc"]].sum(axis=1, min_count=1).clip(lower=0),
        liquid=accounts[["che", "ivao", "ivst"]].sum(axis=1, min_count=1).clip(lower=0),
        income=(income / sale).where(sale > 0).mask((sale <= 0) & (income > 0), np.inf),
    )[["permno", "year_end", "at", "debt", "liquid", "rect", "income", "q", "sich", "naicsh"]]


def score(stocks: pd.DataFrame, accounts: pd.DataFrame) -> pd.DataFrame:
    rows = stocks[stocks["month"].between(START, END) & stocks["total"].notna()].sort_values("month")
    accounts = accounts.assign(month=accounts["year_end"] + 7).sort_values("month")
    rows = pd.merge_asof(rows, accounts, on="month", by="permno", tolerance=11)
    then = stocks.groupby(["permco", "month"])["me"].first().rename("year_end_me")
    rows = rows.join(then, ["permco", "year_end"]).dropna(subset="year_end_me")
    rows = rows.dropna(subset=["debt", "liquid", "rect", "income"], how="all")
    rows = rows.sort_values(["cap", "permno"], ascending=[False, True]).drop_duplicates(["permco", "month"])

    ratios = rows[["debt", "liquid", "rect"]].div(rows["year_end_me"], axis=0).assign(impure=rows["income"])
    ratios = ratios.set_axis(list(BOUNDS), axis=1).clip(upper=2)
    ratios = ratios.clip(*(ratios.groupby(rows["month"]).transform("quantile", q) for q in (0.01, 0.99)))
    parts = pd.DataFrame({name: ramp(ratios[name], *BOUNDS[name]) for name in BOUNDS})
    banned = prohibited(rows["sich"].fillna(rows["siccd"]), rows["naicsh"].fillna(rows["naics"]))
    rows["q"] = rows["q"].fillna(0).mask(banned, 1)
    rows["csci"] = ramp(rows["q"], 0.05, 0.20) * parts.prod(axis=1) ** (1 / parts.count(axis=1))

    amounts = rows[["debt", "liquid", "rect"]].assign(both=rows[["liquid", "rect"]].sum(axis=1))
    for key, (denominator, *limits) in STANDARDS.items():
        over = amounts.div(rows[denominator], axis=0) > limits
        debt_alone = (rows["month"] >= CHANGE) & (key in ("djim", "sp"))
        fails = over["debt"].where(debt_alone, over.any(axis=1)) | (rows["income"] > 0.05)
        rows[key] = ~fails & (rows["q"] <= 0.05)
    return rows.sort_values(["month", "permno"], ignore_index=True)


def backtest(rows: pd.DataFrame, multiple: pd.Series) -> pd.DataFrame:
    held = rows.assign(weight=rows["me"] * multiple).query("weight > 0").dropna(subset="next_ret")
    held["weight"] /= held.groupby("month")["weight"].transform("sum")
    held["drifted"] = held["weight"] * (1 + held["next_ret"])
    ret = held.groupby("month")["drifted"].sum() - 1
    held["drifted"] /= 1 + held["month"].map(ret)
    before = held[["permno", "month", "drifted"]].assign(month=held["month"] + 1)
    both = held[["permno", "month", "weight"]].merge(before, "outer").fillna(0)
    turnover = (both["weight"] - both["drifted"]).abs().groupby(both["month"]).sum() / 2
    return pd.DataFrame({"ret": ret, "turnover": turnover.loc[ret.index[1:]]}).set_axis(ret.index + 1)


def performance(ret: pd.Series, factors: pd.DataFrame) -> dict[str, float]:
    excess, wealth = ret - factors["rf"].loc[ret.index], (1 + ret).cumprod()
    fit = sm.OLS(excess, sm.add_constant(factors.loc[ret.index, FACTORS])).fit(**NEWEY_WEST)
    found = {"sharpe": excess.mean() / excess.std() * 12**0.5, "alpha": 12 * fit.params["const"]}
    return found | {"alpha_t": fit.tvalues["const"], "drawdown": (wealth / wealth.cummax()).min() - 1}


def slopes(month: pd.DataFrame) -> pd.Series:
    return sm.OLS(month["next_ret"], sm.add_constant(month[["csci", "log_me"]])).fit().params


def main(folder: Path, out: Path) -> None:
    rows = score(read_stocks(folder), read_accounts(folder))
    rows[["permno", "month", "csci", *STANDARDS]].to_parquet(out / "scores.parquet")
    csci, rows = rows["csci"], rows[["permno", "month", "me", "next_ret", "csci", *STANDARDS]]
    members = {"market": csci >= 0, **{key: rows[key] for key in STANDARDS}}
    members |= {f"threshold_{tau:.2f}": csci >= tau for tau in (0.5, 0.7, 0.8, 0.9)}
    members |= {f"tilt_{kappa}": (csci > 0) * csci**kappa for kappa in (0, 1, 2)}
    returns = {key: backtest(rows, multiple) for key, multiple in members.items()}
    pd.concat(returns, names=["portfolio", "month"]).reset_index().to_parquet(out / "returns.parquet")

    factors = pd.read_csv(folder / "factors.csv.gz", parse_dates=["date"])
    factors = factors.set_index(month_of(factors["date"]))
    print(pd.DataFrame({key: performance(each["ret"], factors) for key, each in returns.items()}).T)
    for key in STANDARDS:
        print(key, min(np.arange(101) / 100, key=lambda tau: ((csci >= tau) != rows[key]).sum()))
    sample = rows.dropna(subset="next_ret").assign(log_me=np.log(1000 * rows["me"]))
    monthly = sample.groupby("month")[["next_ret", "csci", "log_me"]].apply(slopes)
    print(sm.OLS(monthly["csci"], np.ones(len(monthly))).fit(**NEWEY_WEST).tvalues)
    before, after = (rows[rows["djim"] & (rows["month"] == CHANGE + step)] for step in (-1, 1))
    print(after.groupby(after["permno"].isin(before["permno"]))["csci"].mean())


if __name__ == "__main__":
    main(*map(Path, sys.argv[1:]))
