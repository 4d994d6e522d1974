"""How near a month's firms stand to a breach, in figures and in words (docs/design.md)."""

import numpy as np
import pandas as pd

from csci.common.errors import InputError
from csci.common.firms import rows_of
from csci.compliance.standards import screens
from csci.extensions.design import distance as measure
from csci.lookup.results import Answer, Results
from csci.settings.model import Rule

NOTE = "The distance to breach is our own measure, and no part of the CSCI."
MEANING = (
    "It is the fall in price that would breach a limit, in units of the stock's yearly volatility, or "
    f"the room for impure income if that is less. Below {measure.NEAR} is near."
)
LASTING = "Against a year-end or a mean value, a price must stay down to cause a breach."
FIGURES = {"cash_receivables": "cash and receivables", "impure": "impure income"}


def volatility(results: Results, rows: pd.DataFrame, whole_market: bool) -> pd.Series:
    """As in the pipeline. A few firms that were checked together have no market's median to fall back on."""
    month = rows["month"].iloc[0]

    def own(firms: pd.DataFrame) -> pd.Series:
        window = list(pd.date_range(end=month, periods=measure.WINDOW, freq="MS"))
        among = {"permno": firms["permno"].tolist(), "month": window}
        stocks = results.read("stages/returns", ["permno", "month", "ret"], **among)
        return measure.own_volatility(firms, measure.past_returns(stocks, firms))

    sigma = own(rows)
    if whole_market and sigma.isna().any():
        return sigma.fillna(own(results.read("scores", ["permno", "month"], month=month)).median())
    return sigma


def distances(results: Results, scores: pd.DataFrame, notices: list[str]) -> pd.DataFrame:
    """For some of a month's scores, `distance_<key>` under each screen."""
    standards = screens(results.settings)
    try:
        rows = scores if "account" in scores else results.with_figures(scores)
        sigma = volatility(results, rows, whole_market=results.folder.parent.name != "checks")
    except InputError as reason:  # The scores can answer without the stages behind them.
        notices.append(f"The distance to breach is not known. {reason}")
        return pd.DataFrame(np.nan, scores.index, [f"distance_{key}" for key in standards])
    found = {
        key: measure.distance(measure.use_of_limits(rows, each), sigma) for key, each in standards.items()
    }
    return pd.DataFrame(found).add_prefix("distance_").set_axis(scores.index)


def sentence(use: pd.Series, rule: Rule) -> str:
    """Of the nearest balance-sheet limit, and of that on impure income if more of it is used."""
    nearest = use.drop("impure", errors="ignore").nlargest(1)
    said = []
    for test, used in use[[*nearest.index, *use.nlargest(1).index.difference(nearest.index)]].items():
        figure = FIGURES.get(str(test), test)
        priced = test != "impure" and rule.denominator != "total_assets"
        if used > 1:  # It passes on an earlier price, or until its next review.
            said.append(f"{'At its latest price it' if priced else 'It'} is over the {figure} limit already.")
        elif used > measure.LEAST_USE and priced:
            said.append(f"A fall of {1 - used:.0%} in its price would breach the {figure} limit.")
        elif used > measure.LEAST_USE:
            said.append(f"A rise of {1 / used - 1:,.0%} in its {figure} would breach the {figure} limit.")
    return " ".join(said) or "It uses next to none of any limit whose ratio is known."


def described(results: Results, rows: pd.DataFrame, notices: list[str]) -> pd.DataFrame:
    """The distances of some scores with their figures, and where they pass, `breach_<key>` in words."""
    found = distances(results, rows, notices)
    for key, standard in screens(results.settings).items():
        rule = standard.rule_in(f"{rows['month'].iloc[0]:%Y-%m}")
        tested = rows[f"pass_{key}"] & ~rows_of(rows, standard.exempt or [])
        use = measure.use_of_rule(rows[tested], rule).astype(float)
        said = {label: sentence(each.dropna(), rule) for label, each in use.iterrows()}
        found[f"breach_{key}"] = pd.Series(said, dtype=object)
    return found


def of_firm(results: Results, row: pd.DataFrame, notices: list[str]) -> dict[str, Answer]:
    found = described(results, row, notices).iloc[0]
    return {
        key: {"distance": found[f"distance_{key}"], "breach": found[f"breach_{key}"]}
        for key in results.settings.binary_screens
    }


def near_weight(rows: pd.DataFrame, key: str) -> float | None:
    """The share of the weight that passes a screen, and is near a breach of it."""
    weights = rows["weight"]
    if not weights.sum() > 0 or rows[f"distance_{key}"].isna().all():
        return None
    near = rows[f"pass_{key}"] & (rows[f"distance_{key}"] < measure.NEAR)
    return float(weights[near].sum() / weights.sum())
