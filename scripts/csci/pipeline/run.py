"""One run in a folder of results: its lock, its record, and its last words."""

import time
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from csci.common.errors import InputError
from csci.pipeline import disk, receipts

PRIVATE = ["/raw/", "/stages/", "/firms/", "/scores.parquet", f"/{receipts.FOLDER}/"]
OWN_FOLDER = "Set results_dir to a folder of your own."
MOST_WARNINGS = 20


class Run:
    def __init__(self, results: str, settings: Mapping[str, Any]) -> None:
        self.results, self.settings, self.started = Path(results), settings, time.time()
        # Snakemake's own lock outlives a killed run. This one ends with its process.
        self.lock = FileLock(self.results / ".lock")

    def begin(self) -> None:
        """Take the folder before any result is judged, so that no other run can change the answer."""
        if self.lock.is_locked:
            return
        disk.require_writable(self.results, OWN_FOLDER)
        try:
            self.lock.acquire(timeout=0)
            receipts.record_run(self.results, self.settings, finished=False)
            ignored = self.results / ".gitignore"
            lines = ignored.read_text("utf-8").splitlines() if ignored.exists() else ["# Firm-level data"]
            ignored.write_text(
                "\n".join([*lines, *(each for each in PRIVATE if each not in lines), ""]), "utf-8"
            )
        except Timeout:
            advice = "Wait for it, or set another results_dir."
            raise InputError(f"Another run is writing to {self.results}. {advice}") from None
        except OSError as error:
            raise InputError(disk.explain(error, self.results) or f"{error}. {OWN_FOLDER}") from None

    def succeed(self, outputs: Iterable[str]) -> list[str]:
        """Record the end. The lines to show are the warnings behind these outputs, new or not."""
        receipts.record_run(self.results, self.settings, finished=True)
        notices = (text for name in outputs for text in receipts.read(self.results, name).get("notices", []))
        shown = [f"Warning: {text}" for text in dict.fromkeys(notices)]
        if len(shown) > MOST_WARNINGS:
            shown[MOST_WARNINGS:] = [
                f"And {len(shown) - MOST_WARNINGS} more warnings, in {self.results}/logs."
            ]
        return shown

    def elapsed(self) -> str:
        minutes, seconds = divmod(round(time.time() - self.started), 60)
        return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"

    def failures(self, logs: Mapping[str, list[str]]) -> list[str]:
        """Each failed job's own message, once however many jobs gave it."""
        try:
            disk.require_writable(self.results, OWN_FOLDER)
            disk.require_workspace()
        except InputError as error:
            return [str(error)]
        found: dict[str, str] = {}
        for rule, paths in logs.items():
            for path in map(Path, paths):
                fresh = path.is_file() and path.stat().st_mtime >= self.started - 2
                _, failed, message = (path.read_text("utf-8", "replace") if fresh else "").rpartition(
                    " ERROR "
                )
                if not failed:
                    message = f"{rule} was stopped, or ran out of memory. --verbose shows more."
                found.setdefault(message.strip(), f" The log is {path}." * fresh)
        return [message + where for message, where in found.items()]
