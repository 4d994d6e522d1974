"""Lay a rulebook under the user's settings. Only an earlier release's full config.yaml needs care."""

from collections.abc import Iterator, Mapping
from typing import Any

from csci.common.errors import InputError
from csci.settings.model import Settings

# Earlier releases shipped a config.yaml that spelt out each of these sections.
SPELT_OUT = {
    *("simulation", "files", "wrds", "edgar", "stocks", "link", "accounts", "ratios", "sector", "score"),
    *("standards", "benchmark", "screens", "mapping", "portfolios", "inference", "event", "robustness"),
    *("audit", "specifications", "bootstrap", "equilibrium"),
}


class FullFile(dict[str, Any]):
    """Such a file. A default that stands in it was never chosen, so it gives way to a rulebook."""


def is_full(written: Mapping[str, Any], paper: Mapping[str, Any]) -> bool:
    """Whether a file has most of those sections, with most of their keys. Its owner may have cut some."""
    sections = [key for key in SPELT_OUT if isinstance(written.get(key), Mapping)]
    return sum(2 * len(written[key]) > len(paper[key]) for key in sections) > len(SPELT_OUT) / 2


def leaves(section: Mapping[str, Any], prefix: str = "") -> Iterator[tuple[str, Any]]:
    """Each value that is no section, by its dotted key."""
    for key, value in section.items():
        if isinstance(value, Mapping) and value:
            yield from leaves(value, f"{prefix}{key}.")
        else:
            yield f"{prefix}{key}", value


def repeated(layer: Mapping[str, Any], paper: Mapping[str, Any], book: Mapping[str, Any]) -> list[str]:
    """The keys that the rulebook sets, and for which the layer has the paper's value."""
    given, usual = dict(leaves(layer)), dict(leaves(paper))
    return [key for key, _ in leaves(book) if key in given and key in usual and same(given[key], usual[key])]


def same(first: Any, second: Any) -> bool:
    """Whether two values mean the same, however they are spelt: 0.3 is "0.30"."""
    if isinstance(first, Mapping) and isinstance(second, Mapping):
        return first.keys() == second.keys() and all(same(first[key], second[key]) for key in first)
    if isinstance(first, list) and isinstance(second, list):
        return len(first) == len(second) and all(map(same, first, second))
    try:
        return float(first) == float(second)
    except (TypeError, ValueError):
        return str(first).lower() == str(second).lower()


def check_sector_lists(settings: Settings) -> None:
    lists = settings.sector.lists
    for key, standard in settings.binary_screens.items():
        for terms in (standard, *standard.rules):
            if terms.sector_list and terms.sector_list not in lists:
                raise InputError(
                    f"The standard {key} has sector_list: {terms.sector_list}, but the lists are "
                    f"{', '.join(lists)}. Name one of them, or add it to sector.lists."
                )
