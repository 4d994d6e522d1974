"""Read the rows of delimited text, as text. Arrow reads a regular file, and the csv module any other."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import islice

import pyarrow as pa
import pyarrow.csv as arrow

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading import limits, parts
from csci.reading.parts import BLOCK, FETCH_AGAIN
from csci.reading.sheets import FIXED_WIDTH, Sheet, csv_rows
from csci.settings.model import Files

PROSE = r"^\s*(#|[^\d\s+-]\S*\s+\S|\pL+:)"  # How a note under a table starts, and no code or number does.
BATCH = 200_000  # cells that the csv module holds at a time


@dataclass
class Body:
    """The lines under a header, as far as they have been read."""

    sheet: Sheet
    lines: int = 0
    tail: str = ""

    def runs(self, text: Iterator[str]) -> Iterator[tuple[str, int]]:
        """Each run of lines, with their number."""
        self.lines, above = 0, self.sheet.header_row
        for run in text:
            if above:
                *skipped, run = run.split("\n", above)
                above -= len(skipped)
            if run and not above:
                count = run.count("\n") + (not run.endswith("\n"))
                self.lines, self.tail = self.lines + count, (self.tail + run[-50_000:])[-50_000:]
                yield run, count


def read(
    sheet: Sheet, positions: Sequence[int], options: Files, notes: Notes, ragged: bool, skip: Collection[int]
) -> tuple[list[pa.ChunkedArray], bool]:
    """The columns at `positions`, empty rows included, and whether their code page is a guess."""
    size = parts.check_size(sheet.part, options.max_gigabytes)
    start, body = parts.first_bytes(sheet.part, BLOCK // 8), Body(sheet)
    limits.check_cells(sheet, size * start.count(b"\n") / len(start) * len(positions), options.max_gigabytes)

    def quickly(text: Iterator[str]) -> list[list[pa.Array]] | None:
        batches = []
        for run, count in body.runs(text):
            if not (table := parse(run, sheet, positions)) or table.num_rows != count:
                return None
            batches += [batch.columns for batch in table.to_batches()]
        return batches

    def carefully(text: Iterator[str]) -> list[list[pa.Array]]:
        lines = enumerate(
            (line for run, _ in body.runs(text) for line in io.StringIO(run)), sheet.header_row + 1
        )
        rows, batches = regular_rows(("\n" if n in skip else line for n, line in lines), body, ragged), []
        while batch := list(islice(rows, BATCH // len(sheet.columns) + 1)):
            batches.append([pa.array([row[n] or None for row in batch], pa.string()) for n in positions])
        return batches

    batches, guessed = (None, False) if skip else parts.decoded(sheet.part, options, quickly)
    if batches is None:
        batches, guessed = parts.decoded(sheet.part, options, carefully)
    if sheet.header_row + body.lines not in skip:
        check_end(body, sheet, notes)
    return [
        pa.chunked_array([batch[n] for batch in batches], pa.string()) for n in range(len(positions))
    ], guessed


def parse(run: str, sheet: Sheet, positions: Sequence[int]) -> pa.Table | None:
    """Regular lines. Arrow would overlook a last quote that is open, and take one after a space for text."""
    unclosed = run[-50_000:].rstrip("\n").rpartition("\n")[2].count('"') % 2
    if unclosed or sheet.delimiter == " " or ('"' in run and f'{sheet.delimiter} "' in run):
        return None
    names = [str(position) for position in range(len(sheet.columns))]
    try:
        return arrow.read_csv(
            pa.py_buffer(run.encode()),
            arrow.ReadOptions(column_names=names, block_size=2 * BLOCK if len(names) > 1000 else None),
            arrow.ParseOptions(delimiter=sheet.delimiter, ignore_empty_lines=False),
            arrow.ConvertOptions(
                column_types=dict.fromkeys(names, pa.string()),
                include_columns=[names[position] for position in positions],
                null_values=[""],
                strings_can_be_null=True,
            ),
        )
    except pa.ArrowInvalid:
        return None


def regular_rows(lines: Iterable[str], body: Body, ragged: bool) -> Iterator[list[str]]:
    """Rows as wide as the header. One that may have lost or gained a value is an error."""
    sheet = body.sheet
    width, number = len(sheet.columns), sheet.header_row
    named = max(n for n, name in enumerate(sheet.columns, 1) if name != f"column {n}" or n == 1)
    prose = re.compile(PROSE.replace(r"\pL", r"[^\W\d]"))
    rows = csv_rows(lines, sheet.delimiter, strict=True)
    try:
        for row in rows:
            number += 1
            text = "".join(row).strip("\x1a \t\xa0")
            cut = rows.line_num == body.lines and not body.tail.endswith("\n") and len(row) > 1
            if not text or text.startswith("```"):  # as a table is pasted
                row = []
            elif ragged and sheet.delimiter == " " and prose.match(" ".join(row)):
                row = [" ".join(row)]
            elif len(row) < named and not ragged and prose.match(row[0]) and text == row[0].strip():
                row = row[:1]
            elif (len(row) < named and (cut or not ragged)) or "".join(row[width:]).strip():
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
