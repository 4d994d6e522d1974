"""Breach risk, and mandates beside the paper's portfolios."""

from functools import partial

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Table, by_column, shown, text
from csci.portfolios.formation import threshold_key
from csci.settings.model import Mandate, Settings

WARNINGS = {"csci": "CSCI", "headroom": "Headroom", "repriced": "At today's price", "distance": "Distance"}
MEASURES = {
    "months": ("Months", ".0f"),
    "mean_score": ("Mean score", ".2f"),
    "tracking_error": ("Tracking error", ".1%"),
    "turnover": ("Turnover", ".0%"),
    "sold_failing": ("Sold for failing", ".1%"),
    "held_failing": ("Held while failing", ".1%"),
    "largest": ("Largest holding", ".1%"),
    "net_return": ("Net return", ".1%"),
}
DEFINITIONS = (
    "Tracking error is against the market. It, turnover and sales are for a year. A stock is failing if it "
    "fails the portfolio's own screen or least score, and its weight is a mean over months. The largest "
    "holding is that of any month."
)


def breach(numbers: Numbers, settings: Settings) -> Table:
    columns = {"rows": ("Firm-months", ",.0f"), "failed": ("Failed", ".1%")}
    columns |= {f"auc_{key}": (name, ".2f") for key, name in WARNINGS.items()} | {"gain": ("Gain", ".2f")}
    notes = (
        "Firm-months that pass a screen, and the share that fail it within 12 months. A firm that leaves has "
        "not failed. The next four columns are AUCs: the chance that one that fails had a lower value than "
        "one that does not, so 0.5 is a guess. Headroom is the unused share of the nearest limit. The "
        "distance is that at today's price, over the stock's volatility. The gain is its AUC less the "
        "CSCI's. The 95% intervals resample whole firms. The distance is our own measure, and no part of the "
        "CSCI."
    )
    table = by_column(numbers, "breach", "Screen", columns, notes, lambda key: words.portfolio(key, settings))

    def interval(key: str, column: str) -> str:
        low, high = (shown(numbers.value("breach", key, f"{column}_{end}"), ".2f") for end in ("low", "high"))
        return "" if low == words.UNKNOWN else f"({low}, {high})"

    below = [text("", *(interval(key, column) for column in columns)) for key in numbers["breach"].index]
    table.rows = [row for pair in zip(table.rows, below, strict=True) for row in pair]
    return table


def in_words(mandate: Mandate, settings: Settings) -> str:
    """A mandate's terms, as a phrase."""
    weights = {"value": "weighted by value", "equal": "equally weighted", "track": "tracking the market"}
    terms = [
        mandate.standard and f"passes {words.portfolio(mandate.standard, settings)}",
        mandate.min_score and f"CSCI ≥ {mandate.min_score:g}",
        mandate.enter_distance is not None and f"bought at a distance of {mandate.enter_distance:g} or more",
        mandate.stay_distance is not None and f"sold below a distance of {mandate.stay_distance:g}",
        weights[mandate.weighting],
        mandate.tilt and f"tilted with κ = {mandate.tilt:g}",
        mandate.mean_score and f"mean score at least {mandate.mean_score:g}",
        mandate.max_weight < 1 and f"capped at {words.percent(mandate.max_weight)}",
        f"reviewed {mandate.rebalance}",
    ]
    return ", ".join(term for term in terms if isinstance(term, str))


def mandates(numbers: Numbers, settings: Settings) -> Table:
    terms = [
        f"{words.portfolio(f'mandate_{key}', settings)}: {in_words(each, settings)}."
        for key, each in settings.mandates.items()
    ]
    net = f"The return is total, for a year, after {settings.portfolios.cost_bp:g} basis points of turnover."
    cap = "A cap holds at reviews, and weights drift between them."
    notes = " ".join([DEFINITIONS, net, cap, *terms])
    table = by_column(
        numbers, "mandates", "Portfolio", MEASURES, notes, partial(words.portfolio, settings=settings)
    )
    if terms:
        table.rows.insert(-len(terms), text("Mandates"))
        table.rows.insert(0, text("The paper's portfolios"))
    return table


def frontier_points(numbers: Numbers, settings: Settings) -> Table:
    def label(key: str) -> str:
        tracks = key.startswith("track_") and key not in settings.standards
        return f"Tracking, mean ≥ {key.removeprefix('track_')}" if tracks else words.portfolio(key, settings)

    options = settings.frontier
    terms = Mandate(weighting="track", standard=options.standard, max_weight=options.max_weight)
    columns = {key: MEASURES[key] for key in MEASURES if not key.endswith(("failing", "return"))}
    columns |= {"holdings": ("Stocks", ",.0f"), "active_return": ("Over the market", ".1%")}
    notes = (
        f"The last rows are mandates: {in_words(terms, settings)}. Tracking error, turnover and the return "
        "over the market's are for a year, as realised, before costs. The largest holding is that of any "
        "month."
    )
    if not options.standard:
        notes += " A mean score is no screen: these mandates may hold stocks that score 0."
    return by_column(numbers, "tracking_frontier", "Portfolio", columns, notes, label)


def counterpart(mandate: Mandate) -> str:
    """The paper's portfolio that a featured mandate adds its terms to."""
    return mandate.standard or (threshold_key(mandate.min_score) if mandate.min_score else "market")


def featuring(term: str, settings: Settings) -> list[tuple[str, Mandate]]:
    """The mandates that illustrate a term. Each illustrates the first that it has.

    One that starts from none of the paper's portfolios illustrates none: the gap would have other causes.
    """

    def first(each: Mandate) -> str:
        scores = [0] if each.standard else [0, *settings.portfolios.thresholds]
        if each.weighting == "equal" or each.tilt or each.min_score not in scores:
            return ""
        has = {"track": each.weighting == "track", "distance": each.minds_distance}
        has |= {"calendar": each.rebalance != "monthly", "cap": each.max_weight < 1}
        return next((name for name in has if has[name]), "")

    return [(key, each) for key, each in settings.mandates.items() if first(each) == term]
