"""Which results are behind what the last run in their folder asked for, and why. No rule is read for this."""

from collections.abc import Collection
from functools import cache, partial
from pathlib import Path
from typing import Any

from csci.pipeline import digests, receipts
from csci.pipeline.receipts import FOLDER, LAST_RUN

# Where releases have put their results. One of them kept no receipts.
PLACES = [
    "scores.parquet",
    "portfolio_returns.parquet",
    "numbers.parquet",
    "report.html",
    "paper.pdf",
    "latex",
]
PLACES += [
    f"{folder}/[!.]*.*"
    for folder in ("raw", "raw/*", "stages", "analysis", "firms", "tables", "tabulars", "figures")
]
MOST_TARGETS = 3  # in the command that renews a folder


def present(results: Path) -> list[str]:
    """What a folder holds that is, or may be, a result."""
    kept = results / FOLDER
    names = {file.relative_to(kept).as_posix().removesuffix(".json") for file in kept.rglob("*.json")}
    names |= {file.relative_to(results).as_posix() for place in PLACES for file in results.glob(place)}
    return sorted(name for name in names - {LAST_RUN, "digests"} if (results / name).exists())


class Status:
    def __init__(self, results: Path, last: dict[str, Any] | None = None) -> None:
        self.results, self.last = results, last or receipts.read(results, LAST_RUN)
        if not self.last and (results / FOLDER / f"{LAST_RUN}.json").exists():  # A full disk cut it short.
            self.last = {"finished": False}
        self.digest = digests.Digests(results / FOLDER / "digests.json")
        self.receipt, self.cause = cache(partial(receipts.read, results)), cache(self._cause)
        self.jobs = {name: job for job in self.last.get("jobs", []) for name in job["outputs"]}
        # `csci status` adds to these what has changed since the last run.
        self.settings: dict[str, str] = dict(self.last.get("settings", {}))
        self.libraries: dict[str, str] = {}
        self.edited: set[str] = set()

    def _cause(self, name: str) -> str | None:
        """What has overtaken a result, at its own step or an earlier one."""
        if name in self.last.get("blocked", []):
            return "the last run's settings or files cannot make it"
        receipt, job = self.receipt(name), self.jobs.get(name, {})
        recipe = dict(job.get("recipe") or receipt.get("recipe") or {})
        for part, now in (("settings", self.settings), ("libraries", self.libraries)):
            recipe[part] = {key: now.get(key, value) for key, value in recipe.get(part, {}).items()}
        inputs = recipe["inputs"] = dict(recipe.get("inputs", {}))
        for earlier in inputs:
            if self.receipt(earlier) or not job:
                inputs[earlier] = receipts.digest_of(self.receipt(earlier).get("recipe"))
        return (
            receipts.overtaken(receipt, recipe, self.settings, self.receipt)
            or receipts.changes(Path(file).name for file in job.get("files", []) if file in self.edited)
            or next(filter(None, map(self.cause, filter(self.receipt, inputs))), None)
        )

    def left_over(self) -> list[str]:
        """Results of other settings or releases, which no rule now makes."""
        return [name for name in self.last.get("left_over", []) if (self.results / name).exists()]

    def known(self) -> list[str]:
        """The results that can be judged."""
        names = (name for name in present(self.results) if name not in self.last.get("left_over", []))
        return [name for name in names if self.receipt(name) or name in self.jobs]

    def behind(self, but: Collection[str] = ()) -> dict[str, str]:
        found = {
            name: self.cause(name) or receipts.altered(self.results, self.receipt(name), self.digest)
            for name in self.known()
            if name not in but
        }
        return {name: reason for name, reason in found.items() if reason}

    def ends(self, behind: Collection[str]) -> list[str]:
        """Targets that would renew these results and build no more. None, if it takes a whole run."""
        used = {
            each for name in behind for each in self.jobs.get(name, {}).get("recipe", {}).get("inputs", [])
        }
        ends = [name for name in behind if name not in used]
        return [] if len(ends) > MOST_TARGETS or "report.html" in ends else ends

    def command(self, behind: Collection[str]) -> list[str] | None:
        """The command that renews these results, to be typed where the last run was."""
        if not self.last.get("command"):
            return None
        program, options = self.last["command"]
        return [
            *program,
            *(Path(self.last["results"], name).as_posix() for name in self.ends(behind)),
            *options,
        ]


def behind(results: Path) -> dict[str, str]:
    """Why each result is behind the last run in its folder, by its path there. Empty if none is."""
    return Status(Path(results)).behind()


def warning(results: Path, name: str = "scores.parquet") -> str | None:
    """A sentence that says so, if a result is behind a later or unfinished run in its folder."""
    status = Status(results)
    if not status.last:  # made by a release that kept no receipts, or copied without them
        return None
    remedy = "Run the pipeline to its end to bring them up to date."
    if not status.last.get("finished"):
        return f"The last run in {results} has not finished, so these results may be out of date. {remedy}"
    cause = status.cause(name)
    return cause and f"These results are behind a later run in {results}: {cause}. {remedy}"


def in_brief(names: Collection[str]) -> str:
    """Such as "scores.parquet, numbers.parquet, 12 tables and the report"."""
    documents = {"report.html": "the report", "latex": "the paper", "paper.pdf": "the paper"}
    kinds = {"tables": "table", "figures": "figure"}
    names = list(
        dict.fromkeys(name.replace("tabulars/", "tables/") for name in names)
    )  # A table counts once.
    groups: dict[str, set[str]] = {"table": set(), "figure": set(), "other file": set()}
    for path in (Path(name) for name in names if "/" in name):
        groups[kinds.get(path.parts[0], "other file")].add(path.with_suffix("").as_posix())
    parts = [name for name in names if "/" not in name and name not in documents]
    for kind, members in groups.items():
        single = [name for name in names if Path(name).with_suffix("").as_posix() in members][:1]
        parts += [f"{len(members)} {kind}s"] if len(members) > 1 else single
    *first, last = [*parts, *dict.fromkeys(text for name, text in documents.items() if name in names)]
    return f"{', '.join(first)} and {last}" if first else last
