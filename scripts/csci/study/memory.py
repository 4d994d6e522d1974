"""The pipeline's own stages, run in memory under other settings. Variants share the work that they can."""

import json
from collections.abc import Callable, Iterable, Mapping
from typing import Any, TypeVar

import pandas as pd

from csci.common.errors import InputError, Unsupported
from csci.common.frames import extend
from csci.common.notes import Notes
from csci.compliance.score import collect_scores, compute_csci
from csci.compliance.sector import screen_sectors
from csci.compliance.standards import apply_standards
from csci.panel.lag import apply_lag
from csci.panel.link import link_accounts
from csci.panel.ratios import compute_ratios
from csci.panel.returns import compute_returns
from csci.settings.model import Settings
from csci.settings.scope import narrow, pick, vary
from csci.study.stages import STAGES, settings_behind

FUNCTIONS: dict[str, Callable[..., pd.DataFrame]] = {
    "returns": compute_returns,
    "linked": link_accounts,
    "lagged": apply_lag,
    "ratios": compute_ratios,
    "sector": screen_sectors,
    "standards": apply_standards,
    "csci": compute_csci,
    "scores": collect_scores,
}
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
        return extend(self.get("ratios", settings), csci=self.get("csci", settings)["csci"])

    def compute(self, name: str, settings: Settings) -> pd.DataFrame:
        frames = [self.get(source, settings) for source in STAGES[name].inputs]
        try:
            return FUNCTIONS[name](*frames, narrow(settings, STAGES[name].settings), QuietNotes())
        except InputError:
            raise Unsupported("No firm can be scored under these settings.") from None

    def forget(self, name: str) -> None:
        """Free a stage, and the later ones that share its columns."""
        self.latest.pop(name, None)
        for later, (inputs, _) in STAGES.items():
            if name in inputs and name in STAGES:
                self.forget(later)
