"""Check the variants that the settings ask for, before any job runs one."""

from collections.abc import Iterator, Mapping
from typing import Any

from csci.common.errors import InputError
from csci.settings.load import dotted_keys, load, merge
from csci.settings.model import Settings
from csci.settings.switches import switches
from csci.study.stages import HOLDING, settings_behind

VARIABLE = [
    *HOLDING,
    "inference",
    *set(settings_behind("csci")) - {"start", "end"},
]


def requested(settings: Settings) -> Iterator[tuple[str, Mapping[str, Any]]]:
    for kind in ("scores", "filters"):
        for name, changes in getattr(settings.robustness, kind).items():
            yield f"robustness.{kind}.{name}", changes
    for choice in settings.specifications.grid:
        for value in choice.values:
            yield "specifications.grid", {choice.setting: value}


def check_variants(settings: Settings) -> None:
    """A variant that only clashes with another of the user's settings is let through, and gets no result."""
    chosen = [choice.setting for choice in settings.specifications.grid]
    if repeated := [key for key in chosen if chosen.count(key) > 1]:
        raise InputError(f"specifications.grid lists {repeated[0]} twice. Give all its values in one entry.")
    usual = list(requested(load()))
    for place, changes in requested(settings):
        if (place, changes) in usual:
            continue
        try:
            load({"rulebook": settings.rulebook}, changes)
        except InputError:
            try:
                load(settings.model_dump(), changes)
            except InputError as error:
                raise InputError(f"In {place}: {error}") from None
        for key in dotted_keys(merge({}, changes)):
            if key in [switch.setting for switch in switches().values()]:
                raise InputError(
                    f"{place} cannot vary {key}. It is an audit switch, which the audit varies itself."
                )
            if key == "link.by":
                raise InputError(f"{place} cannot vary {key}. It decides what is read: make a run for each.")
            if not any(
                f"{key}.".startswith(f"{other}.") or other.startswith(f"{key}.") for other in VARIABLE
            ):
                raise InputError(f"{place} cannot vary {key}. It can vary {', '.join(sorted(VARIABLE))}.")
