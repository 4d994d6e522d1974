"""Each published figure beside ours."""

from pathlib import Path

import pandas as pd

from csci.common.numbers import KEYS, Numbers
from csci.replication.published import tolerance

CHANCE = Path(__file__).with_name("chance.csv")  # printed by `python -m csci.replication.rates chance`


def figure_key(exhibit: str, row: str, column: str) -> str:
    return f"{exhibit}/{row}/{column}"


def lookup(numbers: Numbers, figures: pd.DataFrame) -> pd.Series:
    """Our value for each of the figures. NaN where the sample gives none."""
    keys = list(figures[KEYS].itertuples(index=False))
    return pd.Series([numbers.value(*key) for key in keys], [figure_key(*key) for key in keys])


def scorecard(ours: pd.Series, figures: pd.DataFrame) -> pd.DataFrame:
    """`ours` is as `lookup` gives it."""
    card = ours.to_frame("ours")
    card["published"] = figures["value"].to_numpy()
    card["difference"] = card["ours"] - card["published"]
    card["tolerance"] = [tolerance(*figure) for figure in figures.itertuples(index=False)]
    card["within"] = within(card["ours"], card).where(card["ours"].notna())
    return card


def within(values: pd.Series, card: pd.DataFrame) -> pd.Series:
    return (values - card["published"]).abs() <= card["tolerance"] + 1e-12


def exhibit_of(card: pd.DataFrame) -> pd.Index:
    return card.index.str.partition("/").get_level_values(0)


def totals(card: pd.DataFrame) -> pd.DataFrame:
    """For each exhibit and in all: the figures published, computed here, and within tolerance.

    `chance` is the mean count within tolerance on unrelated, simulated markets; `chance_most` the highest.
    """
    counts = card.groupby(exhibit_of(card), sort=False).agg(
        published=("published", "size"), computed=("ours", "count"), within=("within", "sum")
    )
    counts.loc["all"] = counts.sum()
    unrelated = pd.read_csv(CHANCE, index_col="seed")
    return counts.assign(chance=unrelated.mean(), chance_most=unrelated.max())
