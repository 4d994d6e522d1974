"""Where the marks of the page's own small charts stand, as percentages, so that they fit any width."""

import math
from dataclasses import dataclass

import numpy as np
import pandas as pd

from csci.exhibits import words


@dataclass(frozen=True)
class Scale:
    low: float
    high: float

    def __call__(self, value: float) -> float:
        """From 0 at the low end to 100 at the high one. What lies beyond stays at the end."""
        return round(float(np.clip(100 * (value - self.low) / (self.high - self.low), 0, 100)), 2)


@dataclass(frozen=True)
class Line:
    """A measure against the threshold."""

    heights: list[float | None]  # at evenly spaced thresholds; None where it is unknown
    ticks: dict[str, float]

    @property
    def path(self) -> str:
        """For SVG, with a break wherever a height is unknown."""
        across = 100 / (len(self.heights) - 1)
        return "".join(
            f"{'M' if before is None else 'L'}{step * across:g} {100 - height:.2f}h0"
            for step, (before, height) in enumerate(zip([None, *self.heights], self.heights, strict=False))
            if height is not None
        )


def line(values: pd.Series, percent: bool) -> Line:
    """The axis holds 0, so that a small change looks small, and ends on round numbers."""
    low, high = min(0, values.min()), max(0, values.max())
    least = (high - low or 1) / 4
    power = 10.0 ** math.floor(math.log10(least))
    step = next(power * multiple for multiple in (1, 2, 5, 10) if power * multiple >= least)
    first = math.floor(low / step + 1e-9)
    ticks = step * np.arange(first, max(math.ceil(high / step - 1e-9), first + 1) + 1)
    scale = Scale(ticks[0], ticks[-1])
    times, unit = (100, "%") if percent else (1, "")
    return Line(
        [scale(value) if math.isfinite(value) else None for value in values],
        {f"{words.number(tick * times, ',g')}{unit}": scale(tick) for tick in ticks},
    )


def strip(value: float, low: float, high: float, least: float, most: float) -> dict[str, float]:
    """An estimate and its interval against the region, from `least` to `most`, that supports a claim."""
    if not math.isfinite(value):
        return {}
    marks = {"value": value, "low": low, "high": high, "least": least, "most": most}
    finite = [mark for mark in marks.values() if math.isfinite(mark)]
    margin = (max(finite) - min(finite) or 1) / 5
    scale = Scale(min(finite) - margin, max(finite) + margin)
    return {name: scale(value if math.isnan(mark) else mark) for name, mark in marks.items()}
