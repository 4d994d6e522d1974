"""How far a standard's verdicts, and the CSCI, agree with each list."""

import numpy as np
import pandas as pd

from csci.common.firms import rows_of
from csci.common.notes import Notes
from csci.common.numbers import by_row
from csci.common.text import inert
from csci.compliance.outcomes import outcomes, verdicts
from csci.extensions.official.ranking import ranking
from csci.settings.model import Settings
from csci.settings.switches import marks


def with_scores(lists: pd.DataFrame, scores: pd.DataFrame) -> tuple[pd.DataFrame, pd.DataFrame]:
    """One row for each list, date and company, which is a member if any of its classes is.

    First come those with scores in the month of their date, and with `passes`. Then come the others.
    """
    lists = lists.sort_values("member", ascending=False, kind="stable")
    repeated = lists.assign(same=lists["firm"].where(lists["permco"].isna()))
    lists = lists[~repeated.duplicated(["list", "date", "permco", "same"])].sort_index()
    wanted = lists[["list", "standard", "date", "month", "firm", "member", "permco"]].reset_index(drop=True)
    rows = wanted.reset_index().merge(scores, on=["permco", "month"]).set_index("index")
    rows["passes"] = False
    for key, part in rows.groupby("standard"):
        rows.loc[part.index, "passes"] = part[f"pass_{key}"]
    return rows, wanted.drop(rows.index)


def with_a_meaning(rows: pd.DataFrame, settings: Settings) -> pd.DataFrame:
    """No score for the firms that a standard exempts: an Islamic bank's ratios say nothing of it."""
    rows = rows.copy()
    for key, part in rows.groupby("standard"):
        exempt = settings.binary_screens[str(key)].exempt
        rows.loc[part.index[rows_of(part, exempt or [])], "csci"] = np.nan
    return rows


def agreement(rows: pd.DataFrame, unscored: pd.DataFrame, step: float) -> pd.DataFrame:
    """For each list, over all its dates: the 2 × 2 table, and how the CSCI sets its members apart."""

    def measure(name: str) -> dict[str, float]:
        firms = rows[rows["list"] == name]
        member, passes, csci = firms["member"], firms["passes"], firms["csci"]
        ranked = ranking(csci.dropna(), member[csci.notna()], step)
        return {
            "dates": firms["date"].nunique(),
            "firms": len(firms),
            "unscored": (unscored["list"] == name).sum(),
            "members_pass": (member & passes).sum(),
            "members_fail": (member & ~passes).sum(),
            "others_pass": (~member & passes).sum(),
            "others_fail": (~member & ~passes).sum(),
            "agreement": (member == passes).mean(),
            "members_csci": csci[member].mean(),
            "others_csci": csci[~member].mean(),
            **{key: ranked[key] for key in ("auc", "tau", "tau_agreement")},
        }

    return by_row({name: measure(name) for name in sorted({*rows["list"], *unscored["list"]})})


def standard_of(lists: pd.DataFrame) -> pd.DataFrame:
    """1 where a list is held against a standard."""
    return pd.crosstab(lists["list"], lists["standard"]).clip(upper=1)


def check_lists(table: pd.DataFrame, notes: Notes) -> None:
    for name, row in table.iterrows():
        if row["unscored"]:
            notes.notice(
                f"In {name}, {row['unscored']:,.0f} of {row['unscored'] + row['firms']:,.0f} listed firms "
                "have no score in their month and no prohibited business, and are left out.",
                "firms/official_unscored.csv says why.",
            )
        if row["firms"] and np.isnan(row["auc"]):
            notes.notice(f"The list {name} needs non-members beside members to test both directions.")


def disagreements(rows: pd.DataFrame, settings: Settings, scores: pd.DataFrame | None = None) -> pd.DataFrame:
    """The firms on which a list and its standard differ, each with the test that decides our verdict.

    Where a verdict holds from an earlier review, the test is that of the review, from `scores`.
    """
    rows = rows[rows["member"] != rows["passes"]]
    deciding = rows.reindex(columns=["status", "test", "ratio", "limit", "activity"]).astype(object)
    for key, part in rows[rows["csci"].notna()].groupby("standard"):
        if scores is not None and f"reviewed_{key}" in part:
            reviews = part[["permco"]].assign(month=part[f"reviewed_{key}"])
            part = reviews.merge(scores, "left").set_axis(part.index)
        deciding.update(verdicts(outcomes(part, str(key), settings)))
    shown = rows[["list", "standard", "date", "firm", "name", "sic", "member", "passes", "csci", "datadate"]]
    return shown.join(deciding.infer_objects().rename(columns={"test": "deciding_test"}))


def reasons(unscored: pd.DataFrame, scored_months: pd.Series) -> pd.DataFrame:
    why = {
        "Its date is outside the sample.": ~unscored["month"].between(
            scored_months.min(), scored_months.max()
        ),
        "No one company had this identifier in that month.": unscored["permco"].isna(),
    }
    reason = np.select(
        list(why.values()), list(why), "It has no score in that month: `csci explain` says why."
    )
    return unscored[["list", "date", "firm", "member"]].assign(reason=reason)


def as_csv(firms: pd.DataFrame, notes: Notes) -> str:
    """Every row carries the rulebook and the marks, so that no cut of the file loses them."""
    firms = firms.sort_values(["list", "date", "firm"])
    firms = firms.assign(rulebook=notes.settings["rulebook"], marks=" ".join(marks(notes.settings)))
    text = firms.select_dtypes(["object", "string", "category"]).astype(object).map(inert)
    return firms.assign(**text).to_csv(index=False, lineterminator="\n")
