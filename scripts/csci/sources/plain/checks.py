"""Hold the plain tables against themselves, for the faults that no single cell shows."""

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.common.text import some
from csci.sources.plain.columns import CONTROLS, ITEMS

HALVED = np.log(1.8)  # A 2-for-1 split is beyond this.
LEAP = np.log(20)  # In a month, this is nearly always a change of unit.
COSTS = [name for name in CONTROLS if name != "book_equity"]


def against_values(rows: pd.DataFrame, notes: Notes) -> pd.Series:
    """The returns, by id and month. But for dividends and new shares, each is the change in market value."""
    follows = np.diff(months.key(rows["id"].cat.codes, months.number(rows["month"])), prepend=0) == 1
    with np.errstate(divide="ignore"):
        gain = np.log1p(rows["return"])
    growth, rise = (np.log(rows[name]).diff().where(follows) for name in ("market_value", "adj_close"))

    def cases(odd: pd.Series) -> str:
        return some(f"{row.id} in {row.month:%Y-%m}" for row in rows[odd].itertuples())

    # A price that passes between pounds and pence moves a hundredfold, and the firm's value does not.
    power = ((gain - growth) / np.log(10)).round()
    other_unit = (power.abs() >= 2) & ((gain - growth - power * np.log(10)).abs() < 0.1)
    rescaled = other_unit & np.isclose(gain, rise) & growth.abs().between(0, HALVED, "neither")
    if rescaled.any():
        notes.notice(
            "The adjusted close changes its unit by 100 or 1,000 while the market value does not, so the "
            f"return is taken without that: {cases(rescaled)}."
        )
    delisting = (rows["id"] != rows["id"].shift(-1)) & (gain < 0) & ~np.isclose(gain, rise)
    gain = gain.mask(rescaled, gain - power * np.log(10))
    if (odd := (gain.abs() > HALVED) & (growth.abs() < gain.abs() / 4) & ~delisting).any():
        notes.notice(
            f"The price halves or doubles, or more, and the market value does not follow: {cases(odd)}.",
            "Check for a split that is not adjusted for, or a change of unit.",
        )
    if (odd := (gain > LEAP) & ~odd).any():
        notes.notice(f"The price rises twentyfold or more in a month: {cases(odd)}.", "Check its unit.")
    if (odd := other_unit & ~rescaled & (gain.abs() < HALVED)).any():
        notes.notice(
            f"The market value changes by a factor of 100 or 1,000, and the price does not: {cases(odd)}.",
            "Unless shares were issued, check its unit.",
        )
    both = pd.DataFrame({"gain": gain, "growth": growth}).replace([0, -np.inf], np.nan).dropna()[:100_000]
    if len(both) >= 100 and both.nunique().min() > 20 and (fit := both.corr("spearman").iloc[0, 1]) < 0.5:
        notes.notice(
            f"Returns do not follow the changes in market value (rank correlation {fit:.2f}).",
            "Check that both have the same firms and dates.",
        )
    return rows["return"].mask(rescaled, np.expm1(gain))


def with_signs(years: pd.DataFrame, sheet: object, notes: Notes) -> pd.DataFrame:
    """The accounts, with costs above zero. Some vendors write them as they are subtracted."""
    for name in [*ITEMS, *COSTS]:
        below, given = years.loc[years[name] < 0, "id"], (years[name].abs() > 0).sum()
        if name in COSTS and len(below) > 0.9 * given:
            notes.notice(f"The {name} has a minus sign throughout, and is taken without it.")
            years = years.assign(**{name: -years[name]})
        elif len(below) > 0.5 * years[name].count():
            raise InputError(
                f"{sheet}: {name} is below zero in most rows, such as that of {below.iloc[0]}. "
                "Check that it is the right column, and give it as a positive amount."
            )
        elif len(below) > 0.05 * given:
            notes.notice(
                f"The {name} is below zero in {len(below):,} of {given:,} firm-years: {some(below)}.",
                "Check its sign there.",
            )
    return years


def statements_meet(given: pd.DataFrame, held: dict[str, set[str]], notes: Notes) -> None:
    """Tables with different items join on id and the year-end's month. `held` has each one's columns."""
    for place, own in held.items():
        for name in (name for name in ITEMS if name not in own):
            holds = given["place"].isin([other for other in held if name in held[other]])
            met = holds.groupby([given["id"], given["month"]], observed=True).transform("any")
            alone = ~met[given["place"] == place]
            if alone.any():
                fact = (
                    f"{place} has no column {name}, and no other table gives it for {alone.sum():,} of its "
                    f"{len(alone):,} rows, such as row {given.at[alone.idxmax(), 'row']}."
                )
                advice = "Add the column, or give the tables the same ids and year-ends."
                if alone.mean() > 0.5:
                    raise InputError(f"{fact} {advice}")
                notes.notice(fact, advice)
                break
