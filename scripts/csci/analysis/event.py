"""The September 2023 change to DJIM's and S&P's rules (paper, section 7.5; figures 7 and 8).

Firms are split into those that continue to comply and those that the change admits. Then, in the paper's
order: the groups' sizes, their scores, their factor loadings, and the long–short return.
"""

from __future__ import annotations

import warnings
from contextlib import suppress
from dataclasses import dataclass

import numpy as np
import pandas as pd
from scipy import stats

from csci.analysis.descriptives import shares_by_bin
from csci.common import months
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.compliance.standards import meets, screens
from csci.portfolios.formation import HOLDING, Universe
from csci.portfolios.performance import six_factor_fit
from csci.settings.model import RATIO_TESTS, Rule, Settings

GROUPS = ("continuing", "newly")


@dataclass(frozen=True)
class Split:
    """The groups of a change in `month`, as permnos. `rows` are those of `under_both_rules`."""

    rows: pd.DataFrame
    month: pd.Timestamp
    groups: dict[str, np.ndarray]

    @classmethod
    def at(cls, rows: pd.DataFrame, month: pd.Timestamp) -> Split:
        """Continuing firms pass before and after. Newly compliant ones had failed a test that is removed."""
        month_before, month_after = window(rows, month, -1, 1), window(rows, month, 1, 1)
        if month_before.empty or month_after.empty:
            raise Unsupported(
                f"The sample does not hold both the month before {month:%Y-%m} and the month after."
            )
        before, after = firms(month_before, "passes_old"), firms(month_after, "passes_new")
        continuing = np.isin(after, before)
        newly = np.isin(after, firms(month_before, "fails_removed"))
        groups = {"before": before, "after": after, "continuing": after[continuing], "newly": after[newly]}
        # The paper's counts leave out these two, without which they do not add up.
        groups["other_entrants"] = after[~continuing & ~newly]
        groups["leavers"] = before[~np.isin(before, after)]
        return cls(rows, month, groups)

    def scores(self, group: str) -> pd.Series:
        """The group's CSCI in the month after the change."""
        month_after = window(self.rows, self.month, 1, 1)
        return month_after["csci"][np.isin(month_after["permno"], self.groups[group])]

    def returns(self, settings: Settings) -> pd.DataFrame:
        """Both groups' value-weighted returns over the months that follow, and their difference."""
        length = settings.event.holding_months
        if (needed := months.shift(self.month, 1 + length)) > pd.Timestamp(settings.end):
            raise Unsupported(
                f"The {length} returns after the change run to {needed:%Y-%m}, past the sample's end."
            )
        held = window(self.rows, self.month, 1, length)
        universe = Universe(held, settings.portfolios)
        members = {group: np.isin(held["permno"], self.groups[group]) for group in GROUPS}
        returns = pd.DataFrame({group: universe.hold(rows).returns() for group, rows in members.items()})
        if returns.dropna().empty:
            raise Unsupported("The continuing and the newly admitted stocks never both have a return.")
        return returns.assign(long_short=returns["continuing"] - returns["newly"])


def rule_change(settings: Settings) -> tuple[Rule, Rule, tuple[str, ...]]:
    """The rules in force a month before and a month after the event, and the tests that it removed."""
    event = settings.event
    if event.standard not in settings.standards:
        raise Unsupported("The standard whose rules change in the event is not among the standards.")
    standard = screens(settings)[event.standard]
    old, new = (standard.rule_in(f"{months.shift(event.month, by):%Y-%m}") for by in (-1, 1))
    removed = tuple(
        test for test in RATIO_TESTS if getattr(old, test) is not None and getattr(new, test) is None
    )
    if not removed:
        raise Unsupported(f"The rules of {standard.label or standard.name} drop no test in {event.month}.")
    return old, new, removed


def under_both_rules(scores: pd.DataFrame, panel: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """The scores in order of month, with every row's verdict under both the old and the new rule."""
    old, new, removed = rule_change(settings)
    figures = panel.assign(**scores)
    rows = scores[HOLDING].assign(
        passes_old=meets(figures, old),
        passes_new=meets(figures, new),
        fails_removed=~meets(figures, old, removed),
    )
    return rows if rows["month"].is_monotonic_increasing else rows.sort_values("month")


def firms(rows: pd.DataFrame, verdict: str) -> np.ndarray:
    return rows["permno"].to_numpy()[rows[verdict].to_numpy()]


def window(rows: pd.DataFrame, month: pd.Timestamp, offset: int, length: int) -> pd.DataFrame:
    """The rows of `length` months, from `offset` months after `month`. `rows` are in order of month."""
    ends = np.datetime64(month, "M") + np.array([offset, offset + length], "timedelta64[M]")
    start, stop = rows["month"].to_numpy().searchsorted(ends.astype("datetime64[ns]"))
    return rows.iloc[start:stop]


def long_short(returns: pd.DataFrame) -> dict[str, float]:
    """Long the continuing and short the newly compliant: its cumulative and mean return, and a plain t."""
    monthly = returns["long_short"].dropna()
    t = monthly.mean() / monthly.sem() if monthly.std() > 0 else np.nan
    return {"cumulative": (1 + monthly).prod() - 1, "mean": monthly.mean(), "t": t, "months": len(monthly)}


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
