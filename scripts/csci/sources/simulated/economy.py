"""What all simulated firms share: the months, the interest rate and the factors."""

import numpy as np
import pandas as pd

from csci.sources.raw import FACTORS

# Monthly mean and standard deviation, outside the episodes below.
MOMENTS = {
    "mktrf": (0.0095, 0.038),
    "smb": (0.0012, 0.030),
    "hml": (0.0015, 0.032),
    "rmw": (0.0035, 0.026),
    "cma": (0.0022, 0.021),
    "umd": (0.0035, 0.045),
}
# First month, last month and the market's mean excess return.
EPISODES = [
    ("2000-09", "2002-09", -0.020),
    ("2007-11", "2008-08", -0.017),
    ("2008-09", "2009-02", -0.085),
    ("2009-03", "2009-12", 0.042),
    ("2020-02", "2020-03", -0.110),
    ("2020-04", "2020-08", 0.065),
    ("2022-01", "2022-09", -0.028),
]
# The annual interest rate at the start of these years, and a straight line between them.
RATES = {2001: 0.05, 2003: 0.01, 2007: 0.05, 2009: 0.001, 2016: 0.001, 2019: 0.02, 2021: 0.001, 2024: 0.05}


def draw_economy(months: pd.DatetimeIndex, rng: np.random.Generator) -> pd.DataFrame:
    """The factors and the risk-free rate of each month. Every seed has the same means and the same slumps."""
    means, deviations = np.array([MOMENTS[name] for name in FACTORS]).T
    shocks = pd.DataFrame(rng.standard_normal((len(months), len(FACTORS))) * deviations, months, FACTORS)
    episode = pd.Series(MOMENTS["mktrf"][0], months)
    for first, last, mean in EPISODES:
        episode.loc[pd.Timestamp(first) : pd.Timestamp(last)] = mean
    economy = shocks - shocks.mean() + means
    economy["mktrf"] = shocks["mktrf"] - shocks["mktrf"].groupby(episode).transform("mean") + episode
    years = months.year + (months.month - 1) / 12
    economy["rf"] = np.interp(years, list(RATES), list(RATES.values())) / 12
    return economy
