"""The prohibited share of sales, and the sector factor (paper, sections 4.4 and 5.2)."""

import numpy as np
import pandas as pd

from csci.common.notes import Notes
from csci.compliance.formula import ramp
from csci.settings.model import SectorList, Settings


def screen_sectors(
    panel: pd.DataFrame, linked: pd.DataFrame, segments: pd.DataFrame, settings: Settings, notes: Notes
) -> pd.DataFrame:
    """For each panel row, the prohibited share `q` and the `sector_factor` of eq. 10."""
    sector = settings.sector
    codes = sector.lists[sector.list]
    shares = segment_shares(segments, codes, notes)
    by_account = linked[["gvkey", "datadate"]].merge(shares, "left", on=["gvkey", "datadate"])["q"]
    q = by_account.fillna(0).to_numpy("float64")[panel["account"]]
    q[prohibited(panel["sic"], panel["naics"], codes)] = 1
    q[named(panel, sector.prohibit, notes)] = 1
    q[named(panel, sector.permit, notes)] = 0
    share = pd.Series(q, panel.index)
    factor = ramp(share, sector.bounds, sector.delta)
    return pd.DataFrame(
        {"permno": panel["permno"], "month": panel["month"], "q": share, "sector_factor": factor}
    )


def prohibited(sic: pd.Series, naics: pd.Series, codes: SectorList) -> np.ndarray:
    sic_codes = sic.to_numpy("int32", na_value=-1)
    position, naics_codes = pd.factorize(naics.to_numpy("int32", na_value=-1))

    def sic_in(entries: list[str]) -> np.ndarray:
        spans = [[int(end) for end in entry.split("-")] for entry in entries]
        return np.isin(sic_codes, [code for span in spans for code in range(span[0], span[-1] + 1)])

    def naics_starts(prefixes: list[str]) -> np.ndarray:
        return np.array([str(code).startswith(tuple(prefixes)) for code in naics_codes], bool)[position]

    banned = sic_in(codes.sic) | naics_starts(codes.naics)
    for pair in codes.let_out:
        banned &= ~(sic_in([pair.sic]) & naics_starts([pair.naics]))
    return banned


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


def named(panel: pd.DataFrame, firms: list[str], notes: Notes) -> np.ndarray:
    """The rows of firms written as ticker:STZ, permno:10104 or gvkey:001690.

    A permno means its company, whichever class is the largest. Tickers pass from firm to firm, so one means
    its last holder, in all of that company's months.
    """
    found = np.zeros(len(panel), bool)
    for firm in firms:
        column, _, name = firm.partition(":")
        value = int(name) if column == "permno" else name.zfill(6) if column == "gvkey" else name.upper()
        rows = (panel[column] == value).to_numpy()
        if not rows.any():
            notes.notice(
                f"The sector settings name {firm}, which is not in the sample. Where a company has several "
                "share classes, name the largest, or its gvkey."
            )
        elif column == "ticker":
            holders = panel.loc[rows, ["month", "permco"]].sort_values(["month", "permco"])
            rows = (panel["permco"] == holders["permco"].iloc[-1]).to_numpy()
        elif column == "permno":
            rows = panel["permco"].isin(panel.loc[rows, "permco"].unique()).to_numpy()
        found |= rows
    return found
