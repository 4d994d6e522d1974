"""Open the numbers of a folder of results or of a bundle. A run ends with this, so it does without pandas."""

import json
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path
from tempfile import TemporaryDirectory

import pyarrow as pa
import pyarrow.parquet as pq

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.pipeline import previous, status

NUMBERS = "numbers.parquet"
FRONTIER = "analysis/tracking_frontier.parquet"  # It is built only on request, and so is not in those.
TABLES = [NUMBERS, FRONTIER, "portfolio_returns.parquet", "raw/factors.parquet"]  # that a bundle can hold
MOST_BYTES = 2**28  # of one of them, unpacked
Key = tuple[str, str, str]  # a number's exhibit, row and column


@contextmanager
def unpacked(path: Path) -> Iterator[Path]:
    """A folder as it is, or a bundle's tables in a temporary folder that is laid out as results are."""
    if path.is_dir():
        yield path
        return
    remedy = "Give a folder of results, or a zip made by `csci bundle`."
    with TemporaryDirectory() as folder:
        try:
            with zipfile.ZipFile(path) as bundle:
                # One that was unpacked and zipped again may hold everything inside a folder.
                top = min((each for each in bundle.namelist() if each.endswith(NUMBERS)), key=len, default="")
                top = top.removesuffix(NUMBERS)
                for member in bundle.infolist():
                    if (name := member.filename.removeprefix(top)) in [*TABLES, previous.ORIGIN]:
                        if member.file_size > MOST_BYTES:
                            raise InputError(f"{name} in {path} is over 256 MB, the limit. {remedy}")
                        Path(folder, name).parent.mkdir(exist_ok=True)
                        Path(folder, name).write_bytes(bundle.read(member))
        except OSError as error:
            raise InputError(f"Cannot read {path}: {error.strerror}. {remedy}") from None
        except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError):
            raise InputError(f"{path} is not a zip, or is damaged or encrypted. {remedy}") from None
        if not Path(folder, NUMBERS).exists():
            raise InputError(f"{path} holds no {NUMBERS}. {remedy}")
        try:
            yield Path(folder)
        except InputError as error:
            raise InputError(str(error).replace(folder, str(path))) from None


@dataclass
class Figures:
    """One run's numbers, and what they were made from."""

    name: str
    whole: bool  # Otherwise they are those of some analyses alone.
    origin: dict[str, dict[str, str]]
    values: dict[Key, float] = field(default_factory=dict)
    notes: Notes = field(default_factory=Notes)
    warnings: list[str] = field(default_factory=list)

    def add(self, path: Path) -> None:
        self.notes.inherit(store.read_notes(path))
        try:
            with pq.ParquetFile(path) as file:
                lines = file.read().to_pydict()
        except (pa.ArrowException, OSError):
            raise InputError(f"{path} is damaged. Run the pipeline again to rebuild it.") from None
        columns = [lines.get(name, []) for name in ("exhibit", "row", "column", "value")]
        for exhibit, row, column, value in zip(*columns, strict=False):
            if value is not None and value == value:  # NaN is no number.
                self.values[exhibit, row, column] = value


def figures(path: Path, name: str) -> Figures:
    """After a run of some stages, the numbers that are current. Old and new are never mixed."""
    with unpacked(path) as folder:
        if not (present := previous.numbers_in(folder)):
            raise InputError(
                f"{path} holds no numbers. Give a folder of results, or make them: csci run numbers"
            )
        now = status.Status(folder)
        current = [
            each for each in present if each not in now.left_over() and not (now.last and now.cause(each))
        ]
        chosen = current if current and now.last else of_newest_run(folder, present)
        chosen = [each for each in chosen if NUMBERS not in chosen or each in (NUMBERS, FRONTIER)]
        found = Figures(name, NUMBERS in chosen, origin_of(folder))
        for each in chosen:
            found.add(folder / each)
        if not current:
            found.warnings.append(
                f"{name} is behind a later run there. These are its earlier numbers and settings."
            )
        if not found.whole:
            found.warnings.append(f"{name} has the numbers of some stages alone, so only those are compared.")
        return found


def of_newest_run(folder: Path, names: list[str]) -> list[str]:
    """Where no receipt decides, the files whose settings and data agree with those of every newer one."""
    kept: list[str] = []
    known: dict[str, object] = {}
    for name in sorted(names, key=lambda name: -(folder / name).stat().st_mtime_ns):
        notes = store.read_notes(folder / name)
        own = notes.settings | {each["name"]: each["sha256"] for each in notes.inputs}
        # Under `latest`, one run's ends differ.
        if all(known.get(key, value) == value for key, value in own.items() if key != "end"):
            kept, known = [*kept, name], known | own
    return sorted(kept)


def origin_of(folder: Path) -> dict[str, dict[str, str]]:
    try:
        recorded = json.loads((folder / previous.ORIGIN).read_bytes())
        return {part: dict(recorded[part]) for part in ("code", "libraries")}
    except (OSError, ValueError, KeyError, TypeError):
        return previous.origin(folder)
