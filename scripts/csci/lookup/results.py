"""A folder of results, read a few rows at a time, with the settings that made it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.common.terms import Terms
from csci.compliance.bounds import interest_in_q
from csci.compliance.standards import FIGURES
from csci.compliance.terms import OVERLAP
from csci.pipeline import status
from csci.settings.scope import restore
from csci.settings.switches import marks

FORMAT = 1  # of the commands' JSON and CSV
NO_SEGMENTS = "These results have no segment data, so a prohibited side business is not seen."
RULEBOOKS = {
    "paper": "Rulebook: paper. The verdicts are the paper's imitations of the standards, and not the "
    "providers' own. `csci check` and `rulebook: providers` come closer.",
    "providers": "Rulebook: providers. The verdicts follow our reading of the providers' rules, and are not "
    "their official lists.",
}
RECENT_MONTHS = 3  # An answer for an earlier month says how old it is.
Answer = dict[str, Any]  # plain values, dictionaries and data frames


def today() -> pd.Timestamp:
    return pd.Timestamp.today().normalize()


def months_since(day: pd.Timestamp) -> int:
    return (today().to_period("M") - day.to_period("M")).n


def heading(
    folder: Path | None, notes: Notes, month: pd.Timestamp, notices: list[str], behind: list[str]
) -> Answer:
    """What every answer starts with.

    `marks` says whether it is simulated or made with a switch on, and `warnings` whether it is out of date.
    """
    age, rulebook = months_since(month), notes.settings.get("rulebook", "paper")
    past = f"This answer is for {month:%Y-%m}, {age} months ago, and not for today."
    return {
        "format": FORMAT,
        "results": folder and str(folder),
        "source": notes.settings["source"],
        "month": f"{month:%Y-%m}",
        "marks": marks(notes.settings),
        "notices": [*behind, *notices],
        "warnings": [*behind, past] if age > RECENT_MONTHS else [*behind],
        "rulebook": rulebook,
        "rulebook_note": RULEBOOKS[rulebook],
        "currency": Terms.of(notes).currency,
    }


def latest_results(configured: str | None) -> Path | None:
    """Of the configured folder and those under results/, the one that was scored last."""
    folders = [*Path("results").glob("*"), *([Path(configured).expanduser()] if configured else [])]
    found = [folder / "scores.parquet" for folder in folders if (folder / "scores.parquet").is_file()]
    return max(found, key=lambda path: path.stat().st_mtime).parent if found else None


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self.behind = [sentence] if (sentence := status.warning(folder)) else []
        if not self.path("scores").is_file():
            raise InputError(
                f"{folder} has no scores.parquet. Give --results a folder such as results/edgar, "
                f"or make one with `csci run`. {' '.join(self.behind)}".strip()
            )
        self.notes = store.read_notes(self.path("scores"))
        self.settings = restore(self.notes.settings)
        self.terms = Terms.of(self.notes)
        self.months = pd.DatetimeIndex(self.read("scores", ["month"])["month"].unique()).sort_values()

    def path(self, table: str) -> Path:
        return self.folder / f"{table}.parquet"

    def has(self, extra: str) -> bool:
        """Whether a table that only the SEC source has is there, and is not left over from another source."""
        return self.settings.source == "edgar" and self.path(extra).is_file()

    def read(self, table: str, columns: Sequence[str] | None = None, **equal: Any) -> pd.DataFrame:
        """The rows of a table that have the given values, or one of those in a list."""
        path, notes = self.path(table), store.read_notes(self.path(table))
        same_run = all(self.notes.settings.get(key) == value for key, value in notes.settings.items())
        if not (same_run and all(used in self.notes.inputs for used in notes.inputs)):
            remedy = " ".join(self.behind) or "Run the pipeline to its end."
            raise InputError(f"{path} is from another run than scores.parquet. {remedy}")
        try:
            if any(value == [] for value in equal.values() if isinstance(value, list)):
                return pq.read_schema(path).empty_table().to_pandas()
            filters = [
                (name, "in" if isinstance(value, list) else "==", value) for name, value in equal.items()
            ]
            return pq.read_table(
                path, columns=columns, filters=filters or None, partitioning=None
            ).to_pandas()
        except (pa.ArrowInvalid, OSError):
            raise InputError(f"{path} is damaged. Delete it, and run the pipeline again.") from None

    def with_figures(self, scores: pd.DataFrame) -> pd.DataFrame:
        """Add to one month's scores the figures that the standards test."""
        figures = ["permno", "account", "naics", *(name for name in FIGURES if name not in scores)]
        return scores.merge(self.read("stages/ratios", figures, month=scores["month"].iloc[0]), on="permno")

    def with_overlap(self, scores: pd.DataFrame) -> pd.DataFrame:
        """Add the interest that is also in `q`, which the scores hold only where a standard tests it."""
        linked = self.read("stages/linked", account=scores["account"].tolist()).set_index("account")
        return scores.assign(**{OVERLAP: scores["account"].map(interest_in_q(linked))})

    def month(self, given: str | None) -> pd.Timestamp:
        """The month that the user asked for, or the last one."""
        month = pd.Timestamp(given) if given else self.months[-1]
        if month not in self.months:
            raise InputError(
                f"{self.folder} has no scores for {month:%Y-%m}. Give --month one from "
                f"{self.months[0]:%Y-%m} to {self.months[-1]:%Y-%m}."
            )
        return month

    def general_notices(self) -> list[str]:
        by_document = "whole" in pq.read_schema(self.path("raw/segments")).names  # as the SEC's are
        read = self.read("raw/segments", ["sales"], **({"whole": True} if by_document else {}))
        unseen = self.terms.us and read.empty
        return [NO_SEGMENTS] if unseen else []

    def heading(self, month: pd.Timestamp, notices: list[str]) -> Answer:
        return heading(self.folder, self.notes, month, notices, self.behind)
