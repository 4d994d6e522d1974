"""`csci status`: which results are current, which are behind, and why."""

import json
import shlex
import textwrap
from argparse import Namespace
from contextlib import chdir, suppress
from pathlib import Path
from typing import Any

from csci.common.errors import InputError
from csci.common.text import printable
from csci.pipeline import receipts
from csci.pipeline.imports import version_of
from csci.pipeline.request import Request, digests_of, results_of
from csci.pipeline.status import Status, in_brief, present

FORMAT = 1  # of the JSON
EARLIER = "An earlier release of csci made these results, so the next run will rebuild them all."
ELSEWHERE = "This folder is not where its settings point, so it is held only against its own last run."
UNFINISHED = "The last run here has not finished: it is still going, or it failed or was stopped."


def last_run_here() -> Path:
    """Of the configured folder and those under results/, the one that a run was last in."""
    folders = list(Path("results").glob("*"))
    if Path("config.yaml").is_file():
        folders.append(results_of(Request(["config.yaml"], []).settings()))
    signs = (f"{receipts.FOLDER}/{receipts.LAST_RUN}.json", "scores.parquet")
    times = {(f / sign).stat().st_mtime: f for f in folders for sign in signs if (f / sign).is_file()}
    if not times:
        raise InputError("There are no results here. Make them with `csci run`, or give --results DIR.")
    return times[max(times)]


def add_changes_since(status: Status) -> list[str]:
    """Read the last run's settings, files and libraries again, where they still belong to this folder."""
    last, results = status.last, status.results.resolve()
    if "jobs" not in last:
        return [EARLIER] if last else []
    with suppress(OSError), chdir(results / last["home"]):
        if Path(last["results"]).resolve() != results:
            return [ELSEWHERE]
        if last["given"]:
            try:
                settings = Request(*last["given"]).settings()
            except InputError as error:
                return [f"The last run's settings cannot be read again. {error}"]
            if results_of(settings).resolve() != results:
                return [ELSEWHERE]
            status.settings |= {
                k: v for k, v in digests_of(settings).items() if settings.end != "latest" or k != "end"
            }
        files = {file: digest for file, digest in last["digests"].items() if Path(file).exists()}
        status.edited = {file for file, digest in files.items() if status.digest(Path(file)) != digest}
        status.libraries = {
            name: version_of(name) for job in last["jobs"] for name in job["recipe"]["libraries"]
        }
        return []
    return [ELSEWHERE]


def examine(folder: Path) -> dict[str, Any]:
    if not (names := present(folder)):
        raise InputError(
            f"{folder} holds no results of csci. Give --results a folder such as results/simulated."
        )
    status = Status(folder)
    notices = add_changes_since(status)
    if status.last and not status.last.get("finished"):
        notices.append(UNFINISHED)
    reasons, known, left_over = status.behind(), status.known(), status.left_over()
    command = status.command(reasons) if reasons and ELSEWHERE not in notices else None
    return {
        "format": FORMAT,
        "results": str(folder),
        "behind": list(reasons),
        "reasons": reasons,
        "current": [name for name in known if name not in reasons],
        "left_over": left_over,
        "unknown": [name for name in names if name not in known and name not in left_over],
        "renew": command and shlex.join(command),
        "notices": notices,
    }


def show(options: Namespace) -> int:
    found = examine(options.results or last_run_here())
    if options.format == "json":
        print(json.dumps(found, indent=2))
        return 0
    groups: dict[str, list[str]] = {}
    for name, reason in found["reasons"].items():
        groups.setdefault(f"Behind, since {reason}", []).append(name)
    groups["Left from other settings, and no longer updated"] = found["left_over"]
    groups["Without a receipt, and so yours or an early release's"] = found["unknown"]
    lines = [f"{found['results']}: {len(found['current'])} current, {len(found['behind'])} behind."]
    for title, names in groups.items():
        if names:
            listed = textwrap.wrap("  ".join(names), 98, break_long_words=False, break_on_hyphens=False)
            lines += ["", f"{title}:", *(f"  {line}" for line in listed)]
    ending = [f"Current: {in_brief(found['current'])}."] if found["current"] else []
    ending += found["notices"]
    if found["behind"]:
        ending.append(f"To renew: {found['renew'] or 'run the pipeline to its end, with these settings'}")
    print("\n".join(map(printable, [*lines, *([""] if ending else []), *ending])))
    return 0
