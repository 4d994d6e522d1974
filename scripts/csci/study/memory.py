"""The pipeline's own stages, run in memory: for variants of the method, `csci check` and the Python API."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import pandas as pd

from csci.common.errors import InputError, Unsupported
from csci.common.notes import Notes
from csci.compliance import score, sector, standards
from csci.panel import lag, link, ratios, returns
from csci.settings.model import Settings
from csci.settings.scope import narrow, pick, vary
from csci.study.stages import STAGES, settings_behind

MODULES = [returns, link, lag, ratios, sector, standards, score]  # where the stages' functions are
LARGEST = {"stocks", "returns", "lagged"}
Result = TypeVar("Result")


def variant(settings: Settings, changes: Mapping[str, Any]) -> Settings:
    try:
        return vary(settings, changes)
    except InputError:
        raise Unsupported("This variant clashes with the other settings.") from None


def version(stage: str, settings: Settings) -> dict[str, Any]:
    """The settings behind a stage. Before the score itself, a weight matters only by being 0 or not."""
    picked = pick(settings, settings_behind(stage))
    return picked | ({"score.weights": settings.score.dimensions} if "score.weights" in picked else {})


class QuietNotes(Notes):
    """A variant's notices would only repeat the main run's."""

    def notice(self, fact: str, advice: str = "") -> None:
        self.notices.append(self.advised(fact, advice))


class Study:
    """`stored` reads the raw tables, and any stages that were already made with the `baseline` settings.

    Only the latest version of each stage is kept, which bounds memory: ask for similar variants in a row.
    The largest stored tables are read each time that they are needed, but for those in `keep`.
    """

    def __init__(
        self, stored: Mapping[str, Callable[[], pd.DataFrame]], baseline: Settings, keep: Iterable[str] = ()
    ) -> None:
        self.stored, self.baseline, self.read_again = stored, baseline, LARGEST - set(keep)
        self.latest: dict[str, tuple[dict[str, Any], pd.DataFrame]] = {}
        self.results: dict[tuple[str, str], Any] = {}

    @classmethod
    def of(cls, tables: Mapping[str, pd.DataFrame], baseline: Settings) -> "Study":
        """From raw tables that are in memory already."""
        return cls({name: table.copy for name, table in tables.items()}, baseline)

    def once(
        self, name: str, settings: Settings, keys: Iterable[str], compute: Callable[[], Result]
    ) -> Result:
        """A small result that depends on these settings alone, computed once for each set of their values."""
        behind = name, json.dumps(pick(settings, keys))
        if behind not in self.results:
            self.results[behind] = compute()
        return self.results[behind]

    def get(self, name: str, settings: Settings) -> pd.DataFrame:
        wanted = version(name, settings)
        if name in self.latest and self.latest[name][0] == wanted:
            return self.latest[name][1]
        if name in self.latest:
            self.forget(name)
        if name in self.stored and wanted == version(name, self.baseline):
            frame = self.stored[name]()
            if name in self.read_again:
                return frame
        else:
            frame = self.compute(name, settings)
        self.latest[name] = wanted, frame
        return frame

    def scored(self, settings: Settings) -> pd.DataFrame:
        """The panel with its CSCI: all that a variant needs unless it looks at the standards."""
        return self.get("ratios", settings).assign(csci=self.get("csci", settings)["csci"])

    def compute(self, name: str, settings: Settings) -> pd.DataFrame:
        if not (stage := STAGES.get(name)):
            raise Unsupported(f"The raw table of {name} is not at hand.")
        function = next(vars(each)[stage.function] for each in MODULES if stage.function in vars(each))
        frames = [self.get(source, settings) for source in stage.inputs]
        try:
            return function(*frames, narrow(settings, stage.settings), QuietNotes())
        except InputError:
            raise Unsupported("No firm can be scored under these settings.") from None

    def forget(self, name: str) -> None:
        """Free a stage, and the later ones that share its columns."""
        self.latest.pop(name, None)
        for later, stage in STAGES.items():
            if name in stage.inputs and name in STAGES:
                self.forget(later)
