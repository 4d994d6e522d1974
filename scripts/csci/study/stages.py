"""The stages of the method, as its variants run them in memory. A test holds this table to the rules."""

from typing import NamedTuple


class Stage(NamedTuple):
    inputs: list[str]  # earlier stages, and raw tables
    settings: list[str]


STAGES = {
    "returns": Stage(["stocks", "delistings"], ["start", "end", "stocks"]),
    "linked": Stage(["accounts", "links"], ["start", "end", "link"]),
    "lagged": Stage(["returns", "linked"], ["start", "end", "accounts"]),
    "ratios": Stage(["lagged", "linked"], ["ratios", "score.weights"]),
    "sector": Stage(["ratios", "linked", "segments"], ["sector"]),
    "standards": Stage(
        ["ratios", "sector", "linked", "segments"], ["standards", "benchmark", "screens", "sector"]
    ),
    "csci": Stage(["ratios", "sector"], ["score"]),
    "scores": Stage(["ratios", "csci", "standards"], []),
}
HOLDING = [f"portfolios.{key}" for key in ("missing_return", "min_price", "min_me", "weight_timing")]
PORTFOLIOS = [*HOLDING, "portfolios.thresholds", "portfolios.tilts", "standards", "benchmark"]


def settings_behind(name: str) -> list[str]:
    """The keys that a stage and all those before it read, earliest stage first."""
    if name not in STAGES:
        return []
    earlier = [key for source in STAGES[name].inputs for key in settings_behind(source)]
    return list(dict.fromkeys([*earlier, *STAGES[name].settings]))


# All that a variant of the method can change, and so all that its rule reads.
METHOD = sorted({*PORTFOLIOS, "inference", *settings_behind("scores")})
