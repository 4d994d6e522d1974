"""Markets for tests: tiny ones written row by row, and simulated ones. Both go through the real stages."""

from functools import cache

import pandas as pd

from csci.compliance.standards import FIGURES
from csci.extensions.score.planted import score_of
from csci.settings.load import load
from csci.sources import raw
from csci.sources.simulated.market import simulate
from csci.study.memory import Study


def stock(permno, first="2000-01", last="2003-12", **columns):
    """An eligible stock worth $100m that returns 1% a month."""
    usual = {"permco": permno, "prc": 10.0, "shrout": 10_000.0, "ret": 0.01, "siccd": 3571}
    rows = {"permno": permno, "month": pd.date_range(first, last, freq="MS"), "common": True, "listed": True}
    return pd.DataFrame(rows | usual | columns)


def account(gvkey, datadate, **items):
    """Accounts that score 1 on a firm worth $100m."""
    usual = {"at": 200.0, "dltt": 10.0, "che": 10.0, "rect": 10.0, "idit": 0.0, "sale": 100.0}
    return {"gvkey": f"{gvkey:06}", "datadate": datadate, **usual, **items}


def link(gvkey, permno, **columns):
    usual = {"linkdt": "1990-01-01", "linkenddt": None, "linktype": "LC", "linkprim": "P"}
    return {"gvkey": f"{gvkey:06}", "permno": permno, **usual, **columns}


def tiny(stocks, accounts, links=None, delistings=(), segments=()):
    """Raw tables. Without `links`, each gvkey is linked to the permno of the same number."""
    links = links or [link(key, key) for key in {int(each["gvkey"]) for each in accounts}]
    tables = {"accounts": accounts, "links": links, "delistings": delistings, "segments": segments}
    market = {name: raw.typed(name, pd.DataFrame(list(rows))) for name, rows in tables.items()}
    return market | {"stocks": raw.typed("stocks", pd.concat(stocks, ignore_index=True))}


def tiny_settings(**changes):
    return load({"start": "2001-01", "end": "2003-12", "ratios.winsorise": "none"}, changes)


def study_of(market, settings):
    return Study.of(market, settings)


def run(market, stage="scores", **changes):
    """One stage of a tiny market, indexed by permno and month."""
    settings = tiny_settings(**changes)
    return study_of(market, settings).get(stage, settings).set_index(["permno", "month"]).sort_index()


def traced(market, **changes):
    """The scores with all that `outcomes` needs, and their settings."""
    settings = tiny_settings(**changes)
    study = study_of(market, settings)
    return study.get("scores", settings).assign(
        **study.get("ratios", settings)[["naics", *FIGURES]]
    ), settings


def change(frame, permno, month, **values):
    """Set values in one row of a stock."""
    frame.loc[(frame["permno"] == permno) & (frame["month"] == month), list(values)] = list(values.values())
    return frame


@cache
def simulated(firms=400, seed=1, premium=0.0):
    """Shared between tests: copy a table before changing it."""
    return simulate(load({"simulation": {"firms": firms, "seed": seed, "premium": premium}}), score_of)


def factors_of(market):
    return market["factors"].set_index("month")
