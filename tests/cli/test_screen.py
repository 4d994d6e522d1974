import pytest

from csci.cli.main import main
from csci.common import store
from csci.common.notes import Notes
from csci.portfolios.formation import form_portfolios
from csci.settings.load import load
from tests.cli.conftest import write_results


@pytest.mark.parametrize(
    ("portfolio", "options"),
    [
        ("market", []),
        ("threshold_0.80", ["--min-score", "0.8"]),
        ("tilt_0", ["--tilt", "0"]),
        ("tilt_2", ["--tilt", "2"]),
        ("aaoifi", ["--standard", "AAOIFI"]),
    ],
)
def test_the_weights_earn_the_return_of_the_pipelines_portfolio(csci, results, portfolio, options):
    returns = form_portfolios(store.read(results / "scores.parquet"), load(), [portfolio], Notes())
    expected = returns.set_index(["portfolio", "month"])["ret"][portfolio, "2024-11-01"]
    firms = csci.csv("screen", "--month", "2024-10", *options)
    assert sum(float(firm["weight"]) * 0.001 * int(firm["permno"]) for firm in firms) == pytest.approx(
        expected
    )


def test_conditions_combine_and_the_last_month_has_weights(csci):
    answer = csci.json("screen", "--min-score", "1", "--standard", "sp", "--standard", "ftse")
    assert {firm["ticker"]: firm["weight"] for firm in answer["firms"]} == {
        "PURE": 0.6,
        "DUO-A": 0.2,
        "USED": 0.2,
    }
    assert answer["share_of_market"] == pytest.approx(5 / 9)


def test_text_is_cut_to_the_top_but_still_tells_of_unknown_ratios(csci):
    text = csci("screen", "--standard", "sp", "--top", "1").words
    assert "PURE Pure Tools Inc 50.00% 3,000 1.000 4.61 ... and 3 more" in text
    assert "unknown ratio: 1, with 16.7% of the weight" in text


def test_an_empty_screen(csci, tmp_path):
    folder = write_results(
        tmp_path / "strict", {"benchmark.rules": [{"denominator": "total_assets", "cash": 0}]}
    )
    assert "None pass binary" in csci("screen", "--standard", "binary", results=folder).out
    assert csci.json("screen", "--standard", "binary", results=folder)["firms"] == []
    assert csci.csv("screen", "--standard", "binary", results=folder) == []


def test_an_unknown_standard_lists_the_known(csci):
    assert "aaoifi, djim, sp" in csci.error("screen", "--standard", "s&p")


@pytest.mark.parametrize(
    "option", ["--min-score=80", "--min-score=nan", "--tilt=-1", "--top=x", "--month=11/24"]
)
def test_impossible_options_are_refused(option, capsys):
    with pytest.raises(SystemExit, match="2"):
        main(["screen", option])
    assert f"argument {option.partition('=')[0]}" in capsys.readouterr().err
