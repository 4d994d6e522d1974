"""Read Excel, Stata, SAS and parquet files. The slow imports wait until a file needs them."""

import re
import zipfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
import pyarrow as pa

from csci.common.errors import InputError
from csci.reading import excel
from csci.reading.parts import FETCH_AGAIN, Part, unpacked

EPOCH = np.datetime64("1960-01-01")  # of Stata and SAS
TIME_UNITS = {  # by display format; the first match counts
    r"%-?tm": "M",
    r"%-?t[cC]": "ms",
    r"%-?t?d": "D",
    r"DATETIME|DATEAMPM|[BE]8601D[TN]|DT": "s",
    r"DATE|YYMM|MMDDYY|DDMMYY|MONYY|YYMON|WORDDAT|WEEKDAT|[BE]8601DA|IS8601DA": "D",
}


@contextmanager
def readable(part: Part, max_gigabytes: float) -> Iterator[Path]:
    with unpacked(part, max_gigabytes) as path:
        try:
            yield path
        except (InputError, MemoryError, ImportError):
            raise
        except Exception as error:  # Each library has its own kinds.
            raise InputError(
                f"{part} is cut off or damaged: it cannot be read as {part.format} ({error}). {FETCH_AGAIN}"
            ) from None


def top_rows(part: Part, count: int, max_gigabytes: float) -> dict[str, list[list[Any]]]:
    """The rows in which a header may lie, by worksheet."""
    with readable(part, max_gigabytes) as path:
        if part.format == "parquet":
            import pyarrow.parquet as pq

            schema = pq.read_schema(path)
            return {"": [] if b"csci" in (schema.metadata or {}) else [schema.names]}  # Results are no input.
        if part.format != "xlsx":
            return {"": [read_stat(part, path, metadataonly=True)[1].column_names]}
        with zipfile.ZipFile(path) as archive:
            if "xl/workbook.xml" not in archive.namelist():
                if "[Content_Types].xml" in archive.namelist():  # another Office document
                    return {"": []}
                raise InputError(f"{part} is a zip inside an archive. Unpack the outer one.")
        return excel.top_rows(path, count)


def read(
    part: Part, tab: str, header_row: int, positions: Sequence[int], max_gigabytes: float
) -> list[pa.ChunkedArray]:
    """The columns at `positions`, each as numbers, dates or text."""
    with readable(part, max_gigabytes) as path:
        if part.format == "parquet":
            import pyarrow.parquet as pq

            with pq.ParquetFile(path) as file:
                columns = file.read([file.schema_arrow.names[position] for position in positions]).columns
        elif part.format == "xlsx":
            columns = excel.read(path, tab, header_row, positions)
        else:
            names = read_stat(part, path, metadataonly=True)[1].column_names
            names = [names[position] for position in positions]
            frame, about = read_stat(part, path, usecols=names, disable_datetime_conversion=True)
            columns = [from_stat(frame[name], about) for name in names]
        return [plain(column) for column in columns]


def read_stat(part: Part, path: Path, **options: Any) -> Any:
    import pyreadstat

    return (pyreadstat.read_dta if part.format == "stata" else pyreadstat.read_sas7bdat)(path, **options)


def from_stat(column: Any, about: Any) -> pa.Array:
    """A Stata or SAS variable, with what its format and labels say of it."""
    stored = about.readstat_variable_types[column.name]
    if stored == "string":
        return pa.array(column, pa.string())
    values = column.astype("float32" if stored == "float" else "float64")
    labels = about.variable_value_labels.get(column.name, {})
    if labels and [labels.get(n + 1) for n in range(len(labels))] == sorted(labels.values()):
        return pa.array(values.map(labels), pa.string())  # Stata's `encode` made these numbers from text.
    for pattern, unit in TIME_UNITS.items():
        if re.match(pattern, about.original_variable_types[column.name] or ""):
            times = EPOCH.astype(f"datetime64[{unit}]") + values.to_numpy().astype(f"timedelta64[{unit}]")
            return pa.array(times.astype("datetime64[D]"), from_pandas=True)
    return pa.array(values)


def plain(column: Any) -> pa.ChunkedArray:
    """Doubles, or text. Dates become ISO text, and other numbers keep the digits that they were given."""
    import pyarrow.compute as pc

    column = column if isinstance(column, pa.ChunkedArray) else pa.chunked_array([column])
    if getattr(column.type, "extension_name", "") == "pandas.period":
        column = pa.chunked_array([pa.array(column.to_pandas().dt.to_timestamp())])
    if pa.types.is_dictionary(column.type):
        column = column.cast(column.type.value_type)
    if pa.types.is_timestamp(column.type):
        column = (pc.local_timestamp(column) if column.type.tz else column).cast(pa.date32(), safe=False)
    if pa.types.is_float32(column.type) or pa.types.is_decimal(column.type):
        column = column.cast(pa.string()).cast(pa.float64())
    if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
        column = column.cast(pa.float64(), safe=False)
        return pc.if_else(pc.is_nan(column), None, column)
    return column.cast(pa.string())
