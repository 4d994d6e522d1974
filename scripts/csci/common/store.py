"""Read and write results: parquet files that carry their notes, and appear whole or not at all."""

from __future__ import annotations

import json
import os
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import asdict
from pathlib import Path
from typing import TYPE_CHECKING

import pyarrow as pa
import pyarrow.parquet as pq

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.settings.switches import marks

if TYPE_CHECKING:  # A run's last lines read notes, and must be quick.
    import pandas as pd

FORMAT = 1  # of the notes in each file's metadata
ROWS_IN_GROUP = 2**18  # so that one month can be read without the rest
KEY = b"csci"
TEXT = pa.dictionary(pa.int32(), pa.string())


@contextmanager
def atomic(path: str | Path) -> Iterator[Path]:
    """Give a temporary path, which becomes `path` only if the block ends without an error."""
    path = Path(path)
    path.parent.mkdir(parents=True, exist_ok=True)
    partial = path.with_name(f".{path.name}.{os.getpid()}.partial")
    try:
        yield partial
        partial.replace(path)
    finally:
        partial.unlink(missing_ok=True)


def write_text(text: str, path: str | Path) -> None:
    with atomic(path) as partial:
        partial.write_text(text, encoding="utf-8", newline="\n")


def write(frame: pd.DataFrame, path: str | Path, notes: Notes) -> None:
    table = pa.Table.from_pandas(frame, preserve_index=False)
    # A categorical column stays text even when it holds no value.
    fields = [
        field.with_type(TEXT) if pa.types.is_dictionary(field.type) else field for field in table.schema
    ]
    described = json.dumps({"format": FORMAT, **asdict(notes)})
    rulebook = {key: value for key, value in notes.settings.items() if key == "rulebook"}
    attrs = json.dumps({"marks": marks(notes.settings), **rulebook})  # what pandas shows as `frame.attrs`
    table = table.cast(pa.schema(fields, {**table.schema.metadata, KEY: described, b"PANDAS_ATTRS": attrs}))
    # Dictionaries and statistics take longer than all else to write, and only some columns gain by them.
    words = [field.name for field in fields if field.type in (TEXT, pa.string())]
    with atomic(path) as partial:
        pq.write_table(
            table, partial, ROWS_IN_GROUP, use_dictionary=words, write_statistics=["month", "permno"]
        )


def read(path: str | Path, columns: Sequence[str] | None = None) -> pd.DataFrame:
    with pq.ParquetFile(path) as file:
        frame = file.read(columns, use_pandas_metadata=True).to_pandas(split_blocks=True, self_destruct=True)
    pa.default_memory_pool().release_unused()  # Arrow would keep the memory that it read into.
    return frame


def read_notes(path: str | Path) -> Notes:
    remedy = "Run the pipeline again to rebuild it."
    try:
        described = json.loads((pq.read_schema(path).metadata or {})[KEY])
    except (pa.ArrowInvalid, OSError, KeyError):
        raise InputError(f"{path} is missing, damaged or not a result of csci. {remedy}") from None
    if described.pop("format") > FORMAT:
        raise InputError(f"{path} was written by a newer release of csci. Upgrade csci to read it.")
    return Notes(**described)
