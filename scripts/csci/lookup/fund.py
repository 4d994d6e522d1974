"""A fund's holdings, matched to the scores of their month."""

import re

import pandas as pd

from csci.common.errors import InputError
from csci.lookup.directory import Directory, number_key, ticker_keys
from csci.lookup.holdings import IDENTIFIERS, Holdings
from csci.lookup.results import Answer, Results
from csci.lookup.screen import weighted_mean
from csci.lookup.verdicts import rules_in, unknown_tests
from csci.settings.model import DIMENSIONS

COMMON_WORDS = {"inc", "corp", "corporation", "company", "the", "ltd", "plc", "group", "holdings", "class"}


def assess(results: Results, holdings: Holdings, month: str | None = None) -> Answer:
    """The fund beside the market. Scores and pass rates are weighted over the holdings that have a score."""
    scored_in, notices = month_of(results, holdings, month)
    scores = results.with_figures(results.read("scores", month=scored_in))
    rules = rules_in(scored_in, results.settings)
    rows = match(holdings.rows, Directory(results), scores, scored_in)
    parts = [*(f"{name}_score" for name in DIMENSIONS), "sector_factor"]
    shown = ["permno", "csci", *parts, "missing", *(f"pass_{key}" for key in rules)]
    firms = scores.set_index("permco").rename(columns={"name": "firm"})[["firm", *shown]]
    held = rows[rows["status"] == "scored"].merge(
        scores.drop(columns="name"), on="permco", suffixes=("", "_")
    )
    table = rows.drop(columns="permno").join(firms.convert_dtypes(convert_integer=False), on="permco")
    table["permno"] = table["permno"].astype("Int64")

    standards = []
    for key, rule in rules.items():
        passes = held[f"pass_{key}"]
        standards.append(
            {
                "key": key,
                "name": results.settings.binary_screens[key].name,
                "holdings": passes.sum(),
                "weight": weighted_mean(passes, held["weight"]),
                "on_unknown": weighted_mean(passes & unknown_tests(held, rule).any(axis=1), held["weight"]),
                "market": weighted_mean(scores[f"pass_{key}"], scores["me"]),
            }
        )
    notices += [*holdings.notices, *renamed(table), *results.general_notices()]
    statuses = ["scored", "unscored", "unmatched", "other"]
    coverage = (
        rows.groupby("status")["weight"].agg(holdings="size", weight="sum").reindex(statuses, fill_value=0)
    )
    table = table.sort_values(["csci", "weight"], ascending=[True, False], kind="stable")
    return results.heading(scored_in, notices) | {
        "fund": holdings.name,
        "date": holdings.date,
        "csci": weighted_mean(held["csci"], held["weight"]),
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
            f"{earlier[-1]:%Y-%m}, {age} month{'s' * (age > 1)} before."
        )
    return earlier[-1], notices


def match(
    rows: pd.DataFrame, directory: Directory, scores: pd.DataFrame, month: pd.Timestamp
) -> pd.DataFrame:
    """Give each holding its company, by the surest identifier that it has, and its status."""
    rows = rows.astype(dict.fromkeys([*IDENTIFIERS, "name"], "string"))
    ticker = rows["ticker"].mask(rows["abroad"])
    cusip = rows["cusip"].str.upper()
    keys = [
        ("permno", number_key("permno", rows["permno"])),
        ("gvkey", number_key("gvkey", rows["gvkey"])),
        ("cusip", "cusip:" + rows["isin"].str.upper().str.extract(r"^US(\w{8})\w\w$")[0]),
        ("cusip", "cusip:" + cusip.str.extract(r"^(\w{8})\w?$")[0]),
        (
            "cusip",
            "cusip:" + cusip.str.extract(r"^(\d{6,8})$")[0].str.zfill(9).str[:8],
        ),  # zeros lost in Excel
        *(("ticker", key) for key in ticker_keys(ticker)),
    ]
    rows["permco"], rows["matched_by"] = pd.Series(index=rows.index, dtype="Int64"), None
    long_stock = rows["equity"] & (rows["weight"] >= 0)
    for kind, key in keys:
        found = directory.companies(key[long_stock & rows["permco"].isna()], month).dropna()
        rows.loc[found.index, "permco"], rows.loc[found.index, "matched_by"] = found, kind

    known, left_out = rows["permco"].notna(), directory.left_out(ticker)
    cases = [
        (~rows["equity"], "other", "It is cash, or not a common share."),
        (~long_stock, "other", "It is a short position."),
        (rows["permco"].isin(scores["permco"]), "scored", ""),
        (known, "unscored", directory.why_no_score(rows["permco"].fillna(-1), month)),
        (left_out.notna(), "unscored", left_out),
        (rows["abroad"], "unmatched", "It may be listed abroad, so its ticker is not used."),
    ]
    numbers = {name: f"{name}:" + rows[name] for name in ("permno", "gvkey")}
    identifier = rows[IDENTIFIERS].assign(**numbers).bfill(axis=1)["ticker"]
    status = pd.Series("unmatched", rows.index).case_when([(case, status) for case, status, _ in cases])
    reason = pd.Series("It is not in these results for that month.", rows.index)
    reason = reason.case_when([(case, why) for case, _, why in cases])
    return rows.assign(
        identifier=identifier,
        status=status,
        reason=reason.mask(status == "scored"),
    )


def renamed(table: pd.DataFrame) -> list[str]:
    """Warn of holdings whose ticker led to a firm with a wholly different name."""

    def words(name: str) -> set[str]:
        return {word[:4] for word in set(re.findall(r"[a-z\d]{2,}", name.lower())) - COMMON_WORDS}

    pairs = table.loc[table["matched_by"] == "ticker", ["ticker", "name", "firm"]].dropna().to_numpy()
    odd = [
        f"{ticker} ({name}, scored as {firm})"
        for ticker, name, firm in pairs
        if not words(name) & words(firm)
    ]
    more = f"; and {len(odd) - 3} more" * (len(odd) > 3)
    return [f"Check these matches, whose names differ: {'; '.join(odd[:3])}{more}."] if odd else []
