"""The one look that all figures share. Colours are Okabe and Ito's, and never the only difference."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.axes import Axes
from matplotlib.dates import AutoDateLocator, ConciseDateFormatter

BLUE, ORANGE, GREEN, RED, SKY, PINK, GREY = (
    "#0072B2",
    "#E69F00",
    "#009E73",
    "#D55E00",
    "#56B4E9",
    "#CC79A7",
    "#666666",
)
COLOURS = [BLUE, RED, GREEN, PINK, ORANGE, SKY]
DASHES = ["-", "--", "-.", ":", (0, (5, 1, 1, 1, 1, 1))]
MARKERS = ["o", "s", "^", "D", "v"]
WIDTH, HEIGHT = 6.3, 2.7  # inches: the text width of an A4 page

STYLE = {
    "font.family": ["STIXGeneral", "DejaVu Sans"],  # Both come with matplotlib: every machine draws the same.
    "font.size": 10,
    "pdf.fonttype": 42,  # TrueType: journals refuse the default, Type 3.
    "text.parse_math": False,  # A dollar in a user's label is a dollar.
    "axes.titlesize": 10,
    "axes.titlelocation": "left",
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.linewidth": 0.6,
    "axes.axisbelow": True,
    "axes.grid": True,
    "axes.grid.axis": "y",
    "grid.color": "#E6E6E6",
    "grid.linewidth": 0.6,
    "lines.linewidth": 1.3,
    "legend.frameon": False,
    "legend.fontsize": 9,
    "figure.dpi": 180,
}


PUBLISHED: dict[str, Any] = {
    "color": "black",
    "marker": "D",
    "markersize": 4,
    "linestyle": "none",
    "clip_on": False,
}


def line_style(position: int) -> dict[str, Any]:
    return {"color": COLOURS[position % len(COLOURS)], "linestyle": DASHES[position % len(DASHES)]}


def percent(share: float, _: float) -> str:
    return f"{round(100 * share, 8):zg}%".replace("-", "−")


def as_percent(axes: Axes) -> None:
    axes.yaxis.set_major_formatter(percent)


def month_axis(axes: Axes, rows: pd.Index) -> np.ndarray:
    """Set up a horizontal axis of months, and give the positions of rows named as 2023-09."""
    locator = AutoDateLocator(minticks=2, maxticks=8)
    axes.xaxis.set_major_locator(locator)
    axes.xaxis.set_major_formatter(ConciseDateFormatter(locator, show_offset=False))
    axes.set_xlabel("Month")
    return pd.to_datetime(rows).to_numpy()


def across(axes: Axes, labels: list[str]) -> None:
    """A row for each label from the top down, and percentages along it."""
    axes.set_yticks(range(len(labels)), labels)
    axes.set_ylim(len(labels) - 0.5, -0.5)
    axes.xaxis.set_major_formatter(percent)
    axes.grid(axis="y", visible=False)
    axes.grid(axis="x", visible=True)
