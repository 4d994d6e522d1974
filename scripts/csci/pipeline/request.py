"""How a run was asked for, so that its settings can be read again and its command typed again."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from csci.common.errors import InputError
from csci.pipeline import digests
from csci.settings import load, scope
from csci.settings.model import Settings


@dataclass
class Request:
    files: list[str]  # config.yaml, and those after --configfile
    arguments: list[str]  # after --config
    module: Mapping[str, Any] | None = None  # the `config:` that another workflow gives this one
    command: tuple[list[str], list[str]] | None = None  # what goes before and after the targets

    def settings(self, check: Callable[[Settings], None] = lambda settings: None) -> Settings:
        """The defaults, with each file and then the arguments laid over them."""
        layers = [*map(load.read, self.files), load.as_typed(self.arguments), self.module or {}]
        try:
            found = load.load(*layers)
            load.check_link(found)
            load.warn_of_empty_sections(layers)
            check(found)
        except InputError as error:
            places = [*self.files, *(["--config"] if self.arguments else [])] or ["the module's config"]
            raise InputError(f"{error}\nThe settings come from {', then '.join(places)}.") from None
        return found


def results_of(settings: Settings) -> Path:
    folder = Path(settings.results_dir or f"results/{settings.source}").expanduser()
    return folder if folder.parts else folder.absolute()  # Snakemake takes ./name and name for two files.


def digests_of(settings: Settings) -> dict[str, str]:
    return digests.by_key(scope.pick(settings, scope.held(settings)))
