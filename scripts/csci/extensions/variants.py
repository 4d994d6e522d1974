"""The pipeline's own stages, run in memory under other settings. Variants share the work that they can."""

from collections.abc import Callable, Mapping
from typing import Any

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
from csci.settings.scope import pick, vary
from csci.settings.stages import READS

# Each stage's function and inputs, as in the rules. A name that is not here is a raw table.
STAGES: dict[str, tuple[Callable[..., pd.DataFrame], list[str]]] = {
    "returns": (compute_returns, ["stocks", "delistings"]),
    "linked": (link_accounts, ["accounts", "links"]),
    "lagged": (apply_lag, ["returns", "linked"]),
    "ratios": (compute_ratios, ["lagged", "linked"]),
    "sector": (screen_sectors, ["ratios", "linked", "segments"]),
    "standards": (apply_standards, ["ratios", "sector"]),
    "csci": (compute_csci, ["ratios", "sector"]),
    "scores": (collect_scores, ["ratios", "csci", "standards"]),
}
READ_AGAIN = ["stocks", "returns", "lagged"]  # Too large to keep for the little time that it would save.


def settings_behind(name: str) -> list[str]:
    """The keys that a stage and all those before it read, earliest stage first."""
    earlier = [key for source in STAGES[name][1] for key in settings_behind(source)] if name in STAGES else []
    return list(dict.fromkeys([*earlier, *READS.get(name, [])]))


def variant(settings: Settings, changes: Mapping[str, Any]) -> Settings:
    try:
        return vary(settings, changes)
    except InputError:
        raise Unsupported("This variant clashes with the other settings.") from None


class QuietNotes(Notes):
    """A variant's notices would only repeat the main run's."""

    def notice(self, text: str) -> None:
        self.notices.append(text)


class Study:
    """`stored` reads the raw tables, and any stages that were already made with the `baseline` settings.

    Only the latest version of each stage is kept, which bounds memory: ask for similar variants in a row.
    """

    def __init__(self, stored: Mapping[str, Callable[[], pd.DataFrame]], baseline: Settings) -> None:
        self.stored, self.baseline = stored, baseline
        self.latest: dict[str, tuple[dict[str, Any], pd.DataFrame]] = {}

    def get(self, name: str, settings: Settings) -> pd.DataFrame:
        keys = settings_behind(name)
        wanted = pick(settings, keys)
        if name in self.latest and self.latest[name][0] == wanted:
            return self.latest[name][1]
        if name in self.latest:
            self.forget(name)
        if name in self.stored and wanted == pick(self.baseline, keys):
            frame = self.stored[name]()
            if name in READ_AGAIN:
                return frame
        else:
            frame = self.compute(name, settings)
        self.latest[name] = wanted, frame
        return frame

    def scored(self, settings: Settings) -> pd.DataFrame:
        """The panel with its CSCI: all that a variant needs unless it looks at the standards."""
        return extend(self.get("ratios", settings), csci=self.get("csci", settings)["csci"])

    def compute(self, name: str, settings: Settings) -> pd.DataFrame:
        function, inputs = STAGES[name]
        frames = [self.get(source, settings) for source in inputs]
        try:
            return function(*frames, settings, QuietNotes())
        except InputError:
            raise Unsupported("No firm can be scored under these settings.") from None

    def forget(self, name: str) -> None:
        """Free a stage, and the later ones that share its columns."""
        self.latest.pop(name, None)
        for later, (_, inputs) in STAGES.items():
            if name in inputs and name in STAGES:
                self.forget(later)
