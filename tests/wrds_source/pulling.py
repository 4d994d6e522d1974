"""Run the source as its two rules do, against the test's server."""

from pathlib import Path

import pandas as pd

from csci.common.notes import Notes
from csci.settings.load import load, merge
from csci.sources import raw, vintage
from csci.sources.wrds.download import download
from csci.sources.wrds.tables import raw_tables
from tests.wrds_source.server import HOST, USER

CACHE = Path("downloads", "wrds")


def config(port, **changes):
    connection = {"host": HOST, "port": port, "username": USER, "sslmode": "disable"}
    return merge({"source": "wrds", "start": "2020-01", "end": "2022-12", "wrds": connection}, changes)


def pull(port, **changes):
    """The raw tables by name, and all their notes."""
    settings, notes, tables = load(config(port, **changes)), Notes(), {}
    pieces = download(settings, settings.wrds, vintage.choose(CACHE, settings.refresh), notes)
    for name, table, own in raw_tables(pieces, settings):
        tables[name] = table
        notes.inherit(own)
    return tables, notes


def pieces_held(folder=vintage.FIRST):
    """When each piece's record was written, by its file name."""
    return {path.name: path.stat().st_mtime_ns for path in (CACHE / folder).glob("*.record")}


def assert_same(tables, others):
    for name in raw.TABLES:
        pd.testing.assert_frame_equal(tables[name], others[name], check_exact=True, obj=name)
