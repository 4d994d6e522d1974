"""Links made from CUSIPs, for those who have CRSP and Compustat but no licence for CCM."""

import pandas as pd

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.sources import crsp, raw, tidy
from csci.sources.compustat import EARLIEST

UNDATED = pd.Timestamp("2200-01-01")  # CRSP's header CUSIP, where no month of the data carries it


def links(securities: pd.DataFrame, firms: pd.DataFrame, stocks: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The raw links. Compustat's CUSIP is today's, so it is sought among all that a security has had.

    `securities` has permno, cusip and `since`, a date on which the security carried it. `firms` has gvkey
    and cusip. A link lasts while the security is in `stocks`. Where a security has carried two firms'
    CUSIPs, the later firm's link starts with its CUSIP, and so overrules the other from then on.
    """
    carried = with_cusip(securities).fillna({"since": UNDATED}).astype({"permno": "int64"})
    carried = carried.groupby(["permno", "cusip"], as_index=False)["since"].min()
    firms = with_cusip(firms.assign(gvkey=tidy.gvkey(firms["gvkey"])))[["gvkey", "cusip"]].drop_duplicates()
    firms = notes.keep(
        firms, firms["cusip"].isin(carried["cusip"]), "links", "no security has the firm's CUSIP"
    )
    spans = stocks.groupby("permno")["month"].agg(["min", "max"]).reset_index()
    pairs = firms.merge(carried, on="cusip").merge(spans, on="permno")
    if pairs.empty:
        raise InputError(
            "No CUSIP in the accounts is that of a stock, so link.by=cusip links nothing. Check that both "
            "have their CUSIPs, with the leading zeros, or use a CCM link table with link.by=ccm."
        )
    first = pairs["since"] == pairs.groupby("permno")["since"].transform("min")
    listed = pairs["min"].mask(pairs["min"] == spans["min"].min(), EARLIEST)
    left = (pairs["max"] + pd.offsets.MonthEnd()).mask(pairs["max"] == spans["max"].max())
    dates = {"linkdt": listed.where(first, pairs["since"]), "linkenddt": left}
    return raw.typed("links", pairs.assign(**dates, linktype=raw.BY_CUSIP, linkprim="P"))


def with_cusip(frame: pd.DataFrame) -> pd.DataFrame:
    """The rows that have one, without Compustat's ninth character, which is a check digit."""
    cusip = crsp.CLEAN["cusip"](tidy.flag(frame["cusip"]))
    return frame.assign(cusip=cusip.astype(object)).dropna(subset="cusip")
