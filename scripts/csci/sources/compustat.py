"""From Compustat, its link to CRSP, and WRDS's factors to the raw tables.

Frames come under WRDS's lower-case column names, with dates and amounts already typed.
"""

import pandas as pd

from csci.common import months
from csci.common.notes import Notes
from csci.sources import raw, tidy

# Without the first four filters, firm-years repeat.
FORMAT = {"indfmt": "INDL", "datafmt": "STD", "popsrc": "D", "consol": "C", "curcd": "USD"}
EARLIEST = pd.Timestamp("1900-01-01")


def accounts(funda: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The raw accounts, from `funda` or the merged CCM table, which repeats a year for each link."""
    for name in tidy.present(funda, list(FORMAT)):
        wanted = tidy.flag(funda[name]) == FORMAT[name]
        funda = notes.keep(funda, wanted, "accounts", f"{name} is not {FORMAT[name]}")
    if "curcd" not in funda:
        notes.notice("The accounts have no currency column (curcd), so all are taken to be in US dollars.")
    frame = firm_years(funda, "accounts", notes)
    for name in tidy.present(frame, ["sich", "naicsh"]):
        frame[name] = tidy.industry(frame[name])
    if "cik" in frame:
        frame["cik"] = tidy.number(frame["cik"])
    frame = tidy.one_row_each(frame, ["gvkey", "datadate"], [*raw.ITEMS, "sich", "naicsh"], "accounts", notes)
    return raw.typed("accounts", frame)


def segments(segmerged: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The raw segments, from `wrds_segmerged`. Later reports of a year stay, under their own `srcdate`."""
    frame = firm_years(segmerged, "segments", notes)
    frame["stype"] = tidy.flag(frame["stype"])
    frame["sid"] = tidy.text(frame["sid"])
    for name in tidy.present(frame, ["sics1", "naicss1"]):
        frame[name] = tidy.industry(frame[name])
    keys, values = raw.ORDER["segments"], tidy.present(frame, ["sales", "sics1", "naicss1"])
    # Segments are optional, so a conflict costs only its report. All of that goes, or shares would be wrong.
    versions = frame.groupby(keys, observed=True, dropna=False)[values].transform("nunique").max(axis=1)
    reports = frame.assign(doubtful=versions > 1).groupby(keys[:-1], observed=True, dropna=False)["doubtful"]
    if count := reports.any().sum():
        notes.notice(
            f"Segments are left out for {count:,} firm-year(s), in which two rows for one segment disagree.",
            "They may come from downloads of different dates: keep one download.",
        )
        frame = notes.keep(frame, ~reports.transform("any"), "segments", "the report has rows that disagree")
    frame = tidy.one_row_each(frame, keys, values, "segments", notes)
    return raw.typed("segments", frame)


def firm_years(frame: pd.DataFrame, table: str, notes: Notes) -> pd.DataFrame:
    """The raw table's columns, in the rows that name a firm and a year-end."""
    columns = {name: frame[name] for name in tidy.present(frame, list(raw.COLUMNS[table]))}
    frame = pd.DataFrame(columns | {"gvkey": tidy.gvkey(frame["gvkey"])}, copy=False).reset_index(drop=True)
    return notes.keep(
        frame, frame["gvkey"].notna() & frame["datadate"].notna(), table, "no gvkey or datadate"
    )


def links(ccm: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The raw links, from the link history or from the link columns of the merged CCM table."""
    ccm = ccm.reset_index(drop=True)
    frame = pd.DataFrame({"permno": tidy.number(ccm["lpermno"]), "gvkey": tidy.gvkey(ccm["gvkey"])})
    if "datadate" in ccm and not {"linkdt", "linkenddt"} <= set(ccm):
        # Each row of the merged table was linked on its own year-end.
        frame["linkdt"] = frame["linkenddt"] = ccm["datadate"]
    else:
        frame["linkdt"], frame["linkenddt"] = ccm["linkdt"].fillna(EARLIEST), ccm["linkenddt"]
    for name, assumed in {"linktype": "LC", "linkprim": "P"}.items():
        frame[name] = tidy.flag(ccm[name]) if name in ccm else assumed
        if name not in ccm:
            notes.notice(f"The links have no {name.upper()}, so each is taken to be {assumed}.")
    frame = notes.keep(frame, frame["permno"].notna() & frame["gvkey"].notna(), "links", "no permno or gvkey")
    return raw.typed("links", notes.keep(frame, ~frame.duplicated(), "links", tidy.REPEATS))


def factors(monthly: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The raw factors, from `fivefactors_monthly`, which is in decimals."""
    values = tidy.present(monthly, [*raw.FACTORS, "rf"])
    frame = monthly[values].assign(month=months.floor(monthly["date"]))
    frame = notes.keep(frame, frame["month"].notna(), "factors", "no date")
    return raw.typed("factors", tidy.one_row_each(frame, ["month"], values, "factors", notes))
