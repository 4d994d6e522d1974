import numpy as np
import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.panel.ratios import compute_ratios, figures
from csci.settings.load import load
from tests.markets import account, link, run, stock, study_of, tiny, tiny_settings

NAN = np.nan


def row(stocks=None, options=None, **items):
    market = tiny(stocks or [stock(1)], [account(1, "2000-12-31", **items)])
    return run(market, "ratios", ratios=options or {}).loc[(1, "2001-07-01")]


@pytest.mark.parametrize(
    ("items", "name", "expected"),
    [
        ({"dltt": 20, "dlc": 5}, "lev", 0.25),
        ({"dltt": NAN, "dlc": 5}, "lev", 0.05),
        ({"dltt": NAN}, "lev", NAN),
        ({"dltt": -7, "dlc": 5}, "lev", 0),
        ({"dltt": 900}, "lev", 2),
        ({"che": 10, "ivao": 2, "ivst": 3}, "cash", 0.15),
        ({"rect": 40}, "rec", 0.4),
        ({"idit": 1, "nopi": 3}, "impure", 0.03),
        ({"idit": NAN, "nopi": -3}, "impure", 0),
        ({"idit": NAN}, "impure", NAN),
        ({"idit": 1, "sale": 0}, "impure_share", np.inf),
        ({"idit": 1, "sale": -5}, "impure", 2),
        ({"idit": 0, "sale": 0}, "impure", NAN),
        ({"idit": 1, "sale": NAN}, "impure", NAN),
    ],
)
def test_ratios(items, name, expected):
    assert row(**items)[name] == pytest.approx(expected, nan_ok=True)


@pytest.mark.parametrize(
    ("options", "name", "expected"),
    [
        ({"cash_items": ["che", "ivao"]}, "cash", 0.12),
        ({"impure": "sum"}, "impure", 0.04),
        ({"impure": "idit"}, "impure", 0.01),
        ({"denominator": "year_end_me"}, "lev", 10 / 100),
        ({"denominator": "current_me"}, "lev", 10 / 400),
        ({"denominator": "mean_me_24"}, "lev", 10 / ((17 * 100 + 7 * 400) / 24)),
        ({"denominator": "mean_me_36"}, "lev", 10 / ((29 * 100 + 7 * 400) / 36)),
        ({"denominator": "total_assets"}, "lev", 10 / 200),
    ],
)
def test_options(options, name, expected):
    stocks = [stock(1, "1997-01", "2000-12"), stock(1, "2001-01", prc=40.0)]
    assert row(stocks, options, ivao=2, ivst=3, idit=1, nopi=3)[name] == pytest.approx(expected)


@pytest.mark.parametrize(("second_price", "kept"), [(20.0, 2), (10.0, 1), (5.0, 1)])
def test_a_company_keeps_its_largest_class(second_price, kept):
    stocks = [stock(1), stock(2, permco=1, prc=second_price), stock(3, permco=1, prc=90.0)]  # 3 has no link
    rows = run(tiny(stocks, [account(1, "2000-12-31")], [link(1, 1), link(1, 2)]), "ratios")
    assert set(rows.index.get_level_values("permno")) == {kept}
    assert set(rows["me"]) == {1000 + 10 * second_price}


@pytest.mark.parametrize("kind", ["monthly", "pooled"])
def test_winsorising_matches_pandas(kind):
    debts = np.random.default_rng(0).uniform(0, 150, (80, 2))
    years = [
        account(i + 1, date, dltt=debts[i, j])
        for i in range(80)
        for j, date in enumerate(["2000-12-31", "2001-12-31"])
    ]
    market = tiny([stock(i + 1) for i in range(81)], [*years, account(81, "2000-12-31", dltt=NAN)])
    plain = run(market, "ratios")["lev"]
    groups = plain.groupby("month" if kind == "monthly" else np.zeros(len(plain)))
    expected = plain.clip(groups.transform("quantile", 0.01), groups.transform("quantile", 0.99))
    assert (expected.dropna() != plain.dropna()).any()
    pd.testing.assert_series_equal(run(market, "ratios", ratios={"winsorise": kind})["lev"], expected)


def test_unknown_interest_is_flagged_and_can_be_imputed_at_its_years_median_yield():
    accounts = pd.DataFrame(
        {
            "datadate": pd.to_datetime(["2023-12-31"] * 4 + ["2020-12-31"]),
            "idit": [1, 4, 9, np.nan, np.nan],
            "che": [100, 100, 100, 50, 50],
        }
    ).assign(nopi=-1.0, sale=200.0, at=1.0, **dict.fromkeys(["dltt", "dlc", "ivao", "ivst", "rect"], 0.0))
    accounts["interest_income"] = np.nan
    by_text, imputed = (
        figures(accounts, load({"ratios.impure": kind}).ratios) for kind in ("max", "imputed")
    )
    assert by_text["impure_income"].tolist() == [1, 4, 9, 0, 0]
    assert imputed["impure_income"].tolist() == [1, 4, 9, 2, 0]
    assert imputed["interest_unknown"].tolist() == by_text["interest_unknown"].tolist() == [0, 0, 0, 1, 1]


def test_a_sample_with_no_score_names_the_filter_that_emptied_it():
    market, settings = (
        tiny([stock(1)], [account(1, "2000-12-31", dltt=NAN, che=NAN, rect=NAN, idit=NAN)]),
        tiny_settings(),
    )
    study = study_of(market, settings)
    with pytest.raises(InputError, match="all 12 remaining rows of panel: no ratio is known"):
        compute_ratios(study.get("lagged", settings), study.get("linked", settings), settings, Notes())
