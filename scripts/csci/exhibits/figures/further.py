"""What the score is made of, and which industries a threshold holds."""

import textwrap

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.figures.style import BLUE, GREY, RED, SKY, WIDTH, percent
from csci.exhibits.tables.further import CAUSES, largest_industries
from csci.settings.model import Settings


def across(axes: Axes, labels: list[str]) -> None:
    """A row for each label from the top down, and percentages along it."""
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.5, -0.5)
    axes.xaxis.set_major_formatter(percent)
    axes.grid(axis="y", visible=False)
    axes.grid(axis="x", visible=True)


def score_causes(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    table = numbers["anatomy_causes"].drop("several")
    figure.set_size_inches(WIDTH, 2.5)
    panels = figure.subplots(1, 2, sharey=True)
    for axes, (region, title) in zip(
        panels, {"zero": "at 0", "between": "between 0 and 1"}.items(), strict=True
    ):
        alone, involved = (table[f"{region}_{kind}"].fillna(0) for kind in ("only", "any"))
        rows, share = np.arange(len(table)), numbers.value("anatomy", region, "share")
        first = axes.barh(rows, alone, 0.6, color=BLUE)
        second = axes.barh(
            rows, involved - alone, 0.6, left=alone, color=SKY, hatch="////", edgecolor="white"
        )
        axes.bar_label(second, [words.number(each, ".0%") for each in table[f"{region}_any"]], padding=3)
        across(axes, [CAUSES[key] for key in table.index])
        axes.set(title=f"The {share:.0%} of scores {title}", xlim=(0, 1.12), xticks=np.linspace(0, 1, 5))
    panels[0].set_xlabel("Share that the test sets to 0")
    panels[1].set_xlabel("Share that the test lowers")
    figure.legend([first, second], ["This test alone", "With another"], loc="outside upper center", ncols=2)


def industry_tilts(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    weights = largest_industries(numbers, settings)
    thresholds = [key for key in weights.columns[2:] if weights[key].notna().any()]
    shown: pd.DataFrame = weights[list(dict.fromkeys(["market", *thresholds[:1], *thresholds[-1:]]))]
    figure.set_size_inches(WIDTH, 1.1 + 0.2 * len(shown))
    axes, rows = figure.subplots(), np.arange(len(shown))
    axes.hlines(rows, shown.min(axis=1), shown.max(axis=1), color="#BBBBBB", zorder=1)
    for key, colour, marker in zip(shown.columns, [GREY, BLUE, RED], "so^", strict=False):
        label = words.portfolio(key, settings)
        axes.plot(shown[key], rows, marker, color=colour, markersize=5, label=label, clip_on=False)
    across(axes, [textwrap.shorten(name, 40, placeholder="…") for name in shown.index])
    axes.set(xlabel="Mean weight", xlim=(0, None))
    figure.legend(loc="outside upper center", ncols=3)
