"""Each result has a receipt, which says what it was made from. Only a receipt makes it current.

A recipe holds digests of a job's settings, code and users' files, the versions of its libraries, and digests
of its inputs' recipes. So it covers all that lies behind a result, and no path. A job tears up its outputs'
receipts before it starts, and writes them when it has succeeded: a job that fails or is killed leaves nothing
that looks current.
"""

import json
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from csci.common.errors import InputError
from csci.pipeline import digests

FOLDER = ".receipts"
LAST_RUN = "last-run"
Recipe = dict[str, dict[str, str]]  # "settings", "files", "code", "libraries" and "inputs", each by name
Receipt = dict[str, Any]
Digest = Callable[[Path], str]


def digest_of(record: Mapping[str, Any] | None) -> str:
    """The order in which a rule lists its inputs or settings makes no difference."""
    return digests.of_value(json.dumps(record, sort_keys=True))


def read(results: Path, name: str) -> Receipt:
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
    settings: dict[str, str]  # the job's own and those behind its inputs, to name the cause of a rerun
    stamps: dict[str, str]  # of the files behind the recipe, when the run was planned

    def begin(self) -> None:
        for name in self.outputs:
            Path(self.results, FOLDER, f"{name}.json").unlink(missing_ok=True)

    def complete(self, notices: list[str]) -> None:
        for path, stamp in self.stamps.items():
            if digests.stamp(Path(path)) != stamp:
                raise InputError(f"{path} changed while the pipeline was running. Run it again.")
        results, used = Path(self.results), {}
        for name, wanted in self.recipe["inputs"].items():
            receipt = read(results, name)
            if digest_of(receipt.get("recipe")) != wanted:
                raise InputError(f"{results / name} is out of date. Run again, and let its rule run too.")
            used[name] = digest_of(receipt["content"])
        shared = {"recipe": self.recipe, "settings": self.settings, "used": used, "notices": notices}
        for name in self.outputs:
            files = [results / name, *sorted((results / name).rglob("*"))]  # It may be a folder.
            content = {f.relative_to(results).as_posix(): digests.of_file(f) for f in files if f.is_file()}
            write(results, name, shared | {"content": content})


def changes(names: Iterable[str]) -> str | None:
    found = list(names)
    return f"{', '.join(found[:3])}{' and more' if found[3:] else ''} changed" if found else None


def overtaken(
    receipt: Receipt, recipe: Recipe, settings: Mapping[str, str], receipt_of: Callable[[str], Receipt]
) -> str | None:
    """Why a receipt is not for this recipe. `settings` are digests of all the settings that are wanted."""
    if not receipt.get("recipe"):
        return "it has no receipt"
    for part, wanted in recipe.items():
        made = receipt["recipe"].get(part, {})
        if direct := changes(key for key in wanted | made if wanted.get(key) != made.get(key)):
            earlier = receipt.get("settings", {})
            return (
                changes(key for key, value in earlier.items() if settings.get(key, value) != value) or direct
            )
    # One recipe can give other bytes, as a download does whose cache was deleted.
    now = {name: receipt_of(name).get("content") for name in receipt.get("used", {})}
    return changes(name for name in now if now[name] and digest_of(now[name]) != receipt["used"][name])


def altered(results: Path, receipt: Receipt, digest: Digest) -> str | None:
    files = [
        file for file, content in receipt.get("content", {}).items() if digest(results / file) != content
    ]
    return f"{files[0]} was altered" if files else None
