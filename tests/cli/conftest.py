"""Results for a few firms whose figures are round, made by the pipeline's own stages."""

import csv
import io
import json
from types import SimpleNamespace

import pandas as pd
import pytest

from csci.cli import personal
from csci.cli.main import main
from csci.common import store
from csci.common.notes import Notes
from csci.settings.load import load
from csci.settings.scope import held, narrow, pick
from csci.sources import raw
from csci.study.memory import STAGES, Study
from csci.study.stages import settings_behind

USUAL = {"first": "2021-01", "last": "2024-12", "me": 1000.0, "siccd": 3571, "listed": True, "common": True}
USUAL |= {"at": 500.0, "dltt": 100.0, "che": 50.0, "rect": 50.0, "idit": 0.0, "sale": 200.0}
FIRMS = [
    # The worked example: lev 0.31, cash 0.10, rec 0.40, impure 0.01, and below, q 0.10.
    {"ticker": "EXMP", "name": "Example Works", "dltt": 310, "che": 100, "rect": 400, "idit": 2, "at": 2000},
    {"ticker": "PURE", "name": "Pure Tools Inc", "me": 3000, "cusip": "03783310"},
    {"ticker": "BANK", "name": "First Lender", "siccd": 6021},
    {"ticker": "HAZE", "name": "=Haze [bold]Ltd\x1b[2J", "dltt": None, "idit": 5},
    {"ticker": "DUO-A", "name": "Duo Brands", "me": 600},
    {"ticker": "DUO-B", "name": "Duo Brands", "me": 400, "permco": 5},
    {"ticker": "USED", "name": "Old Mills", "last": "2023-06"},
    {"ticker": "USED", "name": "New Robots", "first": "2023-09"},
    {"ticker": "OTC", "name": "Pink Sheets Co", "listed": False},
    {"ticker": "USD", "name": "Deep Debt Corp", "dltt": 5000, "sale": 0, "idit": 1},
]


def raw_tables():
    firms = pd.DataFrame([USUAL | {"permno": n, "permco": n} | firm for n, firm in enumerate(FIRMS, 1)])
    firms["gvkey"] = firms["permco"].astype(str).str.zfill(6)
    months = firms.merge(pd.DataFrame({"month": pd.date_range("2021-01", "2024-12", freq="MS")}), "cross")
    months = months[months["month"].between(*(pd.to_datetime(months[end]) for end in ("first", "last")))]
    accounts = months[(months["month"].dt.month == 12) & (months["permno"] == months["permco"])]
    year = {"gvkey": "000001", "datadate": "2023-12-31", "srcdate": "2023-12-31", "stype": "BUSSEG"}
    tables = {
        "stocks": months.assign(prc=10.0, shrout=100 * months["me"], ret=0.001 * months["permno"]),
        "links": firms.assign(linkdt="2000-01-01", linktype="LC", linkprim="P"),
        "accounts": accounts.assign(
            datadate=accounts["month"] + pd.offsets.MonthEnd(), cik=accounts["permco"]
        ),
        "segments": pd.DataFrame(year | {"sid": ["1", "2"], "sales": [180, 20], "sics1": [3571, 6153]}),
    }
    return {name: raw.typed(name, tables.get(name, pd.DataFrame())) for name in raw.TABLES}


def write_results(folder, changes=None, tables=None, terms=None):
    settings = load({"source": "files", "start": "2023-01", "ratios.winsorise": "none"}, changes or {})
    read = narrow(settings, ["source", "rulebook", *settings_behind("scores")])
    notes = Notes(settings=pick(settings, held(read)), terms=terms or {})
    tables = tables or raw_tables()
    study = Study.of(tables, settings)
    for name, table in tables.items():
        store.write(table, folder / "raw" / f"{name}.parquet", notes)
    for name in STAGES:
        place = folder if name == "scores" else folder / "stages"
        store.write(study.get(name, settings), place / f"{name}.parquet", notes)
    return folder


@pytest.fixture(scope="session")
def results(tmp_path_factory):
    return write_results(tmp_path_factory.mktemp("results"))


@pytest.fixture
def csci(results, tmp_path, capsys, monkeypatch):
    """Run a command in an empty folder and an 80-column terminal."""
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("COLUMNS", "80")
    monkeypatch.setattr(personal, "user_config_path", lambda name: tmp_path / "own/config")
    monkeypatch.setattr(personal, "user_cache_path", lambda name: tmp_path / "own/cache")
    monkeypatch.delenv(personal.VARIABLE, raising=False)
    monkeypatch.delenv("FORCE_COLOR", raising=False)

    def run(*arguments, results=results, status=0):
        returned = main([*map(str, arguments), *(["--results", str(results)] if results else [])])
        out, err = capsys.readouterr()
        assert returned == status, err
        return SimpleNamespace(out=out, err=err, words=" ".join(out.split()))

    run.json = lambda *given, **options: json.loads(run(*given, "--format", "json", **options).out)
    run.csv = lambda *given, **options: list(
        csv.DictReader(io.StringIO(run(*given, "--format", "csv", **options).out))
    )
    run.error = lambda *given, **options: run(*given, status=1, **options).err
    return run
