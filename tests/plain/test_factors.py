"""Which factors a plain market gets, and in which currency."""

import numpy as np
import pandas as pd
import pytest

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.common.terms import Terms
from csci.sources.plain.factors import check_fit
from tests.files.test_french import FIVE, layout


def test_with_no_file_the_market_is_the_samples_own(read):
    got = read(risk_free=0.024)
    assert got.factors.loc[0, "month"] == pd.Timestamp("2020-02")
    assert got.factors.loc[0, ["mktrf", "rf"]].tolist() == pytest.approx([(1 + 6 - 18) / 1000 - 0.002, 0.002])
    assert "sample's own" in Terms.of(got.notes).model_note and "risk-free" not in got.told
    assert "so it is 0" in read().told


def test_frenchs_regional_files_are_in_dollars(read, tmp_path):
    (tmp_path / "Emerging_5_Factors.csv").write_text(layout(*FIVE))
    assert Terms.of(read(currency="USD").notes).model == "five-factor"
    (tmp_path / "Emerging_MOM_Factor.csv").write_text(layout(",WML", "1.25"))
    got = read(currency="USD")
    assert got.factors.loc[0, ["mktrf", "umd", "rf"]].tolist() == [-0.025, 0.0125, 0.0005]
    assert Terms.of(got.notes).model == "six-factor"
    with pytest.raises(InputError, match=r"Set plain\.currency"):
        read()
    with pytest.raises(InputError, match="in USD, and the returns are in MYR"):
        read(currency="MYR", factor_currency="MYR")
    mixed = read(currency="MYR", mix_currencies=True, risk_free=0.036)
    assert "Factors are in USD" in Terms.of(mixed.notes).model_note and "exchange rate" in mixed.told
    assert mixed.factors["rf"][0] == pytest.approx(0.003)


@pytest.mark.parametrize("unit", [1, 100])
def test_the_users_own_factors(read, unit):
    own = pd.DataFrame({"Month": [f"2020-0{n}" for n in range(1, 7)], "Excess": 0.01 * unit})
    tables = {"own": own.assign(SMB=0.02 * unit, HML=-0.01 * unit)}
    got = read(tables, currency="MYR", columns={"mktrf": "Excess"})
    assert got.factors.loc[0, ["mktrf", "smb", "hml", "rf"]].tolist() == [0.01, 0.02, -0.01, 0]
    assert Terms.of(got.notes).model == "three-factor" and "set plain.factor_currency" in got.told
    with pytest.raises(InputError, match="in SGD, and the returns are in MYR"):
        read(tables, currency="MYR", factor_currency="SGD")


def test_prices_from_the_start_of_each_month_are_told():
    market = pd.Series(np.random.default_rng(0).normal(size=36), pd.date_range("2020", periods=36, freq="MS"))
    check_fit(market, market, notes := Notes())
    assert not notes.notices
    check_fit(market.shift(), market, notes)
    assert "each month's end" in notes.notices[0]


def test_wrds_label_for_the_risk_free_rate(read, market):
    labels = {
        "Excess Return on the Market": 0.02,
        "Risk-Free Return Rate (One Month Treasury Bill Rate)": 0.001,
    }
    factors = market["prices"][["date"]].drop_duplicates().assign(**labels)
    assert read({"factors": factors}).factors["rf"].tolist() == [0.001] * 6
