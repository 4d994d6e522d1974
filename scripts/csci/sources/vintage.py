"""Which copy of a source's downloads a run uses. The Snakefile calls this, so it imports little.

A vintage is a folder of downloads. A refresh fills a new one, which becomes current only when it is whole.
Give a download rule `params: vintage=vintage.choose(folder, SETTINGS.refresh)` in place of the `refresh`
setting: it then reruns at every refresh, and not on the run after one.
"""

import json
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

from csci.common.errors import InputError

FORMAT = 1  # of the cache's layout and records
FIRST = "first"
INDEX = "cache.json"
ATTEMPT = "attempt.txt"


@dataclass
class Index:
    format: int = FORMAT
    current: str = FIRST
    unfinished: str | None = None  # the vintage that a refresh has begun to fill


def read_index(folder: Path) -> Index:
    path = folder / INDEX
    if not path.is_file():
        return Index()
    try:
        found = json.loads(path.read_text("utf-8"))
        index = Index(int(found["format"]), str(found.get("current", FIRST)), found.get("unfinished"))
    except (OSError, ValueError, KeyError, TypeError):
        raise InputError(
            f'{path} is damaged. Replace its text with {{"format": 1, "current": "NAME"}}, '
            "where NAME is the folder beside it that holds the downloads to use."
        ) from None
    if index.format > FORMAT:
        raise InputError(
            f"{folder} was written by a newer release of csci. Upgrade, or set another cache_dir."
        )
    return index


def choose(folder: Path, refresh: bool) -> str:
    """The current vintage. For a refresh, the one that was interrupted, or else a new one."""
    folder = folder.expanduser()
    index = read_index(folder)
    if not refresh:  # A first download that was given `refresh` is resumed without it too.
        return index.current if (folder / index.current).is_dir() else index.unfinished or index.current
    return index.unfinished or datetime.now(UTC).strftime("%Y-%m-%d-%H%M%S-%f")


def attempt(folder: Path) -> str:
    """A rule's param that changes after a job that had to do without something, so that it runs again."""
    path = folder.expanduser() / ATTEMPT
    return path.read_text("utf-8", "replace") if path.is_file() else ""


def since(max_age_days: int | None, latest: bool = False) -> str | None:
    """The first day whose downloads are recent enough. The latest data is at least this month's."""
    today = datetime.now(UTC).date()
    if max_age_days is not None:
        return str(today - timedelta(days=min(max_age_days, 36_500)))
    return str(today.replace(day=1)) if latest else None
