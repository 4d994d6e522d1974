"""Write a .sas7bdat file with ReadStat, the C library inside pyreadstat, which does not wrap this call."""

import ctypes as c

import pandas as pd
import pytest
from pyreadstat import _readstat_writer

STRING, DOUBLE = 0, 5
SINK = c.CFUNCTYPE(c.c_ssize_t, c.c_void_p, c.c_size_t, c.c_void_p)


def write_sas(frame, path):
    """Dates become formatted day counts. A letter in a number column becomes a special missing value."""
    library = c.CDLL(_readstat_writer.__file__)
    if not hasattr(library, "readstat_begin_writing_sas7bdat"):
        pytest.skip("this build of pyreadstat does not expose ReadStat's SAS writer")
    library.readstat_writer_init.restype = library.readstat_add_variable.restype = c.c_void_p
    writer, variables, columns = c.c_void_p(library.readstat_writer_init()), [], []
    for name, column in frame.items():
        is_date = pd.api.types.is_datetime64_any_dtype(column)
        column = (column - pd.Timestamp("1960-01-01")).dt.days if is_date else column
        text = all(isinstance(value, str) for value in column.dropna()) and column.notna().any()
        kind, width = (STRING, 64) if text else (DOUBLE, 8)
        variable = c.c_void_p(library.readstat_add_variable(writer, name.encode(), kind, c.c_size_t(width)))
        if is_date:
            library.readstat_variable_set_format(variable, b"YYMMDDN")
        variables.append((variable, text))
        columns.append(column.astype(object).where(column.notna(), None).tolist())
    with path.open("wb") as file:
        sink = SINK(lambda data, size, _: file.write(c.string_at(data, size)))
        library.readstat_set_data_writer(writer, sink)
        assert library.readstat_begin_writing_sas7bdat(writer, None, c.c_long(len(frame))) == 0
        for row in zip(*columns, strict=True):
            assert library.readstat_begin_row(writer) == 0
            for (variable, text), value in zip(variables, row, strict=True):
                if text:
                    library.readstat_insert_string_value(writer, variable, (value or "").encode())
                elif value is None:
                    library.readstat_insert_missing_value(writer, variable)
                elif isinstance(value, str):
                    library.readstat_insert_tagged_missing_value(writer, variable, c.c_char(value.encode()))
                else:
                    library.readstat_insert_double_value(writer, variable, c.c_double(value))
            library.readstat_end_row(writer)
        assert library.readstat_end_writing(writer) == 0
    library.readstat_writer_free(writer)
