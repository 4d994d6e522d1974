"""The frames that a user hands to a study: their columns, numbers and dates, and joins to the panel."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from csci.common import firms, months
from csci.common.errors import InputError

# The panel's column for each kind of code. Sources keep a CIK or an id as `gvkey`, and an ISIN as `cusip`.
CODES = {"id": "gvkey", "isin": "cusip"} | {
    kind: kind for kind in ("gvkey", "permno", "permco", "ticker", "cusip")
}
DATES = ["month", "date", "datadate", "fyear", "year"]  # The first that the user's rows have is their date.


def table(data: object, what: str, needs: Sequence[str] = ()) -> pd.DataFrame:
    """The user's frame with its named index among its columns. Hers is never changed."""
    if not isinstance(data, pd.DataFrame | pd.Series):
        raise InputError(f"The {what} must be a DataFrame, and not a {type(data).__name__}.")
    frame = pd.DataFrame(data)
    frame = frame.reset_index([name for name in frame.index.names if name and name not in frame] or [])
    if len(repeated := frame.columns[frame.columns.duplicated()]):
        raise InputError(f"Two columns of the {what} are named {repeated[0]}. Rename or drop one.")
    if absent := [name for name in needs if name not in frame]:
        raise InputError(
            f"There is no column {listed(absent)} in the {what}, only {listed(frame.columns, 60)}."
        )
    if not len(frame):
        raise InputError(f"There are no rows in the {what}.")
    return frame.reset_index(drop=True)


def listed(values: Sequence[object] | pd.Index | pd.Series, most: int = 5) -> str:
    return ", ".join([*map(str, list(values)[:most]), *(["..."] if len(values) > most else [])])


def numbers(column: pd.Series) -> pd.Series:
    """As floats, which may be unknown and may not be infinite."""
    try:
        if column.dtype.kind in "Mm":
            raise TypeError("it holds dates")
        values = pd.to_numeric(column).astype("float64")
    except (TypeError, ValueError) as error:
        raise InputError(f"{column.name} must hold numbers: {error}.") from None
    if infinite := np.isinf(values).sum():
        raise InputError(f"{column.name} is infinite in {infinite:,} rows. Replace those values with NaN.")
    return values


def as_text(column: pd.Series) -> pd.Series:
    """1690.0, which is what a column of whole numbers with a blank becomes, is "1690"."""
    return (
        column.astype("string").str.strip().str.replace(r"^(\d+)\.0$", r"\1", regex=True).replace("", pd.NA)
    )


def month_of(column: pd.Series) -> pd.Series:
    """Each row's month, from timestamps, periods, 2024-06, 2024-06-28, 202406 or 20240628."""
    if isinstance(column.dtype, pd.PeriodDtype):
        column = column.dt.end_time
    position, distinct = pd.factorize(column, use_na_sentinel=False)
    text = as_text(pd.Series(distinct)).str.extract(r"^(\d{4})(?:[-/.m](\d\d?)\b|(\d\d)(?:\d\d)?$)")
    found = pd.to_datetime(text[0] + "-" + text[1].fillna(text[2]), format="%Y-%m", errors="coerce")
    if found.isna().any():
        raise InputError(
            f"{column.name} holds {distinct[found.isna().argmax()]}, which is no date that starts with its "
            "year, such as 2024-06 or 2024-06-28. Convert it with pandas.to_datetime, and drop blanks."
        )
    return pd.Series(found.to_numpy("datetime64[ns]")[position], column.index)


def keys_in(data: pd.DataFrame, on: str | Sequence[str]) -> tuple[str, str, str | None]:
    """The kind of code, its column, and the column of dates if there is one. Case does not matter."""
    names, wanted = {str(name).lower(): name for name in data}, [on] if isinstance(on, str) else list(on)
    kinds = [name.lower() for name in wanted if name.lower() in CODES]
    dates = [name.lower() for name in wanted if name.lower() not in CODES]
    if len(kinds) != 1 or len(dates) > 1:
        raise InputError(f"`on` must name one of {listed(list(CODES), 9)}, and may add one column of dates.")
    table(data, "data", [name for name in [*kinds, *dates] if name not in names])
    dates = dates or [name for name in DATES if name in names]
    return kinds[0], names[kinds[0]], names[dates[0]] if dates else None


def find_firms(codes: pd.Series, kind: str, known: pd.Index) -> pd.Series:
    """Each code's position among those of the panel, however it is padded or spelt."""
    kind, column = ("permno", "permno") if kind == "permco" else (kind, CODES[kind])  # Both are numbers.
    ours = pd.DataFrame({column: known, "permco": range(len(known))})[known != ""]
    distinct = pd.DataFrame({kind: codes.dropna().unique()})
    found = firms.find(distinct, firms.keys_of(ours))["permco"].set_axis(distinct[kind])
    return codes.map(found).astype("Int64")


def dated(
    data: pd.DataFrame, date: str | None, panel: pd.DataFrame, lag: int | None, keep: int | None, usual: int
) -> tuple[pd.Series, pd.Series, int, str | None]:
    """When each of the user's rows begins, and where each of the panel's stands, as month numbers.

    Then come the months for which a row lasts, and a remark if its timing was our choice.
    """
    if date is None:
        if (lag, keep) != (None, None):
            raise InputError(
                f"`lag` and `keep` need a column of dates: {listed(DATES)}, or one named in `on`."
            )
        return pd.Series(0, data.index), pd.Series(0, panel.index), 1, None
    column, name, remark = data[date], str(date).lower(), None
    text = as_text(column) if column.dtype.kind != "M" else pd.Series("", column.index)
    if name == "month" and "year" in data and text.str.fullmatch(r"\d\d?").all():
        column = (as_text(data["year"]) + "-" + text).rename("year and month")
    if yearly := text.str.fullmatch(r"\d{4}").all():
        column = (text + "-12").rename(date)
    begins, now = months.number(month_of(column)), months.number(panel["month"])
    if name in ("datadate", "fyear") and (lag, keep) == (None, None):  # with the accounts that are in use
        now = months.number(months.floor(panel["datadate"]))
        now = (now - 5) // 12 * 12 + 11 if yearly else now  # Compustat's year runs from June to May.
    elif yearly or name == "datadate":
        if lag is None:
            lag = usual
            remark = (
                f"A year's values are used from {lag} months after its end, as its accounts are. `lag=1` "
                "starts them in the next January, and `lag=-11` in the year itself, which looks ahead."
            )
        keep = keep or 12
    return pd.Series(begins + (lag or 0), data.index), pd.Series(now, panel.index), keep or 1, remark


def join(
    panel: pd.DataFrame,
    data: pd.DataFrame,
    on: str | Sequence[str],
    lag: int | None,
    keep: int | None,
    usual: int,
) -> tuple[pd.DataFrame, list[str]]:
    """The panel with the user's columns, and what she must be told. `usual` is the accounts' lag."""
    kind, code, date = keys_in(data, on)
    if not (added := [name for name in data if name not in (code, date)]):
        raise InputError(f"The data has nothing to add: its only columns are {listed(data.columns)}.")
    panel = table(panel, "panel", [CODES[kind], "month", "datadate", "permco"])
    firm, known = pd.factorize(panel[CODES[kind]])
    begins, now, keep, remark = dated(data, date, panel, lag, keep, usual)
    codes = as_text(data[code])
    rows = pd.DataFrame({"firm": find_firms(codes, kind, known), "when": begins})
    lost = rows["firm"].isna()
    unmatched = data.loc[lost, code].drop_duplicates().tolist()
    if lost.all():
        raise InputError(
            f"No {code} found a firm. Yours are such as {listed(unmatched, 3)}, and the panel's "
            f"{listed(known[known != ''], 3) or 'are all unknown'}. Join on another code."
        )
    values = data.loc[~lost, added]
    rows = rows[~lost].astype("int64").assign(values=pd.util.hash_pandas_object(values, index=False))
    rows = rows.drop_duplicates().drop(columns="values")
    if (twice := rows.duplicated()).any():
        first = data.loc[twice.idxmax()]
        raise InputError(
            f"{twice.sum():,} rows repeat a firm with other values, such as {code} {first[code]}"
            + (f" in {first[date]}. " if date else ". If they are dated, name that column in `on`. ")
            + "Keep one row for each firm and month, with drop_duplicates or groupby."
        )

    wanted = pd.DataFrame({"firm": firm, "when": now}).sort_values("when", kind="stable")
    lines = rows.reset_index(names="line").sort_values("when")
    line = pd.merge_asof(wanted, lines, on="when", by="firm", tolerance=keep - 1)["line"]
    line = line.set_axis(wanted.index).sort_index()
    if line.isna().all():
        raise InputError(f"The firms were found, but no {date} of theirs falls in their months in the panel.")
    renamed = {name: f"{name}_joined" for name in added if name in panel}
    if taken := [name for name in renamed.values() if name in panel or name in added]:
        raise InputError(f"There is a column {taken[0]} already. Give yours another name.")
    flags = dict.fromkeys(values.select_dtypes("bool"), "float64")  # With gaps they would be objects.
    own = values.astype(flags).reindex(line.fillna(-1).astype("int64")).set_axis(panel.index)
    joined = pd.concat([panel, own.rename(columns=renamed)], axis=1)
    joined.attrs = panel.attrs | {"unmatched": unmatched}

    told, covered = [remark] if remark else [], f"{line.count():,} of the panel's {len(panel):,} rows"
    if unmatched:
        told.append(
            f"{lost.sum():,} of your {len(data):,} rows found no firm: {code} {listed(unmatched)}. "
            f"The result's attrs['unmatched'] lists all {len(unmatched):,}. The rest fill {covered}."
        )
    of_theirs = np.isin(firm, rows["firm"])
    if date and line[of_theirs].isna().mean() > 0.5:
        advice = " `keep=12` would carry each value for a year." if keep == 1 else ""
        told.append(f"Your dates fill only {covered}.{advice}")
    if (
        kind == "ticker"
        and not date
        and (panel["permco"][of_theirs].groupby(firm[of_theirs]).nunique() > 1).any()
    ):
        told.append(
            "Some tickers have had several holders, and all got your values. Add dates, or use gvkey."
        )
    if renamed:
        told.append(f"The panel has {listed(list(renamed))} already, so yours end in _joined.")
    return joined, told
