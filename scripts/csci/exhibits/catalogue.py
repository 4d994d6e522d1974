"""The exhibits that catalogue.yaml lists. The Snakefile reads this, so it imports none of their code."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from importlib import import_module
from pathlib import Path
from string import ascii_uppercase
from typing import Any

import yaml

from csci.common.errors import InputError

FILE = Path(__file__).with_suffix(".yaml")


@dataclass(frozen=True)
class Exhibit:
    """An entry of the catalogue, whose first lines explain the fields."""

    name: str
    title: str
    code: str
    rule: str
    reads: Sequence[str] = ()
    data: Sequence[str] = ()
    original: str = ""
    optional: bool = False
    caption: str = ""
    published: str = ""
    model: bool = False

    @property
    def figure(self) -> bool:
        return self.code.startswith("figures/")

    @property
    def module(self) -> str:
        return f"csci.exhibits.{self.code.removesuffix('.py').replace('/', '.')}"

    @property
    def keys(self) -> list[str]:
        return list(self.data or [self.name])

    @property
    def files(self) -> list[str]:
        if self.figure:
            return [f"figures/{self.name}.pdf", f"figures/{self.name}.png"]
        return [f"tables/{self.name}.tex", f"tabulars/{self.name}.tex"]

    @property
    def label(self) -> str:
        """The paper's own number, or else one in the appendix of its section, such as Table C2."""
        if self.original:
            return self.original
        if self.name not in EXHIBITS:
            return "On request"
        section = next(each for each in SECTIONS.values() if self in each.exhibits)
        alike = [each for each in section.exhibits if not each.original and each.figure == self.figure]
        return f"{'Figure' if self.figure else 'Table'} {APPENDICES[section.name]}{alike.index(self) + 1}"

    def function(self) -> Callable[..., Any]:
        try:
            return getattr(import_module(self.module), self.name)
        except (ModuleNotFoundError, AttributeError) as error:
            raise InputError(
                f"{FILE} says that the function {self.name} is in {self.code}, but: {error}. Write that "
                "function, or correct the entry's `code`."
            ) from None


@dataclass(frozen=True)
class Section:
    name: str
    exhibits: list[Exhibit]
    appendix: str = ""
    compares: bool = False
    needs: str = ""
    on_request: bool = False


def read_sections() -> dict[str, Section]:
    found = {}
    for name, fields in yaml.load(FILE.read_bytes(), getattr(yaml, "CSafeLoader", yaml.SafeLoader)).items():
        exhibits = [Exhibit(key, **entry) for key, entry in fields.pop("exhibits", {}).items()]
        found[name] = Section(name, exhibits, **fields)
    return found


LISTED = read_sections()
BUILDABLE = {exhibit.name: exhibit for section in LISTED.values() for exhibit in section.exhibits}
SECTIONS = {name: section for name, section in LISTED.items() if not section.on_request}  # of the documents
EXHIBITS = {exhibit.name: exhibit for section in SECTIONS.values() for exhibit in section.exhibits}
OURS = [name for name, section in SECTIONS.items() if not all(each.original for each in section.exhibits)]
APPENDICES = dict(zip(OURS, ascii_uppercase, strict=False))
