"""A table as plain text in cells, which LaTeX and HTML each render in their own way."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.catalogue import BUILDABLE, SECTIONS, Section
from csci.replication.published import published as published_numbers
from csci.settings.model import Settings

PAPERS_EVENT = {"event.month": "2023-09", "event.standard": "djim", "event.holding_months": 12}


@dataclass(frozen=True)
class Cell:
    text: str
    key: tuple[str, str, str] | None = None  # of the number that it shows
    style: str = ""
    t: float = math.nan  # of an estimate that can have stars
    freedom: float = math.inf  # of that t


@dataclass
class Table:
    header: list[str]
    rows: list[list[Cell]]  # A row of one cell is a heading.
    notes: str
    text_columns: dict[int, float | None] = field(default_factory=lambda: {0: None})  # with widths, as shares
    long: bool = False  # runs over pages
    compares: bool = False  # It has a column of the paper's figures of its own.

    def has_published(self, numbers: Numbers) -> bool:
        return self.compares or any(published(cell, numbers) for row in self.rows for cell in row)


def sections(numbers: Numbers) -> list[Section]:
    """The sections that apply to a sample, which may be of a market that the paper has no figures for."""
    measured = [each for each in SECTIONS.values() if not each.needs or each.needs in numbers.exhibits]
    return [each for each in measured if words.compares(numbers) or not each.compares]


def require_comparison(name: str, numbers: Numbers) -> None:
    compares = any(each.compares and BUILDABLE[name] in each.exhibits for each in SECTIONS.values())
    if compares and not words.compares(numbers):
        raise Unsupported("The paper's figures are for another market.")


def build_table(name: str, numbers: Numbers, settings: Settings) -> Table | str:
    """A table of the catalogue, or the reason why the sample cannot support it."""
    try:
        require_comparison(name, numbers)
        return BUILDABLE[name].function()(numbers, settings)
    except Unsupported as reason:
        return str(reason)


def text(*cells: str) -> list[Cell]:
    return [Cell(cell) for cell in cells]


def cell(numbers: Numbers, exhibit: str, row: str, column: str, style: str) -> Cell:
    """A stored number, with the t that is stored beside it. A style such as `(.2f)` puts it in brackets."""
    t = numbers.value(exhibit, row, f"{column.removesuffix('_monthly')}_t")
    t = numbers.value(exhibit, f"{row}_t", column) if math.isnan(t) else t
    return Cell(shown(numbers.value(exhibit, row, column), style), (exhibit, row, column), style, t)


def shown(value: float, style: str) -> str:
    plain = words.number(value, style.strip("()"))
    return f"({plain})" if style.startswith("(") and plain != words.UNKNOWN else plain


def published_value(numbers: Numbers, exhibit: str, row: str, column: str) -> float:
    """The paper's counterpart of one of our numbers. It has none for another market or another event."""
    recorded = numbers.notes.settings
    other_event = any(recorded.get(key, its) != its for key, its in PAPERS_EVENT.items())
    if not words.beside(numbers) or (exhibit == "event" and other_event):
        return math.nan
    return published_numbers().value(exhibit, row, column)


def published(cell: Cell, numbers: Numbers) -> str:
    """The paper's figure for a cell, in the cell's own style. Empty where it has none."""
    value = published_value(numbers, *cell.key) if cell.key else math.nan
    return "" if math.isnan(value) else shown(value, cell.style)


def by_column(
    numbers: Numbers,
    exhibit: str,
    corner: str,
    columns: Mapping[str, tuple[str, str]],
    notes: str,
    label: Callable[[str], str] = str,
    rows: Iterable[str] | None = None,
) -> Table:
    """An exhibit as it is stored. `columns` gives the heading and the style of each column to show."""
    stored = numbers[exhibit]
    lines = [
        [
            Cell(label(row)),
            *(cell(numbers, exhibit, row, column, style) for column, (_, style) in columns.items()),
        ]
        for row in (stored.index if rows is None else rows)
    ]
    return Table([corner, *(heading for heading, _ in columns.values())], lines, notes)


def by_line(
    numbers: Numbers,
    exhibit: str,
    lines: Mapping[str, tuple[str, str]],
    columns: Mapping[str, str],
    notes: str,
) -> Table:
    """The same for an exhibit whose rows are the measures, and so set the style."""
    stored = numbers[exhibit]
    rows = [
        [Cell(label), *(cell(numbers, exhibit, row, column, style) for column in columns)]
        for row, (label, style) in lines.items()
        if row in stored.index
    ]
    return Table(["", *columns.values()], rows, notes)
