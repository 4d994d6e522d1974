"""The listed firms whose business decides their verdict, so that they need no ratio and no score."""

from collections.abc import Mapping

import pandas as pd

from csci.common import months
from csci.common.firms import rows_of
from csci.common.notes import Notes
from csci.compliance.outcomes import NOT_COMPLIANT, activities, in_force
from csci.compliance.sector import prohibited_share
from csci.compliance.standards import screens
from csci.panel.link import PRIMARY
from csci.settings.model import Settings


def settled(unscored: pd.DataFrame, raw: Mapping[str, pd.DataFrame], settings: Settings) -> pd.DataFrame:
    """Those that a standard exempts, which pass, and those over its limit on prohibited sales, which fail."""
    in_sample = unscored["month"].between(pd.Timestamp(settings.start), pd.Timestamp(settings.end))
    firms, accounts = described(unscored[in_sample], raw, settings)
    found = [firms.iloc[:0].assign(passes=False)]
    for key, listed in firms.groupby("standard"):
        standard, sector = screens(settings)[str(key)], settings.sector
        exempt = rows_of(listed, standard.exempt or [])
        found.append(listed[exempt].assign(passes=True))
        for number, part in listed[~exempt].groupby(in_force(listed, standard)):
            rule = standard.rules[number]
            limits = {"sector": rule.sector, "impure": rule.impure if rule.impure_with_sector else None}
            codes = sector.codes(rule.sector_list)
            q = prohibited_share(part, accounts, raw["segments"], sector, codes, Notes())
            part = part.assign(passes=False, status=NOT_COMPLIANT, ratio=q)
            part["activity"] = activities(part, rule, settings)[0]
            found += [
                part[q > limit].assign(test=test, limit=limit)
                for test, limit in limits.items()
                if limit is not None
            ]
    rows = pd.concat([each for each in found if len(each)] or found[:1])
    return rows[~rows.index.duplicated()].drop(columns="account")


def described(
    listed: pd.DataFrame, raw: Mapping[str, pd.DataFrame], settings: Settings
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each firm's names and codes in its month, and the accounts that its `account` points into.

    They are the last that are past the lag, or else the first, however few figures they hold.
    """
    links = raw["links"][raw["links"]["linkprim"].isin(PRIMARY)].astype({"gvkey": object})
    rows = listed.dropna(subset="permco").astype({"permco": "int64"}).reset_index(names="row")
    rows = rows.merge(raw["stocks"], on=["permco", "month"]).merge(links, "left", on="permno")
    lapsed = (rows["linkdt"] >= months.later(rows["month"], 1)) | (rows["linkenddt"] < rows["month"])
    rows["gvkey"] = rows["gvkey"].mask(lapsed)

    accounts = raw["accounts"].astype({"gvkey": object}).reset_index(drop=True)
    rows = rows.merge(
        accounts[["gvkey", "datadate", "sich", "naicsh"]].reset_index(names="account"), "left", on="gvkey"
    )
    age = (rows["month"] - months.later(rows["datadate"], settings.accounts.lag_months + 1)).dt.days
    rows = rows.assign(later=~(age >= 0), distance=age.abs()).sort_values(["later", "distance"])
    rows = rows.drop_duplicates("row").set_index("row").rename_axis(None).sort_index()
    rows = rows.assign(
        account=rows["account"].fillna(len(accounts)).astype("int64"),  # a blank row, for firms with none
        sic=rows["sich"].fillna(rows["siccd"]),
        naics=rows["naicsh"].fillna(rows["naics"]),
    )
    names = ["permno", "gvkey", "ticker", "cusip", "name", "sic", "naics", "datadate", "account"]
    return rows[[*listed, *names]], accounts.reindex(range(len(accounts) + 1))
