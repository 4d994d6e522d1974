"""Keep the numbers that a run replaces, so that it can say what moved."""

import json
import shutil
from collections.abc import Iterable
from pathlib import Path

from csci.pipeline import receipts

KEPT, GATHERING = f"{receipts.FOLDER}/previous", f"{receipts.FOLDER}/replaced"
ORIGIN = "origin.json"
NUMBERS = ["numbers.parquet", "analysis/*.parquet"]


def numbers_in(folder: Path) -> list[str]:
    return [file.relative_to(folder).as_posix() for each in NUMBERS for file in sorted(folder.glob(each))]


def origin(results: Path) -> dict[str, dict[str, str]]:
    """From the receipts behind the numbers: a digest of each step's code, and the libraries' versions."""
    found: dict[str, dict[str, str]] = {"code": {}, "libraries": {}}
    names = numbers_in(results)
    for name in names:
        if recipe := receipts.read(results, name).get("recipe"):
            found["code"][name] = receipts.digest_of(recipe["code"])
            found["libraries"] = recipe.get("libraries", {}) | found["libraries"]
            names += [earlier for earlier in recipe["inputs"] if earlier not in names]
    return found


def keep(results: Path, outputs: Iterable[str]) -> None:
    """Before a job runs. After a run that stopped, the next one adds to what that had gathered."""
    folder = results / GATHERING
    if not (present := numbers_in(results)):
        return
    (folder / "analysis").mkdir(parents=True, exist_ok=True)
    if not (folder / ORIGIN).exists():
        (folder / ORIGIN).write_text(json.dumps(origin(results)), "utf-8")
    for name in set(outputs).intersection(present).difference(numbers_in(folder)):
        shutil.copy2(results / name, folder / name)  # Their dates tell which run came last.


def settle(results: Path) -> bool:
    """After a run that succeeded. Whether it replaced any numbers, which are then the previous ones."""
    if not numbers_in(results / GATHERING):
        return False
    shutil.rmtree(results / KEPT, ignore_errors=True)
    (results / GATHERING).rename(results / KEPT)
    return True
