"""What an interval says of a claim that its true value lies within stated bounds."""

from typing import Literal

Outcome = Literal["supported", "contradicted", "inconclusive", "by_construction"]


def judge(low: float, high: float, least: float, most: float) -> Outcome:
    """Supported if it lies wholly within the bounds, and contradicted if wholly outside them."""
    if least <= low <= high <= most:
        return "supported"
    return "contradicted" if high < least or low > most else "inconclusive"
