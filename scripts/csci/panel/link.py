"""The CRSP–Compustat link (paper, section 4.2)."""

import pandas as pd

from csci.common import months
from csci.common.notes import Notes
from csci.settings.model import Settings
from csci.sources.raw import BY_CUSIP, accounts_from

PRIMARY = ["P", "C"]  # in order of preference


def link_accounts(
    accounts: pd.DataFrame, links: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """One set of accounts for each permno and year-end month. Later stages cite a row by its `account`."""
    accounts = accounts.assign(year_end=months.floor(accounts["datadate"])).reset_index(drop=True)
    needed = accounts["year_end"].between(accounts_from(settings), pd.Timestamp(settings.end))
    accounts = notes.keep(accounts, needed, "accounts", "outside the sample and its three years of history")
    accounts = notes.keep(accounts, accounts["at"] > 0, "accounts", "no positive total assets")

    pairs = accounts.reset_index(names="row").merge(usable(links, settings, notes), on="gvkey")
    ended = pairs["datadate"] > pairs["linkenddt"]  # False while a link is open
    pairs = pairs[(pairs["linkdt"] <= pairs["datadate"]) & ~ended]
    unlinked = len(accounts) - pairs["row"].nunique()
    notes.count("accounts", "no link in force at the year-end", len(accounts), unlinked)

    preference = {"linkprim": True, "linktype": True, "linkdt": False, "gvkey": True, "datadate": False}
    pairs = pairs.astype({"gvkey": object}).sort_values(
        ["permno", "year_end", *preference], ascending=[True, True, *preference.values()]
    )
    best = ~pairs.duplicated(["permno", "year_end"])
    linked = notes.keep(pairs, best, "linked accounts", "the security has a better link for that year-end")
    linked = linked.drop(columns=["row", "linkprim", "linktype", "linkdt", "linkenddt"])
    return linked.astype({"gvkey": "category"}).reset_index(drop=True).reset_index(names="account")


def usable(links: pd.DataFrame, settings: Settings, notes: Notes) -> pd.DataFrame:
    """The primary links of the accepted types, with both codes ordered by preference."""
    types = [*dict.fromkeys(settings.link.types), BY_CUSIP]
    links = links.assign(
        linktype=links["linktype"].astype("category").cat.set_categories(types),
        linkprim=links["linkprim"].astype("category").cat.set_categories(PRIMARY),
    )
    links = notes.keep(links, links["linktype"].notna(), "links", "not an accepted link type")
    links = notes.keep(links, links["linkprim"].notna(), "links", "not a primary link")
    if settings.link.drop_open_ended:
        links = notes.keep(links, links["linkenddt"].notna(), "links", "open-ended (audit switch)")
    return links
