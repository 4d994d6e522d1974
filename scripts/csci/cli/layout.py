"""Paragraphs and tables for a terminal of 80 columns. No text is read as markup."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from csci.cli.terminal import printable
from csci.lookup.results import Answer

Block = Table | Text | str
RATIOS = {"lev": "debt", "cash": "cash", "rec": "receivables", "impure": "impure income"}
STYLES = {"pass": "green", "pass?": "yellow", "FAIL": "bold red"}
RULED = box.Box("    \n    \n -- \n    \n    \n    \n    \n    \n", ascii=True)


def shown(value: Any, form: str = "", unknown: str = "unknown") -> str:
    return unknown if pd.isna(value) else format(value, form)


def percent(value: Any) -> str:
    return shown(value, ",.1%")


def limit(value: float) -> str:
    return f"{100 * value:g}%"


def millions(value: Any) -> str:
    return shown(value, ",.1f")


def ratio_names(names: Iterable[str]) -> str:
    return ", ".join(RATIOS[name] for name in names if name)


def title(text: str) -> Text:
    return Text(printable(text), "bold")


def table(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> Table:
    """A header that starts with > is that of figures, which are never cut. Other columns wrap."""
    built = Table(box=RULED, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for header in headers:
        figures = header.startswith(">")
        built.add_column(
            header.lstrip(">"), justify="right" if figures else "left", no_wrap=figures, overflow="fold"
        )
    for row in rows:
        cells = [printable(shown(cell, unknown="")) for cell in row]
        built.add_row(*(Text(cell, STYLES.get(cell, "")) for cell in cells))
    return built


def show(answer: Answer, blocks: Iterable[Block]) -> None:
    """The first block, then whatever qualifies it, then the rest."""
    console = Console(markup=False, emoji=False, highlight=False)
    first, *rest = blocks
    warnings = [Text(printable(line), "yellow") for line in answer["marks"] + answer["notices"]]
    source = Text(printable(f"Results: {answer['results']} (source: {answer['source']})"), "dim")
    for block in [first, *warnings, *rest, "", source]:
        with console.capture() as captured:
            console.print(printable(block) if isinstance(block, str) else block)
        print(re.sub(" +\n", "\n", captured.get()), end="")
