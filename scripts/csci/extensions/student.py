"""Student's 95% intervals, which stay honest with few observations."""

import numpy as np
import pandas as pd
from scipy.special import stdtrit


def interval(estimate: float, error: float, freedom: float) -> dict[str, float]:
    """Unknown where the data do not vary, since an error of 0 then says nothing about chance."""
    half = stdtrit(freedom, 0.975) * error if error > 0 else np.nan
    return {"low": estimate - half, "high": estimate + half}


def of_mean(values: pd.Series) -> dict[str, float]:
    """For independent values, as monthly returns nearly are. Newey–West's is too narrow with few months."""
    return interval(values.mean(), values.sem(), values.count() - 1)


def of_difference(first: pd.Series, second: pd.Series) -> dict[str, float]:
    """Welch's, for the mean of one group less that of another."""
    a, b = first.sem() ** 2, second.sem() ** 2
    if not a + b > 0:
        return {"low": np.nan, "high": np.nan}
    freedom = (a + b) ** 2 / (a**2 / (first.count() - 1) + b**2 / (second.count() - 1))
    return interval(first.mean() - second.mean(), np.sqrt(a + b), freedom)
