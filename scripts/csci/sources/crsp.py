"""From CRSP's tables, in either format, to the raw `stocks` and `delistings`.

Frames come under WRDS's lower-case column names, with dates and amounts already typed. Names and
delistings are tables of their own, as on the server, or columns of the stock frame, as in a web export.
"""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.notes import Notes
from csci.sources import raw, tidy

# The values that each code must take in an eligible security.
Tests = dict[str, list]
LEGACY_COMMON: Tests = {"shrcd": [10, 11]}
LEGACY_LISTED: Tests = {"exchcd": [1, 2, 3]}
CIZ_COMMON: Tests = {
    "sharetype": ["NS"],
    "securitytype": ["EQTY"],
    "securitysubtype": ["COM"],
    "usincflg": ["Y"],
    "issuertype": ["ACOR", "CORP"],
}
CIZ_LISTED: Tests = {"primaryexch": ["N", "A", "Q"], "conditionaltype": ["RW"], "tradingstatusflg": ["A"]}

# Delistings for cause: the legacy codes, and their customary stand-in in CIZ.
LEGACY_FOR_CAUSE = [500, *range(520, 585)]
CIZ_FOR_CAUSE: Tests = {
    "delactiontype": ["GDR"],
    "delstatustype": ["VCL"],
    "delpaymenttype": ["PRCF"],
    "delreasontype": [
        *("UNAV", "MVOT", "MTMK", "SHLD", "LP", "INSC", "INSF", "CORQ"),
        *("DERE", "BKPY", "OFFRE", "DELQ", "FARG", "EQRQ", "DEEX", "FING"),
    ],
}
STILL_ACTIVE, CIZ_ACTIVE = 100, "NACT"  # the delisting code, and the reason, that mean no delisting
UNKNOWN_SIC = 9999  # as 0 is
RETURN_HELD, RETURN_NOT_HELD = ["A", "P", "V"], ["M", "G"]  # values of mthdelflg

# Each format's own names for the columns that both have.
LEGACY = {"comnam": "name", "namedt": "since", "nameendt": "until", "dlstdt": "delisted"}
CIZ = {"mthcaldt": "date", "mthprc": "prc", "mthret": "ret", "issuernm": "name"}
CIZ |= {"secinfostartdt": "since", "secinfoenddt": "until", "delistingdt": "delisted", "delret": "dlret"}


def sic(column: pd.Series) -> pd.Series:
    codes = tidy.number(column)
    return tidy.industry(codes.mask(codes == UNKNOWN_SIC))


DESCRIPTION = ["siccd", "naics", "ticker", "name", "cusip"]
CLEAN = {
    **dict.fromkeys(["permno", "permco", "prc", "ret", "shrout", "dlret"], tidy.number),
    **dict.fromkeys([*LEGACY_COMMON, *LEGACY_LISTED, "dlstcd"], tidy.number),
    **dict.fromkeys([*CIZ_COMMON, *CIZ_LISTED, *CIZ_FOR_CAUSE, "mthdelflg"], tidy.flag),
    "siccd": sic,
    "naics": tidy.industry,
    **dict.fromkeys(["ticker", "name"], tidy.text),
    **dict.fromkeys(["since", "until", "delisted"], lambda dates: dates.astype(raw.DATE)),
    "cusip": lambda column: tidy.text(column, lambda values: values.str.zfill(8).str[:8]),
}


def legacy(
    stocks: pd.DataFrame,
    notes: Notes,
    names: pd.DataFrame | None = None,
    delistings: pd.DataFrame | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The raw stocks and delistings, from `msf`, `msenames` and `msedelist`."""
    rows = security_months(cleaned(stocks, LEGACY), notes)
    events = delisting_events(rows)
    if delistings is not None:
        events = preferring(delisting_events(cleaned(delistings, LEGACY)), events)
    if delistings is None and "dlret" not in rows:
        notes.notice("The stock data has no delisting returns (DLRET), so returns are biased upwards.")
    code = events.get("dlstcd", pd.Series(np.nan, events.index))
    events["for_cause"] = code.isin(LEGACY_FOR_CAUSE)
    events = notes.keep(events, code != STILL_ACTIVE, "delistings", "code 100: still active")
    events = tidy.one_row_each(events, ["permno", "month"], ["dlret"], "delistings", notes)
    names = None if names is None else cleaned(names, LEGACY)
    return described(rows, names, LEGACY_COMMON, LEGACY_LISTED, notes), raw.typed("delistings", events)


def ciz(
    stocks: pd.DataFrame,
    notes: Notes,
    names: pd.DataFrame | None = None,
    delistings: pd.DataFrame | None = None,
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """The raw stocks and delistings, from `msf_v2`, `stksecurityinfohist` and `stkdelists`."""
    rows = security_months(cleaned(stocks, CIZ), notes)
    events = ciz_events(rows)
    if delistings is not None:
        events = preferring(delisting_events(cleaned(delistings, CIZ)), events)
    elif "dlret" not in rows and "mthdelflg" in rows:  # Codes alone say why, and not what holders got.
        events["month"] = pd.NaT
    events = events.assign(for_cause=passes(events, CIZ_FOR_CAUSE) & ("delreasontype" in events))
    events = tidy.one_row_each(events, ["permno"], ["dlret"], "delistings", notes)
    events = not_in_returns(events, rows, notes)
    names = None if names is None else cleaned(names, CIZ)
    return described(rows, names, CIZ_COMMON, CIZ_LISTED, notes), raw.typed("delistings", events)


def cleaned(frame: pd.DataFrame, renaming: dict[str, str]) -> pd.DataFrame:
    """The columns that we use, under the names that both formats share."""
    given = {renaming.get(name, name): frame[name] for name in frame}
    if "ncusip" in given:  # In the legacy format, `cusip` is today's and `ncusip` that of the time.
        given["cusip"] = given["ncusip"]
    columns = {name: clean(given[name]) for name, clean in CLEAN.items() if name in given}
    if "date" in given:
        columns["month"] = months.floor(given["date"])
    return pd.DataFrame(columns, copy=False).reset_index(drop=True)


def security_months(rows: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """One row for each security and month, in order. An export repeats a month for each distribution."""
    rows = notes.keep(rows, rows["permno"].notna() & rows["month"].notna(), "stocks", "no permno or date")
    rows["prc"] = rows["prc"].abs()  # A negative price is the midpoint of bid and ask.
    agreed = [name for name in CLEAN if name not in ("permno", *DESCRIPTION)]
    if (np.diff(position(rows["permno"], rows["month"])) > 0).all():  # in order already, with no repeat
        notes.count("stocks", tidy.REPEATS, len(rows), 0)
        return rows.reset_index(drop=True)
    rows = tidy.one_row_each(rows, ["permno", "month"], agreed, "stocks", notes)
    return rows.iloc[np.argsort(position(rows["permno"], rows["month"]), kind="stable")].reset_index(
        drop=True
    )


def position(permno: pd.Series, month: pd.Series) -> np.ndarray:
    """One number that sorts by security, then by month."""
    return months.key(permno, months.number(month))


def delisting_events(frame: pd.DataFrame) -> pd.DataFrame:
    """The rows that tell of a delisting, in the month of its date where they give one."""
    details = tidy.present(frame, ["delisted", "dlret", "dlstcd", *CIZ_FOR_CAUSE])
    events = frame.loc[frame[details].notna().any(axis=1), tidy.present(frame, ["permno", "month", *details])]
    if "delisted" in events:
        month = months.floor(events.pop("delisted"))
        events["month"] = month.fillna(events["month"]) if "month" in events else month
    events["dlret"] = events.get("dlret", np.nan)
    return events.dropna(subset=["permno", "month"])


def ciz_events(rows: pd.DataFrame) -> pd.DataFrame:
    """The monthly file's own delistings. Its codes stand on every row of a security, and date nothing."""
    dated = rows[tidy.present(rows, ["delisted", "dlret"])].notna().any(axis=1)
    if "mthdelflg" in rows:
        ends = rows["mthdelflg"].isin(RETURN_HELD + RETURN_NOT_HELD)
    else:
        ends = (rows["permno"] != rows["permno"].shift(-1)) & (rows["month"] < rows["month"].max())
    return active_dropped(delisting_events(rows[dated | ends])).iloc[::-1]  # The last row comes first.


def active_dropped(events: pd.DataFrame) -> pd.DataFrame:
    codes = events.reindex(columns=["dlstcd", "delreasontype"])
    return events[(codes["dlstcd"] != STILL_ACTIVE) & (codes["delreasontype"] != CIZ_ACTIVE)]


def preferring(events: pd.DataFrame, own: pd.DataFrame) -> pd.DataFrame:
    """A table of delistings, and the monthly file's own for the securities of which it tells none."""
    own = own[~own["permno"].isin(active_dropped(events)["permno"])]
    if own.empty or events.empty:
        return (events if own.empty else own).copy()
    return pd.concat([events, own], ignore_index=True)


def not_in_returns(events: pd.DataFrame, rows: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """The CIZ delistings whose return `mthret` does not hold, each in the month that CRSP flags."""
    held = "mthret holds the delisting return"
    if "mthdelflg" not in rows:
        notes.notice("The stock data has no MthDelFlg, so MthRet is taken to hold each delisting return.")
        return notes.keep(events, events["dlret"].isna(), "delistings", held)
    flagged = rows.loc[
        rows["mthdelflg"].isin(RETURN_HELD + RETURN_NOT_HELD), ["permno", "month", "mthdelflg"]
    ]
    # By permno alone, since the flagged month can follow that of the delisting date.
    flagged = flagged.drop_duplicates("permno", keep="last").rename(columns={"month": "flagged"})
    events = events.merge(flagged, on="permno", how="outer")
    events = notes.keep(events, ~events["mthdelflg"].isin(RETURN_HELD), "delistings", held)
    if unknown := int(events["month"].isna().sum()):
        notes.notice(f"{unknown:,} delistings have no return in MthRet, and no delisting record was given.")
    last = rows["month"].max()
    trading = events["permno"].isin(rows.loc[rows["month"] == last, "permno"])
    later = events["flagged"].isna() & (events["month"] >= last) & trading
    events = notes.keep(events, ~later, "delistings", "flagged after the last month of the stock data")
    return events.assign(
        month=events["flagged"].fillna(events["month"]), for_cause=events["for_cause"].eq(True)
    )


def described(
    rows: pd.DataFrame, names: pd.DataFrame | None, common: Tests, listed: Tests, notes: Notes
) -> pd.DataFrame:
    """The raw stocks: each row with the codes of the latest name record that has started."""
    rows = rows.copy(deep=False)
    codes = [*common, *listed]
    if names is not None:
        rows = with_names(rows, names, codes, notes)
    if absent := [name for name in codes if name not in rows]:
        notes.notice(f"The stock data has no {', '.join(absent)}, so no security is screened out on that.")

    # A delisting row comes after the last name record has ended, and has blank codes.
    blank = rows[tidy.present(rows, codes)].isna().all(axis=1) & (absent != codes)
    if blank.any():
        filled = rows.loc[~blank, ["permno", "month"]]
        record = np.append(filled.index, -1)[latest_started(rows, filled["permno"], filled["month"])]
        for name in tidy.present(rows, [*codes, *DESCRIPTION]):
            rows[name] = rows[name].mask(rows[name].isna(), rows[name].array.take(record, allow_fill=True))

    if "permco" not in rows:
        notes.notice("The stock data has no PERMCO, so each share class counts as a company of its own.")
        rows["permco"] = np.nan
    if rows["permco"].isna().any():  # A negative number cannot be another company's.
        known = rows.groupby("permno")["permco"].ffill()
        rows["permco"] = known.fillna(known.groupby(rows["permno"]).bfill()).fillna(-rows["permno"])
    rows["common"], rows["listed"] = passes(rows, common), passes(rows, listed)
    return raw.typed("stocks", rows)


def with_names(rows: pd.DataFrame, names: pd.DataFrame, codes: list[str], notes: Notes) -> pd.DataFrame:
    """Where the names have no record, or it has ended, the monthly file's own codes hold."""
    names = names.dropna(subset=["permno", "since"]).sort_values(["permno", "since"], ignore_index=True)
    record = latest_started(rows, names["permno"], months.floor(names["since"]))
    own = record < 0
    if "until" in names:
        own |= names["until"].array.take(record, allow_fill=True) < rows["month"].to_numpy()
    only_there = [name for name in codes if name in names and name not in rows]
    if only_there and (unknown := ~rows["permno"].isin(names["permno"])).any():
        notes.notice(
            f"The names have no record of {rows.loc[unknown, 'permno'].nunique():,} securities, which are "
            f"left out for want of {', '.join(only_there)}.",
            "Export the names of the entire database.",
        )
    for name in tidy.present(names, [*codes, *DESCRIPTION] + ([] if "permco" in rows else ["permco"])):
        column = pd.Series(names[name].array.take(record, allow_fill=True), rows.index)
        if name in rows and (kept := own & rows[name].notna()).any():
            if column.dtype == "category":
                both = pd.CategoricalDtype(column.cat.categories.union(rows[name].cat.categories))
                column, rows[name] = column.astype(both), rows[name].astype(both)
            column = column.mask(kept, rows[name])
        rows[name] = column
    return rows


def latest_started(rows: pd.DataFrame, permno: pd.Series, since: pd.Series) -> np.ndarray:
    """For each row, the position of its security's last record to start by its month, or -1."""
    found = np.searchsorted(position(permno, since), position(rows["permno"], rows["month"]), "right") - 1
    return np.where(np.append(permno, np.nan)[found] == rows["permno"], found, -1)


def passes(frame: pd.DataFrame, tests: Tests) -> pd.Series:
    """Whether each row passes all the tests whose column is present."""
    passed = pd.Series(True, frame.index)
    for name in tidy.present(frame, list(tests)):
        passed &= np.any([frame[name] == value for value in tests[name]], axis=0)
    return passed
