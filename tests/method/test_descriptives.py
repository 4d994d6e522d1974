import numpy as np
import pandas as pd
import pytest

from csci.analysis.descriptives import by_year, deciles, distribution, sample, shares_by_bin

CSCI = [0] * 6 + [0.25, 0.5, 1, 1]
SCORES = pd.DataFrame(
    {
        "month": pd.to_datetime(["2001-12"] * 10 + ["2002-01"] * 10),
        "permno": [*range(10), *range(10)],
        "gvkey": [*"abcdefghij", *"abcdefghii"],
        "me": [*range(1000, 11_000, 1000), *[2000] * 10],
        "csci": CSCI + CSCI[::-1],
        "sector_factor": [0] * 5 + [1] * 10 + [0] * 5,
        "lev": [0.1] * 10 + [0.3] * 10,
    }
).assign(cash=0.0, rec=0.0, impure=np.nan)


def test_the_sample_is_described_by_means_over_months_and_years():
    found = sample(SCORES, ["2001-2002", "2003-2004"])
    assert list(found.index) == ["2001-2002"]
    assert found.iloc[0].to_dict() == pytest.approx(
        {"stocks": 10, "firm_years": 9.5, "median_cap_bn": 3.75, "mean_lev": 0.2}
    )


def test_the_distribution_of_all_and_of_permissible_firms():
    found = distribution(SCORES).loc[["n", "mean", "p50", "share_zero", "share_top"]]
    assert found["all"].tolist() == pytest.approx([20, 0.275, 0, 0.6, 0.2])
    assert found["permissible"].tolist() == pytest.approx([10, 0.55, 0.5, 0.2, 0.4])
    assert shares_by_bin({"all": SCORES["csci"]}, 2)["all"].tolist() == pytest.approx([0.6, 0.2, 0.2])
    assert by_year(SCORES)["mean"].to_dict() == {2001: 0.275, 2002: 0.275}


def test_deciles_are_monthly_and_ties_go_by_permno():
    found = deciles(SCORES)
    assert found["csci"].tolist() == CSCI
    assert found.at[2, "log_me"] == pytest.approx(np.log(2_000_000))
    assert found["share_zero"].sum() == 6
