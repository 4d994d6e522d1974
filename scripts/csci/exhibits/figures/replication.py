"""The figures that go beyond the paper: the model, the specification curve, the audit and industries."""

from textwrap import shorten

import numpy as np
from matplotlib.figure import Figure

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.exhibits import replication_words as names
from csci.exhibits import words
from csci.exhibits.figures import style
from csci.exhibits.figures.style import BLUE, GREY, RED, WIDTH
from csci.exhibits.tables.pricing import RANGES
from csci.exhibits.tables.returns import largest_industries
from csci.replication.cases import MAIN_CASES
from csci.settings.model import Settings


def equilibrium_premium(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    groups, curves = numbers["equilibrium"], numbers["equilibrium_curve"]
    left, right = figure.subplots(1, 2)
    heights = groups["median_extra_bp"].fillna(0).round(6)  # A zero's rounding error would flip its label.
    bars = left.bar(list(RANGES.values()), heights, color=BLUE, width=0.65)
    left.bar_label(bars, [words.number(value, ".2f") for value in groups["median_extra_bp"]], padding=2)
    left.margins(y=0.12)
    left.set(title="The median stock in each range", xlabel="CSCI", ylabel="Extra premium, bp a year")
    for position, (key, name) in enumerate(
        {"estimated": "τ as estimated here", "cited": "τ as corollary 1 cites"}.items()
    ):
        right.step(
            curves.index.astype(float), curves[key], where="post", label=name, **style.line_style(position)
        )
    right.set(title="One stock, at any score", xlabel="Its CSCI", ylabel="Extra premium, bp a year")
    figure.legend(loc="outside upper right", ncols=2)


def specification_curve(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    table, grid = numbers["specifications"], settings.specifications.grid
    frontier = [key for key in table if key.startswith("threshold_")]
    if not frontier or table[frontier].isna().all(axis=None):
        raise Unsupported("No specification gives a Sharpe ratio.")
    # Each setting's name, at a position that no row has, and then its values.
    choices = [
        (choice.setting, at, label)
        for choice in grid
        for at, label in enumerate(
            [words.setting(choice.setting), *(words.choice(choice.setting, each) for each in choice.values)],
            -1,
        )
    ]
    figure.set_size_inches(WIDTH, 3.2 + 0.14 * len(choices))
    axes = figure.subplots(2, 2, sharex="col", height_ratios=[2.2, 0.14 * len(choices) + 0.1])
    table = table.reindex(columns=table.columns.union(["premium", "premium_t"], sort=False))
    by_sharpe, by_premium = (
        table[table["distinct"] == 1].sort_values(frontier[-1], kind="stable"),
        table[table["distinct_premium"] == 1].sort_values("premium", kind="stable"),
    )
    ranks = [np.arange(1, len(ordered) + 1) for ordered in (by_sharpe, by_premium)]
    size = 5 if len(by_sharpe) > 32 else 20

    for position, key in enumerate(frontier):
        look = {
            "color": style.COLOURS[position % 6],
            "marker": style.MARKERS[position % 5],
            "s": size,
            "linewidths": 0,
        }
        axes[0, 0].scatter(ranks[0], by_sharpe[key], label=words.portfolio(key, settings), **look)
    margin = 1.96 * (by_premium["premium"] / by_premium["premium_t"]).abs()
    axes[0, 1].fill_between(
        ranks[1],
        by_premium["premium"] - margin,
        by_premium["premium"] + margin,
        color="#DDDDDD",
        linewidth=0,
        label="95% interval",
    )
    axes[0, 1].scatter(ranks[1], by_premium["premium"], color="black", s=0.8 * size, linewidths=0)
    axes[0, 1].axhline(0, color=GREY, linewidth=0.6)
    axes[0, 0].set_ylabel("Sharpe ratio")
    axes[0, 1].set_ylabel("CSCI slope, a month")
    style.as_percent(axes[0, 1])

    for column, ordered in enumerate([by_sharpe, by_premium]):
        below, rank = axes[1, column], ranks[column]
        levels, places = np.nonzero(np.array([ordered[setting] == at for setting, at, _ in choices], ndmin=2))
        below.scatter(rank[places], levels, marker="|", s=22, linewidths=0.6, color="black")
        below.set_yticks(
            range(len(choices)),
            [shorten(label, 45, placeholder="…") if column == 0 else "" for *_, label in choices],
            fontsize=8,
        )
        below.tick_params(axis="y", length=0)
        for label, (_, at, _) in zip(below.get_yticklabels(), choices, strict=True):
            label.set_fontweight("bold" if at < 0 else "normal")
        below.set(xlabel="Distinct specifications", ylim=(max(len(choices), 1) - 0.5, -0.5))
        for place in rank[ordered["baseline"] == 1][:1]:
            axes[0, column].axvline(
                place, color=GREY, linewidth=0.7, linestyle="--", label="Baseline" if column else None
            )
            below.axvline(place, color=GREY, linewidth=0.7, linestyle="--")
    figure.legend(loc="outside upper center", ncols=3, markerscale=2.5)


def audit_switches(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    values, cases = numbers["audit_figures"], MAIN_CASES
    aims = [(key, names.WATCHED[key]) for key in names.AIMS.values()]
    figure.set_size_inches(WIDTH, 4)
    for axes, (key, (name, look)) in zip(figure.subplots(2, 2, sharey=True).flat, aims, strict=True):
        axes.plot(values.loc[key, cases], range(len(cases)), "o", color=BLUE, label="Ours")
        axes.axvline(
            numbers.value("scorecard", key, "published"), color=RED, linestyle="--", label="Published"
        )
        axes.set_yticks(range(len(cases)), [names.capital(names.case(case)) for case in cases])
        axes.set(xlabel=name, ylim=(len(cases) - 0.5, -0.5))
        axes.margins(x=0.1)
        axes.locator_params(axis="x", nbins=4)
        if look.endswith("%"):
            axes.xaxis.set_major_formatter(style.percent)
    figure.legend(*figure.axes[0].get_legend_handles_labels(), loc="outside upper center", ncols=2)


def coverage(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    table, axes = numbers["coverage"], figure.subplots()
    months = style.month_axis(axes, table.index)
    axes.plot(months, table["linked_value"], color=GREY, linewidth=2.2, label="Market value linked")
    axes.plot(months, table["scored_value"], color="#BBBBBB", linewidth=2.2, label="Market value scored")
    for position, (key, name) in enumerate(words.RATIOS.items()):
        axes.plot(
            months, table[f"known_{key}"], linewidth=1, label=f"{name} known", **style.line_style(position)
        )
    axes.set_ylabel("Share")
    style.as_percent(axes)
    figure.legend(loc="outside upper center", ncols=3)


def industry_tilts(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    weights = largest_industries(numbers, settings)
    thresholds = [key for key in weights.columns[2:] if weights[key].notna().any()]
    shown = weights[list(dict.fromkeys(["market", *thresholds[:1], *thresholds[-1:]]))]
    figure.set_size_inches(WIDTH, 1.1 + 0.2 * len(shown))
    axes, rows = figure.subplots(), np.arange(len(shown))
    axes.hlines(rows, shown.min(axis=1), shown.max(axis=1), color="#BBBBBB", zorder=1)
    for key, colour, marker in zip(shown.columns, [GREY, BLUE, RED], "so^", strict=False):
        label = words.portfolio(key, settings)
        axes.plot(shown[key], rows, marker, color=colour, markersize=5, label=label, clip_on=False)
    style.across(axes, [shorten(name, 40, placeholder="…") for name in shown.index])
    axes.set(xlabel="Mean weight", xlim=(0, None))
    figure.legend(loc="outside upper center", ncols=3)
