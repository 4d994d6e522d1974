"""However a market is saved, its raw tables are the same."""

import re
import shutil
from functools import cache

import pandas as pd
import pytest
from pandas.testing import assert_frame_equal

from csci.sources.files.choice import MAY_DIFFER
from tests import wrds_layout
from tests.files.saving import WAYS, as_text, raw_tables, resave, stata

clean = cache(raw_tables)


def assert_same(got, expected, exact=True):
    assert got.keys() == expected.keys()
    for table, frame in expected.items():
        assert len(frame), table
        assert_frame_equal(
            got[table], frame, obj=table, **({"check_exact": True} if exact else {"rtol": 1e-14})
        )


@pytest.mark.parametrize(
    ("crsp", "way"), [*(("legacy", way) for way in WAYS), *(("ciz", way) for way in ("split", "zipped SAS"))]
)
def test_each_way_of_saving_gives_the_same_tables(exports, tmp_path, crsp, way):
    saved = resave(exports[crsp], tmp_path / "mes données", WAYS[way])
    assert_same(raw_tables(saved), clean(exports[crsp]), exact="xlsx" not in way)  # openpyxl writes 16 digits


@pytest.fixture(scope="module")
def hard_market(shared, tmp_path_factory):
    """Its odd rows, with some of the ordinary ones: each distinct shape of a row, up to 20 times."""
    folder = tmp_path_factory.mktemp("hard")
    for path in (shared / "cases" / "hard-market").iterdir():
        if path.name.startswith("F-F"):
            shutil.copy(path, folder)
            continue
        rows = as_text(path)
        shapes = [
            rows[name].map({cell: re.sub(r"\d+", "9", cell) for cell in rows[name].unique()})
            for name in rows
            if name.lower() not in MAY_DIFFER
        ]
        rows.groupby(shapes).head(20).to_csv(folder / f"{path.name}.csv", index=False)
    return folder


@pytest.mark.parametrize("way", WAYS)
def test_each_way_of_saving_the_hard_market_gives_the_same_tables(hard_market, tmp_path, way):
    got = raw_tables(resave(hard_market, tmp_path / "mes données", WAYS[way]))
    assert_same(got, clean(hard_market), exact="xlsx" not in way)


def test_old_stata_files_are_read(exports, tmp_path):
    saved = resave(exports["legacy"], tmp_path / "old", lambda frame, path: stata(frame, path, version=114))
    assert_same(raw_tables(saved), clean(exports["legacy"]))


def test_the_exports_give_the_market_back(market, exports):
    got = clean(exports["legacy"])
    for table in ("links", "segments", "factors"):
        assert_frame_equal(got[table], market[table])
    assert_frame_equal(got["accounts"].drop(columns="filed"), market["accounts"].drop(columns="filed"))
    rows = market["stocks"][["permno", "month"]].merge(got["stocks"])
    for column in ("prc", "shrout", "ret", "common", "listed", "siccd"):
        pd.testing.assert_series_equal(rows[column], market["stocks"][column])


def test_names_and_delistings_can_lie_beside_the_stocks(market, data):
    inline = raw_tables(data, ["stocks"])
    (data / "stocks.csv").unlink()
    for name, table in wrds_layout.legacy_tables(market).items():
        table.to_csv(data / f"{name}.csv", index=False)
    beside = raw_tables(data, ["stocks"])
    assert_frame_equal(beside["delistings"], inline["delistings"])
    assert_frame_equal(beside["stocks"], beside["stocks"][["permno", "month"]].merge(inline["stocks"]))


def test_a_ciz_export_needs_no_file_beside_it(exports, tmp_path):
    (tmp_path / "data").mkdir()
    as_text(exports["ciz"] / "msf_v2.csv").to_csv(tmp_path / "data" / "one.csv", index=False)
    columns = ["permno", "month", "prc", "ret", "shrout"]
    got, expected = raw_tables(tmp_path / "data", ["stocks"])["stocks"], clean(exports["ciz"])["stocks"]
    assert_frame_equal(got[columns], expected[columns])
    assert (got["common"] & got["listed"]).any() and not got["common"].all()


@pytest.mark.parametrize("link_columns", [["linkdt", "linkenddt", "linktype", "linkprim"], []])
def test_the_merged_export_needs_no_link_file(data, link_columns):
    expected = raw_tables(data, ["links", "accounts"])
    links = as_text(data / "ccmxpf_lnkhist.csv").query("lpermno != ''")
    rows = as_text(data / "funda.csv").merge(links.assign(gvkey=links["gvkey"].str.zfill(6)), on="gvkey")
    rows = rows.query("linkdt <= datadate <= linkenddt")
    rows.drop(columns=list({"linkdt", "linkenddt", "linktype", "linkprim"} - set(link_columns))).to_csv(
        data / "funda.csv", index=False
    )
    (data / "ccmxpf_lnkhist.csv").unlink()

    def linked(tables):
        rows = tables["accounts"].astype({"gvkey": str}).merge(tables["links"].astype({"gvkey": str}))
        rows = rows[(rows["linkdt"] <= rows["datadate"]) & ~(rows["datadate"] > rows["linkenddt"])]
        return set(zip(rows["permno"], rows["gvkey"], rows["datadate"], rows["at"].fillna(0), strict=True))

    assert linked(raw_tables(data, ["links", "accounts"])) == linked(expected) != set()
