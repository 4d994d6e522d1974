"""What a table carries beside its rows: how it was made, what was dropped, and what readers must know."""

from __future__ import annotations

import logging
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from collections.abc import Mapping

    import numpy as np
    import pandas as pd

log = logging.getLogger("csci")


@dataclass
class Notes:
    """Each stage inherits the notes of its inputs, so a result describes all that lies behind it."""

    settings: dict[str, Any] = field(default_factory=dict)  # by dotted key
    notices: list[str] = field(default_factory=list)
    funnel: list[dict[str, Any]] = field(default_factory=list)
    inputs: list[dict[str, Any]] = field(default_factory=list)
    gaps: dict[str, str] = field(default_factory=dict)  # exhibit -> why the sample cannot support it
    terms: dict[str, Any] = field(default_factory=dict)  # where the sample is not the paper's: see terms.py
    facts: dict[str, str] = field(default_factory=dict)  # a notice or a gap -> the same without its advice

    def notice(self, fact: str, advice: str = "") -> None:
        """Say what qualifies the results, and what to do about it. Neither may hold licensed firm-level data.

        Whoever runs csci sees both. The paper's readers can change no setting, and see the fact alone.
        """
        self.notices.append(self.advised(fact, advice))
        log.info("notice: %s", self.notices[-1])

    def advised(self, fact: str, advice: str) -> str:
        """The two as one text, from which `fact` can get the first again."""
        text = f"{fact} {advice}".strip()
        if advice:
            self.facts[text] = fact
        return text

    def fact(self, text: str) -> str:
        return self.facts.get(text, text)

    def count(self, stage: str, reason: str, rows: int, dropped: int) -> None:
        """Record that a filter saw `rows` rows and dropped `dropped` of them."""
        log.info("%s: dropped %d of %d rows: %s", stage, dropped, rows, reason)
        self.funnel.append({"stage": stage, "reason": reason, "rows": int(rows), "dropped": int(dropped)})

    def keep(
        self, frame: pd.DataFrame, mask: pd.Series | np.ndarray, stage: str, reason: str
    ) -> pd.DataFrame:
        """Keep the rows where `mask` holds, and record the others as dropped for `reason`."""
        dropped = len(frame) - mask.sum()
        self.count(stage, reason, len(frame), dropped)
        return frame.loc[mask].copy(deep=False) if dropped else frame

    def passing(self, tests: Mapping[str, pd.Series | np.ndarray], stage: str) -> pd.Series | np.ndarray:
        """The rows that pass every test. Each test is named by the reason for which its failures drop."""
        left: Any = None
        for reason, passes in tests.items():
            rows = len(passes) if left is None else left.sum()
            left = passes if left is None else left & passes
            self.count(stage, reason, rows, rows - left.sum())
        return left

    def used(self, name: str, sha256: str, **details: int | str) -> None:
        """Record an input file (by its name inside `data_dir`) or a download."""
        self.inputs.append({"name": name, "sha256": sha256, **details})

    def inherit(self, other: Notes) -> None:
        """Add what `other` holds and these notes do not."""
        ends = [each["end"] for each in (self.settings, other.settings) if "end" in each]
        self.settings |= other.settings | ({"end": min(ends)} if ends else {})  # They differ under `latest`.
        self.gaps |= other.gaps
        self.terms |= other.terms
        self.facts |= other.facts
        for name in ("notices", "funnel", "inputs"):
            own = getattr(self, name)
            seen = set(map(repr, own))
            own.extend(entry for entry in getattr(other, name) if repr(entry) not in seen)
