"""The tables that state the method. They come from the settings, so they cannot drift from the run."""

from csci.common.numbers import Numbers
from csci.compliance.standards import screens
from csci.exhibits import words
from csci.exhibits.table import Table, text
from csci.settings.model import DIMENSIONS, RATIO_TESTS, Settings


def standards(numbers: Numbers, settings: Settings) -> Table:
    rows = []
    for key, standard in screens(settings).items():
        for rule in standard.rules:
            name = words.portfolio(key, settings) + (f", from {rule.since}" if rule.since else "")
            limits = [getattr(rule, test) for test in (*RATIO_TESTS, "impure", "sector")]
            shown = [words.UNKNOWN if limit is None else words.percent(limit) for limit in limits]
            rows.append(text(name, words.DENOMINATORS[rule.denominator], *shown))
    header = [
        "Standard",
        "Denominator",
        "Debt",
        "Cash",
        "Receivables",
        "Cash + receivables",
        "Impure income",
        "Prohibited sales",
    ]
    notes = (
        "Upper limits, which a firm may reach. The last two are shares of revenue. A dash means no test, "
        "and an unknown ratio skips its test. These imitate the providers' rules, and are not their "
        "constituent lists."
    )
    return Table(header, rows, notes, {0: None, 1: None})


def variables(numbers: Numbers, settings: Settings) -> Table:
    options = settings.ratios
    income = {"max": "max(IDIT, NOPI, 0)", "sum": "IDIT + NOPI", "idit": "IDIT"}[options.impure]
    items = ["DLTT + DLC", " + ".join(options.cash_items).upper(), "RECT", income]
    below = [*[words.DENOMINATORS[options.denominator]] * 3, "SALE"]
    rows = [text(*row) for row in zip(words.RATIOS.values(), items, below, strict=True)]
    tails = f"{words.percent(options.tail)} and {words.percent(1 - options.tail)}"
    winsorised = {
        "monthly": f" and winsorised at {tails} within each month",
        "pooled": f" and winsorised at {tails} over the whole sample",
        "none": "",
    }[options.winsorise]
    notes = (
        "Items have Compustat's names. A numerator is unknown only when all its items are. For the score, "
        f"ratios are capped at {options.cap:g}{winsorised}. The binary standards use them raw."
    )
    return Table(["Ratio", "Numerator", "Denominator"], rows, notes, dict.fromkeys(range(3)))


def parameters(numbers: Numbers, settings: Settings) -> Table:
    score, sector, total = settings.score, settings.sector, sum(settings.score.weights.values())
    lines = [
        (words.RATIOS[key], score.bounds[key], score.gamma[key], f"{score.weights[key] / total:.3g}")
        for key in DIMENSIONS
    ]
    lines.append(("Prohibited sales", sector.bounds, sector.delta, words.UNKNOWN))
    rows = [
        text(name, words.percent(b.comfort), words.percent(b.outer), f"{shape:g}", weight)
        for name, b, shape, weight in lines
    ]
    unknown = "is left out, and the weights are rescaled" if score.missing == "skip" else "scores 0"
    notes = (
        f"A part score is 1 up to the comfort threshold and {score.floor:g} from the outer one. The CSCI is "
        "the weighted geometric mean of the first four, times the sector factor. An unknown ratio "
        f"{unknown}."
    )
    return Table(["Dimension", "Comfort", "Outer", "Shape", "Weight"], rows, notes)
