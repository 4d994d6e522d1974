"""Read a file of members and non-members, and find each firm's company."""

from pathlib import Path

import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.firms import NAMING, TEXT, find, keys_of
from csci.common.notes import Notes
from csci.common.text import some
from csci.panel.link import PRIMARY
from csci.reading.cells import Table
from csci.reading.spellings import SPELLINGS, check_names, names_in, squeezed
from csci.reading.table import read_file
from csci.settings.model import Settings

# Another source's numbers, or a column of row numbers called id, would match the wrong firms.
OWN = {"edgar": ["cik", "ticker"], "plain": ["id", "isin", "ticker"]}
CRSP = ["permno", "gvkey", "isin", "cusip", "ticker"]
NAMES = ["list", "standard", "date", "member", "cik", "id", *CRSP]
WORDS = {
    squeezed(word): str(int(kind == "member"))
    for kind in ("member", "other")
    for word in SPELLINGS["words"][kind]
}
NAME_THEM = "Say which column is which in files.list_columns, as {id: Kod, member: Status}."


def read_members(path: str | Path, settings: Settings, notes: Notes) -> tuple[pd.DataFrame, Table]:
    """Each row's `list`, date, `member`, identifiers and `firm` as written, and the table itself."""
    table = read_file(path, names_for(settings), ["date", "member"], settings.files, notes, NAME_THEM)
    headed = [name for name in table.sheet.columns if not name.startswith("column ")]
    if unread := [name for name in headed if name not in table]:
        notes.notice(f"In {table.sheet}, these columns are not read: {some(unread, 8)}.", NAME_THEM)
    known = OWN.get(settings.source, CRSP)
    given = [name for name in known if name in table]
    if not given:
        raise InputError(
            f"{table.sheet} names no firms. Add one of the columns {', '.join(known)}. {NAME_THEM}"
        )
    if not len(table):
        raise InputError(f"{table.sheet} has no rows. Add one for each member and non-member.")
    rows = pd.DataFrame({name: table.text(name).astype(TEXT) for name in given})
    rows["firm"] = rows[given[::-1]].bfill(axis=1).iloc[:, 0]
    table.refuse(rows["firm"].isna(), given[-1], "is not allowed: every row must name a firm.")

    answer = table.text("member", required=True).astype(object).str.normalize("NFKC").str.lower()
    member = pd.to_numeric(
        answer.map(lambda cell: WORDS.get(squeezed(cell), cell)).str.replace(",", "."), errors="coerce"
    )
    table.refuse(
        ~member.isin([0, 1]), "member", "is neither 1 nor 0. Write 1 for a member and 0 for any other firm."
    )
    stem = Path(path).name.split(".")[0]
    name = table.text("list", required=True).astype(object) if "list" in table else stem
    rows = rows.assign(list=name, date=table.dates("date", required=True), member=member.astype(bool))
    rows["list"] = rows["list"].groupby(rows["list"].str.casefold()).transform("first")
    return rows.assign(month=months.floor(rows["date"])), table


def read_lists(path: str | Path, settings: Settings, notes: Notes) -> pd.DataFrame:
    """One row for each list, date and firm, with the `standard` that the list is held against."""
    rows, table = read_members(path, settings, notes)
    rows["standard"] = standards(table, settings)
    same = list(rows.columns.drop("member"))
    rows_at_odds = rows.duplicated(same) & ~rows.duplicated([*same, "member"])
    table.refuse(rows_at_odds, "member", "contradicts an earlier row for that list, date and firm. Keep one.")
    # A list that is held against several standards is several lists.
    several = rows.groupby("list")["standard"].transform("nunique") > 1
    rows["list"] = rows["list"].mask(several, rows["list"] + " (" + rows["standard"] + ")")
    return rows


def names_for(settings: Settings) -> dict[str, str]:
    """Each header with its column. Where the user names a column's header, no other serves."""
    own, plain = settings.files.list_columns, settings.source == "plain"
    check_names(own, NAMES, "files.list_columns", "{member: Status}")
    names = {header: name for header, name in names_in("lists").items() if plain or name != "id"}
    names |= {name: name for name in NAMES}
    names |= dict.fromkeys(settings.plain.columns.get("id", []) if plain else [], "id")
    names = {header: name for header, name in names.items() if name not in own}
    names |= {header: name for name, headers in own.items() for header in headers}
    return {" ".join(header.lower().split()): name for header, name in names.items()}


def standards(table: Table, settings: Settings) -> pd.Series:
    """Each row's standard, given by its key or its label. Where there is none, the paper's benchmark."""
    screens = settings.binary_screens
    if "standard" not in table:
        return pd.Series("binary", table.rows)
    keys = {name.lower(): key for key, each in screens.items() for name in (each.name, each.label or key)}
    keys |= {"": "binary"} | {key: key for key in screens}
    found = table.text("standard").astype(TEXT).fillna("").str.lower().map(keys)
    table.refuse(found.isna(), "standard", f"is not a standard. Write one of {', '.join(screens)}.")
    return found.astype(str)


def companies(rows: pd.DataFrame, stocks: pd.DataFrame, links: pd.DataFrame) -> pd.Series:
    """Each row's permco, by the identifiers in use in its month. Unknown where none, or several, fit."""
    stocks = stocks[stocks["month"].isin(rows["month"])]
    links = links.loc[links["linkprim"].isin(PRIMARY), ["permno", "gvkey"]].drop_duplicates()
    stocks = stocks.merge(links, "left", on="permno")
    keys = keys_of(stocks[NAMING[1:]].drop_duplicates().reset_index(drop=True))
    return find(rows.rename(columns={"cik": "gvkey"}), stocks.merge(keys), within=["month"])["permco"].astype(
        float
    )
