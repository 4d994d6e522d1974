"""What every entry script shares: its log, its settings, its inputs and its outputs."""

import gc
import logging
import os
import sys
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any

# Imports make no garbage, and collecting it would slow every job. `start` turns the collector on again.
gc.disable()
os.environ.setdefault("ARROW_DEFAULT_MEMORY_POOL", "system")  # NumPy can then reuse what Arrow frees.

import pandas as pd
import pyarrow as pa

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.pipeline import disk, latest, receipts
from csci.settings.model import Settings
from csci.settings.scope import narrow, restore

restore({})  # This builds the settings' validator, which a warm worker then does once for all its jobs.

# Where and how data was fetched is no part of a result: the same inputs give the same bytes anywhere.
UNRECORDED = (
    "data_dir",
    "cache_dir",
    "refresh",
    "wrds.host",
    "wrds.port",
    "wrds.username",
    "wrds.sslmode",
    "wrds.retries",
    "edgar.user_agent",
    "edgar.mirror",
    "edgar.price_pause",
    "edgar.max_age_days",
    "official_lists",
)
NO_ORDER: dict[str, Any] = {
    "results": ".",
    "outputs": [],
    "recipe": {"inputs": {}},
    "settings": {},
    "stamps": {},
}


class Job:
    def __init__(self, snakemake: Any) -> None:
        self.input, self.output = snakemake.input, snakemake.output
        self.params, self.wildcards = snakemake.params, snakemake.wildcards
        self.threads: int = snakemake.threads
        self.notes, self.output_notices = Notes(), list[str]()
        self.read_table: Callable[..., pd.DataFrame] = store.read
        declared = self.params.get("settings", {})
        if self.input.get("last_prices"):
            declared = declared | {"end": self.latest_month(declared["end"])}
        self.settings = narrow(restore(declared), declared)
        self.notes.settings = {k: v for k, v in declared.items() if not k.startswith(UNRECORDED)}
        if self.params.get("latest") and not self.input.get("last_prices"):
            del self.notes.settings["end"]  # A source's is only today's month.

    def latest_month(self, today: str) -> str:
        """Where `end: latest` ends for this job: with the prices, or with the factors if it needs them."""
        end = latest.last_priced(store.read(self.input.last_prices, ["month", "prc", "shrout"]), today)
        last = (
            latest.last_with_factors(store.read(self.input.factors), end)
            if self.input.get("factors")
            else end
        )
        if last < end:
            self.notes.notice(f"Scores run to {end}, but the factors and the tests of returns end in {last}.")
            self.read_table = partial(latest.read_until, end=last)
        return last

    @property
    def shown(self) -> list[str]:
        """The notices behind this job's outputs, which the run shows when it ends."""
        return list(dict.fromkeys([*self.notes.notices, *self.output_notices]))

    def read(self, name: str, columns: Sequence[str] | None = None) -> pd.DataFrame:
        """Read a named input, or a list of them as one frame, and inherit its notes."""
        paths = self.input[name]
        paths = [paths] if isinstance(paths, str) else paths
        for path in paths:
            self.notes.inherit(store.read_notes(path))
        frames = [self.read_table(path, columns) for path in paths]
        return frames[0] if len(frames) == 1 else pd.concat(frames, ignore_index=True)

    def readers(self) -> dict[str, Callable[[], pd.DataFrame]]:
        """For each named input, a function that reads it when it is needed. Its notes are inherited now."""
        paths = {name: path for name, path in self.input.items() if str(path).endswith(".parquet")}
        for path in paths.values():
            self.notes.inherit(store.read_notes(path))
        return {name: partial(self.read_table, path, None) for name, path in paths.items()}

    def inherited_settings(self) -> Settings:
        """The settings behind the inputs read so far. A change in any of them reruns this job as well."""
        return narrow(restore(self.notes.settings), self.notes.settings)

    def write(self, frame: pd.DataFrame, name: str | int = 0, notes: Notes | None = None) -> None:
        """Write an output with the job's notes, and with `notes` that concern it alone."""
        all_notes = Notes()
        all_notes.inherit(self.notes)
        all_notes.inherit(notes or Notes())
        self.output_notices += all_notes.notices
        store.write(frame, self.output[name], all_notes)
        log.info("wrote %d rows to %s", len(frame), self.output[name])


def log_usage() -> None:
    """What the job cost, for the benchmark and for sizing requests on a cluster."""
    if sys.platform != "win32":
        import resource

        own, children = map(resource.getrusage, (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
        seconds = sum(usage.ru_utime + usage.ru_stime for usage in (own, children))
        megabytes = own.ru_maxrss / (1e6 if sys.platform == "darwin" else 1e6 / 1024)
        log.info("used %.1f s of processor time and %.0f MB of memory", seconds, megabytes)


def open_log(path: Path | None) -> None:
    """Everything goes to the log. Only `log.warning`, for what cannot wait, goes to the screen as well."""
    if not path:
        return logging.basicConfig(format="%(message)s", force=True)
    path.parent.mkdir(parents=True, exist_ok=True)
    file, screen = logging.FileHandler(path, "w", "utf-8"), logging.StreamHandler()
    file.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    screen.addFilter(lambda record: record.name == log.name and record.levelno == logging.WARNING)
    logging.basicConfig(handlers=[file, screen], format="%(message)s", force=True)
    logging.captureWarnings(True)


@contextmanager
def start() -> Iterator[Job]:
    """Run the rule that Snakemake handed to this script. Its outputs get receipts only if it succeeds."""
    gc.freeze()
    gc.enable()
    pd.options.mode.copy_on_write = True  # `assign` and `[]` then share columns. Only in our own process.
    snakemake = sys.modules["__main__"].snakemake
    pa.set_cpu_count(snakemake.threads)
    # A rule whose output lies outside the results has no order, and so no receipt.
    order = receipts.Order(**snakemake.params.get("order") or NO_ORDER)
    logging.raiseExceptions = False  # On a full disk, the run's last line says so.
    log.addHandler(logging.NullHandler())
    log.setLevel(logging.INFO)
    try:
        open_log(Path(snakemake.log[0]) if snakemake.log else None)
        order.begin()
        yield (job := Job(snakemake))
        order.complete(job.shown)
        log_usage()
    except Exception as error:
        if message := str(error) if isinstance(error, InputError) else disk.explain(error, order.results):
            log.error("%s", message)
        else:
            log.exception("Rule %s failed. This is a fault in csci: please report it.", snakemake.rule)
        sys.exit(1)
