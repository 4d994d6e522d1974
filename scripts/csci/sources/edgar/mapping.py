"""Work out the entries of `tags.yaml` from the facts of one annual report, keeping the tags behind each."""

from collections.abc import Callable, Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

import yaml

TABLE: dict[str, Any] = yaml.safe_load(Path(__file__).with_name("tags.yaml").read_text("utf-8"))
# Only these can be negative. Any other entry below 0 is a wrong sign or a wrong guess, and is unknown.
SIGNED = {"nopi", "pretax_income", "seq", "ceq", "receivables_growth"}
CLOSE, ROUGH = 0.05, 0.25  # how far apart two measures of one amount can be


class Figure(NamedTuple):
    value: float
    parts: tuple[tuple[str, float], ...]  # each tag, with its amount as it enters the value


Terms = list[Figure | None]


def known(terms: Terms) -> list[Figure]:
    return [term for term in terms if term]


def added(terms: list[Figure]) -> Figure | None:
    """A tag that is added and then taken away again is no part of the result."""
    amounts: dict[str, list[float]] = {}
    for term in terms:
        for tag, value in term.parts:
            amounts.setdefault(tag, []).append(value)
    parts = tuple((tag, sum(values)) for tag, values in amounts.items() if sum(values))
    parts = parts or tuple((tag, 0.0) for tag, values in amounts.items() if not any(values))
    return Figure(sum(value for _, value in parts), parts) if parts else None


def largest(terms: Terms, tolerance: float) -> Figure | None:
    """Go through the terms, and change to a later one only if it is larger by more than `tolerance`."""
    best, *others = known(terms)
    for other in others:
        if other.value > best.value + tolerance * abs(best.value):
            best = other
    return best


def distinct(terms: Terms) -> Figure | None:
    kept: list[Figure] = []
    for term in known(terms):
        amounts = {value for other in kept for value in (other.value, *dict(other.parts).values())}
        if term.value not in amounts:
            kept.append(term)
    return added(kept)


def beside(term: Figure | None, other: Figure | None) -> Figure | None:
    return added([term, other]) if term and other and other.value > (1 + ROUGH) * term.value else term


def within(term: Figure | None, limit: Figure | None) -> Figure | None:
    return None if term and limit and term.value > limit.value else term


OPERATIONS: dict[str, Callable[[Terms], Figure | None]] = {
    "first": lambda terms: next(filter(None, terms), None),
    "largest": lambda terms: largest(terms, CLOSE),
    "prefer": lambda terms: largest(terms, ROUGH),
    "sum": lambda terms: added(known(terms)),
    "distinct": distinct,
    "adjust": lambda terms: added(known(terms)) if terms[0] else None,
    "all": lambda terms: added(known(terms)) if all(terms) else None,
    "beside": lambda terms: beside(*terms),
    "within": lambda terms: within(*terms),
}


def names_in(term: str | dict[str, list[Any]]) -> Iterator[str]:
    """The tags and entries that a term names."""
    if isinstance(term, str):
        yield term.removeprefix("-")
    else:
        for inner in next(iter(term.values())):
            yield from names_in(inner)


TAGS = sorted({name for term in TABLE.values() for name in names_in(term)} - set(TABLE))


def figures(facts: Mapping[str, float]) -> dict[str, Figure]:
    """Every entry of the table that is known, given a report's amounts by tag."""
    found: dict[str, Figure | None] = {tag: Figure(value, ((tag, value),)) for tag, value in facts.items()}

    def work_out(term: str | dict[str, list[Any]]) -> Figure | None:
        if isinstance(term, dict):
            [(operation, inner)] = term.items()
            terms = list(map(work_out, inner))
            return OPERATIONS[operation](terms) if any(terms) else None
        if term in TABLE and term not in found:
            figure = work_out(TABLE[term])
            found[term] = figure if figure and (figure.value >= 0 or term in SIGNED) else None
        elif term[0] == "-" and (figure := work_out(term[1:])):
            return Figure(-figure.value, tuple((tag, -value) for tag, value in figure.parts))
        return found.get(term)

    return {name: figure for name in TABLE if (figure := work_out(name))}
