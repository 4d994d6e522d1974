"""The further tests and the robustness checks on whole markets, down to their tables and prose."""

import re
from functools import partial

import numpy as np
import pandas as pd
import pytest

from csci.analysis.robustness import check_robustness, frontier_sharpes, variants
from csci.common.notes import Notes
from csci.common.numbers import KEYS, Numbers
from csci.exhibits.catalogue import EXHIBITS
from csci.exhibits.figures.build import draw
from csci.exhibits.table import build_table
from csci.portfolios.performance import performance
from csci.report.facts import Facts
from csci.settings.load import load
from csci.sources.files import tables
from csci.sources.files.choice import TABLES, choose
from csci.sources.files.folder import survey
from csci.study.memory import Study, variant
from tests.extensions.panels import factors, further, holdings
from tests.markets import account, factors_of, simulated, stock, study_of, tiny, tiny_settings

OURS = [each for each in EXHIBITS.values() if each.rule == "run_further_tests"]
PASSAGES = ["continuity", "exposure", "variants", "claims", "later"]


def written(numbers, settings):
    """All the text of the tables and the passages, once the figures have been drawn too."""
    texts = [Facts(numbers, settings).tell(passage) for passage in PASSAGES]
    for exhibit in OURS:
        if exhibit.figure:
            draw(exhibit.name, numbers, settings)
        elif isinstance(table := build_table(exhibit.name, numbers, settings), str):
            texts.append(table)
        else:
            assert {len(row) for row in table.rows} == {len(table.header)}
            texts += [table.notes, *(cell.text for row in table.rows for cell in row)]
    text = "\n".join(texts)
    assert not re.search(r"\b(nan|inf)\b|ask for nothing", text)
    return text


def test_the_real_market_gives_the_known_answers(shared, tmp_path):
    settings = load({"start": "2021-02", "end": "2025-11"})
    found, options = survey(str(shared / "open-data/us-market"), settings.files, tmp_path), settings.files
    stocks, delistings = tables.stocks(choose(found, "stocks"), options, Notes())
    others = {name: partial(tables.other, name, choose(found, name), options, Notes()) for name in TABLES[1:]}
    numbers = further(
        Study({"stocks": lambda: stocks, "delistings": lambda: delistings, **others}, settings), settings
    )

    expected = pd.read_csv(shared / "cases/expected/us-market-further.csv").set_index(KEYS)["value"]
    assert len(expected) == 65
    np.testing.assert_allclose(numbers.long().set_index(KEYS)["value"][expected.index], expected, 0, 1e-6)
    text = written(numbers, settings)
    assert "64% score 0" in text and "87% are lowered by impure income alone" in text
    assert "The 11 months after 2024" in text


@pytest.mark.parametrize(
    ("firms", "end", "debt", "reasons"),
    [
        (1, "2001-07", 10.0, ["Every score is 1", "at least 2 monthly returns", "All firms are in one"]),
        (3, "2003-12", 90.0, ["Fewer than two months", "the portfolios have 0", "sample has none"]),
    ],
)
def test_a_tiny_market_gets_reasons(firms, end, debt, reasons):
    books = [
        account(n, f"{year}-12-31", dltt=debt) for n in range(1, firms + 1) for year in range(2000, 2004)
    ]
    market = tiny([stock(n) for n in range(1, firms + 1)], books) | {"factors": factors().reset_index()}
    settings = tiny_settings(start="2001-07", end=end)
    text = written(further(study_of(market, settings), settings), settings)
    assert [reason for reason in reasons if reason not in text] == []


def test_a_market_with_no_industries_and_one_factor_keeps_the_rest():
    market, settings = dict(simulated()), load({"start": "2019-01", "portfolios.thresholds": 0.7})
    market["stocks"] = market["stocks"].assign(siccd=market["stocks"]["siccd"].mask(lambda sic: sic.notna()))
    market["accounts"] = market["accounts"].assign(
        sich=market["accounts"]["sich"].mask(lambda sic: sic.notna())
    )
    market["factors"] = market["factors"].assign(**dict.fromkeys(["smb", "hml", "rmw", "cma", "umd"], np.nan))
    numbers = further(study_of(market, settings), settings)
    numbers.notes.terms = {"factors": ["mktrf"]}
    assert numbers.notes.gaps["industry_neutral"] == "No firm's industry is known."
    text = written(numbers, settings)
    assert "with a CAPM alpha of" in text and "Industry effects need two industries" in text
    assert 0 < numbers.value("sorts", "grs", "p") < 1


def test_variants_that_share_stages_equal_fresh_runs():
    settings, market = load({"start": "2022-01"}), dict(simulated())
    # With no debt figure and no weight on the other ratios, a firm has no score: the panel itself changes.
    market["accounts"] = market["accounts"].assign(dlc=np.nan, dltt=market["accounts"]["dltt"].iloc[::2])
    changes = {
        "heavier": {"score.weights.lev": 0.7},
        "debt_alone": {"score.weights": {"cash": 0, "rec": 0, "impure": 0}},
    }
    study, monthly = study_of(market, settings), factors_of(market)
    shared = variants(study, settings, changes, monthly)
    for name, change in changes.items():
        varied = variant(settings, change)
        fresh = study_of(market, varied).scored(varied)
        assert shared.loc[name].drop(["spearman", "share_one"]).to_dict() == frontier_sharpes(
            fresh, monthly, varied
        )
    assert len(study.scored(varied)) == len(fresh) < len(study.scored(settings))


def test_crises_cover_each_standard_and_a_price_floor_needs_prices():
    settings, market = load({"start": "2019-12", "end": "2020-12"}), simulated()
    study, numbers = study_of(market, settings), Numbers(Notes(terms={"priced": False}))
    check_robustness(study, factors_of(market), settings, numbers)
    held = holdings(study.get("scores", settings))
    expected = performance({key: held[key].returns() for key in settings.standards}, factors_of(market), 6)
    found = numbers["robustness_crises"].loc["covid_drawdown", list(settings.standards)]
    assert found.tolist() == pytest.approx(expected["max_drawdown"].tolist())
    assert numbers["robustness_filters"].index.tolist() == ["baseline", "size_100m", "size_1bn"]
    assert "no share prices" in build_table("robustness_filters", numbers, settings).notes
