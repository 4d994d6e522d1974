"""Draw a figure by its name in the catalogue, and save it the same way every time."""

import textwrap
import warnings
from pathlib import Path

# Saving would import the first two in every job. Here, a warm worker imports them once.
import fontTools.subset  # noqa: F401
import matplotlib.backends.backend_pdf
import matplotlib.style
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.text import Text

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.common.store import atomic
from csci.exhibits import alphabets, words
from csci.exhibits.catalogue import BUILDABLE
from csci.exhibits.figures.style import GREY, HEIGHT, RED, STYLE, WIDTH
from csci.exhibits.table import require_comparison
from csci.settings.model import Settings
from csci.settings.switches import marks


def with_keys(settings: Settings, keys: dict[str, str]) -> Settings:
    """The settings, with the key for a label of each standard whose own is among `keys`."""
    screens = {
        key: each.model_copy(update={"label": key}) if (each.label or each.name) in keys else each
        for key, each in settings.binary_screens.items()
    }
    return settings.model_copy(update={"benchmark": screens.pop("binary"), "standards": screens})


def draw(name: str, numbers: Numbers, settings: Settings) -> Figure:
    lacking = {
        each: key for each, key in alphabets.stand_ins(settings).items() if not alphabets.in_font(each)
    }
    figure = Figure(figsize=(WIDTH, HEIGHT), layout="constrained")
    try:
        require_comparison(name, numbers)
        BUILDABLE[name].function()(figure, numbers, with_keys(settings, lacking))
    except Unsupported as reason:
        figure = Figure(figsize=(WIDTH, 0.9), layout="constrained")
        figure.text(0.5, 0.65, textwrap.fill(f"Not available. {reason}", 105), ha="center", va="center")
    drawn = " ".join(text.get_text() for text in figure.findobj(Text)).split() if lacking else []
    legends = [*figure.legends, *filter(None, (axes.get_legend() for axes in figure.axes))]
    compares = any("published" in text.get_text().lower() for each in legends for text in each.get_texts())
    replaced = alphabets.notice(
        " ".join(each for each, key in lacking.items() if key in drawn), lacking, True
    )
    warning, periods = marks(numbers.notes.settings), words.periods(numbers) if compares else ""
    foot = textwrap.fill(words.joined(*warning, periods, words.stamps(numbers), replaced), 128)
    figure.supxlabel(
        foot, x=0.995, ha="right", fontsize=8.5 if warning else 7, color=RED if warning else GREY
    )
    return figure


def save_figure(name: str, numbers: Numbers, settings: Settings, pdf: str | Path, png: str | Path) -> None:
    """No date or version enters the files, and no user's matplotlibrc changes them."""
    described = " ".join([*marks(numbers.notes.settings), words.stamps(numbers)]).strip()
    with matplotlib.style.context(["default", STYLE]), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "AutoDateLocator was unable")  # a sample of one month
        figure = draw(name, numbers, settings)
        # Lay it out once. Saving with an engine attached would draw the figure twice for each file.
        FigureCanvasAgg(figure)
        if figure.axes:
            ConstrainedLayoutEngine().execute(figure)
        figure.set_layout_engine(None)
        with atomic(png) as partial:
            figure.savefig(partial, format="png", metadata={"Software": None, "Description": described})
        with atomic(pdf) as partial:
            figure.savefig(partial, format="pdf", metadata={"CreationDate": None})
