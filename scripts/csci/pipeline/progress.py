"""Show a run as a live bar in a terminal, or a line for each job. Snakemake's own log goes to its file."""

import logging
import sys
import threading
import time
from collections.abc import Callable, Container
from typing import Any

from csci.common.text import printable
from csci.pipeline.disk import DISK_FULL

MOST_LINES = 30  # of progress, when it is piped
IDLE = "Nothing to be done"
# What Snakemake says of a failed job. The run's last lines say it better.
ABOUT_A_JOB = ("CalledProcessError", "Exiting because a job", "At least one job did not complete")


class Progress(logging.Filter):
    """A filter on Snakemake's screen output, which shows its events in our way. It decides nothing else."""

    def __init__(self, ours: Container[str], explain: Callable[[str], str | None], full: bool):
        super().__init__()
        self.ours, self.explain, self.full = ours, explain, full
        self.total, self.done = 0, 0
        self.running: dict[int, str] = {}
        self.failed: dict[str, list[str] | None] = {}  # each rule's logs, if it is one of ours
        self.said: set[str] = set()
        self.bar: Any = None

    def filter(self, record: logging.LogRecord) -> bool:
        event, fields, text = str(getattr(record, "event", "")), vars(record), str(record.msg)
        if event == "job_error":
            ours = fields["rule_name"] in self.ours
            self.failed[fields["rule_name"]] = list(map(str, fields["log"])) if ours else None
            return self.full or not ours
        if text.startswith(IDLE):  # It goes on to call everything up to date, even after --omit-from.
            record.msg = f"{IDLE}."
            return True
        if self.full:
            return True
        if event == "run_info":
            self.start(fields["stats"]["total"])
        elif event == "job_info":
            self.running[fields["jobid"]] = fields["rule_name"]
            self.draw()
        elif event == "job_finished":
            named = text.partition("Rule: ")[2].rstrip(")")  # Some executors announce no start.
            self.finish(self.running.pop(fields["job_id"], named))
        elif record.levelno >= logging.ERROR:
            if plain := self.explain(text):
                self.end([plain])
            elif not any(words in text for words in ABOUT_A_JOB):
                self.end([])
                return True
        return False

    def say(self, text: str) -> None:
        gist = DISK_FULL if text.startswith(DISK_FULL) else text  # It may be met in several folders.
        if gist not in self.said:
            self.said.add(gist)
            print(printable(text), file=sys.stderr, flush=True)

    def start(self, total: int) -> None:
        self.total = total
        if sys.stderr.isatty():
            from tqdm import tqdm

            layout = "{n}/{total} |{bar:24}| {elapsed} {desc}"
            self.bar = tqdm(total=total, bar_format=layout, dynamic_ncols=True, leave=False)
            threading.Thread(target=self.tick, args=[self.bar], daemon=True).start()

    def tick(self, bar: Any) -> None:
        """Keep the clock going through a long job."""
        while not bar.disable:
            bar.refresh()
            time.sleep(1)

    def draw(self) -> None:
        if self.bar is not None:
            self.bar.n = self.done
            self.bar.set_description_str(", ".join(self.running.values()))

    def finish(self, rule: str) -> None:
        self.done += 1
        self.draw()
        every = -(-self.total // MOST_LINES)
        if not sys.stderr.isatty() and not self.failed and (self.total - self.done) % every == 0:
            self.say(f"[{self.done:>{len(str(self.total))}}/{self.total}] {rule}")

    def end(self, lines: list[str]) -> None:
        if self.bar is not None:
            self.bar.close()
            self.bar = None
        for line in lines:
            self.say(line)
