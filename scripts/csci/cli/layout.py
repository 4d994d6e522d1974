"""Paragraphs and tables for a terminal of 80 columns. No text is read as markup."""

import re
from collections.abc import Iterable, Sequence
from typing import Any

import pandas as pd
from rich import box
from rich.console import Console
from rich.table import Table
from rich.text import Text

from csci.common.terms import Terms
from csci.common.text import printable
from csci.lookup.results import Answer

Block = Table | Text | str
RATIOS = {"lev": "debt", "cash": "cash", "rec": "receivables", "impure": "impure income"}
STYLES = {
    **dict.fromkeys(["pass", "yes", "compliant"], "green"),
    **dict.fromkeys(["pass?", "FAIL?", "?", "questionable"], "yellow"),
    **dict.fromkeys(["FAIL", "no", "not compliant"], "bold red"),
}
NARROWEST = 80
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


def score(csci: Any, missing: Any) -> str:
    """A score that rests on fewer than four ratios never stands bare."""
    return shown(csci, ".3f") + ("?" if isinstance(missing, str) and missing else "")


def money(answer: Answer, amount: str) -> str:
    return Terms(currency=answer["currency"]).money(amount)


def unit(answer: Answer) -> str:
    """Of a column of money."""
    return money(answer, "m") if answer["currency"] else "millions"


def short(name: Any, width: int = 30) -> str:
    text = " ".join(shown(name, unknown="").split())
    return text if len(text) <= width else f"{text[: width - 3].rstrip()}..."


def table(headers: Sequence[str], rows: Iterable[Sequence[Any]]) -> Table:
    """A header that starts with > is that of figures, and with < that of names. Only other columns wrap."""
    built = Table(box=RULED, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
    for header in headers:
        side: Any = "right" if header.startswith(">") else "left"
        built.add_column(
            printable(header.lstrip("<>")),
            justify=side,
            no_wrap=header.startswith(("<", ">")),
            overflow="fold",
        )
    for row in rows:
        cells = [printable(shown(cell, unknown="")) for cell in row]
        built.add_row(*(Text(cell, STYLES.get(cell, "")) for cell in cells))
    return built


def qualifications(answer: Answer) -> list[str]:
    marks = [mark for mark in answer["marks"] if not mark.startswith("Rulebook")]  # The note says more.
    return list(dict.fromkeys([*marks, *answer["warnings"], *answer["notices"], answer["rulebook_note"]]))


def show(answer: Answer, blocks: Iterable[Block], with_folder: bool = True) -> None:
    """The first block, then whatever qualifies it, then the rest."""
    first, *rest = blocks
    warnings = [Text(printable(line), "yellow") for line in qualifications(answer)]
    source = Text(
        printable(f"Results: {answer['results']} (source: {answer['source']})"), "dim", no_wrap=True
    )
    ending: list[Block] = ["", source] if with_folder else []
    draw([first, *warnings, *rest, *ending])


def draw(blocks: Iterable[Block], narrowest: int = NARROWEST) -> None:
    console = Console(markup=False, emoji=False, highlight=False)
    console.width = max(console.width, narrowest)
    for block in blocks:
        with console.capture() as captured:
            unbroken = isinstance(block, Text) and bool(block.no_wrap)  # to be searched or pasted as one line
            console.print(printable(block) if isinstance(block, str) else block, soft_wrap=unbroken)
        print(re.sub(" +\n", "\n", captured.get()), end="")
