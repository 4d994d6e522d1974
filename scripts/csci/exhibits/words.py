"""How numbers, keys and settings are written for readers."""

import calendar
import math
import re
from collections.abc import Mapping
from typing import Any

from csci.common.numbers import Numbers
from csci.common.terms import Terms
from csci.exhibits.catalogue import Exhibit
from csci.settings.model import Settings

UNKNOWN = "–"
PAPERS_SPAN = "January 1999 to December 2024"
RATIOS = {"lev": "Debt", "cash": "Cash", "rec": "Receivables", "impure": "Impure income"}
FACTORS = {"mktrf": "Market", "smb": "SMB", "hml": "HML", "rmw": "RMW", "cma": "CMA", "umd": "Momentum"}
DENOMINATORS = {
    "year_end_me": "Year-end market value",
    "current_me": "Current market value",
    "mean_me_24": "24-month mean value",
    "mean_me_36": "36-month mean value",
    "total_assets": "Total assets",
}
# Settings, and the parts of those that have parts. The rest read well enough without their underscores.
SETTINGS = {
    "source": "Data source",
    "start": "First month",
    "end": "Last month",
    "simulation.firms": "Simulated firms",
    "simulation.seed": "Seed of the simulation",
    "simulation.premium": "Planted premium",
    "stocks.missing_delisting_return": "Unknown delisting return",
    "link.types": "Link types",
    "link.drop_open_ended": "Open-ended links",
    "accounts.lag_months": "Reporting lag in months",
    "accounts.max_age_months": "Months for which accounts apply",
    "ratios.denominator": "Denominator",
    "ratios.cash_items": "Cash",
    "ratios.impure": "Impure income",
    "ratios.cap": "Cap on ratios",
    "ratios.winsorise": "Winsorising",
    "ratios.tail": "Tail winsorised",
    "sector.list": "Prohibited sectors",
    "sector.lists": "Sector list",
    "sector.prohibit": "Firms forced out",
    "sector.permit": "Firms forced in",
    "sector.bounds": "Bounds on prohibited sales",
    "sector.delta": "Shape δ of the sector factor",
    "score.gamma": "Shape γ",
    "score.bounds": "Bounds",
    "score.weights": "Weights",
    "score.missing": "Unknown ratio",
    "score.floor": "Floor on part scores",
    "standards": "Standard",
    "screens.denominator": "Denominator of the standards",
    "periods": "Sub-periods",
    "mapping.step": "Step of the search for τ",
    "portfolios.thresholds": "Thresholds",
    "portfolios.tilts": "Tilts",
    "portfolios.cost_bp": "Trading cost in basis points",
    "portfolios.missing_return": "Missing return",
    "portfolios.min_price": "Least price",
    "portfolios.min_me": "Least market value in millions",
    "portfolios.weight_timing": "Portfolio weights",
    "inference.lags": "Newey–West lags",
    "event.month": "Month of the event",
    "event.standard": "Standard of the event",
    "event.holding_months": "Months held after the event",
    "robustness.scores": "Other score",
    "robustness.filters": "Other universe",
    "robustness.costs_bp": "Higher costs in basis points",
    "robustness.crises": "Crisis",
    "audit.floor": "Floor in the audit",
    "specifications.grid": "Choices in the specification curve",
    "bootstrap.block_months": "Months in a bootstrap block",
    "equilibrium.risk_aversion": "Risk aversion in the model",
    "equilibrium.screened_wealth": "Screened wealth in the model",
    "equilibrium.assets": "Stocks in the model",
    "mandates": "Mandate",
    "plain.columns": "Header",
    "plain.currency": "Currency",
    "plain.unit": "Unit of money",
    "plain.accounts_unit": "Unit of the accounts",
    "plain.prohibited": "Prohibited industries",
    "plain.dead_months": "Months unchanged before a firm is dead",
    "plain.risk_free": "Risk-free rate",
}
PARTS = {
    **{key: name.lower() for key, name in RATIOS.items()},
    **{"cash_receivables": "cash and receivables", "sic": "SIC codes", "naics": "NAICS codes"},
    "film_television_and_music": "screen media and music",
}
# Values, by their setting where they mean something only there.
VALUES: dict[Any, str] = {
    **{key: name.lower() for key, name in DENOMINATORS.items()},
    "che": "cash",
    "ivao": "investments",
    "ivst": "short-term investments",
    "cash_securities": "cash and securities",
    "dltt": "long-term debt",
    "dlc": "short-term debt",
    "operating_leases": "operating leases",
    "max": "larger of interest and non-operating",
    "sum": "interest plus non-operating",
    "idit": "interest income",
    "interest": "interest alone",
    "imputed": "unknown interest imputed from cash",
    "paper": "the paper's",
    "providers": "the providers'",
    "extended": "a wider list",
    "gics": "the GICS list",
    "own": "each its own",
    "previous_month": "from the month before",
    "same_month": "from the same month",
    ("score.missing", "skip"): "left out",
    ("score.missing", "zero"): "scores 0",
    ("portfolios.missing_return", "drop"): "left out",
    ("portfolios.missing_return", "zero"): "earns 0",
    ("link.drop_open_ended", True): "dropped",
    ("link.drop_open_ended", False): "kept",
    ("accounts.max_age_months", None): "no limit",
    ("stocks.missing_delisting_return", None): "not imputed",
    **{True: "yes", False: "no", None: "none"},
}


def number(value: float, style: str) -> str:
    """A number in a format such as `.1%`, with a true minus sign and none on a zero."""
    return UNKNOWN if not math.isfinite(value) else format(value, f"z{style}").replace("-", "−")


def percent(share: float) -> str:
    """A setting such as 0.3333 as 33.33%."""
    return f"{100 * share:g}%"


def month(text: str) -> str:
    return f"{calendar.month_name[int(text[5:7])]} {text[:4]}"


def span(numbers: Numbers) -> str:
    return " to ".join(month(f"{year:.0f}-{number:02.0f}") for year, number in numbers["span"].to_numpy())


def sentence_case(key: str) -> str:
    return "Fama–MacBeth" if key == "fama_macbeth" else key.replace("_", " ").capitalize()


def setting(key: str) -> str:
    """A dotted key in words: `score.bounds.lev.outer` is "Bounds, debt, outer"."""
    parts = key.split(".")
    known = max((at for at in range(1, len(parts) + 1) if ".".join(parts[:at]) in SETTINGS), default=0)
    if not known:
        return sentence_case(" ".join(parts))
    return ", ".join([SETTINGS[".".join(parts[:known])], *map(part, parts[known:])])


def part(key: str) -> str:
    return PARTS.get(key, key.replace("_", " "))


def choice(key: str, chosen: Any) -> str:
    """The value of a setting in words."""
    if key in ("sector.prohibit", "sector.permit"):  # Documents name no firm.
        return str(len(chosen or []) or "none")
    if key == "specifications.grid":
        return series([lower_first(setting(each["setting"])) for each in chosen]) or "none"
    if isinstance(chosen, Mapping):
        given = {name: entry for name, entry in chosen.items() if entry not in (None, [], {})}
        named = [
            f"{lower_first(setting(name))} {choice(name, entry)}"
            if "." in name
            else f"{part(name)} {choice(f'{key}.{name}', entry)}"
            for name, entry in given.items()
        ]
        return ("; " if any(isinstance(entry, Mapping) for entry in given.values()) else ", ").join(named)
    if isinstance(chosen, list | tuple):
        return series([choice(key, entry) for entry in chosen]) or "none"
    if isinstance(chosen, int | float) and not isinstance(chosen, bool):
        return number(chosen, ",.10g" if abs(chosen) >= 10_000 and "seed" not in key else ".10g")
    if key.endswith((".name", ".label")) or key.startswith("plain.columns"):  # the user's own words
        return chosen or "none"
    if re.fullmatch(r"\d{4}-(0[1-9]|1[0-2])", str(chosen)):
        return month(chosen)
    return VALUES.get((key, chosen)) or VALUES.get(chosen) or str(chosen).replace("_", " ")


def change(key: str, chosen: Any) -> str:
    return f"{setting(key)}: {choice(key, chosen)}"


def changes(chosen: Mapping[str, Any]) -> str:
    """Changes to settings, whose keys can be dotted or nested."""
    return "; ".join(
        changes({f"{key}.{name}": inner for name, inner in entry.items()})
        if isinstance(entry, Mapping) and any(known.startswith(f"{key}.") for known in SETTINGS)
        else change(key, entry)
        for key, entry in chosen.items()
    )


def lower_first(text: str) -> str:
    """A name in the middle of a sentence. CSCI and Newey–West keep their capitals."""
    return text[0].lower() + text[1:] if re.match(r"[A-Z][a-z-]*\b(?!–)", text) else text


def terms(numbers: Numbers) -> Terms:
    return Terms.of(numbers.notes)


def compares(numbers: Numbers) -> bool:
    """Whether the published figures belong beside these: they do not in another market."""
    return terms(numbers).us


def beside(numbers: Numbers) -> bool:
    """Whether they are also wanted there."""
    return compares(numbers) and numbers.notes.settings.get("exhibits.published", True)


def periods(numbers: Numbers) -> str:
    """For wherever ours stand beside the paper's. Under `end: latest`, returns end before the panel."""
    recorded = numbers.notes.settings
    first, last = terms(numbers).months or (recorded["start"], recorded["end"])
    ours = f"{month(first)} to {month(min(last, recorded['end']))}"
    return f"Our sample is {ours}, and the paper's {PAPERS_SPAN}."


def factors(numbers: Numbers) -> dict[str, str]:
    return {key: FACTORS[key] for key in terms(numbers).factors}


def stamps(numbers: Numbers) -> str:
    """The rulebook, where it is the paper's. Any other is among the marks."""
    return "Rulebook: the paper's." if numbers.notes.settings.get("rulebook", "paper") == "paper" else ""


def caption(exhibit: Exhibit, numbers: Numbers) -> str:
    """A figure's caption, with the sentences that depend on the sample."""
    model = terms(numbers).model_note if exhibit.model else ""
    return joined(exhibit.caption, model, exhibit.published if beside(numbers) else "")


def joined(*sentences: str) -> str:
    return " ".join(filter(None, sentences))


def series(items: list[str]) -> str:
    return " and ".join(filter(None, [", ".join(items[:-1]), *items[-1:]]))


def portfolio(key: str, settings: Settings) -> str:
    kind, _, level = key.partition("_")
    if standard := settings.binary_screens.get(key):
        return standard.label or standard.name
    if kind == "mandate":
        return sentence_case(level)
    return {"market": "Market", "threshold": f"CSCI ≥ {level}", "tilt": f"Tilt, κ = {level}"}[kind]
