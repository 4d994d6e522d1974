"""Without a CCM licence."""

import pandas as pd
import pytest

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.panel.link import link_accounts
from csci.settings.load import check_link, load
from csci.sources import cusips, raw
from csci.study.variants import check_variants
from tests import wrds_layout
from tests.running import snakemake
from tests.wrds_source.pulling import assert_same, config, pieces_held, pull
from tests.wrds_source.server import ROLE

BY_CUSIP = {"link": {"by": "cusip"}}


def linked(tables):
    found = link_accounts(tables["accounts"], tables["links"], load(config(1)), Notes())
    return set(found[["permno", "gvkey", "datadate"]].itertuples(index=False, name=None))


@pytest.mark.parametrize("crsp", ["ciz", "legacy"])
def test_the_error_names_the_way_out_and_it_finds_ccms_links(server, tmp_path, crsp):
    expected, _ = pull(server.port, wrds={"crsp": crsp})
    held = pieces_held()
    server.sql(f"REVOKE SELECT ON crsp.ccmxpf_lnkhist FROM {ROLE}")
    with pytest.raises(InputError, match=r"licence for CRSP/Compustat Merged.*link\.by=cusip"):
        pull(server.port, cache_dir="empty")
    found, _ = pull(server.port, wrds={"crsp": crsp}, **BY_CUSIP)
    assert_same(found | {"links": expected["links"]}, expected)
    assert len(linked(found) & linked(expected)) > 0.9 * len(linked(found) | linked(expected))
    assert [name.split(".")[0] for name, _ in pieces_held().items() - held.items()] == ["cusips-all"]


@pytest.mark.parametrize("crsp", ["ciz", "legacy"])
def test_exports_link_by_cusip_too_and_are_marked(market, tmp_path, crsp):
    folder = wrds_layout.export(market, tmp_path / "data", crsp)
    (folder / "ccmxpf_lnkhist.csv").unlink()
    files = config(1, source="files", data_dir="data")
    assert "link.by=cusip" in snakemake(tmp_path, "link", config=files, check=False).stdout
    assert "Linked by CUSIP" in snakemake(tmp_path, "link", config=files | BY_CUSIP).stdout
    raws = {
        name: store.read(tmp_path / f"results/files/raw/{name}.parquet") for name in ("accounts", "links")
    }
    assert len(linked(raws) & linked(market)) > 0.9 * len(linked(raws) | linked(market))
    assert "CUSIP" in pd.read_parquet(tmp_path / "results/files/stages/linked.parquet").attrs["marks"][0]


def test_a_security_that_passes_to_another_firm_takes_each_ones_own_years():
    carried = {
        "permno": 1,
        "cusip": ["0000010A", "0000020B", None],
        "since": ["2010-01-01", "2020-06-01", None],
    }
    firms = pd.DataFrame({"gvkey": [2, 1, 3], "cusip": ["0000010A5", "0000020b3", None]})
    stocks = pd.DataFrame({"permno": 1, "month": pd.date_range("2018-01", "2022-12", freq="MS")})
    links = cusips.links(pd.DataFrame(carried).astype({"since": raw.DATE}), firms, stocks, Notes())
    years = [
        {"gvkey": f"00000{n}", "datadate": f"{y}-12-31", "at": 1} for n in (1, 2, 3) for y in (2019, 2020)
    ]
    found = linked({"accounts": raw.typed("accounts", pd.DataFrame(years)), "links": links})
    assert {(gvkey, day.year) for _, gvkey, day in found} == {("000002", 2019), ("000001", 2020)}


@pytest.mark.parametrize(
    ("check", "changes"),
    [
        (check_link, BY_CUSIP),
        (check_link, {"source": "wrds", "link": {"by": "cusip", "types": "LC"}}),
        (check_variants, {"robustness.scores.own": BY_CUSIP}),
    ],
)
def test_it_is_refused_where_it_could_not_apply(check, changes):
    with pytest.raises(InputError, match=r"link\.by"):
        check(load(changes))
