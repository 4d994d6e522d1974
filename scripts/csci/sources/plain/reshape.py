"""Make a wide sheet long, by the roles that wide.py gave its columns."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from csci.common.errors import InputError
from csci.reading.cells import Table
from csci.reading.table import read
from csci.sources.files.folder import Found, Role
from csci.sources.plain.rows import MONEY, NO_TEXT, Reader, days_of, numbers


def unstacked(entry: Found, reader: Reader) -> pd.DataFrame:
    """A wide sheet as a long one: `id`, `date`, `currency` and its series, by row number."""
    sheet, roles = entry.sheet, dict(zip(entry.sheet.columns, entry.roles, strict=True))
    table = read(sheet, sheet.columns, reader.settings.files, reader.notes)
    table.headers |= {place: role.label for place, role in roles.items() if role.label}
    across = Role("id") in entry.roles
    unread = [place for place, role in roles.items() if not role.is_read]
    reader.leave(sheet, [roles[place].field or place for place in unread if has_figures(table, place).any()])
    roles = {place: role for place, role in roles.items() if role.is_read}
    found: dict[Role, pd.DataFrame] = {}
    for role, rows in (by_row if across else by_column)(table, roles):
        rows, role = rows.dropna(), role._replace(field="")
        both = pd.concat([found[role], rows]).drop_duplicates() if role in found else rows
        if role in found and both["date"].duplicated().any():
            raise InputError(
                f"{sheet} has several {'rows' if across else 'columns'} for one firm, {role.label}, and "
                f"does not show which is its {role.name}. Keep one, or name its field in plain.columns."
            )
        if len(rows):
            found[role] = both
    if not found:
        raise InputError(f"{sheet} has no figures. Export it again, or remove it.")
    check_currencies(list(found), entry, reader)
    owner = np.repeat(np.arange(len(found)), [len(rows) for rows in found.values()])
    ids = pd.Categorical([role.label for role in found])[owner]
    currencies = pd.Categorical([role.currency for role in found])[owner]
    return pd.concat(found.values()).assign(id=ids, currency=currencies)


def check_currencies(roles: list[Role], entry: Found, reader: Reader) -> None:
    for amounts in (True, False):
        shown = {role.label: role.currency for role in roles if (role.name in MONEY) == amounts}
        if shown := {firm: each for firm, each in shown.items() if each not in ("", "NA", *NO_TEXT)}:
            other, problem = reader.other_currencies(pd.Series(shown), entry.sheet, amounts)
            if other[firm := other.idxmax()]:
                raise InputError(f"{entry.sheet}: the currency of {firm}, {shown[firm]}, {problem}")


def has_figures(table: Table, column: str) -> pd.Series:
    return table.text(column).astype("string").str.match(r"\W*\d", na=False).astype(bool)


def by_column(table: Table, roles: dict[str, Role]) -> Iterator[tuple[Role, pd.DataFrame]]:
    """Each column's figures, against the nearest dates to its left."""
    names = [role.name for role in roles.values()]
    if names[0] != "date" and names[-1] == "date":  # Dates follow their figures.
        roles = dict(reversed(roles.items()))
    blocks = {place: list[str]() for place, role in roles.items() if role.name == "date"}
    date = next(iter(blocks))
    for place in roles:
        if place in blocks:
            date = place
        else:
            blocks[date].append(place)
    for date, places in blocks.items():
        block = replace(table, cells={place: table.cells[place] for place in (date, *places)})
        dated = block.text(date).astype("string").str.contains(r"\d", na=False).astype(bool)
        if not dated.all():
            rest = block.keep(~dated)
            stray = pd.DataFrame({place: has_figures(rest, place) for place in places}, rest.rows).any(axis=1)
            inside = stray & dated[::-1].cummax()[rest.rows]
            rest.refuse(inside, date, "is no date, but has figures beside it. Add one.")
            if stray.any():
                table.notes.notice(
                    f"In {table.sheet}, figures with no date are left out, from row {stray.idxmax()}."
                )
        days = days_of(block := block.keep(dated), date, monthly=True)
        for place in places:
            yield roles[place], pd.DataFrame({"date": days, roles[place].name: numbers(block, place)})


def by_row(table: Table, roles: dict[str, Role]) -> Iterator[tuple[Role, pd.DataFrame]]:
    """Each row's figures, against the dates in the header."""
    sides = {role.name: place for place, role in roles.items()}
    places = [place for place, role in roles.items() if role.label]
    name, header = roles[places[0]].name, pa.chunked_array([[roles[place].label for place in places]])
    top = replace(table, cells={"date": header}, rows=pd.Index([table.sheet.header_row] * len(places)))
    days = days_of(top, "date", monthly=True)
    values = pd.DataFrame({place: numbers(table, place) for place in places})
    table = table.keep(filled := values.notna().any(axis=1))
    ids = table.text(sides["id"], required=True)
    currencies = table.text(sides["currency"]).astype(object).fillna("") if "currency" in sides else {}
    for row, figures in values[filled].iterrows():
        rows = pd.DataFrame({"date": days.to_numpy(), name: figures.to_numpy()}, [row] * len(days))
        yield Role(name, ids[row], currencies.get(row, "")), rows
