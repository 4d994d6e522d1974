"""The September 2023 change to DJIM's and S&P's rules (paper, section 7.5; figures 7 and 8).

In the paper's order: the groups' sizes, their scores, their factor loadings, and the long–short return.
"""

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


def study_event(
    scores: pd.DataFrame, panel: pd.DataFrame, factors: pd.DataFrame, settings: Settings, numbers: Numbers
) -> None:
    try:
        split = split_at_event(scores, panel, settings)
    except Unsupported as reason:
        numbers.notes.gaps |= dict.fromkeys(["event", "event_histogram", "event_returns"], str(reason))
        return
    numbers.add("event", event, split, factors, settings)
    numbers.add("event_histogram", histogram, split)
    numbers.add("event_returns", cumulative_return, split, settings)


def split_at_event(scores: pd.DataFrame, panel: pd.DataFrame, settings: Settings) -> Split:
    month = pd.Timestamp(settings.event.month)
    near = scores["month"].between(
        months.shift(month, -1), months.shift(month, settings.event.holding_months)
    )
    return Split.at(under_both_rules(scores[near], panel[near], settings), month)


def event(split: Split, factors: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    rows: dict[str, dict[str, float]] = {group: {"n": len(firms)} for group, firms in split.groups.items()}
    for group in (*GROUPS, "other_entrants"):
        rows[group]["mean_csci"] = split.scores(group).mean()
    rows["gap"] = score_gap(split.scores("continuing"), split.scores("newly"))

    with suppress(Unsupported):  # The sample ends too soon, as `event_returns` records.
        returns = split.returns(settings)
        for group in GROUPS:
            rows[group] |= loadings(returns[group].dropna(), factors, settings.inference.lags)
        rows["long_short"] = long_short(returns)
    return by_row(rows)


def score_gap(continuing: pd.Series, newly: pd.Series) -> dict[str, float]:
    """The difference in mean CSCI, Welch's t, and the Mann–Whitney U of the continuing stocks."""
    gap = {"mean_csci": continuing.mean() - newly.mean()}
    if len(continuing) and len(newly):
        with warnings.catch_warnings(action="ignore"):  # SciPy remarks on small or constant groups.
            welch = stats.ttest_ind(continuing, newly, equal_var=False)
            ranks = stats.mannwhitneyu(continuing, newly)
        gap |= {"welch_t": welch.statistic, "welch_p": welch.pvalue, "welch_df": welch.df}
        gap |= {"mann_whitney_u": ranks.statistic, "mann_whitney_p": ranks.pvalue}
    return gap


def loadings(returns: pd.Series, factors: pd.DataFrame, lags: int) -> dict[str, float]:
    """Eq. 15 for one group. With so few months Newey–West t-statistics are far too large: read `_ols_t`."""
    fit = six_factor_fit(returns, factors, lags).assign(ols_t=six_factor_fit(returns, factors, None)["t"])
    fit = fit.rename(lambda term: "alpha_monthly" if term == "const" else f"beta_{term}")
    return {**fit["estimate"], **fit["t"].add_suffix("_t"), **fit["ols_t"].add_suffix("_ols_t")}


def histogram(split: Split) -> pd.DataFrame:
    """Figure 7."""
    if empty := [group for group in GROUPS if not len(split.groups[group])]:
        raise Unsupported(f"The group of {empty[0]} compliant stocks is empty.")
    return shares_by_bin({group: split.scores(group) for group in GROUPS}, 10)


def cumulative_return(split: Split, settings: Settings) -> pd.DataFrame:
    """Figure 8: the monthly returns and the compounded long–short one, from 0 in the month of formation."""
    returns = split.returns(settings)
    returns.loc[months.shift(split.month, 1)] = np.nan
    returns = returns.sort_index()
    returns["cumulative"] = (1 + returns["long_short"].fillna(0)).cumprod() - 1
    return returns.set_axis(pd.DatetimeIndex(returns.index).strftime("%Y-%m"))
