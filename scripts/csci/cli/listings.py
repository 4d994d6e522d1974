"""`csci screen` and `csci fund` as text."""

from collections.abc import Iterator
from typing import Any

import pandas as pd

from csci.cli.layout import (
    RATIOS,
    Block,
    money,
    percent,
    ratio_names,
    score,
    short,
    shown,
    table,
    title,
    unit,
)
from csci.lookup import nearness
from csci.lookup.results import Answer

STATUSES = {
    "scored": "scored",
    "unscored": "found, with no score",
    "unmatched": "not matched",
    "other": "cash, derivatives and shorts",
}


def more(rows: pd.DataFrame, top: int) -> Iterator[Block]:
    if len(rows) > top:
        yield f"... and {len(rows) - top:,} more: see --top, or --format csv."


def mean_score(answer: Answer) -> str:
    return f"{answer['csci']:.3f}" + ("?" if answer["on_unknown"] else "")


def on_unknown(answer: Answer) -> Iterator[Block]:
    if answer["on_unknown"]:
        yield f"? marks a score with an unknown ratio. Those have {answer['on_unknown']:.1%} of the weight."


def purifying(answer: Answer) -> Iterator[Block]:
    share, wider, weight = answer["purification"].values()
    if share is None:
        yield "The share of dividends to purify is unknown."
        return
    part, whole = money(answer, f"{100 * share:.2f}"), money(answer, "100")
    yield (
        f"Dividends to purify: {share:.2%}, or {part} in {whole}"
        + (f" ({wider:.2%} with prohibited sales)" if wider > share else "")
        + f". That is impure income over revenue, known for {weight:.1%} by weight."
    )


def screening(answer: Answer, top: int) -> Iterator[Block]:
    firms = answer["firms"]
    yield title(f"{len(firms):,} of the {answer['scored_firms']:,} scored firms of {answer['month']}")
    conditions = [f"pass {key}" for key in answer["standards"]]
    if answer["min_score"] is not None:
        conditions.insert(0, f"have a CSCI of at least {answer['min_score']:g}")
    if answer["tilt"] is not None and not answer["min_score"]:
        conditions.append("score above 0")
    if conditions:
        yield f"{'None' if firms.empty else 'They'} {' and '.join(conditions)}."
    if firms.empty:
        return
    tilted = "" if answer["tilt"] is None else f" x CSCI^{answer['tilt']:g}"
    yield f"They are {answer['share_of_market']:.1%} of market value."
    yield f"Weighted by market value{tilted}, their CSCI is {mean_score(answer)}."
    yield from on_unknown(answer)
    yield ""
    rows = [
        (
            shown(firm.ticker, unknown=f"permno:{firm.permno}"),
            short(firm.name, 18),
            f"{firm.weight:.2%}",
            f"{firm.me:,.0f}",
            score(firm.csci, firm.missing),
            shown(firm.distance, ".2f") if answer["standards"] or firm.pass_binary else "fails",
            ratio_names(firm.missing.split(",")),
        )
        for firm in firms.head(top).itertuples()
    ]
    yield table(
        ["<Ticker", "<Name", ">Weight", f">Value, {unit(answer)}", ">CSCI", ">Distance", "Unknown ratios"],
        rows,
    )
    yield from more(firms, top)
    screens = " or ".join(answer["standards"]) or "the paper's binary screen"
    yield f"Distance is to a breach of {screens}. {nearness.NOTE} {nearness.MEANING}"
    if (unknown := firms["missing"] != "").any():
        weight = firms.loc[unknown, "weight"].sum()
        yield (
            f"Firms with an unknown ratio: {unknown.sum():,}, with {weight:.1%} of the weight. "
            "A pass may then rest on a test that was skipped."
        )


def assessment(answer: Answer, top: int) -> Iterator[Block]:
    holdings, coverage = answer["holdings"], answer["coverage"]
    yield title(answer["fund"] + shown(answer["date"], ", on %Y-%m-%d", ""))
    yield ""
    if answer["csci"] is None:
        yield f"No holding with any weight has a score for {answer['month']}."
    else:
        share = coverage["scored"]["weight"]
        yield title(f"CSCI {mean_score(answer)} in {answer['month']}, on the {share:.1%} that has a score")
        yield from on_unknown(answer)
        yield from purifying(answer)
    yield f"The market ({answer['market_firms']:,} scored firms, by value) has {answer['market_csci']:.3f}."
    yield ""
    rows = [
        (STATUSES[status], f"{each['holdings']:,}", percent(each["weight"]))
        for status, each in coverage.items()
    ]
    yield table(["Holdings", ">Number", ">Weight"], rows)
    if answer["csci"] is not None:
        yield ""
        yield from pass_rates(answer["standards"], answer["rulebook"])
        yield ""
        yield from weakest(holdings[holdings["status"] == "scored"], top)
    left = holdings[holdings["status"].isin(["unscored", "unmatched"])]
    if len(left):
        lines = [(label(each), f"{each.weight:.2%}", each.reason) for each in left.head(top).itertuples()]
        yield ""
        yield table(["<Largest with no score", ">Weight", "Why"], lines)
        yield from more(left, top)


def pass_rates(standards: pd.DataFrame, rulebook: str) -> Iterator[Block]:
    rows = [
        (
            each.label,
            f"{each.holdings:,}",
            *map(percent, (each.weight, each.on_unknown, each.near_breach, each.market)),
        )
        for each in standards.itertuples()
    ]
    yield table(
        [
            "<Passing the imitation of" if rulebook == "paper" else "<Passing",
            ">Number",
            ">Weight",
            ">Unsure",
            ">Near",
            ">Market",
        ],
        rows,
    )
    yield "Weights are shares of what has a score. Unsure is the part that passes on an unknown ratio."
    yield f"Near is the part that passes, and is near a breach. {nearness.NOTE} {nearness.MEANING}"


def weakest(scored: pd.DataFrame, top: int) -> Iterator[Block]:
    names = {"sector_factor": "prohibited sales"} | {f"{key}_score": name for key, name in RATIOS.items()}
    lowest = scored[list(names)].astype("float64").idxmin(axis=1).map(names).where(scored["csci"] < 1)
    standards = [name for name in scored if name.startswith("pass_") and name != "pass_binary"]
    scored = scored.assign(lowest=lowest, passed=scored[standards].sum(axis=1))
    rows = [
        (
            label(each),
            f"{each.weight:.2%}",
            score(each.csci, each.missing),
            each.lowest,
            f"{each.passed} of {len(standards)}",
        )
        for each in scored.head(top).itertuples()
    ]
    yield table(["<Weakest", ">Weight", ">CSCI", "Lowest part", ">Passes"], rows)


def label(holding: Any) -> str:
    name = holding.name if pd.notna(holding.name) else holding.firm
    if holding.matched_by == "name":
        return f"{short(name, 22)} (by name)"
    return short(" ".join(text for text in (holding.identifier, name) if pd.notna(text)), 32)
