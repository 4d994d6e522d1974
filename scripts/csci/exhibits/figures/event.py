"""The change of rules (paper, figures 7 and 8), and its placebos."""

import numpy as np
from matplotlib.figure import Figure

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.figures.style import (
    BLUE,
    GREY,
    PUBLISHED,
    RED,
    SKY,
    WIDTH,
    as_percent,
    month_axis,
    percent,
)
from csci.exhibits.table import published_value
from csci.settings.model import Settings


def event_scores(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    shares = numbers["event_histogram"]
    zero, rest = figure.subplots(1, 2, width_ratios=[1, 9], sharey=True)
    centres = shares.index[1:].astype(float) - 0.05
    for group, name, side, colour, hatch in [
        ("continuing", "Continuing", -1, BLUE, ""),
        ("newly", "Newly admitted", 1, RED, "////"),
    ]:
        count, mean = (numbers.value("event", group, column) for column in ("n", "mean_csci"))
        style = {"color": colour, "hatch": hatch, "edgecolor": "white"}
        zero.bar(0.2 * side, shares[group].iloc[0], 0.4, **style)
        rest.bar(centres + 0.02 * side, shares[group].iloc[1:], 0.04, label=f"{name} ({count:,.0f})", **style)
        theirs = published_value(numbers, "event", group, "mean_csci")
        label = f"Mean {mean:.2f}" + (f" (published: {theirs:.2f})" if np.isfinite(theirs) else "")
        rest.axvline(mean, color=colour, linestyle="--" if hatch else ":", label=label, clip_on=False)
    zero.set_xticks([0], ["Exactly 0"])
    zero.set(ylabel="Share of the group", xlim=(-0.6, 0.6))
    rest.set(xlabel="CSCI above 0, a month after the change", xlim=(-0.01, 1.01))
    as_percent(zero)
    figure.legend(loc="outside upper center", ncols=2)


def event_long_short(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    table, axes = numbers["event_returns"], figure.subplots()
    months = month_axis(axes, table.index)
    axes.bar(months, table["long_short"], np.timedelta64(18, "D"), color=SKY, label="In the month")
    axes.plot(months, table["cumulative"], color=BLUE, marker="o", markersize=3, label="Cumulative")
    if np.isfinite(theirs := published_value(numbers, "event", "long_short", "cumulative")):
        axes.plot(months[-1:], [theirs], label="Published, after 12 months", **PUBLISHED)
    axes.axhline(0, color=GREY, linewidth=0.6)
    axes.set_ylabel("Long–short return")
    as_percent(axes)
    figure.set_size_inches(WIDTH, 2.3)
    figure.legend(loc="outside upper center", ncols=3)


def placebo_months(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    others = numbers["placebo_months"].drop(settings.event.month, errors="ignore")
    names = {"gap": "Gap in mean CSCI", "long_short": "Cumulative long–short return"}
    for axes, (key, name) in zip(figure.subplots(1, 2), names.items(), strict=True):
        axes.hist(others[key].dropna(), bins=20, color=SKY, edgecolor="white", label="Placebo months")
        if np.isfinite(real := numbers["placebo"].at[key, "real"]):
            axes.axvline(real, color=RED, linewidth=2, label=words.month(settings.event.month))
        axes.set(xlabel=name, ylabel="Months")
        axes.locator_params(axis="y", integer=True)
    figure.axes[1].xaxis.set_major_formatter(percent)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)
