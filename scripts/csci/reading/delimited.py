"""Read the rows of delimited text, as text. Arrow reads a regular file; any other is made regular first."""

import codecs
import csv
import io
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import numpy as np
import pyarrow as pa
import pyarrow.csv as arrow

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading import limits, parts
from csci.reading.parts import BLOCK, FETCH_AGAIN
from csci.reading.sheets import FIXED_WIDTH, Sheet, csv_rows
from csci.settings.model import Files

PROSE = r"^\s*(#|[^\d\s+-]\S*\s+\S|\pL+:)"  # How a note under a table starts, and no code or number does.


@dataclass
class Body:
    """The lines under a header, in UTF-8."""

    path: Path
    lines: int = 0
    tail: str = ""
    spaced: bool = False  # A space comes before an opening quote, which Arrow would take as text.
    guessed: bool = False  # The file does not show its code page, and no setting gives it.


def read(
    sheet: Sheet, positions: Sequence[int], options: Files, notes: Notes, ragged: bool
) -> tuple[list[pa.ChunkedArray], bool]:
    """The columns at `positions`, empty rows included, and whether their code page is a guess."""
    size, start = (
        parts.check_size(sheet.part, options.max_gigabytes),
        parts.first_bytes(sheet.part, BLOCK // 8),
    )
    limits.check_cells(sheet, size * start.count(b"\n") / len(start) * len(positions), options.max_gigabytes)
    with parts.plain_errors(sheet.part), TemporaryDirectory(prefix="csci-") as folder:
        body = decode(sheet, Path(folder, "body"), options)
        if not body.lines:
            return [pa.chunked_array([], pa.string()) for _ in positions], False
        try:
            unclosed = body.tail.rstrip("\n").rpartition("\n")[2].count('"') % 2  # Arrow would overlook it.
            irregular = body.spaced or unclosed or sheet.delimiter == " "
            table = None if irregular else parse(body.path, sheet, positions)
        except pa.ArrowInvalid:
            table = None
        if table is None or table.num_rows != body.lines:
            with Path(folder, "regular").open("w", encoding="utf-8", newline="") as regular:
                csv.writer(regular, delimiter=sheet.delimiter).writerows(regular_rows(body, sheet, ragged))
            table = parse(Path(folder, "regular"), sheet, positions, multiline=True)
    check_end(body, sheet, notes)
    return table.columns, body.guessed


def decode(sheet: Sheet, path: Path, options: Files) -> Body:
    marked = parts.marked_encoding(parts.first_bytes(sheet.part))
    fallback = ("utf-8", "cp1252") if options.encoding == "auto" else (options.encoding, "strict")
    for encoding, errors in [(marked, "strict")] if marked else [("utf-8", "strict"), fallback]:
        body = Body(path, guessed=errors != "strict")
        with suppress(UnicodeError, LookupError):
            copy_body(sheet, body, codecs.getincrementaldecoder(encoding)(errors), options)
            return body
    remedy = f"It is cut off or damaged. {FETCH_AGAIN}" if marked else "Correct files.encoding."
    raise InputError(f"{sheet} is not valid {encoding} text. {remedy}")


def as_cp1252(error: Any) -> tuple[str, int]:
    """Read the bytes that are not UTF-8, which may be all of a file's accents or a stray one."""
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("cp1252", as_cp1252)


def copy_body(sheet: Sheet, body: Body, decoder: codecs.IncrementalDecoder, options: Files) -> None:
    lines, above = io.IncrementalNewlineDecoder(decoder, translate=True), sheet.header_row
    with body.path.open("wb") as file:

        def write(text: bytes) -> None:
            file.write(text)
            body.lines += int(np.count_nonzero(np.frombuffer(text, "uint8") == ord("\n")))
            body.tail = (body.tail + text[-50_000:].decode(errors="ignore"))[-50_000:]
            body.spaced |= b'"' in text and f'{sheet.delimiter} "'.encode() in text

        for block in parts.blocks(sheet.part, options.max_gigabytes):
            if len(block) == BLOCK and b"\n" not in block and b"\r" not in block:
                raise InputError(f"{sheet} has a line of over {BLOCK >> 20} MB. Check that it is a table.")
            write(b"".join(lines.decode(block).encode().split(b"\n", above)[above:]))
            above = 0
        write(lines.decode(b"", final=True).encode())
    body.lines += body.tail[-1:] not in ("", "\n")


def parse(path: Path, sheet: Sheet, positions: Sequence[int], multiline: bool = False) -> pa.Table:
    names = [str(position) for position in range(len(sheet.columns))]
    return arrow.read_csv(
        path,
        arrow.ReadOptions(column_names=names, block_size=BLOCK if len(names) > 1000 else None),
        arrow.ParseOptions(delimiter=sheet.delimiter, ignore_empty_lines=False, newlines_in_values=multiline),
        arrow.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()),
            include_columns=[names[position] for position in positions],
            null_values=[""],
            strings_can_be_null=True,
        ),
    )


def regular_rows(body: Body, sheet: Sheet, ragged: bool) -> Iterator[list[str]]:
    """Rows as wide as the header. One that may have lost or gained a value is an error."""
    width, number = len(sheet.columns), sheet.header_row
    named = max(n for n, name in enumerate(sheet.columns, 1) if name != f"column {n}" or n == 1)
    prose = re.compile(PROSE.replace(r"\pL", r"[^\W\d]"))
    with body.path.open(encoding="utf-8", newline="") as file:
        rows = csv_rows(file, sheet.delimiter, strict=True)
        try:
            for row in rows:
                number += 1
                text = "".join(row).strip("\x1a \t\xa0")
                if not text:
                    row = []
                elif ragged and sheet.delimiter == " " and prose.match(" ".join(row)):
                    row = [" ".join(row)]
                elif len(row) < named and not ragged and prose.match(row[0]) and text == row[0].strip():
                    row = row[:1]
                elif (len(row) < named and not ragged) or "".join(row[width:]).strip():
                    found = f"{sheet}, row {number} has {len(row)} values, but the header has {width}."
                    if sheet.delimiter == " ":
                        raise InputError(f"{found} It is {FIXED_WIDTH}.")
                    if len(row) < width and rows.line_num == body.lines:
                        raise InputError(f"{found} The file is cut off there. {FETCH_AGAIN}")
                    raise InputError(
                        f"{found} Correct the row, or export the file again. "
                        f"A value that holds {sheet.delimiter!r} needs quotes around it."
                    )
                yield row[:width] + [""] * (width - len(row))
        except csv.Error:
            raise InputError(
                f"{sheet}, row {number + 1} has a quotation mark that is not closed, so the file is cut off "
                "or damaged. Correct the row, or download the file again."
            ) from None


def check_end(body: Body, sheet: Sheet, notes: Notes) -> None:
    """Only its missing line break shows that a file was cut within the last value of a row."""
    *before, last = (line.rpartition(sheet.delimiter)[2] for line in body.tail.split("\n")[-20:])
    if body.tail.endswith(("\n", "\x1a", '"')) or sheet.delimiter not in body.tail.rpartition("\n")[2]:
        return
    if before and all(before) and before[-1] != last and before[-1].startswith(last):
        raise InputError(
            f"{sheet} seems cut off: row {sheet.header_row + body.lines} stops at {last!r}, with no line "
            f"break. {FETCH_AGAIN} If it is whole, add a line break at its end."
        )
    notes.notice(f"{sheet} does not end with a line break.", "Check that its download was complete.")
