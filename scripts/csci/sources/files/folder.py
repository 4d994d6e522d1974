"""List a folder's files with their headers. The Snakefile runs this, so it remembers what it has seen."""

import json
import os
import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import asdict, dataclass, replace
from fnmatch import fnmatch
from pathlib import Path
from typing import NamedTuple

from pydantic import TypeAdapter

from csci.common.errors import InputError
from csci.pipeline import digests
from csci.reading.parts import FETCH_AGAIN, Part, is_clutter, parts_of
from csci.reading.sheets import Sheet, sheets_of
from csci.settings.model import Files
from csci.sources.files.kinds import SPELLINGS, kind_of, labels_hint

LEAVE_OUT = "If it is not meant to be read, move it or list it in files.ignore."
NO_TABLE = "not a table that csci reads"
UNFINISHED = (".crdownload", ".part", ".partial", ".download")  # as browsers name them
TABULAR = r"(?i)\.([ct]sv|gz|zip|xlsx?|dta|sas7bdat|parquet|feather|ods)"


class Role(NamedTuple):
    """What a column of a wide sheet holds: a series, the dates, the ids, or nothing that is read."""

    name: str
    label: str = ""  # the firm or the date that its figures belong to
    currency: str = ""
    field: str = ""  # as its header has it

    @property
    def is_read(self) -> bool:
        return self.name in ("date", "id", "currency") or bool(self.label and self.name not in ("", "other"))


@dataclass(frozen=True)
class Found:
    kind: str | None
    sheet: Sheet
    digest: str = ""  # of a file that cannot be a rule's input, so that a change in it still shows
    roles: tuple[Role, ...] = ()
    titles: tuple[str, ...] = ()  # of a wide sheet that is not read: the names that its series may go by


FOUND = TypeAdapter(list[Found])


def is_input(entry: Found) -> bool:
    return "{" not in entry.sheet.part.path  # Snakemake would take a brace for a wildcard.


def inputs_of(found: Sequence[Found]) -> list[str]:
    """The files that a rule can take as inputs, in order of their names."""
    paths = {entry.sheet.part.name: entry.sheet.part.path for entry in found if is_input(entry)}
    return [paths[name] for name in sorted(paths)]


def as_json(found: Sequence[Found], portable: bool = False) -> str:
    """`portable` leaves out the paths of `inputs_of`, so that a study that has moved is not read again."""
    entries = [asdict(entry) for entry in found]
    for entry, plain in zip(found, entries, strict=True):
        if portable and is_input(entry):
            plain["sheet"]["part"]["path"] = ""
    return json.dumps(entries)


def from_json(text: str, inputs: Sequence[str] = ()) -> list[Found]:
    entries = json.loads(text)
    parts = [entry["sheet"]["part"] for entry in entries]
    paths = dict(zip(sorted({part["name"] for part in parts if not part["path"]}), inputs, strict=True))
    for part in parts:
        part["path"] = part["path"] or paths[part["name"]]
    return FOUND.validate_python(entries)


def recognise(part: Part, options: Files) -> list[Found]:
    """A part's sheets, each with the WRDS table that it is."""
    found = []
    for sheet in sheets_of(part, SPELLINGS, options):
        if not (kind := kind_of(sheet)):  # Its "header" may be any text at all.
            known = tuple(name for name in sheet.columns if name in SPELLINGS.values())
            unread = sheet.unread if known or not sheet.columns else ""
            hint = "" if sheet.prose else labels_hint(sheet).rstrip(". ")
            sheet = replace(sheet, columns=known, unread=unread or hint.replace("Its", "its"))
        found.append(Found(kind, sheet))
    return found


def survey(
    data_dir: str | None,
    options: Files,
    results: Path,
    others: Sequence[Path] = (),
    recognise: Callable[[Part, Files], list[Found]] = recognise,
    depends_on: object = None,
) -> list[Found]:
    """Every sheet under `data_dir`, apart from those under `results` and `others`.

    What `recognise` found is remembered until a file, the code or `depends_on` changes.
    """
    if not data_dir:
        raise InputError("This source needs data_dir, the folder that holds the tables. Add data_dir=FOLDER.")
    folder = Path(data_dir).expanduser()
    if not folder.is_dir():
        problem = "is a file" if folder.exists() else "does not exist"
        raise InputError(f"data_dir: {folder.absolute()} {problem}. Give the folder that holds the tables.")
    if folder.resolve() == results.resolve():
        raise InputError(
            "results_dir is the same folder as data_dir, which is never written to. Choose another."
        )

    memory = results / ".headers.json"
    version = digests.of_value([code_version(), options.model_dump(), depends_on])
    try:
        before = json.loads(memory.read_text("utf-8"))[version]
    except (OSError, ValueError, KeyError, TypeError):
        before = {}
    now = {}
    for path in walk(folder, folder, options.ignore, {path.resolve() for path in (results, *others)}):
        name = path.relative_to(folder).as_posix()
        try:
            if not path.is_file():
                raise InputError(f"{path} is a broken link, or not a regular file.")
            key = f"{path} {name} {digests.stamp(path)}"
            now[key] = before.get(key) or as_json(look_into(path, name, options, recognise))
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
        if is_clutter(name) or ignored(name, ignore) or path.resolve() in seen:
            continue
        yield from walk(path, root, ignore, seen) if path.is_dir() else [path]


def ignored(name: str, patterns: list[str]) -> bool:
    """Whether a pattern matches the path inside the folder, or its last step."""
    patterns = [pattern.replace("\\", "/").removeprefix("./").rstrip("/") for pattern in patterns]
    return any(
        text == pattern or fnmatch(text, pattern) for pattern in patterns for text in (name, Path(name).name)
    )


def look_into(
    path: Path, name: str, options: Files, recognise: Callable[[Part, Files], list[Found]]
) -> list[Found]:
    tabular = re.fullmatch(TABULAR, path.suffix)
    if path.suffix in UNFINISHED or (tabular and not path.stat().st_size):
        raise InputError(f"{name} is an empty or unfinished download. {FETCH_AGAIN}")
    found = [entry for part in parts_of(path, name) for entry in recognise(part, options)]
    if tabular and found and "LFS" in found[0].sheet.unread:
        raise InputError(f"{name} is {found[0].sheet.unread}.")
    if all(map(is_input, found)) or not any(entry.kind for entry in found):
        return found
    digest = digests.of_file(path)
    return [replace(entry, digest=digest) for entry in found]


def code_version() -> list[str]:
    package = Path(__file__).parents[2]
    folders = ("reading", "sources/files", "sources/plain")
    files = [path for folder in folders for path in sorted((package / folder).iterdir())]
    return [digests.of_file(path) for path in files if path.suffix in (".py", ".yaml")]
