"""A market's raw tables, laid out as WRDS serves and exports them, with the traps of the real data."""

import numpy as np
import pandas as pd

from csci.settings.load import load
from csci.sources import raw
from csci.sources.simulated.market import simulate

LAST_TRADING_DAY = pd.offsets.BMonthEnd()
CODES = ["common", "listed", "siccd", "naics", "ticker", "name", "cusip"]
ELIGIBLE = {
    "common": {
        "sharetype": "NS",
        "securitytype": "EQTY",
        "securitysubtype": "COM",
        "usincflg": "Y",
        "issuertype": "CORP",
    },
    "listed": {"primaryexch": "Q", "conditionaltype": "RW", "tradingstatusflg": "A"},
}
INELIGIBLE = {"sharetype": "AD", "securitytype": "FUND", "securitysubtype": "ETF", "usincflg": "N"}
INELIGIBLE |= {"issuertype": "REIT", "primaryexch": "R", "conditionaltype": "NW", "tradingstatusflg": "H"}
FLAGS = list(INELIGIBLE)


def small_market(firms=120):
    """A simulated market, with whole share counts as in CRSP, and a few more of CRSP's oddities."""
    market = simulate(load({"simulation": {"firms": firms, "seed": 1}}))
    stocks = market["stocks"].astype({"ticker": object})
    stocks["shrout"] = stocks["shrout"].round()
    oldest = stocks["permno"].value_counts().index
    stocks.loc[stocks["permno"] == oldest[0], "ticker"] = "NA"
    stocks.loc[stocks["permno"] == oldest[1], ["siccd", "naics"]] = pd.NA
    stocks.loc[(stocks["permno"] == oldest[2]) & (stocks["month"] >= "2021-06"), "siccd"] = 6021
    return market | {"stocks": raw.typed("stocks", stocks)}


def server_tables(market):
    """Every table, by its name on the server."""
    return legacy_tables(market) | ciz_tables(market) | other_tables(market)


def name_records(market):
    """A record for each spell of unchanged codes. A delisted security's last ends in mid-month."""
    stocks = market["stocks"].astype(dict.fromkeys(["ticker", "name", "cusip"], object))
    spell = stocks[["permno", *CODES]].astype(str)
    names = stocks.loc[spell.ne(spell.shift()).any(axis=1), ["permno", "permco", "month", *CODES]]
    names["since"] = names.pop("month") + pd.Timedelta(days=9)
    last_month = names["permno"].map(stocks.groupby("permno")["month"].max())
    delisted = names["permno"].isin(market["delistings"]["permno"])
    final = (last_month + pd.Timedelta(days=14)).where(delisted, last_month + LAST_TRADING_DAY)
    names["until"] = (names.groupby("permno")["since"].shift(-1) - pd.Timedelta(days=1)).fillna(final)
    return names.assign(siccd=names["siccd"].fillna(0), naics=names["naics"].astype("string"))


def legacy_tables(market):
    stocks, delistings = market["stocks"], market["delistings"]
    msf = stocks[["permno", "permco", "ret", "shrout"]].assign(
        date=stocks["month"] + LAST_TRADING_DAY,
        prc=stocks["prc"] * np.where(stocks.index % 7, 1, -1),  # midpoints of bid and ask
    )
    names = name_records(market)
    names["shrcd"] = np.where(names.pop("common"), 10 + names["permno"] % 2, 12)
    names["exchcd"] = np.where(names.pop("listed"), 1 + names["permno"] % 3, 4)
    names = names.rename(
        columns={"since": "namedt", "until": "nameendt", "name": "comnam", "cusip": "ncusip"}
    )
    delisted = delistings[["permno", "dlret"]].assign(
        dlstdt=delistings["month"] + pd.Timedelta(days=14), dlstcd=np.where(delistings["for_cause"], 552, 231)
    )
    active = msf[~msf["permno"].isin(delistings["permno"])].groupby("permno", as_index=False)["date"].max()
    active = active.rename(columns={"date": "dlstdt"}).assign(dlstcd=100, dlret=np.nan)
    return {"crsp.msf": msf, "crsp.msenames": names, "crsp.msedelist": pd.concat([delisted, active])}


def with_flags(frame):
    """CIZ's eight flags in place of `common` and `listed`. An ineligible row fails just one of them."""
    for test, passing in ELIGIBLE.items():
        for turn, (flag, value) in enumerate(passing.items()):
            fails = frame[test].eq(False) & (frame["permno"] % len(passing) == turn)
            frame = frame.assign(**{flag: np.where(fails, INELIGIBLE[flag], value)})
    return frame.drop(columns=list(ELIGIBLE)).rename(columns={"name": "issuernm"})


def ciz_tables(market):
    events = market["delistings"].assign(dlret=lambda rows: rows["dlret"].where(rows["dlret"] >= -1))
    turn = np.arange(len(events))
    events["mthdelflg"] = np.where(events["dlret"].isna(), "M", np.array(["A", "P", "V", "G"])[turn % 4])
    rows = market["stocks"].merge(events, on=["permno", "month"], how="outer")
    ret, dlret = rows["ret"].where(rows["ret"] >= -1), rows["dlret"].where(rows["mthdelflg"] != "G")
    msf = with_flags(rows[["permno", "common", "listed", "ticker", "name", "cusip"]]).assign(
        permco=rows.groupby("permno")["permco"].ffill().astype("Int64"),
        siccd=rows.groupby("permno")["siccd"].transform("last"),  # the latest code, not that month's
        shrout=rows["shrout"].round().astype("Int64"),
        mthcaldt=rows["month"] + LAST_TRADING_DAY,
        mthprcdt=rows["month"] + LAST_TRADING_DAY,
        mthprc=rows["prc"],
        mthret=((1 + ret) * (1 + dlret) - 1).fillna(ret).fillna(dlret),
        mthcap=rows["prc"] * rows["shrout"],
        mthdelflg=rows["mthdelflg"].fillna("N"),
    )
    msf.loc[msf["mthdelflg"] != "N", FLAGS] = None
    names = with_flags(name_records(market)).rename(
        columns={"since": "secinfostartdt", "until": "secinfoenddt"}
    )
    cause = events["for_cause"]
    stkdelists = events[["permno"]].assign(
        # Every third is dated in the month before the one that is flagged.
        delistingdt=events["month"] + pd.to_timedelta(np.where(turn % 3, 14, -1), unit="D"),
        delret=events["dlret"],
        delactiontype=np.where(cause, "GDR", "MER"),
        delstatustype=np.where(cause, "VCL", "FPAY"),
        delreasontype=np.where(cause, "BKPY", "UNAV"),
        delpaymenttype=np.where(cause, "PRCF", "CASH"),
    )
    return {"crsp.msf_v2": msf, "crsp.stksecurityinfohist": names, "crsp.stkdelists": stkdelists}


def other_tables(market):
    links = market["links"].assign(lpermno=lambda rows: rows.pop("permno").astype(float), liid="01")
    links["lpermco"] = (
        links["lpermno"].map(market["stocks"].groupby("permno")["permco"].first()).astype(float)
    )
    unlinked = links.head(5).assign(lpermno=np.nan, lpermco=np.nan, linktype="NR")

    funda = market["accounts"].drop(columns="filed")
    funda = funda.assign(indfmt="INDL", datafmt="STD", popsrc="D", consol="C", curcd="USD")
    funda["cik"] = funda["cik"].astype("string").str.zfill(10)
    today = market["stocks"].groupby("permno")["cusip"].last().astype(object) + "7"  # with a check digit
    primary = (
        market["links"].query("linkprim == 'P'").sort_values("linkdt").drop_duplicates("gvkey", keep="last")
    )
    funda["cusip"] = funda["gvkey"].astype(object).map(primary.set_index("gvkey")["permno"].map(today))
    other_formats = [("indfmt", "FS"), ("datafmt", "SUMM_STD"), ("popsrc", "I"), ("consol", "P")]
    repeats = [
        funda[turn::9].assign(at=1.0, **{name: value}) for turn, (name, value) in enumerate(other_formats)
    ]
    canadian = funda[::9].assign(curcd="CAD", datadate=lambda rows: rows["datadate"] - pd.offsets.MonthEnd(5))

    segments = market["segments"].astype({"sics1": "string", "naicss1": "string"})
    factors = market["factors"].rename(columns={"month": "date"})
    return {
        "crsp.ccmxpf_lnkhist": pd.concat([links, unlinked]),
        "comp.funda": pd.concat([*repeats, canadian, funda]),
        "comp_segments_hist_daily.wrds_segmerged": segments,
        "ff.fivefactors_monthly": factors.assign(dateff=factors["date"] + LAST_TRADING_DAY),
    }


def legacy_export(market):
    """The legacy stock file of the website, in which names and delistings are columns."""
    tables = legacy_tables(market)
    delistings = tables["crsp.msedelist"].assign(
        date=lambda rows: rows.pop("dlstdt") + pd.offsets.BMonthEnd(0)
    )
    rows = tables["crsp.msf"].merge(delistings, on=["permno", "date"], how="outer").sort_values("date")
    names = tables["crsp.msenames"].sort_values("namedt")
    rows = pd.merge_asof(rows.drop(columns="permco"), names, left_on="date", right_on="namedt", by="permno")
    rows["ret"] = rows["ret"].astype(object).where(rows["ret"].notna(), "C")
    rows["dlret"] = rows["dlret"].astype(object).mask(rows["dlret"].isna() & (rows["dlstcd"] > 100), "S")
    return rows.drop(columns=["namedt", "nameendt"]).astype({"dlstcd": "Int64"}).rename(columns=str.upper)


def export(market, folder, crsp):
    """Write the market as web exports, with its stocks in the `legacy` or the `ciz` format."""
    tables = other_tables(market)
    if crsp == "legacy":
        tables["stocks"] = legacy_export(market)
    else:
        tables |= ciz_tables(market)
        msf = tables["crsp.msf_v2"]  # A month repeats for each distribution, at times with blank flags.
        tables["crsp.msf_v2"] = pd.concat([msf[::5].assign(**dict.fromkeys(FLAGS)), msf, msf[::7]])
    links = tables["crsp.ccmxpf_lnkhist"]
    links["linkenddt"] = links["linkenddt"].dt.strftime("%Y-%m-%d").fillna("E")
    links["gvkey"] = links["gvkey"].astype(int)
    del tables["ff.fivefactors_monthly"]["date"]
    folder.mkdir(parents=True, exist_ok=True)
    for name, table in tables.items():
        table.to_csv(folder / f"{name.rpartition('.')[2]}.csv", index=False)
    return folder
