"""List a folder's files with their headers. The Snakefile runs this, so it remembers what it has seen."""

import hashlib
import json
import os
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from fnmatch import fnmatch
from pathlib import Path
from typing import Any

from csci.common.errors import InputError
from csci.reading.parts import FETCH_AGAIN, Part, is_clutter, parts_of
from csci.reading.sheets import Sheet, sheets_of
from csci.settings.model import Files
from csci.sources.files.kinds import kind_of
from csci.sources.files.labels import SPELLINGS

LEAVE_OUT = "If it is not meant to be read, move it or list it in files.ignore."
UNFINISHED = (".crdownload", ".part", ".partial", ".download")  # as browsers name them
TABULAR = (".csv", ".tsv", ".gz", ".zip", ".xlsx", ".dta", ".sas7bdat", ".parquet")


@dataclass(frozen=True)
class Found:
    kind: str | None
    sheet: Sheet
    stamp: str  # changes when the file is edited or replaced, even by an older one


def as_json(found: Sequence[Found]) -> str:
    return json.dumps([asdict(entry) for entry in found])


def from_json(text: str) -> list[Found]:
    def sheet(part: dict[str, str], columns: list[str], **rest: Any) -> Sheet:
        return Sheet(Part(**part), tuple(columns), **rest)

    return [Found(entry["kind"], sheet(**entry["sheet"]), entry["stamp"]) for entry in json.loads(text)]


def survey(data_dir: str | None, options: Files, results: Path, others: Sequence[Path] = ()) -> list[Found]:
    """Every sheet under `data_dir`, apart from those under `results` and `others`."""
    if not data_dir:
        raise InputError(
            "source=files needs data_dir, the folder that holds the exports. Add data_dir=FOLDER."
        )
    folder = Path(data_dir).expanduser()
    if not folder.is_dir():
        problem = "is a file" if folder.exists() else "does not exist"
        raise InputError(f"data_dir: {folder.absolute()} {problem}. Give the folder that holds the exports.")
    if folder.resolve() == results.resolve():
        raise InputError(
            "results_dir is the same folder as data_dir, which is never written to. Choose another."
        )

    memory, version = results / ".headers.json", code_version()
    try:
        before = json.loads(memory.read_text("utf-8"))[version]
    except (OSError, ValueError, KeyError, TypeError):
        before = {}
    now = {}
    for path in walk(folder, folder, options.ignore, {path.resolve() for path in (results, *others)}):
        name = path.relative_to(folder).as_posix()
        try:
            key = f"{path} {name} {stamp(path)}"
            now[key] = before.get(key) or as_json(look_into(path, name, options))
        except InputError as error:
            raise InputError(f"{error} {LEAVE_OUT}") from None
    if now != before:
        with suppress(OSError):  # It only saves time.
            results.mkdir(parents=True, exist_ok=True)
            memory.write_text(json.dumps({version: now}), "utf-8")
    return [entry for text in now.values() for entry in from_json(text)]


def walk(folder: Path, root: Path, ignore: list[str], seen: set[Path]) -> Iterator[Path]:
    seen.add(folder.resolve())
    if not os.access(folder, os.R_OK | os.X_OK):
        raise InputError(f"You may not read the folder {folder}. {LEAVE_OUT}")
    if folder != root and (folder / "pyvenv.cfg").exists():  # a Python environment
        return
    for path in sorted(folder.iterdir(), key=lambda path: path.name):
        name = path.relative_to(root).as_posix()
        if is_clutter(name) or ignored(name, ignore):
            continue
        if not path.is_dir():
            yield path
        elif path.resolve() not in seen:
            yield from walk(path, root, ignore, seen)


def ignored(name: str, patterns: list[str]) -> bool:
    """Whether a pattern matches the path inside the folder, or its last step."""
    patterns = [pattern.replace("\\", "/").removeprefix("./").rstrip("/") for pattern in patterns]
    return any(
        text == pattern or fnmatch(text, pattern) for pattern in patterns for text in (name, Path(name).name)
    )


def stamp(path: Path) -> str:
    if not path.is_file():
        raise InputError(f"{path} is a broken link, or not a regular file.")
    status = path.stat()
    return f"{status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}"


def look_into(path: Path, name: str, options: Files) -> list[Found]:
    if path.suffix in UNFINISHED or (path.suffix.lower() in TABULAR and not path.stat().st_size):
        raise InputError(f"{name} is an empty or unfinished download. {FETCH_AGAIN}")
    found = []
    for part in parts_of(path, name):
        for sheet in sheets_of(part, SPELLINGS, options):
            if not (kind := kind_of(sheet)):  # Its "header" may be any text at all.
                sheet = replace(sheet, columns=tuple(name for name in sheet.columns if name in SPELLINGS))
            found.append(Found(kind, sheet, stamp(path)))
    return found


def code_version() -> str:
    here = Path(__file__).parent
    files = sorted([*here.glob("*.py"), *(here.parents[1] / "reading").glob("*.py")])
    return hashlib.sha256(b"".join(path.read_bytes() for path in files)).hexdigest()
