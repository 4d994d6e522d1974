"""The three figures of the results page. Each shows both windows."""

import textwrap
from pathlib import Path
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from csci.exhibits import words
from csci.exhibits.figures.style import BLUE, GREY, ORANGE, RED, STYLE, percent
from csci.exhibits.replication_words import WATCHED
from csci.replication.published import published
from csci.report import summary
from csci.report.facts import Facts

LOOKS: list[dict[str, Any]] = [{"color": BLUE, "marker": "o"}, {"color": ORANGE, "marker": "s"}]
TESTS = {
    "fit_market_value": "1. Misclassified: worst standard on market value",
    "fit_total_assets": "1. Misclassified: worst standard on total assets",
    "modest": "2. Sharpe ratio, tightest threshold less loosest",
    "gap": "3. Mean score, continuing firms less those admitted",
    "premium": "4. Annual premium, with the usual controls",
    "premium_full": "4. Annual premium, with debt and beta too",
}
Windows = dict[str, Facts]


def as_lines(axes: Axes, windows: Windows, style: str) -> None:
    """A line for each window, over a scale."""
    axes.set_ylim(len(windows) - 0.4, -0.6)
    axes.set_yticks(range(len(windows)), list(windows))
    axes.tick_params(axis="y", length=0)
    axes.spines["left"].set_visible(False)
    axes.grid(visible=False)
    axes.locator_params(axis="x", nbins=5)
    if "%" in style:
        axes.xaxis.set_major_formatter(percent)


def findings(figure: Figure, windows: Windows) -> None:
    figure.set_size_inches(9, 4.4)
    for axes, (key, title) in zip(figure.subplots(3, 2).flat, TESTS.items(), strict=True):
        for line, say in enumerate(windows.values()):
            test = summary.test(say, key)
            axes.plot([test.low, test.high], [line, line], color=LOOKS[line]["color"], linewidth=2)
            axes.plot(test.value, line, **LOOKS[line])
        if say.has(f"criteria/{key}/published"):
            axes.axvline(say.value(f"criteria/{key}/published"), color=RED, linestyle="--", linewidth=1)
        shown = [*axes.get_xlim(), 0, *(end for end in (test.least, test.most) if np.isfinite(end))]
        margin = 0.1 * np.ptp(shown)
        left, right = min(shown) - margin * (min(shown) < 0), max(shown) + margin
        axes.axvspan(max(test.least, left), min(test.most, right), color="#DCEFE3", linewidth=0, zorder=0)
        axes.set(xlim=(left, right), title=title)
        as_lines(axes, windows, test.style)
    note = "Shaded: where the claim holds. Dashed: published. Not CRSP; before 2021, survivors only."
    figure.supxlabel(note, fontsize=9, color=GREY)


def switches(figure: Figure, windows: Windows) -> None:
    rows, columns = 3, 3
    figure.set_size_inches(9, 1.3 * rows + 0.3)
    for place, (key, (label, style)) in enumerate(list(WATCHED.items())[: rows * columns], 1):
        axes = figure.add_subplot(rows, columns, place)
        axes.axvline(published().value(*key.split("/")), color=RED, linestyle="--", linewidth=1)
        for line, say in enumerate(windows.values()):
            before, after = say.numbers["audit_figures"].loc[key, ["none", "all"]]
            axes.plot([before, after], [line, line], color=LOOKS[line]["color"], linewidth=1)
            axes.plot(before, line, **LOOKS[line], markerfacecolor="white")
            axes.plot(after, line, **LOOKS[line])
        axes.set_title(textwrap.fill(label, 30))
        as_lines(axes, windows, style)
    figure.supxlabel(
        "Open: by the paper's text. Filled: with all four switches. Dashed: published.", fontsize=9
    )


def threshold(figure: Figure, windows: Windows) -> None:
    figure.set_size_inches(9, 2.7)
    panels = {"sharpe": "Sharpe ratio", "effective_n": "Effective number of stocks"}
    for axes, (column, title) in zip(figure.subplots(1, 2), panels.items(), strict=True):
        for look, (window, say) in zip(LOOKS, windows.items(), strict=True):
            path = say.numbers["threshold_path"][column]
            taus = path.index.str.removeprefix("threshold_").astype(float)
            axes.plot(taus, path, **look, markevery=10, markersize=4, label=window)
        axes.set(title=title, xlabel=f"Least score held (0 is the {words.lower_first(say.name('market'))})")
        axes.set_ylim(bottom=0)
    axes.legend()


def save_figures(windows: Windows, folder: Path) -> None:
    with matplotlib.style.context(["default", STYLE, {"font.family": "DejaVu Sans", "font.size": 9}]):
        for draw in (findings, switches, threshold):
            draw(figure := Figure(layout=ConstrainedLayoutEngine(hspace=0.1, wspace=0.05)), windows)
            figure.savefig(folder / f"{draw.__name__}.png", dpi=140, metadata={"Software": None})
