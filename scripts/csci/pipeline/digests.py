"""Know a file by its content, and read it again only when it may have changed."""

import hashlib
import json
import time
from collections.abc import Mapping
from contextlib import suppress
from pathlib import Path
from typing import Any

SETTLED_NS = 2 * 10**9  # Some file systems give two edits this close the same time.


def of_value(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, default=repr).encode()).hexdigest()[:24]


def by_key(values: Mapping[str, Any]) -> dict[str, str]:
    return {key: of_value(value) for key, value in values.items()}


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def of_file(path: Path) -> str:
    return sha256_of(path)[:24]


def stamp(path: Path) -> str:
    """Changes whenever the file is edited or replaced, even by an older one."""
    try:
        status = path.stat()
    except OSError:
        return "absent"
    return f"{status.st_ino} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


class Digests:
    """Files' digests by their stamps, remembered from one run to the next."""

    def __init__(self, memory: Path) -> None:
        self.memory, self.used = memory, dict[str, str]()
        try:
            self.known = dict(json.loads(memory.read_text("utf-8")))
        except (OSError, ValueError, TypeError):
            self.known = {}

    def __call__(self, path: Path) -> str:
        key = stamp(path)
        try:
            found = self.used.get(key) or self.known.get(key) or of_file(path)
            if time.time_ns() - path.stat().st_ctime_ns > SETTLED_NS:
                self.used[key] = found
        except OSError:  # The job that reads it says why it cannot.
            return "unreadable"
        return found

    def save(self) -> None:
        with suppress(OSError):  # It only saves time.
            self.memory.write_text(json.dumps(self.used), "utf-8")
