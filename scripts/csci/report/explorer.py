"""What the page shows at each position of its threshold. Its script only picks among these texts."""

import math
from dataclasses import dataclass

import pandas as pd

from csci.exhibits import words
from csci.exhibits.table import Table, text
from csci.extensions.returns.threshold_path import LEAST_FIRMS, THRESHOLDS
from csci.portfolios.formation import threshold_key
from csci.report import charts
from csci.report.facts import Facts

EXHIBITS = ["threshold_path", "threshold_industries"]
KEYS = [threshold_key(threshold) for threshold in THRESHOLDS]
MEASURES = {
    "stocks": ("Stocks held", ",.0f"),
    "effective_n": ("Effective number of stocks", ",.1f"),
    "value_share": ("Share of market value", ".1%"),
    "csci": ("Average CSCI", ".3f"),
    "excess_return": ("Excess return, a year", ".1%"),
    "sharpe": ("Sharpe ratio", ".3f"),
    "max_drawdown": ("Worst drawdown", ".1%"),
    "alpha": ("Alpha, a year", ".1%"),
}


@dataclass(frozen=True)
class Measure:
    label: str
    texts: list[str]  # at each step, as is every list here. The first step is the market.
    line: charts.Line


@dataclass(frozen=True)
class Industry:
    name: str
    texts: list[str]
    widths: list[float]


@dataclass(frozen=True)
class Explorer:
    thresholds: list[str]
    start: int
    remarks: list[str]
    measures: dict[str, Measure]
    industries: list[Industry]
    table: Table  # of every tenth step, for readers without the script
    first_step: str
    note: str


def explorer(say: Facts) -> Explorer:
    stored = say.numbers["threshold_path"]
    path, chosen = stored.reindex(KEYS), map(threshold_key, say.settings.portfolios.thresholds)
    measures = {
        key: Measure(
            label, [words.number(each, style) for each in path[key]], charts.line(path[key], "%" in style)
        )
        for key, (label, style) in MEASURES.items()
    }
    thresholds = [f"{threshold:.2f}" for threshold in THRESHOLDS]
    rows = [
        text(thresholds[step], *(measure.texts[step] for measure in measures.values()))
        for step in range(0, len(KEYS), 10)
    ]
    left = path["stocks"].iloc[1] / path["stocks"].iloc[0]
    return Explorer(
        thresholds,
        KEYS.index(max((key for key in chosen if key in stored.index), default=stored.index[-1])),
        [remark(row, path["months"].iloc[0]) for _, row in path.iterrows()],
        measures,
        industries(say.numbers.exhibits.get("threshold_industries", pd.DataFrame())),
        Table(["Least CSCI", *(measure.label for measure in measures.values())], rows, ""),
        "" if math.isnan(left) else f"The first step, to {thresholds[1]}, leaves {left:.0%} of the stocks.",
        f"{words.terms(say.numbers).model_note} A dash stands for a figure that the sample is too short "
        f"to give, or that would rest on fewer than {LEAST_FIRMS} firms.",
    )


def remark(row: pd.Series, months: float) -> str:
    if math.isnan(row["threshold"]):
        return f"Fewer than {LEAST_FIRMS} firms score this much in most months, so nothing is shown."
    if row["months"] < months:
        return (
            f"It holds stocks in only {row['months']:.0f} of {months:.0f} months, and is measured in those."
        )
    held = "Every scored stock: the market." if row["threshold"] == 0 else f"Held for {months:.0f} months."
    if math.isnan(row["alpha_t"]):
        return held
    return f"{held} Its alpha has t = {words.number(row['alpha_t'], '.2f')}."


def industries(stored: pd.DataFrame) -> list[Industry]:
    """In the order of the market's weights, on one scale. The rest of the portfolio comes last."""
    if stored.empty:
        return []
    named = stored.sort_values(KEYS[0], axis=1, ascending=False)
    rest = (1 - named.sum(axis=1)).rename("All others")
    weights = pd.concat([named, rest], axis=1).reindex(KEYS)
    scale = charts.Scale(0, weights.max(axis=None))
    return [
        Industry(name, [words.number(each, ".1%") for each in column], list(map(scale, column.fillna(0))))
        for name, column in weights.items()
    ]
