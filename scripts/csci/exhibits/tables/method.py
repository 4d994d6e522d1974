"""The tables that state the method. They come from the settings, so they cannot drift from the run."""

from calendar import month_name
from collections.abc import Iterator

from csci.common.numbers import Numbers
from csci.compliance.standards import screens
from csci.compliance.terms import buffer_limits, has_buffers
from csci.exhibits import words
from csci.exhibits.table import Table, text
from csci.settings.model import DIMENSIONS, Rule, Settings, Standard

ITEMS = {
    "max": "max(IDIT, NOPI, 0)",
    "sum": "IDIT + NOPI",
    "idit": "IDIT",
    "interest": "Interest income, or else IDIT",
    "imputed": "max(IDIT, NOPI, 0), with an unknown IDIT imputed from cash",
    "cash_securities": "Cash and securities, or else CHE + IVAO",
}
TESTS = {
    "debt": "Debt",
    "cash": "Cash",
    "receivables": "Receivables",
    "cash_receivables": "Cash + receivables",
    "impure": "Impure income",
    "sector": "Prohibited sales",
}


def standards(numbers: Numbers, settings: Settings) -> Table:
    rules = {
        words.portfolio(key, settings) + (f", from {words.month(rule.since)}" if rule.since else ""): rule
        for key, standard in screens(settings).items()
        for rule in standard.rules
    }
    rows = [
        text(name, words.DENOMINATORS[rule.denominator], *(limits(rule, test) for test in TESTS))
        for name, rule in rules.items()
    ]
    buffered = any(map(has_buffers, screens(settings).values()))
    notes = [
        "Upper limits, which a firm may reach. The last two are shares of revenue, and a dash means no test.",
        "In brackets, the limit at which a firm comes in, or a member goes out." if buffered else "",
        "An unknown figure skips its test, and an unknown denominator fails the firm.",
        *own_terms(settings),
        "These imitate the providers' rules, and are not their constituent lists.",
    ]
    return Table(["Standard", "Denominator", *TESTS.values()], rows, words.joined(*notes), {0: None, 1: None})


def limits(rule: Rule, test: str) -> str:
    if (limit := getattr(rule, test)) is None:
        return words.UNKNOWN
    sides = {"in": buffer_limits(rule, member=False), "out": buffer_limits(rule, member=True)}
    buffers = ", ".join(f"{side} {words.percent(each[test])}" for side, each in sides.items() if test in each)
    return words.percent(limit) + (f" ({buffers})" if buffers else "")


def own_terms(settings: Settings) -> list[str]:
    """What the rules define for themselves: a sentence for each set of standards that share some terms."""
    applied = screens(settings)
    rules = [rule for standard in applied.values() for rule in standard.rules]
    lists = [sectors(rule, settings) for rule in rules if rule.sector_list]
    common = [name for name in lists[0] if all(name in each for each in lists)] if lists else []
    holders: dict[str, list[str]] = {}
    for key, standard in applied.items():
        by_rule = [[*terms_of(rule, settings, common), *procedure(standard)] for rule in standard.rules]
        for term in dict.fromkeys(term for terms in by_rule for term in terms):
            partly = "" if all(term in terms for terms in by_rule) else " (in some of its rules)"
            holders.setdefault(term, []).append(words.portfolio(key, settings) + partly)
    everyone = [words.portfolio(key, settings) for key in settings.standards]
    shared: dict[str, list[str]] = {}
    for term, names in sorted(holders.items(), key=lambda item: -len(item[1])):
        shared.setdefault("every standard" if names == everyone else words.series(names), []).append(term)
    sources = " ".join(source for rule in rules for source in (rule.sources or {}).values()).lower()
    inferred = "inferred" in sources or "second-hand" in sources
    return [
        *(f"For {names}: {'; '.join(terms)}." for names, terms in shared.items()),
        "Some of these terms are inferred or second-hand: the package's settings give each one's source."
        if inferred
        else "",
    ]


def procedure(standard: Standard) -> Iterator[str]:
    if standard.reviews:
        yield f"verdicts change only in {words.series([month_name[each] for each in standard.reviews])}"
    if standard.buffer_reviews and has_buffers(standard):
        yield f"the most reviews in a row that a buffer covers is {standard.buffer_reviews}"
    if standard.exempt:
        yield "the firms that the settings exempt pass untested"


def sectors(rule: Rule, settings: Settings) -> list[str]:
    named = settings.sector.lists[str(rule.sector_list)].activities
    return list(map(words.part, named)) or [f"its own list ({words.choice('sector.list', rule.sector_list)})"]


def terms_of(rule: Rule, settings: Settings, common: list[str]) -> Iterator[str]:
    """`common` holds the sectors that every list prohibits."""
    defined = {"debt": rule.debt_items, "cash": rule.cash_items, "impure income": rule.impure_income}
    yield from (f"{figure} means {words.choice('', items)}" for figure, items in defined.items() if items)
    if rule.impure_with_sector:
        yield "impure income and prohibited sales share one limit"
    if failing := [TESTS[test].lower() for test, policy in (rule.unknown or {}).items() if policy == "fail"]:
        yield f"an unknown figure fails the test of {words.series(failing)}"
    if rule.sector_list:
        if common:
            yield f"the prohibited sectors include {', '.join(common)}"
        if own := [name for name in sectors(rule, settings) if name not in common]:
            yield f"{'also ' if common else ''}prohibited: {', '.join(own)}"


def variables(numbers: Numbers, settings: Settings) -> Table:
    options, compustat = settings.ratios, words.compares(numbers)
    items = ["Total debt", "Cash", "Receivables", "Impure income"]
    if compustat:
        cash = " + ".join(ITEMS.get(item, item.upper()) for item in options.cash_items)
        items = ["DLTT + DLC", cash, "RECT", ITEMS[options.impure]]
    below = [*[words.DENOMINATORS[options.denominator]] * 3, "SALE" if compustat else "Revenue"]
    rows = [text(*row) for row in zip(words.RATIOS.values(), items, below, strict=True)]
    tails = f"{words.percent(options.tail)} and {words.percent(1 - options.tail)}"
    winsorised = {
        "monthly": f" and winsorised at {tails} within each month",
        "pooled": f" and winsorised at {tails} over the whole sample",
        "none": "",
    }[options.winsorise]
    notes = (
        f"For the score, ratios are capped at {options.cap:g}{winsorised}. The binary standards use them raw."
    )
    if compustat:
        notes = f"Items have Compustat's names. A numerator is unknown only when all its items are. {notes}"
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
