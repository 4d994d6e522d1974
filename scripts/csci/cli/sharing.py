"""`csci compare` and `csci bundle`."""

import sys
import textwrap
from argparse import Namespace
from collections import Counter
from pathlib import Path

import pandas as pd

from csci.cli import formats, layout
from csci.cli.status import last_run_here
from csci.common.errors import InputError
from csci.common.numbers import KEYS
from csci.common.text import inert, printable, some
from csci.exhibits import latex
from csci.exhibits.table import Table
from csci.pipeline import previous
from csci.sharing import bundle, changes, compare
from csci.sharing.opened import Figures, figures

FORMAT = 1  # of the JSON and the CSV
MOST_NAMED = 15  # exhibits, in text


def names_of(paths: list[Path]) -> list[str]:
    """Each by the last part of its path that tells them all apart."""
    parts = [[part.removesuffix(".zip") for part in reversed(path.resolve().parts)] for path in paths]
    levels = list(zip(*parts, strict=False))
    levels.insert(1, tuple(path.name for path in paths))  # a folder beside its own bundle
    numbered = [f"{own[0]} {at + 1}" for at, own in enumerate(parts)]
    return list(next((names for names in levels if len(set(names)) == len(paths)), numbered))


def runs_of(paths: list[Path]) -> list[Figures]:
    """One folder, or none, stands for its last run and the one before."""
    if len(paths) > 1:
        return [*map(figures, paths, names_of(paths))]
    now = figures(folder := paths[0] if paths else last_run_here(), "now")
    if not (folder / previous.KEPT).is_dir():
        raise InputError(
            f"No run has replaced the numbers in {folder}. Name two folders or bundles to compare."
        )
    return [figures(folder / previous.KEPT, "before"), now]


def show_comparison(options: Namespace) -> int:
    runs = runs_of(options.runs)
    keys = [key for name in options.exhibit for key in compare.keys_of(name, runs)]
    numbers = {key: values for key, values in changes.numbers(runs).items() if not keys or key[0] in keys}
    moved = {key: values for key, values in numbers.items() if changes.moved(values)}
    found = {
        part.__name__: part(runs) for part in (changes.settings, changes.data, changes.code, changes.findings)
    }
    names, warnings = [run.name for run in runs], compare.qualifications(runs)
    if options.format == "json":
        listed = [dict(zip(KEYS, key, strict=True), values=values) for key, values in moved.items()]
        print(
            formats.as_json(
                {"format": FORMAT, "runs": names, "warnings": warnings, **found, "numbers": listed}
            )
        )
    elif options.format == "csv":
        rows = (
            []
            if keys
            else [
                [part, inert(key), "", *(inert(changes.typed(value)) for value in values)]
                for part, lines in found.items()
                for key, values in lines.items()
            ]
        )
        rows += [[*map(inert, key), *values] for key, values in (numbers if keys else moved).items()]
        frame = pd.DataFrame(rows, columns=[*KEYS, *map(inert, names)], dtype=object)
        frame.insert(frame.shape[1], "warnings", inert(" ".join(warnings)), allow_duplicates=True)
        frame.to_csv(sys.stdout, index=False, lineterminator="\n")
    elif options.format == "latex":
        print("\n".join(compare.as_latex(name, runs) for name in options.exhibit or [None]), end="")
    else:
        tables = [compare.overview(runs), *(compare.side_by_side(name, runs) for name in options.exhibit)]
        counts = Counter(key for key, _, _ in moved)
        where = some((f"{key} ({count:,})" for key, count in counts.items()), MOST_NAMED)
        ending = f"{len(moved):,} of {len(numbers):,} numbers differ" + (f", in {where}." if moved else ".")
        advice = ["--exhibit NAME shows one side by side."] if moved and not keys else []
        for table in tables:
            draw(table)
        layout.draw([ending, *advice, *warnings])
    return 0


def draw(table: Table) -> None:
    """A row of one cell is a heading. A table of many figures runs wide rather than lose one."""
    indent = "  " if any(len(row) == 1 for row in table.rows) else ""
    rows = [[cell.text for cell in row] for row in table.rows]
    for row in (row for row in rows if row[1:]):
        row[0] = textwrap.fill(row[0], 46, initial_indent=indent, subsequent_indent=indent * 2)
    header = [
        name if at in table.text_columns else ">" + "\n".join(latex.wrapped(name))
        for at, name in enumerate(table.header)
    ]
    width = sum(min(each, 46) + 1 for each in latex.widths(table))
    layout.draw([layout.table(header, rows), ""], max(width, layout.NARROWEST))


def write_bundle(options: Namespace) -> int:
    print("\n".join(map(printable, bundle.write(options.results or last_run_here(), options.file))))
    return 0
