"""A folder of results, read a few rows at a time, with the settings that made it."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from csci.common import store
from csci.common.errors import InputError
from csci.compliance.standards import FIGURES
from csci.settings.scope import restore
from csci.settings.switches import marks

FORMAT = 1  # of the commands' JSON and CSV
NO_SEGMENTS = "These results have no segment data, so a prohibited side business is not seen."
EXTRAS = ("raw/facts", "raw/unscored")  # Only some sources have them, and the scores do not depend on them.
Answer = dict[str, Any]  # plain values, dictionaries and data frames


def latest_results(configured: str | None) -> Path:
    """Of the configured folder and those under results/, the one that was scored last."""
    folders = [*Path("results").glob("*"), *([Path(configured).expanduser()] if configured else [])]
    found = [folder / "scores.parquet" for folder in folders if (folder / "scores.parquet").is_file()]
    if not found:
        raise InputError("There are no results here. Make them with `csci run`, or give --results DIR.")
    return max(found, key=lambda path: path.stat().st_mtime).parent


class Results:
    def __init__(self, folder: Path) -> None:
        self.folder = folder
        if not self.path("scores").is_file():
            raise InputError(
                f"{folder} has no scores.parquet. Give --results a folder such as results/edgar, "
                "or make one with `csci run`."
            )
        self.notes = store.read_notes(self.path("scores"))
        self.settings = restore(self.notes.settings)
        self.months = pd.DatetimeIndex(self.read("scores", ["month"])["month"].unique()).sort_values()

    def path(self, table: str) -> Path:
        return self.folder / f"{table}.parquet"

    def has(self, extra: str) -> bool:
        """Whether one of EXTRAS is there, and is not left over from a run with another source."""
        return self.settings.source == "edgar" and self.path(extra).is_file()

    def read(self, table: str, columns: Sequence[str] | None = None, **equal: Any) -> pd.DataFrame:
        """The rows of a table that have the given values."""
        path, notes = self.path(table), store.read_notes(self.path(table))
        behind_scores = all(self.notes.settings.get(key) == value for key, value in notes.settings.items())
        behind_scores &= all(used in self.notes.inputs for used in notes.inputs)
        if not behind_scores and table not in EXTRAS:
            raise InputError(f"{path} is from another run than scores.parquet. Run the pipeline to its end.")
        try:
            filters = [(column, "==", value) for column, value in equal.items()] or None
            return pq.read_table(path, columns=columns, filters=filters, partitioning=None).to_pandas()
        except (pa.ArrowInvalid, OSError):
            raise InputError(f"{path} is damaged. Delete it, and run the pipeline again.") from None

    def with_figures(self, scores: pd.DataFrame) -> pd.DataFrame:
        """Add to one month's scores the figures that the standards test."""
        figures = ["permno", "account", "naics", *(name for name in FIGURES if name not in scores)]
        return scores.merge(self.read("stages/ratios", figures, month=scores["month"].iloc[0]), on="permno")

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
        return [NO_SEGMENTS] if self.read("raw/segments", ["sales"]).empty else []

    def heading(self, month: pd.Timestamp, notices: list[str]) -> Answer:
        """What every answer starts with. `marks` says whether it is simulated, or made with a switch on."""
        return {
            "format": FORMAT,
            "results": str(self.folder),
            "source": self.settings.source,
            "month": f"{month:%Y-%m}",
            "marks": marks(self.notes.settings),
            "notices": notices,
        }
