"""`csci trades` as text."""

from collections.abc import Iterator

import pandas as pd

from csci.cli.layout import Block, money, short, shown, table, title
from csci.cli.listings import more
from csci.lookup.results import Answer


def orders(answer: Answer, top: int) -> Iterator[Block]:
    def amount(value: float) -> str:
        return money(answer, f"{abs(value):,.0f}")

    trades, left = answer["trades"], answer["left_alone"]
    sides = {"Sell": trades[trades["value"] < 0], "Buy": trades[trades["value"] > 0][::-1]}
    yield title(f"{answer['fund']}, to the mandate {answer['mandate']} in {answer['month']}")
    yield ""
    yield (
        f"For a portfolio of {amount(answer['value'])}: {len(sides['Sell']):,} to sell and "
        f"{len(sides['Buy']):,} to buy. Turnover is {answer['turnover']:.1%}, one way, and costs "
        f"{amount(answer['cost'])} at {answer['cost_bp']:g} basis points. The mean CSCI goes from "
        f"{shown(answer['csci_before'], '.3f')} to {answer['csci_after']:.3f}."
    )
    for side, some in sides.items():
        if len(some):
            called = (
                some["held_as"]
                .fillna(some["ticker"].astype("string"))
                .fillna("permno:" + some["permno"].astype(str))
            )
            rows = [
                (short(name, 14), amount(each.value), f"{each.held:.2%}", f"{each.target:.2%}", each.reason)
                for name, each in zip(called, some.head(top).itertuples(), strict=False)
            ]
            yield ""
            yield table([f"<{side}", ">Value", ">From", ">To", "Why"], rows)
            yield from more(some, top)
    if len(left):
        lines = [
            (
                short(each.name if pd.isna(each.identifier) else each.identifier, 24),
                f"{each.weight:.2%}",
                each.reason,
            )
            for each in left.itertuples()
        ]
        yield ""
        yield table(["<Left alone", ">Weight", "Why"], lines)
        yield f"The mandate applies to the other {1 - left['weight'].sum():.1%} of the portfolio."
    yield ""
    yield answer["disclaimer"]


def as_rows(answer: Answer) -> pd.DataFrame:
    """The trades, and then what is left alone, as trades of 0."""
    left = answer["left_alone"].rename(columns={"identifier": "held_as", "weight": "held"})
    left = left.assign(
        target=left["held"], value=0.0, reason="Left alone. " + left["reason"].astype("string").fillna("")
    )
    return pd.concat([each.astype(object) for each in (answer["trades"], left)], ignore_index=True)
