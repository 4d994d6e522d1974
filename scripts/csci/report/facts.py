"""Stored numbers as words, and the passages of templates/ that say them.

A passage is a block of a Jinja template, and gives HTML, from which the paper's LaTeX is made too. A line
that ends in a full stop ends a sentence. A sentence whose number is unknown is never written: the passage
stops before it, and says why.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined, Template
from markupsafe import Markup, escape

from csci.common.errors import InputError, Unsupported
from csci.common.numbers import Numbers
from csci.common.terms import Terms
from csci.exhibits import replication_words, words
from csci.exhibits.catalogue import EXHIBITS
from csci.exhibits.table import published_value
from csci.portfolios.formation import ranked_keys
from csci.replication.published import published
from csci.settings.model import Settings
from csci.settings.switches import is_simulated

SMALL = ["none", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]
TOO_SMALL = "The sample leaves a group or a portfolio empty, or has too few months."


def count(number: float, noun: str) -> str:
    return f"{number:,.0f} {noun}{'' if number == 1 else 's'}"


TEMPLATES = Environment(
    loader=FileSystemLoader(Path(__file__).with_name("templates")), autoescape=True, undefined=StrictUndefined
)
TEMPLATES.globals |= {
    "words": words,
    "names": replication_words,
    "tables": lambda file: import_module(f"csci.exhibits.tables.{file}"),  # for its labels and constants
}
TEMPLATES.filters |= {
    "number": lambda value, style=".2f": words.number(value, style),
    "share": lambda fraction: {0.0: "none", 1.0: "all"}.get(fraction, f"{fraction:.0%}"),
    "series": lambda items: Markup(words.series([*map(escape, items)])),
    "counted": count,
    "spelt": lambda number: SMALL[int(number)] if number < len(SMALL) else f"{number:,.0f}",
    "lower_first": words.lower_first,
}


@cache
def passages() -> dict[str, Template]:
    """The template that holds each passage, by the passage's name."""
    found: dict[str, Template] = {}
    for template in map(TEMPLATES.get_template, TEMPLATES.list_templates(["jinja"])):
        for name in template.blocks:
            if found.setdefault(name, template) is not template:
                raise InputError(f"{template.filename} and {found[name].name} both have {name}. Rename one.")
    return found


def passages_of(section: str) -> list[str]:
    file = f"{section.lower().replace(' ', '_')}.jinja"
    return [name for name, template in passages().items() if template.name == file]


def pieces(name: str, values: dict[str, Any]) -> Iterator[str]:
    """One block's text as it is written, with the macros and the variables at the top of its template."""
    template = passages()[name]
    context = template.new_context(values)
    context.blocks = {each: [lambda _: iter(())] for each in template.blocks}
    list(template.root_render_func(context))
    return template.blocks[name](context)


@dataclass(frozen=True)
class Facts:
    """What templates know as `say`. A number's key is exhibit/row/column."""

    numbers: Numbers
    settings: Settings
    advises: bool = True  # The paper's readers can change no setting, so it gives no advice.

    @property
    def terms(self) -> Terms:
        return words.terms(self.numbers)

    @property
    def simulated(self) -> bool:
        return is_simulated(self.numbers.notes.settings)

    @property
    def survivors(self) -> bool:
        return self.numbers.value("survivorship", "sample", "survivors") == 1

    @property
    def described(self) -> str:
        return (self.numbers.notes.settings.get("data_description") or "").strip()

    @property
    def loosest(self) -> str:
        return ranked_keys(self.settings)[2]

    @property
    def tightest(self) -> str:
        return ranked_keys(self.settings)[-1]

    def has(self, *keys: str) -> bool:
        return all(np.isfinite(self.numbers.value(*split(key))) for key in keys)

    def value(self, key: str) -> float:
        if not self.has(key):
            raise Unsupported(self.numbers.notes.gaps.get(split(key)[0], TOO_SMALL))
        return self.numbers.value(*split(key))

    def known(self, exhibit: str, column: str) -> pd.Series:
        """The known numbers of a column, of which there is at least one."""
        values = self.numbers[exhibit].reindex(columns=[column])[column]
        if not np.isfinite(values).any():
            raise Unsupported(TOO_SMALL)
        return values[np.isfinite(values)]

    def range(self, exhibit: str, column: str, style: str) -> str:
        """The least and the most in a column of portfolios, and whose they are."""
        values = self.known(exhibit, column)
        low, high = (words.number(end, style) for end in (values.min(), values.max()))
        if low == high:
            return f"{low} for each" if len(values) > 1 else low
        return f"between {low} ({self.name(values.idxmin())}) and {high} ({self.name(values.idxmax())})"

    def __call__(self, key: str, style: str = ".2f") -> str:
        return words.number(self.value(key), style)

    def paper(self, key: str, style: str = ".2f") -> str:
        """A published figure."""
        return words.number(published().value(*split(key)), style)

    def shows_paper(self, key: str) -> bool:
        return not np.isnan(published_value(self.numbers, *split(key)))

    def beside(self, key: str, style: str = ".2f") -> str:
        """Our figure, and the published one where that applies."""
        if not self.shows_paper(key):
            return self(key, style)
        return Markup("{} (published: <i>{}</i>)").format(self(key, style), self.paper(key, style))

    def label(self, exhibit: str) -> Markup:
        return Markup('<a href="#exhibit-{}">{}</a>').format(exhibit, EXHIBITS[exhibit].label)

    def name(self, portfolio: str) -> str:
        return words.portfolio(portfolio, self.settings)

    def why(self, text: str) -> str:
        """A notice or a gap, with its advice if the reader can follow it."""
        return text if self.advises else self.numbers.notes.fact(text)

    def sentences(self, passage: str, **values: Any) -> list[Markup]:
        """A passage's sentences up to the first that cannot be written, and then the reason."""
        text, reason = "", None
        try:
            for piece in pieces(passage, {"say": self, **values}):
                text += str(piece)
        except Unsupported as error:
            reason = self.why(str(error))
        lines = "".join(" ".join(line.split()) + "\n" for line in text.splitlines() if line.strip())
        *whole, rest = lines.split(".\n")
        found = [f"{each}." for each in whole]
        if reason:
            rest = f"{'The rest of this' if found else 'This'} cannot be measured here. {escape(reason)}"
        return [Markup(each.replace("\n", " ").strip()) for each in [*found, rest] if each]

    def markup(self, passage: str, **values: Any) -> Markup:
        return Markup(" ").join(self.sentences(passage, **values))

    def tell(self, passage: str, **values: Any) -> str:
        """A passage as plain text."""
        return self.markup(passage, **values).striptags()


def split(key: str) -> tuple[str, str, str]:
    """A row's name may hold slashes."""
    exhibit, _, rest = key.partition("/")
    row, _, column = rest.rpartition("/")
    return exhibit, row, column
