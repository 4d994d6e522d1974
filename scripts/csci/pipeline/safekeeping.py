"""Before an output is replaced or deleted, move out of its way whatever csci did not make."""

import shutil
import time
from collections.abc import Iterable, Iterator
from itertools import count
from pathlib import Path

from csci.pipeline import receipts

FOLDER = "set-aside"
SNAKEMAKES = ".snakemake_timestamp"


def has_our_notes(path: Path) -> bool:
    """A release without receipts, or a job that was killed, leaves tables that only their notes identify."""
    import pyarrow as pa
    import pyarrow.parquet as pq

    try:
        return b"csci" in (pq.read_schema(path).metadata or {})
    except (pa.ArrowInvalid, OSError):
        return False


def files_under(path: Path) -> Iterator[Path]:
    """A link counts as a file, wherever it leads."""
    if path.is_dir() and not path.is_symlink():
        for inner in sorted(path.iterdir()):
            yield from files_under(inner)
    elif path.name != SNAKEMAKES and (path.exists() or path.is_symlink()):
        yield path


class Safekeeping:
    """One run's folder of what was set aside. It is made only if something is."""

    def __init__(self, results: Path, digest: receipts.Digest) -> None:
        self.results, self.digest = results, digest
        now = time.strftime("%Y-%m-%d-%H%M%S")
        places = (results / FOLDER / (f"{now}-{n}" if n else now) for n in count())
        self.folder = next(place for place in places if not place.exists())
        self.moved: list[str] = []
        self.guests: list[str] = []  # the user's own files inside an output that is a folder

    def clear(self, outputs: Iterable[str]) -> None:
        for output in outputs:
            content = receipts.read(self.results, output).get("content", {})
            for path in list(files_under(self.results / output)):
                name = path.relative_to(self.results).as_posix()
                if name in content and self.digest(path) == content[name]:
                    continue
                if not content and path.suffix == ".parquet" and has_our_notes(path):
                    continue
                move(path, self.folder / name)
                self.moved.append(name)
                if content and name != output and name not in content:
                    self.guests.append(name)

    def put_back(self) -> None:
        """Return the guests, unless a result now has the name."""
        for name in self.guests:
            if not (self.results / name).exists():
                move(self.folder / name, self.results / name)
                self.moved.remove(name)
        self.guests = []
        for folder in sorted([*self.folder.rglob("*"), self.folder, self.folder.parent], reverse=True):
            if folder.is_dir() and not folder.is_symlink() and not any(folder.iterdir()):
                folder.rmdir()

    def notice(self) -> list[str]:
        if not self.moved:
            return []
        more = f" and {len(self.moved) - 3} more" if self.moved[3:] else ""
        return [
            f"Set aside in {self.folder}: {', '.join(self.moved[:3])}{more}. csci replaces only what it "
            "knows that it made, and that nobody has edited."
        ]


def move(source: Path, target: Path) -> None:
    target.parent.mkdir(parents=True, exist_ok=True)
    shutil.move(source, target)
