"""Some vendors repeat a dead firm's last price for ever. Its rows end with its last change of price."""

from collections.abc import Callable

import pandas as pd

from csci.common.notes import Notes

# From the raw stocks and links, the `permco` and `month` of each row of the official lists.
Listed = Callable[[pd.DataFrame, pd.DataFrame], pd.DataFrame]
MANY, SEVERAL = 0.05, 10  # a share of the firms, and a number of them, from which the cut is suspect


def without_the_dead(
    stocks: pd.DataFrame, listed: pd.DataFrame | None, least: int | None, notes: Notes
) -> pd.DataFrame:
    """`stocks` are in order of firm and month."""
    firm = stocks["permco"]
    after_last_move = ~(stocks["ret"].abs() > 0)[::-1].groupby(firm).cummax()[::-1]
    still = (after_last_move & (stocks["ret"] == 0)).groupby(firm).transform("sum")
    dead = after_last_move & (still >= (least or float("inf")))
    if listed is not None:
        alive = dead & shown_alive(stocks[dead], listed).reindex(stocks.index, fill_value=False)
        if alive.any():
            notes.notice(
                f"{firm[alive].nunique():,} firm(s) end with {least} or more months at one price, and are "
                "kept for as long as the official list names them."
            )
        dead &= ~alive
    if cut := firm[dead].nunique():
        share = cut / firm.nunique()
        fact = (
            f"{cut:,} firm(s) end with {least} or more months at one price. They are taken to be dead, and "
            f"those {dead.sum():,} months are left out (plain.dead_months)."
        )
        if share >= MANY and cut >= SEVERAL:
            notes.notice(
                f"{fact} That is {share:.0%} of the firms, and a share that is suspended, or stuck at an "
                "exchange's lowest price, looks the same.",
                "Unless your vendor repeats dead firms' prices, set plain.dead_months to null.",
            )
        else:
            notes.notice(fact)
    return notes.keep(stocks, ~dead, "stocks", "a dead firm's repeated price").reset_index(drop=True)


def shown_alive(still: pd.DataFrame, listed: pd.DataFrame) -> pd.Series:
    """Whether a list names each row's firm, as a member or not, in that month or a later one.

    A firm that is on the last list, at a price that had already stopped, has not been seen to die.
    """
    last_named = listed.groupby("permco")["month"].max().reindex(still["permco"]).set_axis(still.index)
    named_since = still["month"] <= last_named
    to_the_end = named_since.groupby(still["permco"]).transform("any") & (last_named == listed["month"].max())
    return named_since | to_the_end
