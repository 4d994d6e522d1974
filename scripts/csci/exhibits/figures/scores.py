"""The timeline, the distribution of scores (paper, figures 1 to 4), and what lowers them."""

import numpy as np
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.figures.style import BLUE, GREY, ORANGE, RED, SKY, WIDTH, across, as_percent
from csci.exhibits.table import published_value
from csci.exhibits.tables.scores import CAUSES
from csci.settings.model import Settings


def timeline(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    lag, age = settings.accounts.lag_months, settings.accounts.max_age_months
    used = min(age or 12, 12)
    until = "until newer ones apply" if age is None else f"for {age} months at most"
    figure.set_size_inches(WIDTH, 1.7)
    axes = figure.subplots()
    spans = [
        ("Fiscal year", -11, 12, GREY),
        (f"Reporting lag of {lag} months", 1, lag, ORANGE),
        (f"Accounts score the firm, {until}", lag + 1, used, BLUE),
        ("Portfolios earn returns", lag + 2, used, SKY),
    ]
    for level, (_, first, length, colour) in enumerate(spans):
        axes.barh(level, length, left=first - 0.5, height=0.6, color=colour)
    axes.set_yticks(range(len(spans)), [span[0] for span in spans])
    axes.set_xticks(sorted({-11, 0, lag + 1, lag + used}))
    axes.set(xlabel="Months after the month of the fiscal year-end", ylim=(len(spans) - 0.5, -0.5))
    axes.grid(axis="y", visible=False)
    axes.grid(axis="x", visible=True)


def histogram(figure: Figure, numbers: Numbers, firms: str) -> None:
    """The mass at zero stands in a panel of its own, so that it does not flatten the rest."""
    shares = numbers["histogram"][firms]
    figure.set_size_inches(WIDTH, 2.3)
    if shares.isna().all():
        raise Unsupported("No firm is in a permissible sector.")
    zero, rest = figure.subplots(1, 2, width_ratios=[2, 5])
    theirs = published_value(numbers, "distribution", "share_zero", firms)
    sides = [("Ours", shares.iloc[0], BLUE)]
    if np.isfinite(theirs):
        sides.append(("Published", theirs, "white"))
    for side, (name, share, colour) in enumerate(sides):
        places = np.array([0, 1]) + 0.42 * (side - (len(sides) - 1) / 2)
        bars = zero.bar(places, [share, 1 - share], 0.42, color=colour, edgecolor=BLUE, label=name)
        zero.bar_label(bars, fmt="{:.0%}", padding=2, fontsize=8)
    if len(sides) > 1:
        rest.legend(*zero.get_legend_handles_labels(), loc="upper left", ncols=2)
        rest.margins(y=0.25)
    zero.set_xticks([0, 1], ["0", "Above 0"])
    zero.set(xlabel="CSCI", ylabel="Share of firm-months", ylim=(0, 1.15), title="All scores")
    width = 1 / (len(shares) - 1)
    rest.bar(
        shares.index[1:].astype(float) - width / 2, shares.iloc[1:], width, color=BLUE, edgecolor="white"
    )
    rest.set(xlabel="CSCI", ylabel="Share of firm-months", xlim=(0, 1), title="Scores above 0")
    as_percent(zero)
    as_percent(rest)


def csci_all(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    histogram(figure, numbers, "all")


def csci_permissible(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    histogram(figure, numbers, "permissible")


def csci_over_time(figure: Figure, numbers: Numbers, settings: Settings) -> None:
    table, axes = numbers["csci_by_year"], figure.subplots()
    years, mean = table.index.astype(int), table["mean"]
    band = (mean - table["sd"]).clip(lower=0), (mean + table["sd"]).clip(upper=1)
    axes.fill_between(years, *band, color=SKY, alpha=0.25, linewidth=0, label="Mean ± 1 standard deviation")
    axes.plot(years, mean, color=BLUE, marker="o", markersize=3, label="Mean")
    axes.plot(years, table["median"], color=RED, linestyle="--", marker="s", markersize=3, label="Median")
    if np.isfinite(theirs := published_value(numbers, "distribution", "mean", "all")):
        axes.axhline(theirs, color="black", linestyle=":", linewidth=0.9, label="Published mean")
    figure.set_size_inches(WIDTH, 2.4)
    axes.xaxis.set_major_locator(MaxNLocator(integer=True, min_n_ticks=1, steps=[1, 2, 5, 10]))
    axes.set(xlabel="Year", ylabel="CSCI", xlim=(years.min() - 0.5, years.max() + 0.5), ylim=(-0.03, 1.03))
    figure.legend(loc="outside upper center", ncols=4)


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
