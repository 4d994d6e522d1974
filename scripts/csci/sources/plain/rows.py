"""Read a plain sheet as typed rows, and join sheets that may overlap."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.firms import loose
from csci.common.notes import Notes, log
from csci.reading.cells import Table
from csci.reading.sheets import Sheet
from csci.reading.table import read
from csci.settings.model import Settings
from csci.sources.plain import columns

NOTHING = ["-", "--", "–", "n.a.", "N.A.", "NM", "n.m.", "@NA", "#NA", "#N/A N/A"]  # as vendors write it
FAILED = re.compile(r"#N/A|\$\$ER|#ERROR|Unable to |\(Invalid ")  # A vendor's message in place of a value.
SIGNS = {"U$": "USD", "US$": "USD", "M$": "MYR", "RM": "MYR", "SR": "SAR", "£": "GBP"}
NO_TEXT = [*NOTHING, ".", "#N/A", "N/A", "NULL", "NaN", "nan", "None", "<NA>"]


@dataclass
class Reader:
    settings: Settings
    notes: Notes

    def table(self, sheet: Sheet, names: Sequence[str]) -> Table:
        """Those of `names` that a long sheet has."""
        held = columns.resolve(sheet.columns, self.settings.plain.columns)
        held = {name: header for name, header in held.items() if name in (*names, "currency")}
        table = read(sheet, set(held.values()), self.settings.files, self.notes)
        if not len(table):
            raise InputError(f"{sheet} has a header and no rows. Export it again, or remove it.")
        table = replace(
            table, cells={name: table.cells[header] for name, header in held.items()}, headers=held
        )
        if "currency" in table and len(given := table.text("currency", NO_TEXT).dropna()):
            other, problem = self.other_currencies(given)
            table.keep(table.rows.isin(given.index)).refuse(other, "currency", problem)
        return table

    def other_currencies(self, given: pd.Series) -> tuple[pd.Series, str]:
        """Which are not the study's currency: that of the setting, or else the first that a table shows."""
        given = given.str.upper().replace(SIGNS)
        ours = given.mode()[0]
        if given.str.fullmatch("[A-Z]{3}").all():
            ours = self.settings.plain.currency or self.notes.terms.get("currency") or ours
            self.notes.terms["currency"] = ours
        return given != ours, f"is not {ours}. Export prices and accounts in one currency."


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
