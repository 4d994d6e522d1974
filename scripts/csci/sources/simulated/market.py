"""Simulate a market, and lay it out as the six raw tables."""

import numpy as np
import pandas as pd

from csci.settings.model import Settings
from csci.sources import raw
from csci.sources.simulated.economy import draw_economy
from csci.sources.simulated.firms import Firms, draw_firms
from csci.sources.simulated.trading import History, Scorer, trade

# Every sample that lies within these months sees the same market.
FIRST, LAST = pd.Timestamp("1994-01"), pd.Timestamp("2024-12")
FIRST_ID = 10_001
LENDING = {"sics1": 6153, "naicss1": 522220}


def simulate(settings: Settings, score_of: Scorer | None = None) -> dict[str, pd.DataFrame]:
    """The raw tables, by name. They depend only on `simulation`, `start` and `end`.

    To plant a premium, pass `extensions.score.planted.score_of`: a source knows nothing of the method.
    """
    if settings.simulation.premium and not score_of:
        raise ValueError("A premium needs the score on which to plant it.")
    first, last = min(FIRST, raw.stocks_from(settings)), max(LAST, pd.Timestamp(settings.end))
    months = pd.date_range(first, last, freq="MS")
    economy_rng, rng = np.random.default_rng(settings.simulation.seed).spawn(2)
    economy = draw_economy(months, economy_rng)
    firms = draw_firms(settings.simulation.firms, len(months), settings.simulation.loading_spread, rng)
    history = trade(firms, economy, settings.simulation.premium, score_of, rng)

    shares = securities(firms)
    accounts = accounts_table(history, firms, months, rng)
    tables = {
        "stocks": stocks_table(history, firms, shares, months),
        "delistings": history.delistings.merge(shares).assign(month=lambda rows: months[rows["t"]]),
        "links": links_table(history, firms, shares, months),
        "accounts": accounts,
        "segments": segments_table(accounts, firms),
        "factors": economy.assign(month=months, mktrf=history.market - economy["rf"]),
    }
    return {name: raw.typed(name, tables.pop(name)) for name in raw.TABLES}


def securities(firms: Firms) -> pd.DataFrame:
    """One row for each share class: first every firm's main class, then the second classes."""
    firm = np.r_[np.arange(len(firms)), np.flatnonzero(firms.class_b)]
    second = np.arange(len(firm)) >= len(firms)
    number, permno = pd.Series(firm + 1).astype(str), pd.Series(FIRST_ID + np.arange(len(firm)))
    table = {
        "firm": firm,
        "permno": permno,
        "permco": FIRST_ID + firm,
        "second": second,
        "share": np.where(second, firms.class_b[firm], 1 - firms.class_b[firm]),
        "common": firms.common[firm],
        "siccd": pd.array(firms.trait("sic")[firm], raw.CODE),
        "naics": pd.array(firms.trait("naics")[firm], raw.CODE),
        "ticker": ("SIM" + number + np.where(second, ".B", "")).astype(raw.TEXT),
        "name": ("Simulated " + firms.trait("trade")[firm] + " " + number).astype(raw.TEXT),
        "cusip": ("Z" + permno.astype(str).str.zfill(7)).astype(raw.TEXT),
    }
    return pd.DataFrame(table)


def stocks_table(
    history: History, firms: Firms, shares: pd.DataFrame, months: pd.DatetimeIndex
) -> pd.DataFrame:
    stocks = history.quotes.sort_values("firm", kind="stable").merge(shares, on="firm")
    stocks["month"] = months[stocks["t"]]
    stocks["shrout"] = 1000 * stocks.pop("me") * stocks.pop("share") / stocks["prc"]
    stocks["listed"] = firms.on_exchange(stocks["firm"].to_numpy(), stocks["t"].to_numpy())
    return stocks


def gvkeys(firms: Firms, firm: np.ndarray, t: np.ndarray) -> pd.Categorical:
    """A firm's key in month `t`. One that is reorganised gets a new key."""
    renamed = firms.reorganised[firm] & (t >= firms.relinked[firm])
    keys = pd.Index(FIRST_ID + np.arange(2 * len(firms))).astype(str).str.zfill(6)
    return pd.Categorical.from_codes(firm + len(firms) * renamed, keys)


def links_table(
    history: History, firms: Firms, shares: pd.DataFrame, months: pd.DatetimeIndex
) -> pd.DataFrame:
    """One link for each class, or two in a row. The last is open if the firm is still listed."""
    last = np.full(len(firms), len(months))
    last[history.delistings["firm"]] = history.delistings["t"]
    changes = firms.relinked < last
    every = pd.DataFrame({"firm": np.arange(len(firms)), "linktype": "LC", "since": firms.listing})
    earlier = every.assign(until=firms.relinked - 1, linktype="LU")[changes]
    latest = every.assign(since=np.where(changes, firms.relinked, firms.listing), until=last)
    links = pd.concat([earlier, latest]).merge(shares, on="firm")
    month_ends = (months + pd.offsets.MonthEnd()).insert(len(months), pd.NaT)
    return links.assign(
        gvkey=gvkeys(firms, links["firm"].to_numpy(), links["since"].to_numpy()),
        linkdt=months[links["since"]],
        linkenddt=month_ends[links["until"]],
        linkprim=np.where(links["second"], "J", "P"),
    )


def accounts_table(
    history: History, firms: Firms, months: pd.DatetimeIndex, rng: np.random.Generator
) -> pd.DataFrame:
    firm, t = history.accounts["firm"].to_numpy(), history.accounts["t"].to_numpy()
    coded = rng.random(len(firm)) > 0.1
    return history.accounts.assign(
        gvkey=gvkeys(firms, firm, t),
        datadate=(months + pd.offsets.MonthEnd())[t],
        sich=np.where(coded, firms.trait("sic")[firm], np.nan),
        naicsh=np.where(coded, firms.trait("naics")[firm], np.nan),
    )


def segments_table(accounts: pd.DataFrame, firms: Firms) -> pd.DataFrame:
    """Each year's sales by business and by region, and the lending sideline as it is restated a year on."""
    reports = (firms.segment_type != "")[accounts["firm"]] & (accounts["sale"] > 0)
    years = accounts.loc[reports, ["firm", "gvkey", "datadate", "sale", "sideline"]]
    firm, sale, lent = years["firm"], years.pop("sale"), years.pop("sideline")
    kinds = pd.CategoricalDtype(["BUSSEG", "GEOSEG", "OPSEG"])
    business = years.assign(
        srcdate=years["datadate"],
        stype=pd.Categorical(firms.segment_type[firm], dtype=kinds),
        sics1=firms.trait("sic")[firm],
        naicss1=firms.trait("naics")[firm],
    )
    lending = business.assign(sid="2", sales=sale * lent, **LENDING)[lent > 0]
    next_year = lending["datadate"] + pd.offsets.MonthEnd(12)
    restated = lending.assign(srcdate=next_year, sales=2 * lending["sales"])
    regions = business.assign(stype=pd.Series("GEOSEG", years.index, kinds), sics1=np.nan, naicss1=np.nan)
    parts = [
        business.assign(sid="1", sales=sale * (1 - lent)),
        lending,
        restated[next_year <= accounts["datadate"].max()],
        regions.assign(sid="1", sales=0.7 * sale),
        regions.assign(sid="2", sales=0.3 * sale),
    ]
    return pd.concat(parts, ignore_index=True)
