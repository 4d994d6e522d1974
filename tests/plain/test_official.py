"""A plain market against its official list, through the command."""

import numpy as np
import pandas as pd
import pytest
import yaml

from tests.running import snakemake

NAN = np.nan
FIRMS = {  # industry, debt over assets of 1,000, and whether the list has it as a member. All are worth 500.
    "LOW": ("Software", 100, 1),
    "MID": ("Software", 200, 1),  # past the paper's bound on market value alone
    "HIGH": ("Software", 427.5, 1),  # and on total assets too
    "OVER": ("Software", 540, 0),
    "STILL": ("Software", 100, 0),  # at one price all year
    "INSURER": ("Asuransi Jiwa", NAN, 0),  # with no ratio
    "BREWER": ("Liquors", None, 1),  # with no accounts
    "ISLAMIC": ("Banks", 900, 1),
    "NEW": ("Software", None, 1),
}
OWN = {"name": "Own", "exempt": "id:ISLAMIC", "rules": [{"denominator": "total_assets", "debt": 0.45}]}


def numbers_in(folder):
    numbers = pd.read_parquet(folder / "results/plain/analysis/official_lists.parquet")
    return numbers.set_index("column")["value"]


@pytest.mark.parametrize("rulebook", ["paper", "providers"])
def test_a_small_market_by_hand(tmp_path, rulebook):
    (data := tmp_path / "data").mkdir()
    firms = pd.DataFrame(FIRMS.values(), pd.Index(FIRMS, name="Kod"), ["industry", "debt", "member"])
    days = pd.DataFrame({"date": pd.date_range("2021-01", "2023-12-31", freq="ME")})
    prices = firms.reset_index()[["Kod"]].merge(days, "cross").assign(market_value=500)
    moves = np.where(prices["date"].dt.month % 2, 0.001, -0.001)
    prices["return"] = np.where((prices["Kod"] == "STILL") & (prices["date"] > "2023"), 0, moves)
    prices.to_csv(data / "prices.csv", index=False)
    books = firms.drop(["BREWER", "NEW"])[["debt"]].assign(
        total_assets=1000, revenue=800, year_end="2022-12-31"
    )
    books.assign(**dict.fromkeys(["cash", "receivables", "impure_income"], books["debt"] * 0)).to_csv(
        data / "accounts.csv"
    )
    firms[["industry"]].assign(name=firms.index.str.title() + " Co").to_csv(data / "firms.csv")
    firms[["member"]].assign(date="2023-11-24", standard="own").to_csv(tmp_path / "list.csv")
    config = {
        "source": "plain",
        "data_dir": "data",
        "start": "2023-07",
        "end": "latest",
        "rulebook": rulebook,
    }
    config |= {"plain": {"columns": {"id": "Kod"}, "prohibited": "gics"}, "ratios": {"winsorise": "none"}}
    config |= {"official_lists": "list.csv", "standards": {"own": OWN}}
    told = snakemake(tmp_path, "official_lists", config=config).stdout

    expected = {"members_pass": 4, "members_fail": 1, "others_pass": 1, "others_fail": 2, "unscored": 1}
    # Of the six pairs of a scored member and non-member, LOW ties with STILL under every score.
    expected |= {"members": 3, "others": 2, "csci_auc": 2.5 / 6, "csci_members_at_0": 2 / 3, "zero_by_lev": 1}
    expected |= {"on_assets_auc": 3.5 / 6, "on_assets_members_at_0": 1 / 3}
    expected |= {"anchored_auc": 4 / 6, "anchored_members_at_0": 0, "headroom_auc": 3.5 / 6}
    assert numbers_in(tmp_path)[list(expected)].to_dict() == pytest.approx(expected)
    differing = pd.read_csv(tmp_path / "results/plain/firms/official_disagreements.csv")
    assert differing[["firm", "deciding_test"]].to_numpy().tolist() == [
        ["BREWER", "sector"],
        ["STILL", "debt"],
    ]
    assert "bank or insurer (Islamic Co)" in told and "the official list names them" in told


@pytest.mark.parametrize(
    ("market", "expected"),
    [
        ("indonesia", {"agreement": 0.88, "csci_auc": 0.68, "on_assets_auc": 0.78, "anchored_auc": 0.87}),
        ("pakistan", {"agreement": 0.97}),
    ],
)
def test_real_markets_from_their_own_settings(shared, tmp_path, market, expected):
    folder = shared / "open-data" / market
    config = yaml.safe_load((folder / "config.yaml").read_text("utf-8"))
    places = {key: str(folder / config[key]) for key in ("data_dir", "official_lists")}
    snakemake(tmp_path, "official_lists", config=config | places)
    found = numbers_in(tmp_path)
    assert found[list(expected)].to_dict() == pytest.approx(expected, abs=0.01)
    by_business = found["firms"] - found["members"] - found["others"]
    assert by_business == {"indonesia": 120, "pakistan": 540}[market]
