"""Each result has a receipt beside it, which says what it was made from. Only a receipt makes it current.

A recipe holds digests of a job's settings, code and users' files, and of its inputs' recipes. So it covers
all that lies behind a result, and no path. A job tears up its outputs' receipts before it starts, and writes
them when it has succeeded: a job that fails or is killed leaves nothing that looks current.
"""

import json
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from csci.common.errors import InputError
from csci.pipeline import digests

FOLDER = ".receipts"
LAST_RUN = "last-run"
Recipe = dict[str, dict[str, str]]  # "settings", "code", "files" and "inputs", each a digest by name


def digest_of(recipe: Recipe | None) -> str:
    """The order in which a rule lists its inputs or settings makes no difference."""
    return digests.of_value(json.dumps(recipe, sort_keys=True))


def read(results: Path, name: str) -> dict[str, Any]:
    """The receipt of a result, by its path inside the folder. Empty if there is none, or it is damaged."""
    try:
        return dict(json.loads((results / FOLDER / f"{name}.json").read_text("utf-8")))
    except (OSError, ValueError, TypeError):
        return {}


def write(results: Path, name: str, receipt: Mapping[str, Any]) -> None:
    path = results / FOLDER / f"{name}.json"
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(json.dumps(receipt), "utf-8")


@dataclass(frozen=True)
class Order:
    """What a job is to make, and from what."""

    results: str
    outputs: list[str]
    recipe: Recipe
    stamps: dict[str, str]  # of the files behind the recipe, when the run was planned

    def begin(self) -> None:
        for name in self.outputs:
            Path(self.results, FOLDER, f"{name}.json").unlink(missing_ok=True)

    def complete(self, notices: list[str]) -> None:
        for path, stamp in self.stamps.items():
            if digests.stamp(Path(path)) != stamp:
                raise InputError(f"{path} changed while the pipeline was running. Run it again.")
        results = Path(self.results)
        for name, used in self.recipe[
            "inputs"
        ].items():  # An option such as --omit-from can leave an old one.
            if digest_of(read(results, name).get("recipe")) != used:
                raise InputError(f"{results / name} is out of date. Run again, and let its rule run too.")
        for name in self.outputs:
            files = [results / name, *sorted((results / name).rglob("*"))]  # It may be a folder.
            content = {f.relative_to(results).as_posix(): digests.of_file(f) for f in files if f.is_file()}
            write(results, name, {"recipe": self.recipe, "content": content, "notices": notices})


def outdated(results: Path, name: str, recipe: Recipe, digest: Callable[[Path], str]) -> str | None:
    """Why a result that exists is not what this recipe makes. None if it is."""
    receipt = read(results, name)
    if not receipt:
        return f"no finished job vouches for {name}"
    for part, wanted in recipe.items():
        made = receipt["recipe"].get(part, {})
        if changed := [key for key in wanted | made if wanted.get(key) != made.get(key)]:
            return f"{', '.join(changed[:3])}{' and more' * (len(changed) > 3)} changed"
    altered = [file for file, content in receipt["content"].items() if digest(results / file) != content]
    return f"{altered[0]} was altered" if altered else None


def record_run(results: Path, settings: Mapping[str, Any], finished: bool) -> None:
    asked = {key: digests.of_value(value) for key, value in settings.items()}
    write(results, LAST_RUN, {"settings": asked, "finished": finished})


def behind(results: Path) -> str | None:
    """A sentence that says so, if the scores are behind a later or unfinished run in their folder."""
    last = read(results, LAST_RUN)
    if not last:  # made by a release that kept no receipts, or copied without them
        return None
    remedy = "Run the pipeline to its end to bring them up to date."
    if not last["finished"]:
        return f"The last run in {results} has not finished, so these results may be out of date. {remedy}"
    made = read(results, "scores.parquet").get("recipe")
    cause = overtaken(results, made, last["settings"]) if made else "other settings or inputs"
    return cause and f"These results are behind a later run in {results}, which had {cause}. {remedy}"


def overtaken(results: Path, recipe: Recipe, asked: Mapping[str, str]) -> str | None:
    """What a later run changed, at this step or an earlier one."""
    if changed := [key for key, value in recipe["settings"].items() if asked.get(key, value) != value]:
        return f"another {changed[0]}"
    for name, used in recipe["inputs"].items():
        now = read(results, name).get("recipe")
        if not now or digest_of(now) != used:
            return f"other settings or inputs for {name}"
        if cause := overtaken(results, now, asked):
            return cause
    return None
