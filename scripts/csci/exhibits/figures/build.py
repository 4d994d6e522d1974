"""Draw a figure by its name in the catalogue, and save it the same way every time."""

import textwrap
import warnings
from pathlib import Path

import matplotlib.style
from matplotlib.figure import Figure

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.common.store import atomic
from csci.exhibits.figures import event, portfolios, replication, scores
from csci.exhibits.figures.style import HEIGHT, RED, STYLE, WIDTH
from csci.settings.model import Settings
from csci.settings.switches import marks

MODULES = (scores, portfolios, event, replication)


def draw(name: str, numbers: Numbers, settings: Settings) -> Figure:
    figure = Figure(figsize=(WIDTH, HEIGHT), layout="constrained")
    try:
        next(getattr(module, name) for module in MODULES if hasattr(module, name))(figure, numbers, settings)
    except Unsupported as reason:
        figure = Figure(figsize=(WIDTH, 1.2), layout="constrained")
        figure.text(0.5, 0.6, textwrap.fill(f"Not available. {reason}", 95), ha="center", va="center")
    if warning := marks(numbers.notes.settings):
        lines = [line for mark in warning for line in textwrap.wrap(mark, 115)]
        figure.supxlabel("\n".join(lines), fontsize=8.5, color=RED, fontweight="bold")
    return figure


def save_figure(name: str, numbers: Numbers, settings: Settings, pdf: str | Path, png: str | Path) -> None:
    """No date or version enters the files, and no user's matplotlibrc changes them."""
    described = " ".join(marks(numbers.notes.settings)) or None
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "AutoDateLocator was unable")  # a sample of one month
        figure = draw(name, numbers, settings)
        with atomic(png) as partial:
            figure.savefig(partial, format="png", metadata={"Software": None, "Description": described})
        figure.set_layout_engine("none")  # Keep the layout just found.
        with atomic(pdf) as partial:
            figure.savefig(partial, format="pdf", metadata={"CreationDate": None})
