"""The stages of the method, as a study runs them in memory. A test holds this table to the rules.

The Snakefile reads this module on every run, so it names the functions and does not import them.
"""

from typing import NamedTuple


class Stage(NamedTuple):
    function: str  # also the name of its rule and its script
    inputs: list[str]  # earlier stages, and raw tables
    settings: list[str]


STAGES = {
    "returns": Stage("compute_returns", ["stocks", "delistings"], ["start", "end", "stocks"]),
    "linked": Stage("link_accounts", ["accounts", "links"], ["start", "end", "link"]),
    "lagged": Stage("apply_lag", ["returns", "linked"], ["start", "end", "accounts"]),
    "ratios": Stage("compute_ratios", ["lagged", "linked"], ["ratios", "score.weights"]),
    "sector": Stage("screen_sectors", ["ratios", "linked", "segments"], ["sector"]),
    "standards": Stage(
        "apply_standards",
        ["ratios", "sector", "linked", "segments"],
        ["standards", "benchmark", "screens", "sector"],
    ),
    "csci": Stage("compute_csci", ["ratios", "sector"], ["score"]),
    "scores": Stage("collect_scores", ["ratios", "csci", "standards"], []),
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
