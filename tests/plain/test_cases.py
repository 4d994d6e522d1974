"""Other markets' tables, lists and holdings, each with one thing odd about it."""

import re
import shutil
from pathlib import Path

import pandas as pd
import pytest
import yaml

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.extensions.official.lists import companies, read_lists
from csci.settings.load import load
from csci.sources import raw
from tests.cli.conftest import csci, write_results  # noqa: F401
from tests.files.saving import raw_tables
from tests.plain.conftest import read_plain

FOLDER = Path(__file__).with_name("cases")
CASES = yaml.safe_load((FOLDER / "cases.yaml").read_text("utf-8"))
SAMPLE = {"start": "2022-07", "end": "2023-11"}


def laid_out(name, folder):
    for place, file in CASES[name]["files"].items():
        (folder / place).parent.mkdir(exist_ok=True)
        shutil.copy(FOLDER / file, folder / place)
    return CASES[name]["config"], CASES[name]["right"]


def read(folder, config):
    return read_plain(folder / "data", config.get("files"), **config["plain"])


def scored(got, folder):
    tables = {name: getattr(got, name, raw.empty(name)) for name in raw.TABLES}
    return write_results(folder, SAMPLE | {"source": "plain"}, tables, got.notes.terms)


@pytest.fixture(scope="module")
def results(tmp_path_factory):
    """Of the US market that most of the holdings share."""
    laid_out("two-cell-footnote", folder := tmp_path_factory.mktemp("us"))
    tables = raw_tables(folder / "data", ["stocks", "links", "accounts", "segments"])
    return write_results(folder / "results", SAMPLE, tables)


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "then" not in case])
def test_tables_and_lists(name, tmp_path):
    config, right = laid_out(name, tmp_path)
    if "refusal" in right:
        with pytest.raises(InputError, match=right["refusal"]) as refusal:
            read(tmp_path, config)
        assert not re.search(right.get("never_says", "$^"), str(refusal.value))
        return
    got = read(tmp_path, config)
    scores = pd.read_parquet(scored(got, tmp_path / "results") / "scores.parquet")
    for table, keys in {"scores": ["ticker", "month"], "accounts": ["gvkey", "datadate"]}.items():
        rows = (scores if table == "scores" else got.accounts).set_index(keys).sort_index()
        for wanted in map(dict, right.get(table, [])):
            row = rows.loc[wanted.pop(keys[0]), :].loc[pd.Timestamp(wanted.pop(keys[1]))]
            assert row[list(wanted)].to_dict() == pytest.approx(wanted)
    if "list" in right:
        lists = read_lists(tmp_path / "list.csv", load(config, {"data_dir": "data"}), Notes())
        firms = lists.assign(permco=companies(lists, got.stocks, got.links)).dropna(subset="permco")
        counts = firms.astype({"permco": int}).merge(scores).groupby(["member", "pass_binary"]).size()
        assert counts.tolist()[::-1] == list(right["list"].values())


@pytest.mark.parametrize("name", [name for name, case in CASES.items() if "then" in case])
def test_holdings(name, csci, results, tmp_path):  # noqa: F811
    config, right = laid_out(name, tmp_path)
    if config["source"] == "plain":
        results = scored(read(tmp_path, config), tmp_path / "results")
    if "refusal" in right:
        assert "is a list of trades" in csci.error(*CASES[name]["then"], results=results)
        return
    answer = csci.json(*CASES[name]["then"], results=results)
    found = {row["name"]: (round(row["weight"], 4), row["firm"]) for row in answer["holdings"]}
    assert found == {row["name"]: (row["weight"], row["scored_as"]) for row in right["holdings"]}
    assert answer["month"] == right.get("month", answer["month"])


@pytest.mark.parametrize(
    ("header", "home", "away", "currency"),
    [
        ("Name,Country", "Ambar Glass,Malaysia", "Belwood Paper,Japan", "MYR"),
        ("Name,Exchange", "Ambar Glass,Main Market", "Hoshimori,Tokyo Stock Exchange", "MYR"),
        ("Name,ISIN", "Ambar Glass,MYL6401OO003", "Hoshimori,JP3633400001", "MYR"),
        ("Name,Maa", "Ambar Glass,Malaysia", "Hoshimori,Taiwan", "USD"),
        ("Name,Currency", "Ambar Glass,USD", "Hoshimori,USD", "MYR"),
        ("Sector,Ccy", "Glass,MYR", "Cars,JPY", "MYR"),
        ("Sector,Country", "Glass,Malaysia", "Cars,Vietnam", "MYR"),
        ("Name,Sector", "AMBGLS,Glass", "Hoshimori,Cars", None),
    ],
)
def test_any_sign_of_another_market_keeps_a_number_from_its_local_firm(
    csci,  # noqa: F811
    tmp_path,
    header,
    home,
    away,
    currency,
):
    laid_out("code-of-another-market", tmp_path)
    results = scored(read_plain(tmp_path / "data", currency=currency), tmp_path / "results")
    Path("a.csv").write_text(f"Ticker,Weight,{header}\n6401,60,{home}\n6412,40,{away}\n")
    rows = csci.json("fund", "a.csv", results=results)["holdings"]
    assert {row["identifier"]: row["firm"] for row in rows} == {"6401": "Ambar Glass", "6412": None}


def test_codes_of_two_markets_are_doubted_where_the_sample_names_none(csci, tmp_path):  # noqa: F811
    laid_out("code-of-another-market", tmp_path)
    results = scored(read_plain(tmp_path / "data"), tmp_path / "results")
    Path("a.csv").write_text("Ticker,Weight,Country\n6401,60,Malaysia\n6412,40,Japan\n")
    assert "(JPY; MYR)" in " ".join(csci.json("fund", "a.csv", results=results)["notices"])


def test_the_user_says_which_column_of_the_holdings_is_which(csci):  # noqa: F811
    Path("a.csv").write_text("Tunnus;Value;Arvo\nAMBR;1;75\nBLWD;9;25\n")
    assert "headers seem to be: Tunnus; Value; Arvo" in csci.error("fund", "a.csv")
    assert "Did you mean ticker?" in csci.error("fund", "a.csv", "--column", "tikker=Tunnus")
    Path("config.yaml").write_text("files: {holdings_columns: {ticker: tunnus, name: Nimi}}")
    answer = csci.json("fund", "a.csv", "--column", "value=Arvo")
    assert {row["identifier"]: row["weight"] for row in answer["holdings"]} == {"AMBR": 0.75, "BLWD": 0.25}
    assert any("No column is headed Nimi" in notice for notice in answer["notices"])
