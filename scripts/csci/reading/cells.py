"""A table as it was read, whose columns become text, numbers or dates on request."""

import re
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import timedelta
from functools import cached_property
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading import dates, numbers
from csci.reading.sheets import Sheet
from csci.settings.model import Files

SAMPLE = 1000  # rows that nearly always show a file's decimal mark or date order
CORRECT = "Correct it, or export the file again."
ISO = "Write dates as 2024-01-31."


def distinct(column: pa.ChunkedArray) -> tuple[pa.Array, np.ndarray]:
    """A column's distinct values as trimmed text, and each row's position among them."""
    column = column.cast(pa.string()) if pa.types.is_null(column.type) else column  # It has no value at all.
    encoded = pc.dictionary_encode(column, null_encoding="encode").combine_chunks()
    return numbers.trimmed(encoded.dictionary.cast(pa.string())), encoded.indices.to_numpy()


@dataclass
class Table:
    """Each conversion returns a series whose index is the row's number in the file.

    `missing` lists further words that mean no value. With `required`, every row must have one.
    """

    sheet: Sheet
    cells: dict[str, pa.ChunkedArray]  # text, or doubles where the format has numbers
    rows: pd.Index
    options: Files
    notes: Notes
    guessed_encoding: bool = False
    headers: dict[str, str] = field(default_factory=dict)  # for messages, where a column has been renamed

    def __contains__(self, column: str) -> bool:
        return column in self.cells

    def __len__(self) -> int:
        return len(self.rows)

    def keep(self, mask: pd.Series | np.ndarray) -> "Table":
        mask = np.asarray(mask, bool)
        cells = {name: column.filter(mask) for name, column in self.cells.items()}
        return replace(self, cells=cells, rows=self.rows[mask])

    def error(self, row: int, column: str, problem: str) -> InputError:
        header = self.headers.get(column, column.removeprefix("column "))
        return InputError(f"{self.sheet}, row {row}, column {header}: {problem}")

    def refuse(self, wrong: pd.Series | np.ndarray, column: str, problem: str) -> None:
        """Stop at the first row where `wrong` holds. `problem` follows the value in the message."""
        if (positions := np.flatnonzero(wrong)).size:
            value = self.cells[column][int(positions[0])].as_py()
            shown = "an empty cell" if value is None else repr(str(value)[:60])
            others = f" ({positions.size:,} rows are like this.)" if positions.size > 1 else ""
            raise self.error(self.rows[positions[0]], column, f"{shown} {problem}{others}")

    def text(self, column: str, missing: Collection[str] = (), required: bool = False) -> pd.Series:
        """Categorical text. Only an empty cell is missing: NA is a ticker."""
        values, codes = distinct(self.cells[column])
        words = [None if word in ("", *missing) else word for word in values.to_pylist()]
        if self.guessed_encoding and not all(word.isascii() for word in words if word):
            advice = "Set files.encoding to its code page, such as cp1250, or save it as UTF-8."
            foreign = [bool(word and re.search(r"[^\0-\x7f]{3}|\ufffd", word)) for word in words]
            self.refuse(np.array(foreign)[codes], column, f"is neither UTF-8 nor Western text. {advice}")
            self.notes.notice(f"{self.sheet} was read as cp1252.", "If names look wrong, set files.encoding.")
        series = pd.Series(pd.Categorical(words).take(codes), self.rows)
        return self.complete(series, column, required)

    def numbers(self, column: str, missing: Collection[str] = (), required: bool = False) -> pd.Series:
        """Doubles. A percent sign divides by 100."""
        cells = self.cells[column]
        if pa.types.is_string(cells.type) and self.decimal == "point":
            with suppress(pa.ArrowInvalid):  # Arrow reads nothing but digits and decimal points.
                cells = numbers.without(cells, missing).cast(pa.float64())
        if pa.types.is_string(cells.type):
            cells = self.spelled_numbers(column, missing)
        series = pd.Series(cells.to_numpy(zero_copy_only=False), self.rows, float, copy=True)
        self.refuse(np.isinf(series), column, f"is not a finite number. {CORRECT}")
        return self.complete(series, column, required)

    def integers(self, column: str, missing: Collection[str] = (), required: bool = False) -> pd.Series:
        """Whole numbers, as Int64."""
        values = self.numbers(column, missing, required).to_numpy()
        absent = np.isnan(values)
        with np.errstate(invalid="ignore"):
            whole = values.astype("int64")
        self.refuse((whole != values) & ~absent, column, f"is not a whole number. {CORRECT}")
        return pd.Series(pd.arrays.IntegerArray(whole, absent), self.rows, name=column, copy=False)

    def dates(
        self, column: str, missing: Collection[str] = (), required: bool = False, monthly: bool = False
    ) -> pd.Series:
        """Timestamps at midnight. `monthly` says that no two dates share a month."""
        values, codes = distinct(self.cells[column])
        written = [text or "" for text in numbers.without(values, missing).to_pylist()]
        texts = [dates.bare(text) for text in written]
        given = [text for text in texts if text]
        epoch, order = dates.shown_epoch(given, self.sheet.part.format), self.date_order(given, monthly)
        days = np.array([dates.parse(text, order or "dmy", epoch) for text in texts], "datetime64[D]")
        filled = np.array(texts, object) != ""
        if dates.year_may_be_first(given):
            self.refuse(filled[codes], column, f"may have its year first or last. {ISO}")
        unread = filled & np.isnat(days)
        self.refuse(unread[codes], column, f"is not a date, or not spelled like the others. {ISO}")
        if not order:
            month_first = np.array([dates.parse(text, "mdy", epoch) for text in texts], days.dtype)
            self.refuse(
                (filled & (days != month_first))[codes],
                column,
                "can be day first or month first, and no date in the file shows which. "
                "Set files.date_order to dmy or mdy.",
            )
        if swapped := dates.half_converted(given):
            self.refuse(
                codes == texts.index(swapped),
                column,
                "is spelled unlike other dates there, so a spreadsheet may have swapped its day and month. "
                "Use the file as it was exported.",
            )
        series = pd.Series(self.local(days, written, column).astype("datetime64[ns]")[codes], self.rows)
        return self.complete(series, column, required)

    def local(self, days: np.ndarray, written: list[str], column: str) -> np.ndarray:
        """The days as the market's own clock showed them, where they are written with a time."""
        stamps, zone = [], self.options.time_zone
        for n, stamp in enumerate(map(dates.stamp, written, days.tolist())):
            if stamp and stamp.tzinfo and zone:
                days[n] = stamp.astimezone(ZoneInfo(zone)).date()
            elif stamp:
                stamps.append(stamp)
        if late := dates.before_midnight(stamps):
            doubt = f"{late} may be the market's midnight in another time zone, and so a day early."
            if late.utcoffset() == timedelta(0):
                advice = (
                    "Set files.time_zone to the market's, such as Asia/Jakarta, or to UTC if it is right."
                )
                raise self.error(self.rows[0], column, f"{doubt} {advice}")
            self.notes.notice(f"In {self.sheet}, {doubt}", "If so, save the dates in the market's own time.")
        return days

    def complete(self, series: pd.Series, column: str, required: bool) -> pd.Series:
        if required:
            self.refuse(series.isna(), column, f"is not allowed: every row needs a value. {CORRECT}")
        return series.rename(column)

    def spelled_numbers(self, column: str, missing: Collection[str]) -> pa.Array:
        values, codes = distinct(self.cells[column])
        values = numbers.signed(numbers.without(values, missing))
        # A spreadsheet leaves a column as it was if it holds letters, so one column can have its own mark.
        known = numbers.shown_style(values, clearly=True) or self.decimal
        style = known or numbers.shown_style(values) or "point"
        texts, mark = values.fill_null("0"), f" with a decimal {style}, like the others" if known else ""
        self.refuse(~numbers.fits(texts, style)[codes], column, f"is not a number{mark}. {CORRECT}")
        if not known:
            # Between commas, or as text in a typed format, 1.234 alone is no thousand.
            doubtful = "," if self.sheet.delimiter in (",", "") and not self.shown_marks else "[.,]"
            either = numbers.fits(texts, "point") & numbers.fits(texts, "comma")
            self.refuse(
                (either & numbers.matches(texts, doubtful))[codes],
                column,
                "can hold a decimal mark or a thousands separator, and the file does not show which. "
                "Set files.decimal to point or comma.",
            )
        return numbers.convert(values, style).take(codes)

    @property
    def spelled(self) -> list[pa.ChunkedArray]:
        return [cells for cells in self.cells.values() if pa.types.is_string(cells.type)]

    @cached_property
    def shown_marks(self) -> set[str | None]:
        """The decimal marks that the columns show, in their first rows if that is enough."""
        first = {numbers.shown_style(cells[:SAMPLE], clearly=True) for cells in self.spelled} - {None}
        return first or {numbers.shown_style(cells) for cells in self.spelled} - {None}

    @property
    def decimal(self) -> str | None:
        """The file's decimal mark. What the file shows counts before the setting, which serves all files."""
        if len(self.shown_marks) == 1:
            return next(iter(self.shown_marks))
        return None if self.options.decimal == "auto" else self.options.decimal

    def date_order(self, texts: list[str], monthly: bool) -> str | None:
        """As this column shows it, or else the file's other columns, or else the setting."""
        if not any(map(dates.DAY_AND_MONTH.fullmatch, texts)):
            return "dmy"
        others = (text for cells in self.spelled for text in cells[:SAMPLE].drop_null().to_pylist())
        return (
            dates.shown_order(texts, monthly)
            or dates.shown_order(dates.bare(text.strip()) for text in others)
            or (None if self.options.date_order == "auto" else self.options.date_order)
        )
