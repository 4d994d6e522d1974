"""Narrow the settings to those that a stage declares, and vary them.

A rule reruns only when a setting that it declares changes. So a stage must not read any other, and in
narrowed settings it cannot: they are absent, and reading one raises AttributeError.
"""

from collections.abc import Iterable, Mapping
from functools import reduce
from typing import Any, TypeVar

from pydantic import BaseModel
from pydantic_core import to_jsonable_python

from csci.settings.load import validate
from csci.settings.model import Settings

Model = TypeVar("Model", bound=BaseModel)


def pick(settings: Settings, keys: Iterable[str]) -> dict[str, Any]:
    """Plain values by dotted key."""
    return {key: to_jsonable_python(reduce(getattr, key.split("."), settings)) for key in keys}


def narrow(section: Model, keys: Iterable[str]) -> Model:
    """A copy that holds only the given dotted keys."""
    inner: dict[str, list[str]] = {}
    for key in keys:
        name, _, rest = key.partition(".")
        inner.setdefault(name, []).append(rest)
    return section.model_construct(
        **{
            name: getattr(section, name) if "" in rests else narrow(getattr(section, name), rests)
            for name, rests in inner.items()
        }
    )


def held(section: BaseModel, prefix: str = "") -> list[str]:
    """The dotted keys that possibly narrowed settings hold."""
    keys = []
    for name, value in vars(section).items():
        keys += held(value, f"{prefix}{name}.") if isinstance(value, BaseModel) else [prefix + name]
    return keys


def restore(picked: Mapping[str, Any], *changes: Mapping[str, Any]) -> Settings:
    """Whole settings from picked ones. The keys that were not picked take their defaults."""
    # Each is emptied first, so that a standard or a variant that the user removed stays removed.
    return validate(dict.fromkeys(picked), picked, *changes)


def vary(settings: Settings, changes: Mapping[str, Any]) -> Settings:
    """The same settings with some changed. This is all that a variant of the method is."""
    keys = held(settings)
    return narrow(restore(pick(settings, keys), changes), keys)
