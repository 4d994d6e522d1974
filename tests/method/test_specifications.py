"""The specification grid."""

import pandas as pd

from csci.analysis.robustness import frontier_sharpes
from csci.extensions.score.specifications import combinations, run_specifications
from csci.settings.load import load
from tests.markets import factors_of, simulated, study_of


def test_the_default_grid_has_128_combinations():
    assert len({tuple(each.items()) for each in combinations(load().specifications.grid)}) == 128


def test_shared_work_and_split_jobs_give_what_separate_runs_give():
    grid = [
        {"setting": "score.gamma", "values": [2, 6]},
        {"setting": "accounts.lag_months", "values": [6, 3]},
        {"setting": "sector.list", "values": ["paper", "extended"]},
    ]
    settings, market = load({"start": "2018-01", "specifications.grid": grid}), simulated()
    parts = [
        run_specifications(study_of(market, settings), factors_of(market), settings, part, 3)
        for part in range(3)
    ]
    table = pd.concat(parts)
    assert len(table) == 8 and table["baseline"].sum() == 1
    for _, row in table.iterrows():
        alone = load(
            {"start": "2018-01"},
            {choice["setting"]: choice["values"][int(row[choice["setting"]])] for choice in grid},
        )
        expected = frontier_sharpes(study_of(market, alone).scored(alone), factors_of(market), alone)
        assert row[list(expected)].to_dict() == expected
