"""Lay a rulebook under the user's settings, whose file may spell out every one of the paper's defaults."""

from collections.abc import Mapping
from typing import Any

from csci.common.errors import InputError
from csci.settings.model import Settings


def real_changes(
    layer: Mapping[str, Any], paper: Mapping[str, Any], book: Mapping[str, Any], copied: bool = False
) -> dict[str, Any]:
    """The layer, less the paper's values that it only repeats and that would undo the rulebook.

    What repeats defaults that the rulebook leaves alone was `copied` from config.yaml. Elsewhere, as in
    `ratios.impure=max` by itself, the paper's value was asked for, and stays.
    """
    repeated = {key for key, value in layer.items() if key in paper and same(value, paper[key])}
    # At the top, single values such as `source` are often typed out, so only a whole section is a sign.
    copied |= any("rulebook" not in paper or isinstance(paper[key], Mapping) for key in repeated - set(book))
    kept = {key: value for key, value in layer.items() if not (copied and key in repeated and key in book)}
    for key, value in kept.items():
        if all(isinstance(each.get(key), Mapping) for each in (layer, paper, book)):
            kept[key] = real_changes(value, paper[key], book[key], copied)
    return kept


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
