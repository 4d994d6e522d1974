"""Drawdown and recovery in the crises that the settings name."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from csci.common.errors import Unsupported
from csci.common.numbers import by_row
from csci.portfolios import statistics


def crises(gross: dict[str, pd.Series], windows: Mapping[str, tuple[str, str]]) -> pd.DataFrame:
    """The deepest drawdown inside each window, and the months from its trough back to its peak."""
    rows: dict[str, dict[str, float]] = {}
    for name, (first, last) in windows.items():
        if not len(gross["market"].loc[:first]) or not len(gross["market"].loc[last:]):
            continue  # The sample starts or ends inside the window.
        rows[f"{name}_drawdown"], rows[f"{name}_recovery"] = {}, {}
        for key, series in gross.items():
            if len(series.loc[first:last]):
                path = statistics.drawdowns(series.loc[first:].asfreq("MS", fill_value=0))
                trough = path.loc[:last].idxmin()
                recovered = path.loc[trough:].loc[lambda depth: depth >= 0].index
                rows[f"{name}_drawdown"][key] = path[trough]
                rows[f"{name}_recovery"][key] = (
                    len(path.loc[trough : recovered[0]]) - 1 if len(recovered) else np.nan
                )
    if not rows:
        raise Unsupported("The sample covers none of the crises from start to end.")
    return by_row(rows).reindex(columns=list(gross))
