"""Calendar months: timestamps on the first day when stored, consecutive integers for arithmetic."""

import numpy as np
import pandas as pd

NANOSECONDS_IN_MEAN_MONTH = 2_629_746 * 10**9


def floor(dates: pd.Series) -> pd.Series:
    """The first day of each date's month."""
    return pd.Series(dates.to_numpy("datetime64[M]").astype("datetime64[ns]"), index=dates.index)


def number(months: pd.Series | pd.Index, since: int = 0) -> np.ndarray:
    """Months since January 1970, or since another month number, for timestamps on the first day of a month.

    A first day is never more than four days from a multiple of the mean month, so rounding is exact,
    and far quicker than calendar arithmetic.
    """
    nanoseconds = months.to_numpy("datetime64[ns]").view("int64")
    numbers = nanoseconds + NANOSECONDS_IN_MEAN_MONTH // 2
    numbers //= NANOSECONDS_IN_MEAN_MONTH
    numbers -= since
    return numbers


def shift(month: str | pd.Timestamp, by: int) -> pd.Timestamp:
    """The month that comes `by` months later."""
    return pd.Timestamp(month) + pd.DateOffset(months=by)


def later(dates: pd.Series, by: int) -> pd.Series:
    """The month that comes `by` months after each date's."""
    moved = dates.to_numpy("datetime64[M]") + np.timedelta64(by, "M")
    return pd.Series(moved.astype("datetime64[ns]"), dates.index)


def key(first: np.ndarray | pd.Series, month: np.ndarray) -> np.ndarray:
    """One number that sorts by an identifier, and then by month number."""
    return np.asarray(first, "int64") * 100_000 + month


def timestamps(numbers: np.ndarray) -> pd.DatetimeIndex:
    """The inverse of `number`."""
    return pd.DatetimeIndex(numbers.astype("datetime64[M]").astype("datetime64[ns]"), name="month")
