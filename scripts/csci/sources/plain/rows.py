"""Read a plain sheet as typed rows, and join sheets that may overlap."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.firms import loose
from csci.common.notes import Notes, log
from csci.common.text import some
from csci.reading.cells import Table
from csci.reading.sheets import Sheet
from csci.reading.spellings import SUBUNITS, market_of
from csci.reading.table import read
from csci.settings.model import Settings
from csci.sources.plain import columns

NOTHING = ["-", "--", "–", "n.a.", "N.A.", "NM", "n.m.", "@NA", "#NA", "#N/A N/A"]  # as vendors write it
FAILED = re.compile(r"#N/A|\$\$ER|#ERROR|Unable to |\(Invalid ")  # A vendor's message in place of a value.
NO_TEXT = [*NOTHING, ".", "#N/A", "N/A", "NULL", "NaN", "nan", "None", "<NA>"]
MONEY = {"market_value", *columns.ITEMS, *columns.CONTROLS}
MEANT = "Name any that csci should read in plain.columns."


@dataclass
class Reader:
    settings: Settings
    notes: Notes
    told: set[tuple[str, ...]] = field(default_factory=set)  # Of a file for each firm, one is enough.

    def table(self, sheet: Sheet, names: Sequence[str]) -> Table:
        """Those of `names` that a long sheet has."""
        mapping = self.settings.plain.columns
        known = columns.resolve(sheet.columns, mapping)
        held = {name: header for name, header in known.items() if name in (*names, "currency")}
        for name in held.keys() & MONEY:
            own = set(map(columns.bare, mapping.get(name, [])))
            if len(given := {header for header in sheet.columns if columns.bare(header) in own}) > 1:
                raise InputError(
                    f"{sheet} has both {' and '.join(sorted(given))} for {name}. Sum them, or name one."
                )
        used = held if {"date", "year_end"} & set(names) else known  # A sheet of firms serves both tables.
        self.leave(sheet, [header for header in sheet.columns if header not in used.values()])
        table = read(sheet, set(held.values()), self.settings.files, self.notes)
        if not len(table):
            raise InputError(f"{sheet} has a header and no rows. Export it again, or remove it.")
        table = replace(
            table, cells={name: table.cells[header] for name, header in held.items()}, headers=held
        )
        if "currency" in table and len(given_in := table.text("currency", NO_TEXT).dropna()):
            amounts = bool(held.keys() & MONEY) or "date" not in held  # A sheet of firms speaks for all.
            other, problem = self.other_currencies(given_in, sheet, amounts)
            table.keep(table.rows.isin(given_in.index)).refuse(other, "currency", problem)
        return table

    def leave(self, sheet: Sheet, headers: Sequence[str]) -> None:
        named = tuple(
            dict.fromkeys(each for each in headers if re.match(r"(?!Unnamed: |__index)\s*\S", each))
        )
        if named and named not in self.told:
            self.told.add(named)
            self.notes.notice(f"In {sheet}, these columns are not read: {some(named, 8)}.", MEANT)

    def other_currencies(self, given: pd.Series, sheet: Sheet, amounts: bool) -> tuple[pd.Series, str]:
        """Which are not the study's currency: that of the setting, or else the first that a table shows.

        A price is in the subunit beside it. But some vendors give a market value in pounds beside GBp.
        """
        codes = given.map({each: market_of(each) or each.upper() for each in given.unique()}).astype(object)
        ours, small = codes.mode()[0], given.isin(SUBUNITS)
        if all(re.fullmatch("[A-Z]{3}", code) for code in codes.unique()):
            ours = self.settings.plain.currency or self.notes.terms.get("currency") or ours
            self.notes.terms["currency"] = ours
        if amounts and small.any() and (codes == ours).all():
            doubt = (
                f"is a subunit of {ours}, such as pence or cents, and the amounts beside it may be in either."
            )
            if not small.all():
                return small, f"{doubt} Give them all in {ours}, and write that."
            self.notes.notice(f"In {sheet}, {given.iloc[0]} {doubt} They are taken to be in {ours}.")
        return codes != ours, f"is not {ours}. Export prices and accounts in one currency."


def days_of(table: Table, column: str, monthly: bool = False) -> pd.Series:
    days = table.dates(column, required=True, monthly=monthly)
    each = days.drop_duplicates()
    with_day = table.text(column).cat.categories.str.count(r"\d").max() > 6 or (each.dt.day > 1).any()
    early = with_day and len(each) > 2 and each.dt.day.max() <= 20 and months.floor(each).nunique() > 2
    if early and not any("is taken for the end" in told for told in table.notes.notices):
        table.notes.notice(
            f"{table.sheet} has dates such as {each.iloc[0]:%Y-%m-%d}, and each row is taken for the end of "
            "that month.",
            "If its values are those of the day itself, export them again at month-ends.",
        )
    return days


def numbers(table: Table, column: str) -> pd.Series:
    try:
        return table.numbers(column, NOTHING)
    except InputError:
        messages = [text for text in table.text(column).cat.categories if FAILED.match(text)]
        return table.numbers(column, [*NOTHING, *messages])


def text(table: Table, column: str) -> pd.Series:
    """NA can be an id or a ticker, and nothing else."""
    found = table.text(column, NO_TEXT if column in ("id", "ticker") else [*NO_TEXT, "NA"], column == "id")
    return found.cat.remove_categories(
        [each for each in found.cat.categories if FAILED.match(each) and column != "id"]
    )


def spelled_as(known: Sequence[str], ids: pd.Series) -> pd.Series:
    """Categorical ids, each as `known` spells it where only one there is loosely the same."""
    theirs, exact = ids.cat.categories, set(known)
    others = pd.Series({each: loose(each) for each in exact.difference(theirs)}, dtype=object)
    meant = {key: each for each, key in others.drop_duplicates(keep=False).items()}
    return ids.cat.rename_categories(
        [each if each in exact else meant.pop(loose(each), each) for each in theirs]
    )


def joined(frames: dict[Sheet, pd.DataFrame], date: str, notes: Notes) -> pd.DataFrame:
    """The sheets' rows, with `month`, `place` and `row`, and `id` as a category in alphabetical order."""
    ids = sorted({each for frame in frames.values() for each in frame["id"].cat.categories})
    places = [str(sheet) for sheet in frames]
    for n, frame in enumerate(frames.values()):
        frame["id"] = frame["id"].cat.set_categories(ids)
        frame["place"], frame["row"] = pd.Categorical.from_codes(np.full(len(frame), n), places), frame.index
    rows = pd.concat([frames.pop(sheet) for sheet in list(frames)], ignore_index=True)
    rows["month"] = months.floor(rows[date])

    # Ids that are loosely the same are one firm's, unless a sheet has them side by side on one date.
    keys = pd.Series([*map(loose, ids)], ids, dtype=object)
    alike = rows.loc[rows["id"].isin(keys.index[keys.duplicated(keep=False)]), ["id", "place", date]]
    alike = alike.drop_duplicates().astype({"id": object}).assign(key=lambda rows: rows["id"].map(keys))
    alike = alike[~alike["key"].isin(alike.loc[alike.duplicated(["key", "place", date]), "key"])]
    counts = alike["id"].value_counts()
    plainest = sorted(
        counts.index, key=lambda each: (each.isascii() and each.isalnum(), counts[each], len(each))
    )
    if len(alike):
        log.info("Respelt: %s", ", ".join(sorted(alike["id"].unique())))
        notes.notice(
            f"{alike['key'].nunique():,} id(s) have several spellings, which are taken for one firm."
        )
        spelling = {keys[each]: each for each in plainest}
        meant = pd.Categorical([spelling.get(key, each) for each, key in keys.items()])
        rows["id"] = meant[rows["id"].cat.codes].remove_unused_categories()
    return rows


def one_each(rows: pd.DataFrame, date: str, column: str) -> pd.DataFrame:
    """The rows that give `column` a value, once for each id and date, in order. Repeats must agree."""
    rows = rows[list(dict.fromkeys(["id", "month", date, column, "place", "row"]))].dropna(subset=column)
    order = months.key(rows["id"].cat.codes, rows[date].to_numpy("datetime64[D]").view("int64"))
    if not (np.diff(order) >= 0).all():
        rows, order = rows.take(sorter := order.argsort(kind="stable")), order[sorter]
    repeat = np.diff(order, prepend=order[:1] - 1) == 0
    values = rows[column].to_numpy()
    if (differs := np.flatnonzero(repeat[1:] & (values[1:] != values[:-1]))).size:
        one, other = rows.iloc[differs[0]], rows.iloc[differs[0] + 1]
        raise InputError(
            f"{one['place']}, row {one['row']} and {other['place']}, row {other['row']} are both for "
            f"{one['id']} in {one[date]:%Y-%m}, but disagree on {column}: {one[column]} and "
            f"{other[column]}. Remove the wrong one, or list an older download in files.ignore."
        )
    return rows[~repeat] if repeat.any() else rows
