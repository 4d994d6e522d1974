"""A folder of results, read whole into plain frames, with all that its reader must be told about it."""

from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from csci.analysis.controls import controls_of
from csci.analysis.descriptives import log_me
from csci.common import store
from csci.common.errors import InputError, Unsupported
from csci.common.notes import Notes
from csci.panel.ratios import NUMERATORS, raw_ratio
from csci.pipeline import status
from csci.portfolios.statistics import next_bill_rate
from csci.settings.scope import restore
from csci.settings.switches import marks
from csci.study import memory

# Where two of these record a setting differently, the later in this list speaks for the study.
RESULTS = ["analysis/performance", "analysis/fama_macbeth", "numbers", "portfolio_returns", "scores"]
PUBLIC = RESULTS[2:]
FROM_RATIOS = [
    *("naics", "ret", "debt", "cash_assets", "receivables", "total_assets"),
    *("year_end_me", "mean_me_24", "mean_me_36"),
]
SHORTER = {"most_debt_dlc_dltt_operating_leases": "most_debt_leases"}  # Stata takes 32 characters.
NO_FACTORS = pd.DataFrame(
    {"mktrf": [], "rf": []}, pd.DatetimeIndex([])
)  # of a run that stopped at the scores


class Stored:
    """`name` is what the user called the folder, or the bundle that it came from."""

    def __init__(self, folder: Path, name: str) -> None:
        self.folder, self.name = folder, name
        self.notes = {table: store.read_notes(self.path(table)) for table in RESULTS if self.has(table)}
        if not any(map(self.has, PUBLIC)):
            inner = sorted(str(path.parent) for path in folder.glob("*/scores.parquet"))
            remedy = f"Try {' or '.join(inner)}." if inner else "Give a folder such as results/simulated."
            raise InputError(f"{name} holds no results of csci. {remedy}")
        self.settings: dict[str, Any] = {}
        for notes in self.notes.values():
            self.settings |= notes.settings
        self.marks = marks(self.settings)

    def path(self, table: str) -> Path:
        return self.folder / f"{table}.parquet"

    def has(self, table: str) -> bool:
        return self.path(table).is_file()

    def read(self, table: str, columns: list[str] | None = None) -> pd.DataFrame:
        try:
            return store.read(self.path(table), columns)
        except (pa.ArrowInvalid, OSError):
            raise InputError(
                f"{self.path(table)} is damaged. Run the pipeline again to rebuild it."
            ) from None

    def agrees(self, notes: Notes) -> bool:
        """Whether a table can be of the same run as the study. Under `latest`, ends differ by the factors."""
        *_, own = self.notes.values()
        hashes = {used["name"]: used["sha256"] for used in own.inputs}
        return all(
            hashes.get(used["name"], used["sha256"]) == used["sha256"] for used in notes.inputs
        ) and all(
            self.settings.get(key, value) == value for key, value in notes.settings.items() if key != "end"
        )

    def stale(self) -> list[str]:
        """A sentence for each reason to doubt that the results are current."""
        files = [f"{table}.parquet" for table in PUBLIC if self.has(table)]
        behind = {file: why for file, why in status.behind(self.folder).items() if file in files}
        for table in PUBLIC:
            if table in self.notes and not self.agrees(self.notes[table]):
                behind.setdefault(f"{table}.parquet", "it is from another run than the rest")
        found = [
            f"{file} in {self.name} is out of date: {why}. Run the pipeline to its end, and load it again."
            for file, why in behind.items()
        ]
        return found or list(filter(None, [status.warning(self.folder, files[-1])]))

    def panel(self, factors: pd.DataFrame) -> pd.DataFrame:
        """The scores, with what lies behind them. A stage that is absent or of another run is made again."""
        scores, own = self.read("scores"), self.notes["scores"].settings
        settings, current = restore(own), {}
        for path in [*self.folder.glob("raw/*.parquet"), *self.folder.glob("stages/*.parquet")]:
            table = f"{path.parent.name}/{path.stem}"
            with suppress(InputError):
                notes = store.read_notes(path)
                if self.agrees(notes) and (table[0] == "r" or notes.settings.get("end") == own["end"]):
                    current[path.stem] = partial(self.read, table)
        study = memory.Study(current, settings)
        try:
            ratios = study.get("ratios", settings)
            if "controls" in current:
                controls = current["controls"]()
            else:
                controls = controls_of(partial(study.get, settings=settings), factors, settings)
        except Unsupported:
            ratios = controls = scores.iloc[:0]
        keys = ["permno", "month"]
        if not (scores[keys].equals(ratios[keys]) and scores[keys].equals(controls[keys])):
            raise InputError(
                f"The raw/ and stages/ of {self.name} are missing, or from another run than its scores. Run "
                "the pipeline to its end. `pandas.read_parquet` opens scores.parquet alone."
            )
        return scores.rename(columns=SHORTER).assign(
            **{f"{name}_raw": raw_ratio(ratios, name, settings.ratios) for name in NUMERATORS},
            **ratios[FROM_RATIOS],
            next_rf=scores["month"].map(next_bill_rate(factors)),
            log_me=log_me(scores),
            **controls.drop(columns=keys).rename(columns={"lev": "lev_control"}),
        )


def plain(frame: pd.DataFrame) -> pd.DataFrame:
    """In the types that merge, groupby and Stata all take. Unknown text is "", and no number is infinite."""

    def converted(column: pd.Series) -> pd.Series:
        if isinstance(column.dtype, pd.CategoricalDtype):
            return pd.Series(
                np.append(column.cat.categories.astype(object), "")[column.cat.codes], dtype=object
            )
        if pd.api.types.is_extension_array_dtype(column) and pd.api.types.is_numeric_dtype(column):
            return column.astype("float64")
        return column.mask(np.isinf(column)) if column.dtype == "float64" else column

    return pd.DataFrame({name: converted(column) for name, column in frame.items()}, copy=False)
