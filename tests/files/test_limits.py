"""A table past a limit is refused before it is read, however it is packed."""

import gzip
import lzma
import zipfile

import openpyxl
import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.reading import limits, parts
from csci.reading.table import read_file
from csci.settings.load import load

AUTO = load().files
SMALL = limits.limited(AUTO, 1, "a list")
ROWS = pd.DataFrame({"id": ["a long name, which packs well" * 20] * 3000, "x": 1})


@pytest.mark.parametrize("suffix", ["csv", "csv.gz", "csv.bz2", "zip", "xlsx"])
def test_a_small_limit_has_its_own_remedy(tmp_path, suffix):
    path = tmp_path / f"f.{suffix}"
    distinct = ROWS.assign(id=ROWS["id"] + ROWS.index.astype(str))
    (distinct.to_excel if suffix == "xlsx" else distinct.to_csv)(path, index=False)
    with pytest.raises(InputError, match=r"more than 1 MB once unpacked\. That is the limit for a list"):
        read_file(path, ["id", "x"], options=SMALL)


@pytest.mark.parametrize("save", [pd.DataFrame.to_parquet, pd.DataFrame.to_feather, pd.DataFrame.to_csv])
def test_cells_count_as_well_as_bytes(tmp_path, save):
    save(pd.DataFrame({"id": [1] * 30_000, "x": 1}), tmp_path / "f")
    with pytest.raises(InputError, match="more than 20,000 cells"):
        read_file(tmp_path / "f", ["id", "x"], options=SMALL)


def test_a_huge_plain_file_is_refused_by_its_size(tmp_path):
    with (tmp_path / "f.csv").open("wb") as file:
        file.write(b"id,x\n" + b"1,2\n" * 300_000)
        file.truncate(21 * 10**9)  # It takes no room.
    with pytest.raises(InputError, match=r"more than 20 GB.*files\.max_gigabytes"):
        read_file(tmp_path / "f.csv", ["id", "x"])


@pytest.mark.parametrize("pack", [gzip.compress, lambda content: lzma.compress(content, preset=0)])
def test_a_file_that_packs_too_well_is_refused_early(tmp_path, monkeypatch, pack):
    monkeypatch.setattr(limits, "PACKED_FROM", parts.BLOCK // 2)
    (tmp_path / "f").write_bytes(pack(b"id,x\n" + b"1,2\n" * 2_000_000))
    with pytest.raises(InputError, match="200 times its size"):
        read_file(tmp_path / "f", ["id", "x"])


def test_an_endless_line_is_refused(tmp_path):
    (tmp_path / "f").write_bytes(b"id,x\n1," + b"2" * 9_000_000)
    with pytest.raises(InputError, match="a line of over 4 MB"):
        read_file(tmp_path / "f", ["id", "x"])


@pytest.mark.parametrize(("cell", "options"), [("XFD1048576", AUTO), ("ZZ900", SMALL)])
def test_one_far_cell_does_not_fill_the_memory(tmp_path, cell, options):
    book = openpyxl.Workbook()
    book.active["A1"], book.active[cell] = "id", 1
    book.save(tmp_path / "f.xlsx")
    with zipfile.ZipFile(tmp_path / "f.zip", "w") as archive:
        archive.write(tmp_path / "f.xlsx", "f.xlsx")
    for name in ("f.xlsx", "f.zip"):
        with pytest.raises(InputError, match="Clear what lies outside"):
            read_file(tmp_path / name, ["id"], options=options)
