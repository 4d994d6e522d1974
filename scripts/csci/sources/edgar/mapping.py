"""Work out the entries of `tags.yaml` from the facts of one annual report, keeping the tags behind each."""

from collections.abc import Callable, Iterator, Mapping
from graphlib import TopologicalSorter
from operator import methodcaller
from pathlib import Path
from typing import Any, NamedTuple

import yaml

TABLE: dict[str, Any] = yaml.safe_load(Path(__file__).with_name("tags.yaml").read_text("utf-8"))
# Only these can be negative. Any other entry below 0 is a wrong sign or a wrong guess, and is unknown.
SIGNED = {"nopi", "pretax_income", "seq", "ceq", "receivables_growth", "short_term_flow"}
CLOSE, ROUGH = 0.05, 0.25  # how far apart two measures of one amount can be


class Figure(NamedTuple):
    value: float
    parts: tuple[tuple[str, float], ...]  # each tag, with its amount as it enters the value


Terms = list[Figure | None]
Found = dict[str, Figure]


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


def negated(term: Figure | None) -> Figure | None:
    return term and scaled(term, -1)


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


def over(term: Figure | None, other: Figure | None) -> Figure | None:
    return None if term and other and term.value <= (1 + ROUGH) * other.value else term


def scaled(term: Figure, factor: float) -> Figure:
    return Figure(factor * term.value, tuple((tag, factor * value) for tag, value in term.parts))


OPERATIONS: dict[str, Callable[[Terms], Figure | None]] = {
    "first": lambda terms: next(filter(None, terms), None),
    "largest": lambda terms: largest(terms, CLOSE),
    "prefer": lambda terms: largest(terms, ROUGH),
    "sum": lambda terms: added(known(terms)),
    "distinct": distinct,
    "adjust": lambda terms: added(known(terms)) if terms[0] else None,
    "all": lambda terms: added(known(terms)) if all(terms) else None,
    "beside": lambda terms: beside(*terms),
    "fits": lambda terms: within(*terms) if all(terms) else None,
    "over": lambda terms: over(*terms),
    "near": lambda terms: within(terms[0], terms[1] and scaled(terms[1], 1 + ROUGH)),
    "interest": lambda terms: scaled(known(terms)[0], 0.05),
    "within": lambda terms: within(*terms),
}


def names_in(term: str | dict[str, list[Any]]) -> Iterator[str]:
    """The tags and entries that a term names."""
    if isinstance(term, str):
        yield term.removeprefix("-")
    else:
        for inner in next(iter(term.values())):
            yield from names_in(inner)


def compiled(term: str | dict[str, list[Any]]) -> Callable[[Found], Figure | None]:
    """A term as a function of the figures found so far."""
    if isinstance(term, str):
        return (lambda found: negated(found.get(term[1:]))) if term[0] == "-" else methodcaller("get", term)
    [(name, inner)] = term.items()
    operation, steps, names = OPERATIONS[name], list(map(compiled, inner)), set(names_in(term))

    def work_out(found: Found) -> Figure | None:
        if found.keys().isdisjoint(names):
            return None
        terms = [step(found) for step in steps]
        return operation(terms) if any(terms) else None

    return work_out


NEEDS = {name: list(names_in(term)) for name, term in TABLE.items()}
STEPS = {name: compiled(TABLE[name]) for name in TopologicalSorter(NEEDS).static_order() if name in TABLE}
TAGS = sorted({name for names in NEEDS.values() for name in names} - set(TABLE))


def figures(facts: Mapping[str, float], summed: Found | None = None) -> Found:
    """Every entry of the table that is known, given a report's amounts by tag, and some `summed`."""
    found = {tag: Figure(value, ((tag, value),)) for tag, value in facts.items()} | (summed or {})
    for name, step in STEPS.items():
        if (figure := step(found)) and (figure.value >= 0 or name in SIGNED):
            found[name] = figure
    return {name: found[name] for name in TABLE if name in found}
