"""Show how far a long download has come: a live bar in a terminal, and a few lines elsewhere."""

import sys
import threading
import time
from typing import Self

from tqdm import tqdm

from csci.common.notes import log

QUIET_SECONDS = 5  # Work that is over sooner shows nothing.
LINES = 5
tqdm.set_lock(threading.RLock())  # Its own is a semaphore, which a forked job would leave behind.


class Meter:
    def __init__(self, what: str, total: int, unit: str, done: int = 0) -> None:
        self.what, self.total, self.unit, self.done = what, total, unit, done
        self.shown, self.speaks_from = 0, time.monotonic() + QUIET_SECONDS
        self.bar = tqdm(
            desc=what,
            total=total or None,
            initial=done,
            unit=unit if unit == "B" else f" {unit}",
            unit_scale=unit == "B",
            delay=QUIET_SECONDS,
            leave=False,
            disable=not sys.stderr.isatty(),
        )

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.bar.close()

    def advance(self, by: int = 1) -> None:
        self.done += by
        self.bar.update(by)
        line = LINES * self.done // self.total if self.total else 0
        if self.bar.disable and line > self.shown and time.monotonic() > self.speaks_from:
            self.shown = line
            whole = f"{self.total / 1e6:,.0f} MB" if self.unit == "B" else f"{self.total:,} {self.unit}"
            log.warning("%s: %d%% of %s", self.what, 100 * self.done // self.total, whole)
