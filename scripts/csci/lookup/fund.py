"""A fund's holdings, matched to the scores of their month."""

import re

import pandas as pd

from csci.common.errors import InputError
from csci.compliance.outcomes import outcomes
from csci.compliance.terms import OVERLAP
from csci.lookup import nearness
from csci.lookup.directory import Directory
from csci.lookup.holdings import Holdings
from csci.lookup.matching import match_notices, unmatched
from csci.lookup.results import Answer, Results
from csci.lookup.screen import weighted_mean
from csci.lookup.verdicts import label_of, rules_in
from csci.settings.model import DIMENSIONS


def assess(results: Results, holdings: Holdings, month: str | None = None) -> Answer:
    """The fund beside the market. Scores and pass rates are weighted over the holdings that have a score."""
    scored_in, notices = month_of(results, holdings, month)
    scores = results.with_figures(results.read("scores", month=scored_in))
    scores = scores.join(distances := nearness.distances(results, scores, notices))
    rules = rules_in(scored_in, results.settings)
    rows = match(holdings.rows, Directory(results), scores, scored_in)
    parts = [*(f"{name}_score" for name in DIMENSIONS), "sector_factor"]
    shown = ["permno", "csci", *parts, "missing", *(f"pass_{key}" for key in rules), "impure_share"]
    shown += list(distances)
    firms = scores.set_index("permco").rename(columns={"name": "firm"})[["firm", *shown]]
    held = (
        rows.loc[rows["status"] == "scored", ["permco", "weight"]].astype({"permco": "int64"}).merge(scores)
    )
    table = rows.drop(columns="permno").join(firms.convert_dtypes(convert_integer=False), on="permco")
    table["permno"] = table["permno"].astype("Int64")

    standards = []
    for key in rules:
        passes = held[f"pass_{key}"]
        unknown = outcomes(held, key, results.settings)["unknown"].groupby(level=0).any()
        standards.append(
            {
                "key": key,
                "name": results.settings.binary_screens[key].name,
                "holdings": passes.sum(),
                "weight": weighted_mean(passes, held["weight"]),
                "on_unknown": weighted_mean(passes & held.index.isin(unknown.index[unknown]), held["weight"]),
                "market": weighted_mean(scores[f"pass_{key}"], scores["me"]),
                "label": label_of(key, results.settings),
                "near_breach": nearness.near_weight(held, key),
            }
        )
    notices += [*holdings.notices, *match_notices(table), *results.general_notices()]
    statuses = ["scored", "unscored", "unmatched", "other"]
    coverage = (
        rows.groupby("status")["weight"].agg(holdings="size", weight="sum").reindex(statuses, fill_value=0)
    )
    table = table.sort_values(["csci", "weight"], ascending=[True, False], kind="stable")
    return results.heading(scored_in, notices) | {
        "fund": holdings.name,
        "date": holdings.date,
        "csci": weighted_mean(held["csci"], held["weight"]),
        "on_unknown": weighted_mean(held["missing"] != "", held["weight"]),
        "purification": purification(results.with_overlap(held)),
        "market_csci": weighted_mean(scores["csci"], scores["me"]),
        "market_firms": len(scores),
        "coverage": coverage.to_dict("index"),
        "standards": pd.DataFrame(standards),
        "holdings": table[["identifier", "name", "weight", "status", "reason", "matched_by", "firm", *shown]],
    }


def month_of(results: Results, holdings: Holdings, month: str | None) -> tuple[pd.Timestamp, list[str]]:
    """The month whose scores apply: never a later one than the holdings', unless the user asks for it."""
    date, notices = holdings.date, []
    if month:
        return results.month(month), []
    if not date and (found := re.search(r"(?<!\d)(20\d\d)-(0[1-9]|1[0-2])(?!\d)", holdings.name)):
        date = pd.Timestamp(found[0])
        notices.append(f"The holdings have no date, so {found[0]} is taken from the file's name.")
    if not date:
        return results.months[-1], ["The holdings have no date, so the latest scores are used. See --month."]
    earlier = results.months[results.months <= date]
    if earlier.empty:
        raise InputError(
            f"The holdings are of {date:%Y-%m}, and the scores in {results.folder} start later. Run the "
            f"pipeline from an earlier `start`, or use later scores with --month {results.months[0]:%Y-%m}."
        )
    if age := (date.to_period("M") - earlier[-1].to_period("M")).n:
        notices.append(
            f"The holdings are of {date:%Y-%m}, but these results have only older scores: those of "
            f"{earlier[-1]:%Y-%m}, {age} month{'s' if age > 1 else ''} before."
        )
    return earlier[-1], notices


def match(
    rows: pd.DataFrame, directory: Directory, scores: pd.DataFrame, month: pd.Timestamp
) -> pd.DataFrame:
    """Give each holding its company and its status, and the reason if it has no score."""
    rows = directory.identify(rows, month)
    left_out = directory.left_out(rows["ticker"].mask(rows["abroad"]))
    why_not = unmatched(rows, "these results", directory.has_cusips)
    cases = [
        (~rows["equity"] | (rows["weight"] < 0), "other", why_not),
        (rows["permco"].isin(scores["permco"]), "scored", ""),
        (rows["permco"].notna(), "unscored", directory.why_no_score(rows["permco"].fillna(-1), month)),
        (left_out.notna(), "unscored", left_out),
    ]
    status = pd.Series("unmatched", rows.index).case_when([(case, status) for case, status, _ in cases])
    reason = why_not.fillna("It is not in these results for that month.")
    reason = reason.case_when([(case, why) for case, _, why in cases])
    return rows.assign(status=status, reason=reason.mask(status == "scored"))


def purification(held: pd.DataFrame) -> Answer:
    """The share of the portfolio's dividends to give away, if all its holdings have the same yield."""
    known = held.dropna(subset="impure_share")
    sales = (known["q"] - known[OVERLAP]).clip(lower=0)  # A lender's interest counts once.
    both = (known["impure_share"] + sales).clip(upper=1)
    return {
        "share": weighted_mean(known["impure_share"].clip(upper=1), known["weight"]),
        "with_prohibited_sales": weighted_mean(both, known["weight"]),
        "weight": known["weight"].sum(),
    }
