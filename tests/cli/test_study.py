"""A study of a few firms with round figures: its panel, joins and weights."""

import tarfile

import numpy as np
import pandas as pd
import pytest

import csci
from tests.cli.conftest import raw_tables, write_results

pytestmark = pytest.mark.filterwarnings("ignore::UserWarning")


@pytest.fixture(scope="module")
def study(results):
    return csci.load(results)


def months_with(joined, column="esg"):
    """For each value, its first and last month."""
    spans = joined.groupby(column)["month"].agg(["min", "max"])
    return {value: f"{first:%Y-%m} {last:%Y-%m}" for value, first, last in spans.itertuples()}


def test_the_panel_is_plain_and_has_the_raw_ratios(study, tmp_path):
    panel = study.panel
    assert set(map(str, panel.dtypes)) == {"int64", "float64", "bool", "object", "datetime64[ns]"}
    deep = panel.query("ticker == 'USD'").iloc[-1]
    assert (deep["lev_raw"], deep["lev"], deep["ret"]) == pytest.approx(
        (5, study.settings["ratios.cap"], 0.01)
    )
    panel.to_stata(tmp_path / "panel.dta", write_index=False)
    pd.testing.assert_frame_equal(pd.read_stata(tmp_path / "panel.dta"), panel, check_dtype=False)


def test_what_a_run_has_not_made_says_how_to_make_it(study, results):
    with pytest.raises(csci.InputError, match="Run `csci run portfolios`"):
        _ = study.returns
    with pytest.raises(csci.InputError, match="There is no "):
        csci.load(results / "nowhere")
    with pytest.raises(csci.InputError, match="holds no results"):
        csci.load(results / "raw")


@pytest.mark.parametrize(
    ("on", "codes"),
    [
        ("gvkey", [2, 77]),
        ("gvkey", [2.0, np.nan]),
        ("gvkey", ["000002", "000077"]),
        ("GVKEY", pd.Categorical([" 2", "x"])),
        ("permno", ["2", "77"]),
        ("permco", [2, 77]),
        ("ticker", ["pure", "NONE"]),
        ("cusip", ["037833100", "999999999"]),
        ("isin", ["US0378331005", "US9999999999"]),
    ],
)
def test_codes_find_their_firm_however_they_are_written(study, on, codes):
    data = pd.DataFrame({on: codes, "esg": [7, 8]}, index=[5, 5])
    with pytest.warns(UserWarning, match="1 of your 2 rows found no firm"):
        joined = study.join(data, on=on.lower())
    pd.testing.assert_frame_equal(joined.drop(columns="esg"), study.panel)
    assert joined["esg"].fillna(0).tolist() == (7 * (joined["ticker"] == "PURE")).tolist()
    assert len(joined.attrs["unmatched"]) == 1


@pytest.mark.parametrize(
    ("dates", "options", "span"),
    [
        ({"month": pd.Timestamp("2023-03-31 16:00", tz="America/New_York")}, {}, "2023-03 2023-03"),
        ({"month": pd.Period("2023-03")}, {}, "2023-03 2023-03"),
        ({"Date": "2023-03-15"}, {}, "2023-03 2023-03"),
        ({"date": 20230315}, {"lag": 2, "keep": 3}, "2023-05 2023-07"),
        ({"month": 202303}, {}, "2023-03 2023-03"),
        ({"year": 2023, "month": 3}, {}, "2023-03 2023-03"),
        ({"rated": "2023/3/1"}, {"on": ["gvkey", "rated"]}, "2023-03 2023-03"),
        ({"year": 2022}, {}, "2023-07 2024-06"),
        ({"year": pd.Period("2022")}, {}, "2023-07 2024-06"),
        ({"year": 2023}, {"lag": -11}, "2023-01 2023-12"),
        ({"fyear": 2022.0}, {}, "2023-07 2024-06"),
        ({"datadate": "2022-12-30"}, {}, "2023-07 2024-06"),
    ],
)
def test_a_value_is_used_in_the_months_of_its_date(study, dates, options, span):
    joined = study.join(pd.DataFrame([{"gvkey": 2, "esg": 7} | dates] * 2), **options)
    assert months_with(joined) == {7: span}
    assert set(joined.dropna(subset="esg")["ticker"]) == {"PURE"}


def test_a_later_value_replaces_one_that_is_kept_and_joins_add_up(study):
    data = pd.DataFrame({"gvkey": 2, "month": ["2023-09", "2023-02"], "esg": [2, 1], "name": "Pure"})
    with pytest.warns(UserWarning, match="yours end in _joined"):
        joined = study.join(data.set_index(["gvkey", "month"]), keep=12)
    both = study.join(pd.DataFrame({"gvkey": [2], "green": [True]}), panel=joined)
    assert months_with(both) == {1: "2023-02 2023-08", 2: "2023-09 2024-08"}
    assert (both["green"].sum(), both["name_joined"].count()) == (24, 19)


def test_a_reused_ticker_is_noticed(study):
    with pytest.warns(UserWarning, match="several holders"):
        study.join(pd.DataFrame({"ticker": ["USED"], "esg": 1}), on="ticker")


@pytest.mark.parametrize(
    ("data", "reason"),
    [
        ({"gvkey": [77], "esg": 1}, "No gvkey found a firm"),
        ({"gvkey": ["2", "002"], "esg": [1, 2]}, "repeat a firm with other values, such as gvkey 002"),
        ({"gvkey": [2], "date": "03/04/2023", "esg": 1}, "date holds 03/04/2023"),
        ({"gvkey": [2], "date": "1990-01-01", "esg": 1}, "no date of theirs falls"),
        ({"firm": [2], "esg": 1}, "no column gvkey"),
        ({"gvkey": [2]}, "nothing to add"),
    ],
)
def test_data_that_cannot_be_joined_is_refused_with_the_reason(study, data, reason):
    with pytest.raises(csci.InputError, match=reason):
        study.join(pd.DataFrame(data))


def halves():
    """Firms 1 and 2, which return 0.1% and 0.2% a month."""
    return pd.DataFrame(
        {"permno": [1, 2] * 2, "month": ["2023-01-31"] * 2 + ["2023-02-28"] * 2, "weight": 0.5}
    )


def test_weights_earn_the_next_month_and_pay_for_turnover(study):
    last = pd.DataFrame([{"permno": 1, "month": "2024-12", "weight": 1}])
    r = study.backtest(pd.concat([halves(), last]).assign(portfolio="mine"), cost_bp=100)
    assert r["month"].dt.strftime("%Y-%m").tolist() == ["2023-02", "2023-03"]
    traded = 0.5 - 1.001 / 2.003
    assert r.iloc[1, 1:].tolist() == pytest.approx([0.0015, traded, 0.0015 - 0.01 * traded])


def test_a_stock_with_no_next_return_and_an_empty_month_are_noticed(study):
    weights = pd.DataFrame({"permno": [1, 7, 1], "month": [202306, 202306, 202309], "weight": [0.5, 0.5, 1]})
    with pytest.warns(UserWarning) as said:
        assert study.backtest(weights)["ret"].tolist() == pytest.approx([0.001, 0.001])
    assert [str(each.message)[:16] for each in said] == ["1 of 3 positions", "2 months between"]


@pytest.mark.parametrize(
    ("change", "reason"),
    [
        ({"weight": 50}, "in 2023-01 they sum to 100"),
        ({"weight": [1.5, -0.5] * 2}, "permno 2 in 2023-01, have a negative weight"),
        ({"weight": [1, np.nan] * 2}, "have no weight"),
        ({"weight": "half"}, "weight must hold numbers"),
        ({"weight": np.inf}, "weight is infinite"),
        ({"permno": 1}, "repeat a permno and month"),
        ({"permno": [1, 77] * 2}, "permno 77 in 2023-01, are not in the panel"),
        ({"portfolio": list("abab")}, "several portfolios: a, b"),
    ],
)
def test_bad_weights_are_refused_with_the_reason(study, change, reason):
    with pytest.raises(csci.InputError, match=reason):
        study.backtest(halves().assign(**change))


def test_the_providers_rulebook_is_marked_and_its_panel_goes_to_stata(tmp_path):
    with pytest.warns(UserWarning, match="Rulebook: providers"):
        panel = csci.load(write_results(tmp_path, {"rulebook": "providers"}, raw_tables())).panel
    panel.to_stata(tmp_path / "panel.dta", version=118)
    assert pd.read_stata(tmp_path / "panel.dta", index_col="index").columns.equals(panel.columns)


def test_earlier_releases_results_open(shared, tmp_path):
    for archive in sorted((shared / "releases").glob("*.tar.xz")):
        with tarfile.open(archive) as packed:
            packed.extractall(tmp_path / archive.name, filter="data")
    studies = {folder: csci.load(folder) for folder in tmp_path.glob("*/study/results/*/")}
    assert len(studies) >= 5
    for folder, study in studies.items():
        assert study.panel["csci"].equals(pd.read_parquet(folder / "scores.parquet")["csci"])
        assert study.panel["momentum"].notna().any()
        if folder.name == "wrds":
            theirs = study.numbers.set_index(["exhibit", "row", "column"])["value"]
            ours = study.fama_macbeth(["csci", "log_me"]).at["csci", "t"]
            assert ours == pytest.approx(theirs["fama_macbeth", "csci_t", "with_size"])
