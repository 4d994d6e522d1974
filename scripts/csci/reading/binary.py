"""Read workbooks, and Stata, SAS, parquet and Feather files. A file's format is the first library's
that opens it. The slow imports wait until a file needs them.
"""

import io
import re
from collections.abc import Sequence
from contextlib import suppress
from typing import IO, Any

import numpy as np
import pyarrow as pa

from csci.common.errors import InputError
from csci.reading import limits, workbooks
from csci.reading.parts import FETCH_AGAIN, Part, first_bytes, plain_errors, unpacked

STATISTICAL = {"stata": "read_dta", "sas": "read_sas7bdat", "xport": "read_xport"}
# A file with such a name or start that no library opens is damaged. Any other is no table.
SUFFIXES = r"\.(xlsx?|xls[bm]|ods|dta|sas7bdat|xpt|parquet|feather|arrow)(\.(gz|bz2|xz))?$"
STARTS = rb"PAR1|ARROW1|<stata_dta>|[n-s][\x01\x02]\x01\0|\0{12}\xc2\xea\x81\x60"
EPOCH = np.datetime64("1960-01-01")  # of Stata and SAS
TIME_UNITS = {  # by display format; the first match counts
    r"%-?tm": "M",
    r"%-?t[cC]": "ms",
    r"%-?t?d": "D",
    r"DATETIME|DATEAMPM|[BE]8601D[TN]|DT": "s",
    r"DATE|YYMM|MMDDYY|DDMMYY|MONYY|YYMON|WORDDAT|WEEKDAT|[BE]8601DA|IS8601DA": "D",
}


def look(part: Part, count: int, max_gigabytes: float) -> tuple[str, dict[str, list[list[Any]]]]:
    """A part's format, and by worksheet the rows in which a header may lie."""
    with unpacked(part, max_gigabytes) as file:
        with plain_errors(part):
            if not workbooks.check(part, file, max_gigabytes):
                return "xlsx", {"": []}
        with suppress(Exception):  # Each library has its own kinds.
            return "xlsx", workbooks.top_rows(file, count)
        for format in ("parquet", "feather"):
            with suppress(Exception):
                schema = dataset(file, format).schema
                return format, {"": [] if b"csci" in (schema.metadata or {}) else [schema.names]}  # a result
        for format in STATISTICAL:
            with suppress(Exception):
                if names := read_stat(file, format, metadataonly=True)[1].column_names:
                    return format, {"": [names]}
    if re.search(SUFFIXES, str(part).lower()) or re.match(STARTS, first_bytes(part)):
        raise InputError(f"{part} is cut off or damaged, or has a password. {FETCH_AGAIN}")
    return "text", {}


def read(
    part: Part, tab: str, header_row: int, positions: Sequence[int], max_gigabytes: float
) -> list[pa.ChunkedArray]:
    """The columns at `positions`, each as numbers, dates or text."""
    with unpacked(part, max_gigabytes) as file:
        try:
            if part.format == "xlsx":
                columns = workbooks.read(file, tab, header_row, positions)
            elif part.format in STATISTICAL:
                about = read_stat(file, part.format, metadataonly=True)[1]
                limits.check_cells(part, (about.number_rows or 0) * len(positions), max_gigabytes)
                names = [about.column_names[position] for position in positions]
                frame, about = read_stat(file, part.format, usecols=names, disable_datetime_conversion=True)
                columns = [from_stat(frame[name], about) for name in names]
            else:
                data = dataset(file, part.format)
                limits.check_cells(part, data.count_rows() * len(positions), max_gigabytes)
                columns = data.to_table([data.schema.names[position] for position in positions]).columns
            return [plain(column) for column in columns]
        except (InputError, MemoryError, ImportError):
            raise
        except Exception as error:
            raise InputError(
                f"{part} is cut off or damaged: it cannot be read as {part.format} ({error}). {FETCH_AGAIN}"
            ) from None


def dataset(file: IO[bytes], format: str) -> Any:
    from pyarrow import dataset, feather

    source = pa.BufferReader(file.getvalue()) if isinstance(file, io.BytesIO) else pa.OSFile(file.name)
    kind = dataset.ParquetFileFormat() if format == "parquet" else dataset.IpcFileFormat()
    try:
        fragment = kind.make_fragment(source)
        return dataset.FileSystemDataset([fragment], fragment.physical_schema, kind)
    except pa.ArrowInvalid:
        if format == "parquet":
            raise
        return dataset.dataset(feather.read_table(source))  # Feather's first version


def read_stat(file: IO[bytes], format: str, **options: Any) -> Any:
    import pyreadstat

    file.seek(0)
    source = file if isinstance(file, io.BytesIO) else file.name  # It is quicker by name.
    return getattr(pyreadstat, STATISTICAL[format])(source, **options)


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
        local = pc.local_timestamp(column) if column.type.tz else column
        column = column if pc.max(pc.hour(local)).as_py() else local.cast(pa.date32(), safe=False)
    if pa.types.is_float32(column.type) or pa.types.is_decimal(column.type):
        column = column.cast(pa.string()).cast(pa.float64())
    if pa.types.is_integer(column.type) or pa.types.is_floating(column.type):
        column = column.cast(pa.float64(), safe=False)
        return pc.if_else(pc.is_nan(column), None, column)
    return column.cast(pa.string())
