"""Runs side by side, as tables for a terminal or a manuscript."""

import difflib
import math
from collections import Counter
from collections.abc import Iterable, Sequence
from contextlib import suppress
from dataclasses import replace

import pandas as pd

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.common.numbers import KEYS, Numbers
from csci.exhibits import latex, words
from csci.exhibits.catalogue import BUILDABLE, Exhibit
from csci.exhibits.table import Table, build_table, text
from csci.replication.findings import FINDINGS
from csci.settings.scope import restore
from csci.settings.switches import marks
from csci.sharing import changes
from csci.sharing.opened import Figures

Place = tuple[str, int]  # a row's label or a column's heading, and how often that came before
Cells = dict[Place, dict[Place, str]]
MOST_COLUMNS = (
    6  # Beyond this, runs take a row each. A regression table, with t beneath, can have twice that.
)
MOST_ROWS = 50  # on one page
MOST_INPUTS = 10


def keys_of(name: str, runs: Sequence[Figures]) -> list[str]:
    """The `exhibit` keys behind a table or figure, or a key by itself."""
    held = {exhibit for run in runs for exhibit, _, _ in run.values}
    compared = {exhibit for exhibit, _, _ in changes.numbers(runs)}
    if keys := [key for key in (BUILDABLE[name].keys if name in BUILDABLE else [name]) if key in compared]:
        return keys
    if name in BUILDABLE or name in held:
        raise InputError(f"A run has no current numbers for {name}. Build it there, or name another exhibit.")
    nearest = difflib.get_close_matches(name, held | set(BUILDABLE), 1, 0)[0]
    raise InputError(f"There is no exhibit {name}. The nearest is {nearest}, and docs/outputs.md lists them.")


def qualifications(runs: Sequence[Figures]) -> list[str]:
    """What must be said wherever these runs appear. A mark that not all have names its runs."""
    marked: dict[str, list[str]] = {}
    for run in runs:
        for mark in marks(run.notes.settings):
            marked.setdefault(mark, []).append(run.name)
    said = [
        mark if len(names) == len(runs) else f"{', '.join(names)}: {mark}" for mark, names in marked.items()
    ]
    unknown = [f"{run.name} does not record its code." for run in runs if not run.origin["code"]]
    return [*said, *(warning for run in runs for warning in run.warnings), *unknown]


def causes(runs: Sequence[Figures]) -> dict[str, dict[str, list[str]]]:
    """The settings, data and code that differ, in short."""
    data = {name: [(each or "none")[:8] for each in hashes] for name, hashes in changes.data(runs).items()}
    if more := list(data)[MOST_INPUTS:]:
        data = dict(list(data.items())[:MOST_INPUTS]) | {f"and {len(more)} more": [""] * len(runs)}
    settings = changes.settings(runs, brief=True)
    return {
        "Settings that differ": {key: [*map(changes.typed, values)] for key, values in settings.items()},
        "Data that differs (SHA-256)": data,
        "Code that differs": {name: [each[:8] for each in held] for name, held in changes.code(runs).items()},
    }


def overview(runs: Sequence[Figures]) -> Table:
    outcomes = [changes.outcomes(run) for run in runs] if all(run.whole for run in runs) else [{}]
    changed = changes.findings(runs)
    parts = causes(runs) | {
        "Findings that changed": {FINDINGS.get(key, key): held for key, held in changed.items()},
        "Findings that did not": {
            FINDINGS.get(key, key): [held] * len(runs)
            for key, held in outcomes[0].items()
            if key not in changed and held != "not judged"
        },
        "Headline figures": {
            label: [each.replace("-", "−") for each in shown]
            for label, shown in changes.headlines(runs).items()
        },
    }
    rows = []
    for heading, lines in parts.items():
        rows += [text(heading), *(text(label, *values) for label, values in lines.items())] if lines else []
    wordy = any(len(cell.text) > 25 for row in rows for cell in row[1:])
    widths = {0: 0.5} | (dict.fromkeys(range(1, len(runs) + 1), 0.5 / len(runs)) if wordy else {})
    return Table(["", *(run.name for run in runs)], rows, "", dict(widths))


def places(labels: Iterable[str]) -> list[Place]:
    """A blank label, as that of a row of t-statistics, belongs to the one before it."""
    found: list[Place] = []
    seen = Counter[str]()
    for label in labels:
        if not label and found:
            found.append((f"\n{found[-1][0]}", found[-1][1]))
        else:
            found.append((label, seen[label]))
            seen[label] += 1
    return found


def own_tables(name: str, runs: Sequence[Figures]) -> list[Table]:
    """Each run's table as it prints it. None for a figure, or where a run cannot fill the table."""
    tables = []
    for run in runs if name in BUILDABLE and not BUILDABLE[name].figure else []:
        lines = pd.DataFrame([(*key, value) for key, value in run.values.items()], columns=[*KEYS, "value"])
        with suppress(KeyError, StopIteration):  # An earlier release did not store all that it now shows.
            table = build_table(name, Numbers.from_long(lines, run.notes), restore(run.notes.settings))
            tables += [table] if isinstance(table, Table) else []
    return tables if len(tables) == len(runs) else []


def as_stored(name: str, runs: Sequence[Figures]) -> Table:
    rows, numbers = [], changes.numbers(runs)
    for key in keys_of(name, runs):
        rows.append(text(key))
        for (exhibit, row, column), values in numbers.items():
            if exhibit == key:
                shown = (words.number(math.nan if each is None else each, ".4g") for each in values)
                rows.append(text(f"{row}, {column}", *shown))
    return Table(["", *(run.name for run in runs)], rows, "", long=len(rows) > MOST_ROWS)


def side_by_side(name: str, runs: Sequence[Figures]) -> Table:
    """One exhibit, with a column for each run under each of its columns, or else a row under each row."""
    tables, names = own_tables(name, runs), [run.name for run in runs]
    if not tables:
        return as_stored(name, runs)
    cells: list[Cells] = []
    for table in tables:
        heads, labels = places(table.header[1:]), places(row[0].text for row in table.rows)
        texts = (dict(zip(heads, (cell.text for cell in row[1:]), strict=False)) for row in table.rows)
        cells.append(dict(zip(labels, texts, strict=True)))
    columns = list(dict.fromkeys(head for table in tables for head in places(table.header[1:])))
    beneath = any(not row[0].text for row in tables[0].rows)
    across, rows = len(columns) * len(runs) <= MOST_COLUMNS * (1 + beneath), []
    for place in dict.fromkeys(place for own in cells for place in own):
        label, lines = visible(place), [own.get(place, {}) for own in cells]
        if not any(lines):
            rows.append(text(label))
        elif across:
            rows.append(text(label, *(line.get(column, "") for column in columns for line in lines)))
        else:
            for at, line in enumerate(lines):
                rows.append(text("" if at else label, names[at], *(line.get(each, "") for each in columns)))
    # The first run's notes can name its settings, so they stand only where they hold for all.
    notes = tables[0].notes if all(table.notes == tables[0].notes for table in tables) else ""
    if across:
        header = [f"{visible(column)} ({run})".strip() for column in columns for run in names]
        return Table([tables[0].header[0], *header], rows, notes, long=len(rows) > MOST_ROWS)
    header = [tables[0].header[0], "Run", *map(visible, columns)]
    worded = {at + (at > 0): width for at, width in tables[0].text_columns.items()} | {1: None}
    return Table(header, rows, notes, worded, long=len(rows) > MOST_ROWS)


def visible(place: Place) -> str:
    return "" if place[0].startswith("\n") else place[0]


def as_latex(name: str | None, runs: Sequence[Figures]) -> str:
    """A table that stands alone: its notes say how the runs differ."""
    table, said = side_by_side(name, runs) if name else overview(runs), []
    for heading, lines in causes(runs).items() if name else []:
        each = (
            f"{key}: " + ", ".join(f"{value} ({run.name})" for value, run in zip(values, runs, strict=True))
            for key, values in lines.items()
        )
        said += [f"{heading}. {'; '.join(each)}."] if lines else []
    table = replace(table, notes=words.joined(table.notes, *said, *qualifications(runs)))
    title = (
        f"{BUILDABLE[name].title if name in BUILDABLE else name or 'Findings and headline figures'}, by run"
    )
    exhibit = Exhibit(f"compare_{name or 'overview'}", title, "", "")
    # Each run's marks are in the notes already, and a rulebook that is not the paper's is among them.
    book = "paper" if all(run.notes.settings.get("rulebook", "paper") == "paper" for run in runs) else ""
    return latex.render(table, exhibit, Numbers(Notes({"rulebook": book})), restore(runs[0].notes.settings))
