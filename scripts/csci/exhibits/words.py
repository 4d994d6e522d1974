"""How numbers, keys and settings are written for readers."""

import calendar
import math

from csci.common.numbers import Numbers
from csci.settings.model import Settings
from csci.settings.switches import switches

UNKNOWN = "–"
RATIOS = {"lev": "Debt", "cash": "Cash", "rec": "Receivables", "impure": "Impure income"}
FACTORS = {"mktrf": "Market", "smb": "SMB", "hml": "HML", "rmw": "RMW", "cma": "CMA", "umd": "Momentum"}
DENOMINATORS = {
    "year_end_me": "Year-end market value",
    "current_me": "Current market value",
    "mean_me_24": "24-month mean value",
    "mean_me_36": "36-month mean value",
    "total_assets": "Total assets",
}
CASES = {
    "none": "No switch",
    **{name: each.label[0].upper() + each.label[1:] for name, each in switches().items()},
    "all": "All four",
}
SHORT_CASES = CASES | {
    "same_month": "Same month",
    "open_links": "Open links",
    "floor": "Floor",
    "market_value": "Market value",
}
CHECKS = {
    "market_gap": "Annual gap to the factor file's market",
    "market_correlation": "Correlation with that market",
    "linked_value": "Market value linked, in the worst month",
    "scored_value": "Market value scored, in the worst month",
    **{f"known_{key}": f"Rows with a known {name.lower()} ratio" for key, name in RATIOS.items()},
}
# The published figures that are in doubt. The first four are those at which the four switches aim.
DOUBTFUL = {
    "performance/market/excess_return": ("Market's excess return", ".1%"),
    "sample/2020-2024/stocks": ("Stocks a month, 2020–2024", ",.0f"),
    "distribution/share_zero/permissible": ("Zeros in permissible sectors", ".1%"),
    "mapping/ftse/fn_rate": ("FTSE's false negatives", ".1%"),
    "performance/market/alpha": ("Market's alpha", ".1%"),
    "standard_performance/djim/excess_return": ("DJIM's excess return", ".1%"),
    "performance/binary/excess_return": ("Benchmark's excess return", ".1%"),
    "sample/1999-2004/stocks": ("Stocks a month, 1999–2004", ",.0f"),
    "event/after/n": ("Stocks in DJIM after the change", ",.0f"),
    "distribution/mean/all": ("Mean CSCI", ".2f"),
    "distribution/p50/all": ("Median CSCI", ".2f"),
    "mapping/djim/pass_rate": ("DJIM's pass rate", ".1%"),
    "mapping/msci/pass_rate": ("MSCI's pass rate", ".1%"),
}


def number(value: float, style: str) -> str:
    """A number in a format such as `.1%`, with a true minus sign and none on a zero."""
    return UNKNOWN if not math.isfinite(value) else format(value, f"z{style}").replace("-", "−")


def check_style(name: str) -> str:
    return ".3f" if name == "market_correlation" else ".1%"


def percent(share: float) -> str:
    """A setting such as 0.3333 as 33.33%."""
    return f"{100 * share:g}%"


def month(text: str) -> str:
    return f"{calendar.month_name[int(text[5:7])]} {text[:4]}"


def span(numbers: Numbers) -> str:
    return " to ".join(month(f"{year:.0f}-{number:02.0f}") for year, number in numbers["span"].to_numpy())


def sentence_case(key: str) -> str:
    return "Fama–MacBeth" if key == "fama_macbeth" else key.replace("_", " ").capitalize()


def value(setting: object) -> str:
    if isinstance(setting, dict):
        return ", ".join(f"{key} {value(entry)}" for key, entry in setting.items())
    return (
        " + ".join(map(value, setting))
        if isinstance(setting, list)
        else "null"
        if setting is None
        else str(setting)
    )


def series(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def portfolio(key: str, settings: Settings) -> str:
    kind, _, level = key.partition("_")
    if standard := settings.binary_screens.get(key):
        return standard.label or standard.name
    return {"market": "Market", "threshold": f"CSCI ≥ {level}", "tilt": f"Tilt, κ = {level}"}[kind]
