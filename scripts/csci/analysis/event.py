"""The September 2023 change to DJIM's and S&P's rules (paper, section 7.5; figures 7 and 8)."""

import warnings
from contextlib import suppress

import numpy as np
import pandas as pd
from scipy import stats

from csci.analysis.descriptives import shares_by_bin
from csci.analysis.event_groups import GROUPS, Split, long_short, under_both_rules
from csci.common import months
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.portfolios.performance import six_factor_fit
from csci.settings.model import Settings
from csci.sources.raw import FACTORS


def study_event(
    scores: pd.DataFrame, panel: pd.DataFrame, factors: pd.DataFrame, settings: Settings, numbers: Numbers
) -> None:
    try:
        split = Split.at(under_both_rules(scores, panel, settings), pd.Timestamp(settings.event.month))
    except Unsupported as reason:
        numbers.notes.gaps |= dict.fromkeys(["event", "event_histogram", "event_returns"], str(reason))
        return
    numbers.add("event", event, split, factors, settings)
    numbers.add("event_histogram", histogram, split)
    numbers.add("event_returns", path, split, settings)


def event(split: Split, factors: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The groups' sizes and scores; and their returns, where the sample runs long enough."""
    rows: dict[str, dict[str, float]] = {
        group: {"n": len(members)} for group, members in split.groups.items()
    }
    for group in (*GROUPS, "other_entrants"):
        rows[group]["mean_csci"] = split.scores(group).mean()
    rows["gap"] = compare(*(split.scores(group) for group in GROUPS))

    with suppress(Unsupported):  # `event_returns` records why.
        returns = split.returns(settings)
        rows["long_short"] = long_short(returns)
        for group in GROUPS:
            fit = six_factor_fit(returns[group].dropna(), factors, settings.inference.lags)
            fit.index = ["alpha_monthly", *(f"beta_{name}" for name in FACTORS)]
            rows[group] |= {**fit["estimate"], **fit["t"].add_suffix("_t")}
    return by_row(rows)


def compare(continuing: pd.Series, newly: pd.Series) -> dict[str, float]:
    """Welch's t, and the Mann–Whitney U of the continuing stocks."""
    gap = {"mean_csci": continuing.mean() - newly.mean()}
    if len(continuing) and len(newly):
        with warnings.catch_warnings(action="ignore"):  # SciPy remarks on small or constant groups.
            gap["welch_t"], gap["welch_p"] = stats.ttest_ind(continuing, newly, equal_var=False)
            gap["mann_whitney_u"], gap["mann_whitney_p"] = stats.mannwhitneyu(continuing, newly)
    return gap


def histogram(split: Split) -> pd.DataFrame:
    if empty := [group for group in GROUPS if not len(split.groups[group])]:
        raise Unsupported(f"The group of {empty[0]} compliant stocks is empty.")
    return shares_by_bin({group: split.scores(group) for group in GROUPS}, 10)


def path(split: Split, settings: Settings) -> pd.DataFrame:
    """The monthly returns and the compounded long–short return, from 0 in the month of formation."""
    returns = split.returns(settings)
    returns.loc[months.shift(split.month, 1)] = np.nan
    returns = returns.sort_index()
    returns["cumulative"] = (1 + returns["long_short"].fillna(0)).cumprod() - 1
    return returns.set_axis(pd.DatetimeIndex(returns.index).strftime("%Y-%m"))
