"""The providers' rulebook, and the terms that any standard can have."""

import json
import tarfile

import numpy as np
import pandas as pd
import pytest
import yaml

from csci.common.errors import InputError
from csci.compliance.outcomes import outcomes, verdicts
from csci.compliance.standards import screens
from csci.compliance.terms import own_columns
from csci.settings.load import DEFAULTS, as_typed, load, read
from csci.settings.model import Terms
from csci.settings.scope import held, pick, restore, vary
from tests.markets import account, run, simulated, stock, tiny, traced

NAN, PROVIDERS = np.nan, {"rulebook": "providers"}


def verdict(key, sic=3571, settings=PROVIDERS, **items):
    rows, settings = traced(tiny([stock(1, siccd=sic)], [account(1, "2000-12-31", **items)]), **settings)
    found = verdicts(outcomes(rows, key, settings)).iloc[0]
    assert found["passes"] == rows[f"pass_{key}"].iloc[0]
    return found


def own(**terms):
    rule = {"denominator": "total_assets", "debt": 0.3, "cash": 0.3, "cash_receivables": 0.5}
    return {"standards": {"own": {"name": "Own", "rules": [rule], **terms}}}


def full_file(folder, settings):
    (path := folder / "config.yaml").write_text(yaml.safe_dump(settings), "utf-8")
    return read(path)


@pytest.mark.parametrize(
    "cut", [{}, {"sector": {}, "robustness": {}}, {"accounts": {"lag_months": 6, "max_age_months": 12}}]
)
def test_a_file_that_spells_out_the_papers_defaults_does_not_undo_the_rulebook(tmp_path, caplog, cut):
    spelt_out = full_file(tmp_path, read(DEFAULTS) | cut)
    chosen = full_file(tmp_path, read(DEFAULTS) | cut | PROVIDERS)
    assert load(chosen, {"rulebook": "paper"}) == load() and not caplog.text
    assert load(spelt_out, PROVIDERS) == load(chosen) == load(PROVIDERS) != load()
    assert "accounts.lag_months" in caplog.text


def test_the_earlier_releases_own_files_keep_their_meaning(shared, tmp_path):
    for archive in (shared / "releases").glob("*.tar.xz"):
        with tarfile.open(archive) as file:
            (tmp_path / "old.yaml").write_bytes(file.extractfile("study/config.yaml").read())
        old = read(tmp_path / "old.yaml")
        for book in ({}, PROVIDERS):
            keys = ["accounts", "ratios", "sector", "standards", "score"]
            assert pick(load(old, book), keys) == pick(load(book), keys)
        assert load(old, PROVIDERS).bootstrap.block_months == int(old["bootstrap"]["block_months"])
        assert load(old, PROVIDERS | {"accounts.lag_months": 6}).accounts.lag_months == 6


@pytest.mark.parametrize(
    "beside", [{"inference": {"lags": 6}}, {"accounts": {"lag_months": 6, "months_after_filing": 1}}, {}]
)
def test_an_explicit_setting_is_never_dropped(tmp_path, beside):
    asked = PROVIDERS | {"accounts": {"lag_months": 6}, "ratios": {"impure": "max", "cap": 2}} | beside
    typed = as_typed(f"{key}={json.dumps(value)}" for key, value in asked.items())
    for layer in (
        typed,
        full_file(tmp_path, asked),
        as_typed(f"{k}={json.dumps(v)}" for k, v in (read(DEFAULTS) | asked).items()),
    ):
        settings = load(layer)
        assert (settings.accounts.lag_months, settings.ratios.impure) == (6, "max")


def test_real_changes_in_such_a_file_are_kept(tmp_path):
    text = DEFAULTS.read_text("utf-8").replace("rulebook: paper", "rulebook: providers")
    text = text.replace("impure: max ", "impure: sum ").replace(
        "cash_receivables: 0.70", "cash_receivables: 0.4"
    )
    (path := tmp_path / "config.yaml").write_text(text, "utf-8")
    settings = load(read(path), {"standards.ftse": None})
    rule = screens(settings)["msci"].rules[0]
    assert (settings.ratios.impure, settings.ratios.cash_items) == ("sum", ["cash_securities"])
    assert (rule.cash_receivables, rule.sector_list, settings.sector.list) == (0.4, "msci", "providers")
    assert "ftse" not in settings.standards


def test_a_papers_value_can_be_asked_for_and_reaches_the_jobs_and_the_variants(tmp_path):
    settings = load(
        full_file(tmp_path, read(DEFAULTS)), PROVIDERS | {"source": "simulated", "ratios.impure": "max"}
    )
    assert (settings.ratios.impure, settings.sector.list) == ("max", "providers")
    assert restore(pick(settings, held(settings))) == settings
    assert vary(settings, {"sector.list": "paper"}).sector.list == "paper"


def test_each_term_names_its_source_and_none_names_a_firm():
    points = {"sector_list": "sectors", "debt_items": "debt", "cash_items": "cash", "unknown": "unknown"}
    points |= {"impure_income": "impure", "impure_with_sector": "shared_limit"}
    points |= dict.fromkeys(["entry", "exit", "buffer"], "buffers")
    assert {*points, "sources"} == set(Terms.model_fields)
    settings, points = load(PROVIDERS), points | {"reviews": "reviews"}
    for standard in settings.standards.values():
        assert set(standard.sources) - {"denominator"} == {
            "limits",
            *(points[term] for term in points if getattr(standard, term)),
        }
    assert settings.sector.prohibit == settings.sector.permit == []
    assert own_columns(load()) == []


def test_an_unknown_sector_list_is_refused():
    with pytest.raises(InputError, match="own has sector_list: mine, but the lists are paper, extended"):
        load(own(sector_list="mine"))


@pytest.mark.parametrize(
    ("terms", "sic", "items", "test", "ratio", "passes"),
    [
        ({}, 3571, {"dltt": 50, "operating_leases": 20}, "debt", 0.25, True),
        (
            {"debt_items": "dltt,operating_leases"},
            3571,
            {"dltt": 50, "operating_leases": 20},
            "debt",
            0.35,
            False,
        ),
        ({"cash_items": "cash_securities"}, 3571, {"che": 50, "ivst": 40, "ivao": 4}, "cash", 0.27, True),
        ({"cash_items": "cash_securities"}, 3571, {"cash_securities": 70}, "cash", 0.35, False),
        ({"impure_income": "interest"}, 3571, {"idit": 4, "nopi": 9}, "impure", 0.04, True),
        ({"impure_income": "interest"}, 3571, {"idit": 9, "interest_income": 3}, "impure", 0.03, True),
        ({"sector_list": "extended"}, 3480, {}, "sector", 1, False),
        ({"unknown": "fail"}, 3571, {"dltt": NAN}, "debt", NAN, False),
        ({"unknown": "fail"}, 3571, {"rect": NAN}, "cash_receivables", 0.05, False),
        ({"unknown": {"cash": "fail"}}, 3571, {"dltt": NAN}, "debt", NAN, True),
    ],
)
def test_a_users_standard_has_its_own_terms(terms, sic, items, test, ratio, passes):
    found = verdict("own", sic, own(**terms), **items)
    assert found[["test", "ratio", "passes"]].tolist() == [test, pytest.approx(ratio, nan_ok=True), passes]


def test_a_rules_own_term_comes_before_its_standards():
    rules = [
        {"denominator": "total_assets"},
        {"since": "2001-09", "denominator": "total_assets", "sector_list": "paper"},
    ]
    market = tiny([stock(1, siccd=3480)], [account(1, "2000-12-31")])
    rows = run(market, end="2001-10", **own(sector_list="extended", rules=rules))
    assert rows["pass_own"].tolist() == [False, False, True, True]


def test_the_indices_hold_interest_and_prohibited_sales_under_one_limit():
    year = {"gvkey": "000001", "datadate": "2000-12-31", "srcdate": "2000-12-31", "stype": "BUSSEG"}
    segments = [
        year | {"sid": "1", "sales": 97, "sics1": 3571},
        year | {"sid": "2", "sales": 3, "sics1": 3760},
    ]
    rows = run(tiny([stock(1)], [account(1, "2000-12-31", idit=3)], segments=segments), **PROVIDERS)
    assert not rows[["pass_ftse", "pass_msci", "pass_sp", "pass_djim"]].iloc[0].any()
    assert rows["pass_aaoifi"].iloc[0]


@pytest.mark.parametrize(
    ("key", "changes", "debts", "passes", "limits"),
    [
        ("msci", PROVIDERS, [32, 30, 34, 36, 32], [0, 1, 1, 0, 0], [0.3, 0.3, 0.35, 0.35, 0.3]),
        ("msci", {}, [32, 30, 32, 34, 32], [1, 1, 1, 0, 1], [0.3333] * 5),
        ("own", own(exit={"debt": 0.35}), [32, 30, 34, 36, 32], [0, 1, 1, 0, 0], [0.3, 0.3, 0.35, 0.35, 0.3]),
        ("own", own(entry={"debt": 0.4, "receivables": 0}), [32, 29], [0, 1], [0.3, 0.3]),
    ],
)
def test_buffers_follow_the_firms_own_earlier_verdicts(key, changes, debts, passes, limits):
    years = [account(1, f"{2000 + n}-12-31", dltt=2 * debt) for n, debt in enumerate(debts)]
    years += [account(2, f"{2000 + n}-12-31") for n in range(len(debts))]
    market = tiny([stock(1, last="2005-12"), stock(2, last="2005-12")], years)
    rows, settings = traced(market, end="2005-12", **changes)
    yearly = rows[rows["permno"] == 1].drop_duplicates("datadate")
    assert yearly[f"pass_{key}"].tolist() == list(map(bool, passes))
    assert outcomes(yearly, key, settings).query("test == 'debt'")["limit"].tolist() == limits


@pytest.mark.parametrize(
    ("key", "sic", "items", "status", "test", "activity"),
    [
        ("msci", 7011, {}, "not compliant", "sector", "hotels"),
        ("ftse", 7011, {}, "questionable", "sector", "hotels"),
        ("ftse", 7011, {"idit": 9}, "not compliant", "impure", "hotels"),
        ("ftse", 3760, {}, "not compliant", "sector", "weapons and defence"),
        ("sp", 3760, {}, "questionable", "sector", "weapons and defence"),
        ("sp", 5411, {}, "questionable", "sector", "groceries"),
        ("sp", 5411, {"dltt": 90}, "not compliant", "debt", ""),
        ("sp", 2080, {"naicsh": 312111}, "compliant", "debt", ""),
        ("sp", 6021, {}, "not compliant", "sector", "conventional finance"),
        ("msci", 3571, {"dltt": NAN}, "questionable", "debt", ""),
        ("msci", 3571, {"idit": NAN, "nopi": 9, "sale": 10}, "questionable", "impure", ""),
        ("msci", 3571, {"idit": NAN, "nopi": 9}, "compliant", "cash_receivables", ""),  # on the ceiling
    ],
)
def test_what_codes_and_figures_cannot_settle_is_questionable(key, sic, items, status, test, activity):
    assert verdict(key, sic, **items)[["status", "test", "activity"]].tolist() == [status, test, activity]


def test_a_firm_that_the_user_placed_is_not_questionable():
    assert verdict("sp", 5411, PROVIDERS | {"sector.permit": "permno:1"})["status"] == "compliant"


@pytest.mark.parametrize("changes", [PROVIDERS, {"ratios.denominator": "total_assets"}])
def test_the_traced_outcomes_are_the_pipelines_verdicts(changes):
    rows, settings = traced(simulated(), start="2022-01", end="2024-12", **changes)
    for key in settings.binary_screens:
        reviews = rows[rows.get(f"reviewed_{key}", rows["month"]) == rows["month"]]
        found = verdicts(outcomes(reviews, key, settings))
        pd.testing.assert_series_equal(found["passes"], reviews[f"pass_{key}"], check_names=False)
        assert found["passes"].nunique() == 2
        assert found["passes"][found["status"] == "compliant"].all()
        assert not found["passes"][found["status"] == "not compliant"].any()
