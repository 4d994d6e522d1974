"""The audit's switches: four departures from the paper's text that may explain its figures."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True)
class Switch:
    label: str
    setting: str
    off: Any
    on: Any


def switches(floor: float = 0.0) -> dict[str, Switch]:
    return {
        "same_month": Switch(
            "same-month weights", "portfolios.weight_timing", "previous_month", "same_month"
        ),
        "open_links": Switch("open-ended links dropped", "link.drop_open_ended", False, True),
        "floor": Switch("a floor on part scores", "score.floor", 0.0, floor),
        "market_value": Switch("market value in every standard", "screens.denominator", "own", "year_end_me"),
    }


def switched_on(recorded: Mapping[str, Any]) -> list[str]:
    """The switches that are on in a result's recorded settings (by dotted key), in words."""
    return [each.label for each in switches().values() if recorded.get(each.setting, each.off) != each.off]


def is_simulated(recorded: Mapping[str, Any]) -> bool:
    source = recorded.get("source")
    return source == "simulated" or (source == "plain" and bool(recorded.get("plain.simulated")))


def marks(recorded: Mapping[str, Any]) -> list[str]:
    """What must be said wherever a result made with these settings appears."""
    found = ["Simulated data: not evidence about any real market."] if is_simulated(recorded) else []
    if recorded.get("rulebook") == "providers":
        found.append("Rulebook: providers. These are the index providers' rules, not the paper's.")
    if recorded.get("link.by") == "cusip":
        found.append("Linked by CUSIP: a departure from the paper, which uses the CCM link table.")
    if on := switched_on(recorded):
        found.append(f"Audit switch on ({'; '.join(on)}): not the paper's stated method.")
    return found
