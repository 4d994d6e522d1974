"""The frontier and the path of wealth (paper, figures 5 and 6)."""

from matplotlib.figure import Figure
from matplotlib.ticker import LogLocator, MaxNLocator, NullLocator, StrMethodFormatter

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.figures.style import (
    BLUE,
    GREEN,
    GREY,
    PUBLISHED,
    RED,
    WIDTH,
    as_percent,
    line_style,
    month_axis,
)
from csci.portfolios.formation import ranked_keys
from csci.replication.published import published
from csci.settings.model import Settings


def frontier(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    table = numbers["performance"].join(numbers["characteristics"]["csci"])
    thresholds, tilts = (table[table.index.str.startswith(kind)] for kind in ("threshold_", "tilt_"))
    levels = {
        kind: ", ".join(key.partition("_")[2] for key in rows.index)
        for kind, rows in [("τ", thresholds), ("κ", tilts)]
    }
    kinds = [
        (words.portfolio("binary", settings), table.loc[["binary"]], BLUE, "o", "none"),
        (f"Thresholds {levels['τ']}", thresholds, RED, "^", "-"),
        (f"Tilts {levels['κ']}", tilts, GREEN, "s", ":"),
    ]
    figure.set_size_inches(WIDTH, 2.8)
    left, right = figure.subplots(1, 2)
    for axes, column, name in [
        (left, "sharpe", "Sharpe ratio"),
        (right, "alpha", f"Annual {words.terms(numbers).model} alpha"),
    ]:
        # The market scores far below the rest, and a point for it would crowd them into a corner.
        market = f"Market (average CSCI {table.at['market', 'csci']:.2f})"
        axes.axhline(
            table.at["market", column], color=GREY, linestyle="--", label=market if axes is left else None
        )
        for label, rows, colour, marker, dashes in kinds:
            if len(rows):
                style = {
                    "color": colour,
                    "marker": marker,
                    "markersize": 6,
                    "markerfacecolor": "none",
                    "linestyle": dashes,
                    "linewidth": 0.9,
                }
                axes.plot(rows["csci"], rows[column], label=label if axes is left else None, **style)
        if words.beside(numbers):
            theirs = published()["characteristics"]["csci"]
            points = theirs, published()["performance"].loc[theirs.index, column]
            axes.plot(*points, label="Published thresholds" if axes is left else None, **PUBLISHED)
        axes.set(xlabel="The portfolio's average CSCI", ylabel=name)
        axes.margins(0.1, 0.15)
        axes.locator_params(axis="x", nbins=5, steps=[1, 2, 5, 10])
    as_percent(right)
    figure.legend(loc="outside upper center", ncols=3)


def cumulative_wealth(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    wealth, axes = numbers["wealth"], figure.subplots()
    figure.set_size_inches(WIDTH, 2.3)
    months = month_axis(axes, wealth.index)
    axes.set_xlabel("")
    axes.plot(months, wealth["market"], color=GREY, linewidth=2, label="Market")
    for position, key in enumerate(key for key in ranked_keys(settings)[1:] if key in wealth):
        axes.plot(
            months, wealth[key], linewidth=1, label=words.portfolio(key, settings), **line_style(position)
        )
    axes.set(yscale="log", ylabel=f"Value of {words.terms(numbers).money('1')}, log scale")
    low, high = axes.get_ylim()
    if high > 5 * low:
        axes.yaxis.set_major_locator(LogLocator(subs=(1, 2, 3, 5, 7)))
    else:  # Even steps, from one below the deepest loss.
        ticks = MaxNLocator(8, steps=[1, 2, 5, 10]).tick_values(low, high)
        axes.set_yticks([tick for tick in ticks if 0 < tick <= high])
    axes.yaxis.set_major_formatter(StrMethodFormatter("{x:g}"))
    axes.yaxis.set_minor_locator(NullLocator())
    figure.legend(loc="outside upper center", ncols=3)
