"""The event's split, repeated in months in which no rule changed."""

from contextlib import suppress

import pandas as pd

from csci.analysis.event import GROUPS, Split, long_short, under_both_rules
from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.settings.model import Settings


def run_placebo(scores: pd.DataFrame, panel: pd.DataFrame, settings: Settings, numbers: Numbers) -> None:
    numbers.add("placebo_months", every_month, scores, panel, settings)
    numbers.add("placebo", lambda: place(numbers["placebo_months"], settings.event.month))


def every_month(
    scores: pd.DataFrame, panel: pd.DataFrame, settings: Settings, with_returns: bool = True
) -> pd.DataFrame:
    """The score gap, and the long–short return where it fits, for each month in which both groups exist."""
    rows, found = under_both_rules(scores, panel, settings), {}
    for month in pd.date_range(settings.start, settings.end, freq="MS"):
        with suppress(Unsupported):
            split = Split.at(rows, month)
            continuing, newly = (split.scores(group) for group in GROUPS)
            if len(continuing) and len(newly):
                found[f"{month:%Y-%m}"] = result = {
                    "newly": len(newly),
                    "gap": continuing.mean() - newly.mean(),
                }
                if with_returns:
                    result["long_short"] = long_short(split.returns(settings))["cumulative"]
    if not found:
        raise Unsupported("No month has both continuing and newly admitted stocks.")
    return by_row(found).reindex(columns=["newly", "gap", "long_short"])


def place(monthly: pd.DataFrame, event_month: str) -> pd.DataFrame:
    """Where the real month's figures lie among the other months'."""
    others, rows = monthly.drop(event_month, errors="ignore"), {}
    if others.empty:
        raise Unsupported("No month but the event's has both continuing and newly admitted stocks.")
    for name in ("gap", "long_short"):
        real, placebos = monthly[name].get(event_month, float("nan")), others[name].dropna()
        rows[name] = {
            "real": real,
            "months": len(placebos),
            "mean": placebos.mean(),
            **dict(zip(["p5", "p50", "p95"], placebos.quantile([0.05, 0.5, 0.95]), strict=True)),
            "share_below": (placebos < real).mean() if pd.notna(real) else real,
        }
    return by_row(rows)
