from pathlib import Path
from tempfile import TemporaryDirectory
from types import SimpleNamespace

import pandas as pd
import pytest

from csci.common.notes import Notes
from csci.settings.load import load
from csci.sources.files.folder import survey
from csci.sources.plain import accounts, factors, prices
from csci.sources.plain.choice import Choice


def read_plain(folder, files=None, **plain):
    """What the rules make of a folder."""
    settings, notes = load({"plain": plain, "files": files or {}}), Notes()
    choice = Choice(settings.plain.columns)
    with TemporaryDirectory() as results:
        found = survey(str(folder), settings.files, Path(results), (), choice.recognise)
    stocks, links = prices.stocks_and_links(choice.choose(found, "prices"), settings, notes)
    return SimpleNamespace(
        stocks=stocks,
        links=links,
        accounts=accounts.accounts(choice.choose(found, "accounts"), stocks, links, settings, notes),
        factors=factors.factors(choice.choose(found, "factors"), stocks, settings, notes),
        notes=notes,
        told=" ".join(notes.notices),
    )


@pytest.fixture
def market():
    """Three firms over six months. Each gains the same share every month: 1%, 2% and −3%."""
    days = pd.date_range("2020-01", periods=6, freq="ME")
    rows = [
        {"id": firm, "date": day, "market_value": size * (1 + gain) ** n, "return": gain}
        for firm, size, gain in [("0166", 100, 0.01), ("NA", 300, 0.02), ("Ünï, Bhd", 600, -0.03)]
        for n, day in enumerate(days)
    ]
    books = pd.DataFrame(
        {"id": ["0166", "NA", "Ünï, Bhd"], "year_end": "2019-12-31", "sic": [3674, 6021, 2011]}
    )
    books = books.assign(total_assets=[150, 450, 500], debt=20.5, cash=10, receivables=5, revenue=80)
    return {"prices": pd.DataFrame(rows), "accounts": books.assign(impure_income=1)}


@pytest.fixture
def read(market, tmp_path):
    """Read the market, with the given tables in place of its own. None removes one."""

    def read(tables=None, **settings):
        for name, table in (market | (tables or {})).items():
            (tmp_path / f"{name}.csv").unlink(missing_ok=True)
            if table is not None:
                table.to_csv(tmp_path / f"{name}.csv", index=False)
        return read_plain(tmp_path, **settings)

    return read
