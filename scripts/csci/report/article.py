"""The sentences that only the article has: its abstract, and the data and method of this run."""

from collections.abc import Iterator

from csci.exhibits import words
from csci.report import provenance, summary
from csci.report.facts import Facts

IN_SHORT = {  # the findings
    "standards": "the first (one scale for all standards)",
    "frontier": "the second (a modest cost of strictness)",
    "event": "the third (lower scores among admitted firms)",
    "pricing": "the fourth (no premium)",
}
# Settings that only say how to fetch or read the data, or that the text states elsewhere.
UNSTATED = ("source", "start", "end", "data_description", "official_lists", "specifications.jobs")
UNSTATED_SECTIONS = ("files.", "wrds.", "edgar.", "plain.columns", "plain.simulated")
# Those too long for a sentence, and the exhibit that shows them.
TABULATED = {
    "standards": ("the standards", "standards"),
    "benchmark": ("the benchmark", "standards"),
    **{f"score.{part}": ("the score's parameters", "parameters") for part in ("bounds", "gamma", "weights")},
    "robustness.scores": ("the other scores", "robustness"),
    "robustness.filters": ("the other universes", "robustness_filters"),
    "robustness.crises": ("the crises", "robustness_crises"),
    "specifications.grid": ("the open choices", "specification_curve"),
}
STOCKS = {
    "edgar": "Accounts are read from the firms' annual filings with the SEC, and matched to public prices.",
    "plain": "Prices and accounts come from two tables, and are matched by the firm's identifier.",
}
IN_CRSP_LAYOUT = (
    "We keep the common stocks of the main US exchanges, compound any delisting return into the last month's "
    "return, and count each company once, at the value of all its eligible classes. Annual accounts are "
    "linked to stocks as of their year-end."
)


def outcomes(say: Facts) -> Iterator[str]:
    """The abstract's result: the standing, and then the findings by outcome."""
    findings, by_status = summary.findings(say), dict[str, list[str]]()
    for finding in findings:
        by_status.setdefault(finding.status.rpartition(": ")[2].lower(), []).append(IN_SHORT[finding.key])
    clauses = [
        f"{words.series(which)} {'is' if len(which) == 1 else 'are'} {status}"
        for status, which in by_status.items()
    ]
    opening = "Of the four findings" if findings[0].judged else "Of the four findings, within this data alone"
    yield f"{opening}, {'; '.join(clauses) if len(clauses) > 1 else f'each is {next(iter(by_status))}'}."


def lesson(say: Facts) -> Iterator[str]:
    """How much the score adds to a binary screen."""
    yield (
        f"In this sample {say('anatomy/zero/share', '.0%')} of scores are exactly 0, and asking for a score "
        f"above 0 gives the binary benchmark's answer in {say('anatomy/positive_is_binary/share', '.1%')} of "
        "firm-months."
    )


def description(say: Facts) -> Iterator[str]:
    yield summary.sample(say)
    if described := (say.numbers.notes.settings.get("data_description") or "").strip():
        yield f"Its description reads: “{described}”"


def universe(say: Facts) -> Iterator[str]:
    if say.settings.source == "simulated":
        yield "Its firms are made up, and go through the same steps as real ones."
    yield STOCKS.get(say.settings.source, IN_CRSP_LAYOUT)


def rulebook(say: Facts) -> Iterator[str]:
    if say.numbers.notes.settings.get("rulebook") == "providers":
        yield "This run uses the providers' rulebook, with their own sector lists and definitions."
    else:
        yield "This run uses the paper's rulebook."


def timing(say: Facts) -> Iterator[str]:
    options = say.settings.portfolios
    yield "Portfolios are formed at the end of one month and held through the next."
    if options.weight_timing == "same_month":
        yield "An audit switch weights each return by the market value at the end of its own month."
    else:
        yield "Stocks are weighted by their market value at formation."
    yield f"Returns are gross unless called net, which charges {options.cost_bp:g} basis points of turnover."


def departures(say: Facts) -> Iterator[str]:
    """The changed settings, in words."""
    found = []
    for key, value, _ in provenance.changed_settings(say.numbers.notes):
        if key in UNSTATED or key.startswith(UNSTATED_SECTIONS):
            continue
        if section := next((each for each in TABULATED if f"{key}.".startswith(f"{each}.")), None):
            found.append(f"{TABULATED[section][0]} ({say.label(TABULATED[section][1])})")
        else:
            found.append(f"{words.lower_first(words.setting(key))} ({words.choice(key, value)})")
    if found:
        yield f"These choices differ from the package's defaults: {'; '.join(dict.fromkeys(found))}."
    else:
        yield "Every choice of method is the package's default, which follows the paper's text."


PASSAGES = [outcomes, lesson, description, universe, rulebook, timing, departures]
