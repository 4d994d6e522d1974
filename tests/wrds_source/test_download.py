"""What is downloaded, and that it is downloaded only once."""

import json
import subprocess
import sys

import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.panel.returns import compute_returns
from csci.settings.load import load
from csci.sources import raw, vintage
from tests.running import ROOT
from tests.wrds_source.pulling import CACHE, assert_same, pieces_held, pull
from tests.wrds_source.server import ROLE

DOUBLE_PRICES = "UPDATE crsp.msf_v2 SET mthprc = 2 * mthprc"


def in_sample(market):
    """What a sample of 2020 to 2022 needs of the market."""
    tables = dict(market)
    for name in ("stocks", "delistings", "factors"):
        tables[name] = market[name].query("'2015-01-01' <= month <= '2022-12-01'")
    for name in ("accounts", "segments"):
        tables[name] = market[name].query("'2017-01-01' <= datadate <= '2022-12-31'")
    tables["segments"] = tables["segments"].query("srcdate == datadate and stype != 'GEOSEG'")
    return {name: raw.typed(name, table) for name, table in tables.items()}


def test_legacy_tables_give_back_the_market_over_one_login(server, market):
    tables, notes = pull(server.port, wrds={"crsp": "legacy"})
    assert_same(tables, in_sample(market))
    assert all(len(table) for table in tables.values())
    assert "NA" in set(tables["stocks"]["ticker"])
    assert notes.notices == []
    assert server.logins() == 1


@pytest.mark.parametrize("imputed", [None, -0.3])
def test_ciz_tables_give_the_same_returns(server, market, imputed):
    changes = {"start": "1999-01", "end": "2024-12", "stocks.missing_delisting_return": imputed}
    tables, _ = pull(server.port, **changes)
    got, expected = (
        compute_returns(source["stocks"], source["delistings"], load(changes), Notes())
        for source in (tables, market)
    )
    pd.testing.assert_frame_equal(got, expected, check_exact=True)
    listed = tables["delistings"]
    assert 0 < listed["dlret"].notna().sum() < market["delistings"]["dlret"].notna().sum()
    assert (listed["dlret"].isna() & listed["for_cause"]).any()


def subscribe(server, schema, *tables):
    server.sql(f"CREATE SCHEMA {schema}", f"GRANT USAGE ON SCHEMA {schema} TO {ROLE}")
    server.sql(*(f"CREATE TABLE {schema}.{table} AS TABLE crsp.{table}" for table in tables))
    server.sql(f"GRANT SELECT ON ALL TABLES IN SCHEMA {schema} TO {ROLE}")


@pytest.mark.parametrize(("stock", "ccm"), ["mm", "qm"])
def test_a_subscriber_s_own_schemas_are_found(server, market, stock, ccm):
    subscribe(server, f"crsp_{stock}_stock", "msf", "msenames", "msedelist")
    subscribe(server, f"crsp_{ccm}_ccm", "ccmxpf_lnkhist")
    server.sql(f"REVOKE USAGE ON SCHEMA crsp FROM {ROLE}")
    with pytest.raises(InputError, match=r"may not read crsp\.msf\..*wrds.product is annual"):
        pull(server.port, wrds={"crsp": "legacy", "product": "annual"})
    for _ in range(2):
        tables, notes = pull(server.port, wrds={"crsp": "legacy"})
        assert_same(tables, in_sample(market))
        assert {f"crsp_{stock}_stock.msf", f"crsp_{ccm}_ccm.ccmxpf_lnkhist"} < {
            x["name"] for x in notes.inputs
        }
    assert server.logins() == 2


def test_a_product_is_chosen_by_the_setting_or_for_its_later_months(server):
    def prices(**changes):
        return pull(server.port, start="2024-01", **changes)[0]["stocks"].groupby("month")["prc"].sum()

    subscribe(server, "crsp_m_stock", "msf_v2", "stksecurityinfohist", "stkdelists")
    server.sql(DOUBLE_PRICES, "DELETE FROM crsp.msf_v2 WHERE mthcaldt > '2024-06-30'")
    annual = prices(end="2024-06")
    assert prices(end="2024-06", wrds={"product": "monthly"}).tolist() == pytest.approx(annual / 2)
    assert prices(end="2024-09", cache_dir="other").index[-1] == pd.Timestamp("2024-09")
    for _ in range(2):
        assert prices(end=f"{pd.Timestamp.today():%Y-%m}", cache_dir="new").index[-1] == pd.Timestamp(
            "2024-12"
        )
    assert server.logins() == 4


def test_each_pull_is_recorded(server, market):
    _, notes = pull(server.port)
    factors = next(entry for entry in notes.inputs if entry["name"] == "ff.fivefactors_monthly")
    assert len(notes.inputs) == 7
    assert factors["rows"] == len(market["factors"])
    [path] = CACHE.glob("first/factors-all.*.record")
    record = json.loads(path.read_text())
    assert (record["format"], record["downloaded"]) == (1, factors["downloaded"])
    assert record["details"] == {"rows": factors["rows"], "through": "2024-12", "host": "127.0.0.1"}
    assert "FROM ff.fivefactors_monthly" in record["key"]


def test_a_full_cache_needs_no_login_for_any_sample_inside_it(server, monkeypatch):
    tables, _ = pull(server.port)
    monkeypatch.delenv("PGPASSWORD")
    assert_same(pull(server.port, wrds={"username": None})[0], tables)
    shorter, _ = pull(server.port, start="2020-07", end="2021-03")
    assert shorter["stocks"]["month"].agg(["min", "max"]).tolist() == [
        *pd.to_datetime(["2015-07", "2021-03"])
    ]
    assert server.logins() == 1


def test_a_longer_sample_downloads_only_the_new_years(server):
    pull(server.port)
    before = pieces_held()
    pull(server.port, start="2019-01", end="2023-06")
    new = {name.split(".")[0] for name, _ in pieces_held().items() - before.items()}
    years = {"ciz_stocks": (2014, 2023), "accounts": (2016, 2023), "segments": (2016, 2023)}
    assert new == {f"{table}-{year}" for table in years for year in years[table]}


def test_what_was_incomplete_is_downloaded_again_once_a_later_month_is_needed(server):
    whole, _ = pull(server.port, cache_dir="other")
    server.sql(
        "CREATE TABLE later AS SELECT * FROM crsp.msf_v2 WHERE mthcaldt > '2022-06-30'",
        "DELETE FROM crsp.msf_v2 WHERE mthcaldt > '2022-06-30'",
    )
    pull(server.port, end="2022-06")
    before = pieces_held()
    server.sql("INSERT INTO crsp.msf_v2 SELECT * FROM later")
    assert_same(pull(server.port)[0], whole)
    again = {name.split(".")[0] for name, _ in pieces_held().items() - before.items()}
    assert again == {
        *("ciz_stocks-2022", "ciz_names-all", "ciz_delistings-all", "links-all"),
        *("accounts-2021", "accounts-2022", "segments-2021", "segments-2022"),
    }


def test_a_damaged_piece_alone_is_downloaded_again(server):
    tables, _ = pull(server.port)
    before = pieces_held()
    [piece] = CACHE.glob("first/accounts-2020.*.parquet")
    piece.write_bytes(piece.read_bytes()[:-9])
    assert_same(pull(server.port)[0], tables)
    assert [name.split(".")[0] for name, _ in pieces_held().items() - before.items()] == ["accounts-2020"]


def test_a_killed_refresh_leaves_the_old_copy_in_use_and_resumes(server):
    old, _ = pull(server.port)
    server.sql(DOUBLE_PRICES)
    server.stall("crsp.msf_v2", 2018)
    code = (
        f"import sys; sys.path[:0] = {[str(ROOT), str(ROOT / 'scripts')]}; "
        f"from tests.wrds_source.pulling import pull; pull({server.port}, refresh=True)"
    )
    with subprocess.Popen([sys.executable, "-c", code], stdin=subprocess.DEVNULL) as run:
        try:
            server.wait_for_stall()
        finally:
            run.kill()
    server.kill()
    assert_same(pull(server.port)[0], old)

    unfinished = vintage.choose(CACHE, refresh=True)
    saved = pieces_held(unfinished)
    assert sorted(name[:15] for name in saved if "stocks" in name) == [f"ciz_stocks-201{n}" for n in "567"]
    server.start()
    new, _ = pull(server.port, refresh=True)
    assert new["stocks"]["prc"].to_numpy() == pytest.approx(2 * old["stocks"]["prc"].to_numpy(), nan_ok=True)
    assert {item for item in saved.items() if "stocks" in item[0]} <= pieces_held(unfinished).items()
    assert_same(pull(server.port)[0], new)


def test_a_refresh_that_cannot_log_in_changes_nothing(server, monkeypatch):
    old, _ = pull(server.port)
    server.sql(DOUBLE_PRICES)
    monkeypatch.setenv("PGPASSWORD", "wrong")
    with pytest.raises(InputError, match="Cannot log in"):
        pull(server.port, refresh=True)
    assert_same(pull(server.port)[0], old)


def test_other_column_types_and_a_far_end_date_are_read_alike(server):
    tables, _ = pull(server.port, cache_dir="other")
    server.sql(
        "ALTER TABLE crsp.msf_v2 ALTER permno TYPE double precision, ALTER shrout TYPE numeric(20, 4)",
        "ALTER TABLE crsp.stksecurityinfohist ALTER ticker TYPE char(12)",
        "ALTER TABLE crsp.stksecurityinfohist ALTER naics TYPE int USING naics::int",
        "UPDATE crsp.ccmxpf_lnkhist SET linkenddt = '9999-12-31' WHERE linkenddt IS NULL",
    )
    assert_same(pull(server.port)[0], tables)
