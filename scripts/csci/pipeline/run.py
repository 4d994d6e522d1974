"""One run in a folder of results: its lock, its plan, its record, and its last words."""

import os
import shlex
import time
from collections.abc import Callable, Collection, Iterable, Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

from filelock import FileLock, Timeout

from csci.common.errors import InputError
from csci.pipeline import disk, previous, receipts, safekeeping, status
from csci.pipeline.receipts import Order
from csci.pipeline.recipes import Recipes
from csci.pipeline.request import Request, digests_of, results_of
from csci.settings.model import Settings

PRIVATE = [
    "/raw/",
    "/stages/",
    "/firms/",
    "/scores.parquet",
    f"/{receipts.FOLDER}/",
    f"/{safekeeping.FOLDER}/",
]
OWN_FOLDER = "Set results_dir to a folder of your own."
MOST_WARNINGS = 20


class Run:
    def __init__(
        self, settings: Settings, request: Request, remarks: Callable[[set[str]], list[str]]
    ) -> None:
        """`remarks` gives some last words, from the names of the results that were asked for."""
        self.results, self.request, self.remarks = results_of(settings), request, remarks
        self.inputs = [path for path in (settings.data_dir, settings.official_lists) if path]
        self.settings, self.started = digests_of(settings), time.time()
        self.recipes = Recipes(self.results)
        self.kept = safekeeping.Safekeeping(self.results, self.recipes.digest)
        # Snakemake's own lock outlives a killed run. This one ends with its process.
        self.lock = FileLock(self.results / ".lock")
        self.record: dict[str, Any] = {}
        self.asked: list[Order] = []  # all that the targets rest on
        self.begun: list[Order] = []

    def check_inputs(self) -> None:
        for path in [*self.inputs, *self.request.files]:
            self.recipes.require_apart(Path(path))

    def take(self) -> None:
        """Take the folder before any result is judged, so that no other run can change the answer."""
        disk.require_writable(self.results, OWN_FOLDER)
        try:
            self.lock.acquire(timeout=0)
            ignored = self.results / ".gitignore"
            text = ignored.read_bytes() if ignored.exists() else b"# Firm-level data\n"
            if lacking := [line for line in map(str.encode, PRIVATE) if line not in text.splitlines()]:
                ignored.write_bytes(b"\n".join([*text.splitlines(), *lacking, b""]))
        except Timeout:
            advice = "Wait for it, or set another results_dir."
            raise InputError(f"Another run is writing to {self.results}. {advice}") from None
        except OSError as error:
            raise InputError(disk.explain(error, self.results) or f"{error}. {OWN_FOLDER}") from None

    def save(self, finished: bool) -> None:
        """A run that stops before it has a plan leaves the last one, marked as unfinished."""
        record = self.record or receipts.read(self.results, receipts.LAST_RUN)
        with suppress(OSError):  # A job meets the same fault, and reports it.
            receipts.write(self.results, receipts.LAST_RUN, record | {"finished": finished})

    def plan(self, asked: Iterable[Order], running: Collection[Order]) -> None:
        """Note what these settings would make of everything in the folder, asked for or not."""
        self.asked = list(asked)
        renewed = {name for order in running for name in order.outputs}
        for name in sorted({name for order in running for name in order.recipe["inputs"]} - renewed):
            if (order := self.recipes.order_for(name)) and (reason := self.recipes.reason(order, name)):
                raise InputError(
                    f"{self.results / name} is out of date ({reason}), and its rule is left out of this run. "
                    "Let that rule run too."
                )
        orders, blocked, left_over = list(self.asked), [], []
        for name in status.present(self.results):
            try:
                if order := self.recipes.order_for(name):
                    orders.append(order)
                elif receipts.read(self.results, name):
                    left_over.append(name)
            except (InputError, SystemExit):  # such as a table that has gone from data_dir
                blocked.append(name)
        self.record = self.recipes.record(orders) | {
            "settings": self.settings,
            "blocked": blocked,
            "left_over": left_over,
            "results": self.results.as_posix(),
            "home": os.path.relpath(Path.cwd(), self.results.resolve()),
            "command": self.request.command,
            "given": None
            if self.request.module is not None
            else [self.request.files, self.request.arguments],
        }

    def begin(self, order: Order) -> None:
        """Just before Snakemake deletes a job's outputs."""
        try:
            previous.keep(self.results, order.outputs)
            self.kept.clear(order.outputs)
        except OSError as error:
            raise InputError(disk.explain(error, self.results) or f"{error}. {OWN_FOLDER}") from None
        self.begun.append(order)

    def tidy(self) -> list[str]:
        """However the run ended. The lines to show say what was set aside."""
        with suppress(OSError):
            self.kept.put_back()
            for folder in {(self.results / name).parent for order in self.begun for name in order.outputs}:
                for partial in folder.glob(".*.[0-9]*.partial"):  # of a job that was killed
                    partial.unlink()
        self.recipes.digest.save()
        return self.kept.notice()

    def warnings(self) -> list[str]:
        """The notices behind the results that were asked for, new or not."""
        found = (receipts.read(self.results, name) for order in self.asked for name in order.outputs[:1])
        notices = dict.fromkeys(text for receipt in found for text in receipt.get("notices", []))
        shown = [f"Warning: {text}" for text in notices]
        if more := shown[MOST_WARNINGS:]:
            shown[MOST_WARNINGS:] = [f"And {len(more)} more warnings, in {self.results}/logs."]
        return shown

    def what_is_behind(self) -> list[str]:
        now = status.Status(self.results, self.record)
        lines = []
        if left_over := now.left_over():
            lines.append(f"Left from other settings, and no longer updated: {status.in_brief(left_over)}.")
        if behind := now.behind(but={name for order in self.begun for name in order.outputs}):
            lines.append(f"Now behind: {status.in_brief(behind)}. `csci status` says why.")
            command = now.command(behind)
            lines.append(
                f"To renew: {shlex.join(command)}" if command else "To renew, build csci's rule `all`."
            )
        return lines

    def last_words(self) -> list[str]:
        asked = {name for order in self.asked for name in order.outputs}
        place = f"The results are in {self.results}."
        if "report.html" in asked:
            place = f"The report is {(self.results / 'report.html').as_posix()}."
        done = f"Done in {self.elapsed()}. {place}"
        return [*self.warnings(), *self.remarks(asked), *self.what_is_behind(), done]

    def elapsed(self) -> str:
        minutes, seconds = divmod(round(time.time() - self.started), 60)
        return f"{minutes} min {seconds} s" if minutes else f"{seconds} s"

    def failures(self, logs: Mapping[str, list[str] | None]) -> list[str]:
        """Each failed job's own message, once however many jobs gave it."""
        try:
            disk.require_writable(self.results, OWN_FOLDER)
            disk.require_workspace()
        except InputError as error:
            return [str(error)]
        found: dict[str, str] = {}
        for rule, paths in logs.items():
            if paths is None:
                found[f"Rule {rule} failed."] = ""
            elif paths:
                message, path = self.failure(rule, [*map(Path, paths)])
                found.setdefault(message, f" The log is {path}." if path else "")
        return [message + where for message, where in found.items()]

    def failure(self, rule: str, logs: list[Path]) -> tuple[str, Path | None]:
        """A job's last error, and its log. Where it gave none, a cluster's log, which comes last, may say."""
        fresh = [path for path in logs if path.is_file() and path.stat().st_mtime >= self.started - 2]
        for path in fresh:
            _, failed, message = path.read_text("utf-8", "replace").rpartition(" ERROR ")
            if failed:
                return message.strip(), path
        message = f"{rule} was stopped, ran out of memory or could not start. --verbose shows more."
        return message, fresh[-1] if fresh else None
