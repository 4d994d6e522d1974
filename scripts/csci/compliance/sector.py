"""The prohibited share of sales, and the sector factor (paper, sections 4.4 and 5.2)."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from csci.common.firms import NAMING, rows_of
from csci.common.notes import Notes
from csci.compliance.score import ramp
from csci.settings.model import Codes, Sector, SectorList, Settings

SCREENED = [*NAMING, "account", "sic", "naics"]  # the panel's columns needed here


def screen_sectors(
    panel: pd.DataFrame, linked: pd.DataFrame, segments: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """For each panel row, the prohibited share `q` and the `sector_factor` of eq. 10."""
    sector = settings.sector
    q = prohibited_share(panel, linked, segments, sector, sector.codes(), notes)
    factor = ramp(q, sector.bounds, sector.delta)
    return panel[["permno", "month"]].assign(q=q, sector_factor=factor)


def prohibited_share(
    panel: pd.DataFrame,
    linked: pd.DataFrame,
    segments: pd.DataFrame,
    sector: Sector,
    codes: SectorList,
    notes: Notes,
) -> pd.Series:
    """1 for a firm in a prohibited industry. Else the prohibited share of its segments' sales, or 0."""
    year = ["gvkey", "datadate"]
    shares = segment_shares(segments, codes, notes).astype({"gvkey": linked["gvkey"].dtype})
    by_account = linked[year].merge(shares, "left", on=year)["q"]
    by_account = linked.get("prohibited_share", by_account)  # A source with no segments may give the share.
    q = by_account.fillna(0).to_numpy("float64")[panel["account"]]
    q[prohibited(panel["sic"], panel["naics"], codes)] = 1
    q[rows_of(panel, sector.prohibit)] = 1
    q[rows_of(panel, sector.permit)] = 0
    return pd.Series(q, panel.index)


def prohibited(sic: pd.Series, naics: pd.Series, codes: SectorList) -> np.ndarray:
    """Whether each pair of codes is on the list, or in one of its named activities, and is not let out."""

    def on_list(sic: pd.Series, naics: pd.Series) -> pd.Series:
        named = np.any([listed(sic, naics, each) for each in codes.activities.values()], axis=0)
        return (listed(sic, naics, codes) | named) & ~let_out(sic, naics, codes)

    return for_distinct(on_list, sic, naics)


def listed(sic: pd.Series, naics: pd.Series, codes: Codes) -> pd.Series:
    return (in_ranges(sic, codes.sic) | starts_with(naics, codes.naics)) & ~let_out(sic, naics, codes)


def let_out(sic: pd.Series, naics: pd.Series, codes: Codes) -> np.ndarray:
    pairs = [in_ranges(sic, [pair.sic]) & starts_with(naics, [pair.naics]) for pair in codes.let_out]
    return np.any(pairs, axis=0)


def in_ranges(sic: pd.Series, ranges: list[str]) -> pd.Series:
    """Each range is written as 5813 or 6000-6999."""
    ends = [[int(end) for end in each.split("-")] for each in ranges]
    return sic.isin([code for each in ends for code in range(each[0], each[-1] + 1)])


def starts_with(naics: pd.Series, prefixes: list[str]) -> pd.Series:
    return naics.isin([code for code in naics.unique() if str(code).startswith(tuple(prefixes))])


def segment_shares(segments: pd.DataFrame, codes: SectorList, notes: Notes) -> pd.DataFrame:
    """Each firm-year's prohibited share of its positive segment sales, as first reported."""
    tests = {
        "repeated in a later report": segments["srcdate"] == segments["datadate"],
        "not a business or operating segment": segments["stype"].isin(["BUSSEG", "OPSEG"]),
        "no positive sales": segments["sales"] > 0,
    }
    rows = segments[notes.passing(tests, "segments")]
    # Each type splits the same sales, so only one may count.
    business = rows["stype"] == "BUSSEG"
    has_business = business.groupby([rows["gvkey"], rows["datadate"]], observed=True).transform("any")
    rows = notes.keep(rows, business == has_business, "segments", "the firm-year has business segments")

    rows = rows.assign(banned=rows["sales"] * prohibited(rows["sics1"], rows["naicss1"], codes))
    totals = rows.groupby(["gvkey", "datadate"], observed=True)[["banned", "sales"]].sum()
    return (totals["banned"] / totals["sales"]).rename("q").reset_index()


def for_distinct(
    function: Callable[[pd.Series, pd.Series], pd.Series], first: pd.Series, second: pd.Series
) -> np.ndarray:
    """`function(first, second)`, worked out once for each distinct pair of codes. An unknown code is −1."""
    high, low = (codes.to_numpy("int64", na_value=-1) + 1 for codes in (first, second))
    position, pairs = pd.factorize(high << 32 | low)
    return function(pd.Series((pairs >> 32) - 1), pd.Series((pairs & (2**32 - 1)) - 1)).to_numpy()[position]
