"""Lay the user's settings over the defaults, and say exactly what is wrong with them."""

import codecs
import difflib
import logging
import math
import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

import yaml
from pydantic import ValidationError

from csci.common.errors import InputError
from csci.settings import rulebook
from csci.settings.model import Rule, SectorList, Settings, Standard, for_each_dimension

DEFAULTS, PROVIDERS = (Path(__file__).with_name(name) for name in ("defaults.yaml", "providers.yaml"))
MOST_BYTES, MOST_VALUES, MOST_LEVELS = 2**20, 100_000, 30
NULLS = {"", "~", "null", "Null", "NULL", "None"}
log = logging.getLogger("csci")


class TextLoader(getattr(yaml, "CBaseLoader", yaml.BaseLoader)):  # type: ignore[misc]
    """Reads every value as text. Plain YAML would take SIC 0213 for octal, and the ticker ON for true."""

    def construct_mapping(self, node: yaml.MappingNode, deep: bool = False) -> dict[str, Any]:
        seen = set()
        for key, _ in node.value:
            if str(key.value) in seen:
                raise yaml.MarkedYAMLError(problem=f"{key.value} is given twice", problem_mark=key.start_mark)
            seen.add(str(key.value))
        return super().construct_mapping(node, deep)


def as_typed(arguments: Iterable[str]) -> dict[str, Any]:
    """The settings after --config. Snakemake's own reading would make the folder 2024_06 a number."""
    found: dict[str, Any] = {}
    for argument in arguments:
        key, _, text = argument.partition("=")
        found = merge(found, {key: parse(text, f"--config {key}") if is_yaml(key, text) else text})
    return found


def refuse_repeats(arguments: Iterable[str]) -> None:
    """Of an option that is given twice, Snakemake would keep only the last."""
    spellings = {"-C": "--config", "--configfiles": "--configfile"}
    names = (argument.partition("=")[0] for argument in arguments)
    given = Counter(spellings.get(name, name) for name in names)
    for option in spellings.values():
        if given[option] > 1:
            raise InputError(f"Snakemake keeps only the last {option}. Give it once, with all its values.")


def is_yaml(key: str, text: str) -> bool:
    """Whether a value on the command line is a section, a list or quoted. Any other is text."""
    quoted = len(text) > 1 and text[0] == text[-1] and text[0] in "'\""
    return quoted or isinstance(defaults().get(key, {}), dict | list)


def read(path: str | Path) -> dict[str, Any]:
    """The settings in a YAML (or JSON) file, unchecked."""
    try:
        with Path(path).open("rb") as file:
            content = file.read(MOST_BYTES + 1)
    except OSError as error:
        raise InputError(f"Cannot read the settings in {path}: {error.strerror}. Check the path.") from None
    if len(content) > MOST_BYTES:
        raise InputError(f"{path} is over 1 MB, the limit for settings. Check that it is the right file.")
    try:
        wide = content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE))
        found = parse(content.decode("utf-16" if wide else "utf-8-sig"), str(path)) or {}
    except (UnicodeDecodeError, yaml.reader.ReaderError):
        raise InputError(f"{path} is not in UTF-8 or UTF-16. Save it as UTF-8.") from None
    if not isinstance(found, dict):
        raise InputError(f"{path} holds no settings. Write one `key: value` on each line.")
    if path != DEFAULTS and rulebook.is_full(found, defaults()):
        return rulebook.FullFile(found)
    for key, times in Counter(key for key, _ in rulebook.leaves(found)).items():
        if times > 1:
            log.warning("Warning: %s gives %s twice, and the later value holds.", path, key)
    return found


def parse(text: str, place: str) -> Any:
    try:
        check_size(text, place)
        return yaml.load(text, TextLoader)
    except yaml.MarkedYAMLError as error:
        line = error.problem_mark.line + 1 if error.problem_mark else 1
        advice = "Give each key once, indent with spaces, and put text with : or \\ in single quotes."
        raise InputError(f"{place}, line {line}: {error.problem}. {advice}") from None


def check_size(text: str, place: str) -> None:
    """Count the values that aliases would expand to, without expanding them."""
    count, sizes, opened = 0.0, dict[str | None, float](), []
    for event in yaml.parse(text, TextLoader):
        if isinstance(event, yaml.AliasEvent):
            count += sizes.get(event.anchor, 1)
        elif isinstance(event, yaml.CollectionStartEvent):
            opened.append((event.anchor, count))
            sizes[event.anchor] = math.inf  # Until it ends, an alias of it would hold itself.
            count += 1
        elif isinstance(event, yaml.CollectionEndEvent):
            anchor, before = opened.pop()
            sizes[anchor] = count - before
        else:
            count += 1
        if count > MOST_VALUES or len(opened) > MOST_LEVELS:
            raise InputError(
                f"{place} expands to over {MOST_VALUES:,} values or {MOST_LEVELS} levels, the limits for "
                "settings. Write them out without nested aliases (*name)."
            )


@cache
def defaults() -> dict[str, Any]:
    return merge({}, read(DEFAULTS))


def merge(base: Mapping[str, Any], changes: Mapping[str, Any]) -> dict[str, Any]:
    """Lay changes over settings. Sections merge, lists are replaced, and `a.b: 1` means `a: {b: 1}`."""
    merged = dict(base)
    for dotted, value in changes.items():
        key, _, rest = str(dotted).partition(".")
        value = {rest: value} if rest else value
        if isinstance(value, Mapping):
            old = merged.get(key)
            old = for_each_dimension(old) if key == "gamma" and old is not None else old
            merged[key] = merge(old if isinstance(old, dict) else {}, value)
        else:
            cleaned = with_nulls(value)
            merged[key] = str(value) if key.endswith("_dir") and isinstance(cleaned, str) else cleaned
    return merged


def with_nulls(value: Any) -> Any:
    if isinstance(value, list | tuple):
        return [with_nulls(entry) for entry in value]
    if isinstance(value, Mapping):
        return {key: with_nulls(entry) for key, entry in value.items()}
    if isinstance(value, str):
        return None if value.strip() in NULLS else value.strip()
    return str(value) if isinstance(value, Path) else value


def load(*layers: Mapping[str, Any]) -> Settings:
    """The defaults, then the rulebook that the layers choose, then each layer of changes in turn."""
    chosen = [layer["rulebook"] for layer in layers if "rulebook" in layer]
    if with_nulls(chosen[-1:]) == ["providers"]:
        book = merge({}, read(PROVIDERS))
        layers = book, *(over_rulebook(layer, book) for layer in layers)
    settings = validate(*layers)
    rulebook.check_sector_lists(settings)
    return settings


def warn_of_empty_sections(layers: Iterable[Mapping[str, Any]]) -> None:
    """Sections merge, so `mandates: {}` looks as if it removed the defaults, and does nothing."""
    usual = [key for key, _ in rulebook.leaves(defaults())]
    for key in {key: value for layer in layers for key, value in rulebook.leaves(layer) if value == {}}:
        if any(each.startswith(f"{key}.") for each in usual):
            log.warning("Warning: %s: {} changes nothing. To remove an entry, set it to null.", key)


def check_link(settings: Settings) -> None:
    """Kept out of `load`, since a command that reads config.yaml alone does not know a run's source."""
    if settings.link.by == "cusip" and settings.source not in ("wrds", "files"):
        raise InputError(f"link.by: cusip is for source wrds or files, not {settings.source}. Remove it.")
    if settings.link.by == "cusip" and settings.link.types != defaults()["link"]["types"]:
        raise InputError("link.types chooses among CCM's links, and link.by is cusip. Remove one of them.")


def over_rulebook(layer: Mapping[str, Any], book: Mapping[str, Any]) -> Mapping[str, Any]:
    """A layer as it is, unless it is an earlier release's full file."""
    if not isinstance(layer, rulebook.FullFile):
        return layer
    layer = merge({}, layer)
    if unchosen := rulebook.repeated(layer, defaults(), book):
        log.warning(
            "Warning: a settings file spells out the defaults, as earlier releases' did, so its %s give way "
            "to the providers' rulebook. To keep one, give it after --config or in a file of changes alone.",
            ", ".join(unchosen),
        )
    return {key: value for key, value in rulebook.leaves(layer) if key not in unchosen}


def validate(*layers: Mapping[str, Any]) -> Settings:
    """The defaults, with each layer laid over them just as it is."""
    merged = defaults()
    for layer in layers:
        merged = merge(merged, layer)
    try:
        return Settings.model_validate(merged)
    except ValidationError as invalid:
        problems = dict.fromkeys(describe(error) for error in invalid.errors())
        raise InputError("These settings cannot be used:\n  " + "\n  ".join(problems)) from None


def dotted_keys(section: Mapping[str, Any], prefix: str = "") -> Iterator[str]:
    for key, value in section.items():
        yield prefix + key
        if isinstance(value, dict):
            yield from dotted_keys(value, f"{prefix}{key}.")


def nearest_key(key: str) -> str:
    """The valid key most like an unknown one: the same name in another section, or the closest spelling."""
    parent, _, name = key.rpartition(".")
    valid = list(dotted_keys(load().model_dump()))
    siblings = [other for other in valid if other.rpartition(".")[0] == parent]
    if parent and not siblings:  # inside one of the user's own standards or lists
        names = [*Rule.model_fields, *Standard.model_fields, *SectorList.model_fields, "setting", "values"]
        siblings = [f"{parent}.{other}" for other in names]

    def likeness(other: str) -> float:
        spelling = difflib.SequenceMatcher(None, name.lower(), other.rpartition(".")[2]).ratio()
        return spelling + 0.2 * (other in siblings)

    return max(siblings + valid, key=likeness)


def describe(error: Mapping[str, Any]) -> str:
    key = ".".join(str(part) for part in error["loc"] if part != "[key]")
    if "passw" in key.lower():  # Never repeat its value.
        return f"{key} is not a setting. Put the password in .pgpass or in the PGPASSWORD variable."
    if error["type"] == "extra_forbidden" or (error["type"] == "literal_error" and "[key]" in error["loc"]):
        advice = "Put a space after the colon." if ":" in key else f"The nearest is {nearest_key(key)}."
        return f"{key} is not a setting. {advice}"
    if error["type"] == "missing":
        return f"{key} is missing. Give it a value."
    if error["type"] in ("model_type", "dict_type"):
        return f"{key} is a section. Give the keys inside it, as {key}: {{key: value}}."
    problem = error["msg"].removeprefix("Value error, ").replace("Input should", "it should")
    if isinstance(error["input"], dict) or error["type"] == "too_long":
        return f"{key}: {problem}." if key else f"{problem}."
    if error["type"] == "literal_error":
        allowed = re.findall(r"'([^']+)'", error["ctx"]["expected"])
        typed = unicodedata.normalize("NFKC", str(error["input"])).lower()
        problem += f". The nearest is {difflib.get_close_matches(typed, allowed, 1, 0)[0]}"
    return f"{key} cannot be {'null' if error['input'] is None else repr(error['input'])}: {problem}."
