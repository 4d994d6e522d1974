"""From plain prices, daily or monthly and long or wide, to the raw `stocks` and `links`."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading.sheets import Sheet
from csci.reading.spellings import SUBUNITS
from csci.settings.model import Settings
from csci.sources import raw
from csci.sources.compustat import EARLIEST
from csci.sources.files import returns
from csci.sources.files.folder import Found
from csci.sources.plain import checks, example
from csci.sources.plain.columns import LABELS, SERIES
from csci.sources.plain.dead import Listed, without_the_dead
from csci.sources.plain.reshape import unstacked
from csci.sources.plain.rows import Reader, days_of, joined, numbers, one_each, spelled_as, text

MILLIONS = {"ones": 1e-6, "thousands": 1e-3, "lakhs": 0.1, "millions": 1, "crores": 10, "billions": 1e3}


def stocks_and_links(
    found: list[Found], settings: Settings, notes: Notes, listed: Listed | None = None
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Each firm is one security. Its id is its `gvkey`, and its `permno` is its place among the ids."""
    reader, plain = Reader(settings, notes), settings.plain
    dated = [entry for entry in found if entry.kind != "firms"]
    given = joined({entry.sheet: sheet_rows(entry, reader) for entry in dated}, "date", notes)
    rows = with_returns(monthly(given, notes))
    check_returns(rows, dated[0].sheet)
    rows["return"] = checks.against_values(rows, notes)
    rows = labelled(rows, given, [entry.sheet for entry in found if entry.kind == "firms"], reader)

    value, priced = rows["market_value"] * MILLIONS[plain.unit], bool(rows["price"].notna().any())
    if not (value.notna() & rows["return"].notna()).any():
        raise InputError(
            f"No firm in {', '.join(str(entry.sheet) for entry in dated)} has both a market value and a "
            "return in any month. Check that the sheets use the same ids, and that they are daily or monthly."
        )
    firms = rows.groupby("id", observed=True)[["market_value", "return"]].count()
    if halves := (firms.max(axis=1).gt(1) & firms.min(axis=1).eq(0)).sum():
        notes.notice(f"{halves:,} firm(s) have market values or returns but never both, and are left out.")
    if priced and (unpriced := (value.notna() & rows["price"].isna()).sum()):
        notes.notice(
            f"{unpriced:,} firm-months have a market value and no price. A price filter takes it as 1."
        )
    if value.median() > 1e7 or value.median() < 0.1:
        notes.notice(
            f"The median firm is worth {value.median():,.2f} million.", f"Is plain.unit {plain.unit}?"
        )
    if rows["name"].astype("category").cat.categories.astype(str).str.endswith(example.MARK).any():
        notes.settings["plain.simulated"] = True  # So every result is marked.
        notes.notice("Simulated data: these are csci's example tables, and no evidence about any market.")
    notes.terms |= {
        "us": False,
        "currency": plain.currency or notes.terms.get("currency", ""),
        "priced": priced,
    }

    price, ids = rows["price"].fillna(1.0), rows["id"].cat.categories
    stocks = pd.DataFrame({"permno": rows["id"].cat.codes.astype("int64") + 1, "month": rows["month"]})
    stocks = stocks.assign(
        permco=stocks["permno"], prc=price, shrout=value * 1000 / price, ret=rows["return"]
    )
    ticker = rows["ticker"].astype(object).where(rows["ticker"].notna(), rows["id"].astype(object))
    stocks = stocks.assign(common=True, listed=True, ticker=ticker, name=rows["name"], cusip=rows["isin"])
    links = pd.DataFrame({"permno": np.arange(len(ids)) + 1, "gvkey": ids, "linkdt": EARLIEST})
    stocks, links = raw.typed("stocks", stocks), raw.typed("links", links.assign(linktype="LC", linkprim="P"))
    return without_the_dead(
        stocks, listed(stocks, links) if listed else None, plain.dead_months, notes
    ), links


def sheet_rows(entry: Found, reader: Reader) -> pd.DataFrame:
    """A sheet's `id`, `date` and whatever else it has, by row number."""
    if entry.roles:
        frame = unstacked(entry, reader)
    else:
        table = reader.table(entry.sheet, ["id", "date", *SERIES, *LABELS])
        frame = pd.DataFrame({"id": text(table, "id"), "date": days_of(table, "date")})
        frame = frame.assign(**{name: numbers(table, name) for name in SERIES if name in table})
        frame = frame.assign(**{name: text(table, name) for name in (*LABELS, "currency") if name in table})
    if "currency" in frame:
        units = frame.pop("currency").map({sign: count for sign, (_, count) in SUBUNITS.items()})
        for name in frame.columns.intersection(["adj_close", "price"]):
            frame[name] /= units.astype(float).fillna(1).to_numpy()
    for name in frame.columns.intersection(SERIES):
        if name == "return":
            check_net(frame[name].dropna(), entry.sheet)
            frame[name] = returns.in_decimals(frame[name], entry.sheet, reader.settings.files.returns)
        if (wrong := frame[name] < (-1 if name == "return" else 0)).any():
            row = frame.iloc[wrong.argmax()]
            raise InputError(
                f"{entry.sheet}, row {row.name}: the {name} of {row['id']} is {row[name]:g}, which is too "
                "low to be one. Correct it, or leave the cell empty."
            )
        if name != "return":
            frame[name] = frame[name].mask(frame[name] == 0)  # Vendors round the smallest to nothing.
    return frame


def check_net(given: pd.Series, sheet: Sheet) -> None:
    """Levels and gross returns would pass for returns in percent."""
    gross = (given - 1).abs().median() < 0.2 and given.nunique() > 1
    if len(given) >= 10 and given.min() >= 0 and (gross or given.median() > 20):
        raise InputError(
            f"{sheet}: the return is typically {given.median():g}, and never a loss. Give a return index "
            "as adj_close, and write a gain of 2% as 0.02, not 1.02."
        )


def check_returns(rows: pd.DataFrame, sheet: Sheet) -> None:
    """Daily returns in percent are mostly within ±1, so they show only once they are compounded."""
    gaps = pd.Series(months.number(rows["month"])).groupby(rows["id"], observed=True).diff().dropna()
    if gaps.median() > 1:
        raise InputError(
            f"{sheet} has prices every {gaps.median():.0f} months. Export them daily or monthly."
        )
    if (size := rows["return"].abs().replace(0, np.nan).dropna()).size >= 20 and size.median() > 0.4:
        raise InputError(
            f"In {sheet}, the typical month's gain or loss is {size.median():.0%}. Give returns in decimals "
            "(0.02 for 2%), or give adj_close in their place."
        )


def monthly(given: pd.DataFrame, notes: Notes) -> pd.DataFrame:
    """Each month's last values and its compounded return, by id and month."""
    series = {}
    for name in given.columns.intersection(SERIES):
        rows = one_each(given, "date", name)
        by_month = rows.groupby(["id", "month"], observed=True, sort=False)
        days = by_month.size().median()
        if days < 2:  # Monthly, so a second row in a month is a repeat under another date.
            series[name] = one_each(rows, "month", name).set_index(["id", "month"])[name]
        elif name == "return":
            series[name] = (1 + rows[name]).groupby([rows["id"], rows["month"]], observed=True).prod() - 1
        else:
            series[name] = by_month[name].last()
        if 2 <= days < 10:
            notes.notice(
                f"The {name} has about {days:.0f} dates a month, so months may not end on their last day."
            )
        at_ends = days >= 2 or rows["date"].dt.day.median() > 24
        if at_ends and (last := rows["date"].max()).days_in_month - last.day > 7:
            notes.notice(f"The {name} stops on {last:%Y-%m-%d}, so that month is left out.")
            series[name] = series[name].drop(last.replace(day=1), level="month")
    return pd.concat(series, axis=1).reindex(columns=SERIES).sort_index().reset_index()


def with_returns(rows: pd.DataFrame) -> pd.DataFrame:
    """Where no return is given, the change in the adjusted close since the month before."""
    rows = rows.dropna(subset=SERIES, how="all").reset_index(drop=True)
    follows = np.diff(months.key(rows["id"].cat.codes, months.number(rows["month"])), prepend=0) == 1
    change = (rows["adj_close"] / rows["adj_close"].shift() - 1).where(follows)
    return rows.assign(**{"return": rows["return"].fillna(change)})


def labelled(rows: pd.DataFrame, given: pd.DataFrame, firms: list[Sheet], reader: Reader) -> pd.DataFrame:
    """Each month's name, ticker and ISIN: its own, or the firm's nearest, or that in a sheet of firms."""
    tables = [reader.table(sheet, ["id", *LABELS]) for sheet in firms]
    for name in LABELS:
        labels = pd.Series(np.nan, rows.index, dtype=object)
        if name in given:
            own = given[name].groupby([given["id"], given["month"]], observed=True).last().reset_index()
            labels = rows[["id", "month"]].merge(own, "left")[name].astype("category")
            labels = (
                labels.groupby(rows["id"], observed=True).ffill().groupby(rows["id"], observed=True).bfill()
            )
        for table in (table for table in tables if name in table):
            ids = spelled_as(rows["id"].cat.categories, text(table, "id"))
            known = text(table, name).astype(object).groupby(ids.astype(object)).last()
            labels = labels.astype(object).where(labels.notna(), rows["id"].astype(object).map(known))
        rows[name] = labels.astype(object)
    return rows
