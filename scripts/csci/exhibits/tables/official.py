"""Our verdicts and scores against official lists."""

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Cell, Table, cell, text
from csci.settings.model import Settings

LINES = {
    "dates": ("Dates", ",.0f"),
    "members_pass": ("Members that pass", ",.0f"),
    "members_fail": ("Members that fail", ",.0f"),
    "others_pass": ("Non-members that pass", ",.0f"),
    "others_fail": ("Non-members that fail", ",.0f"),
    "unscored": ("Left out, with no verdict", ",.0f"),
    "agreement": ("Agreement", ".1%"),
    "members_csci": ("Members' mean CSCI", ".2f"),
    "others_csci": ("Non-members' mean CSCI", ".2f"),
    "auc": ("AUC of the CSCI", ".2f"),
    "tau": ("Best τ", ".2f"),
    "tau_agreement": ("Agreement at that τ", ".1%"),
}
MEASURES = {
    "auc": ("AUC", ".2f"),
    "members_at_0": ("Members at 0", ".0%"),
    "others_at_0": ("Non-members at 0", ".0%"),
    "tau_agreement": ("Best agreement", ".0%"),
}


def leading(numbers: Numbers) -> list[str]:
    """The lists that the documents speak of: the three with the most firms."""
    if "official_lists" not in numbers.exhibits:
        return []
    firms = numbers["official_lists"]["firms"]
    return list(firms[firms > 0].nlargest(3).index)


def standard_of(name: str, numbers: Numbers, settings: Settings) -> str:
    return words.portfolio(str(numbers["official_standards"].loc[name].idxmax()), settings)


def require_lists(numbers: Numbers) -> None:
    if "official_lists" not in numbers.exhibits:
        raise Unsupported("No list was given.", "Set official_lists to a file of members and non-members.")


def official_lists(numbers: Numbers, settings: Settings) -> Table:
    require_lists(numbers)
    names = numbers["official_lists"].index
    rows = [text("Standard", *(standard_of(name, numbers, settings) for name in names))]
    rows += [
        [Cell(label), *(cell(numbers, "official_lists", name, column, style) for name in names)]
        for column, (label, style) in LINES.items()
    ]
    notes = (
        "A company counts once on each date, with its verdict and score in that month. One whose business is "
        "prohibited fails even with no score. Agreement is the share of members that pass and non-members "
        "that fail. AUC is the chance that a member outscores a non-member, with a tie as a half. τ is the "
        "threshold that misclassifies the fewest, chosen on the same firms."
    )
    return Table(["", *names], rows, notes)


def score_names(name: str, numbers: Numbers, settings: Settings) -> dict[str, str]:
    """The scores that are set beside one list. A CSCI that is on total assets already stands once."""
    standard, base = standard_of(name, numbers, settings), settings.ratios.denominator
    names = {"csci": f"CSCI, on {words.lower_first(words.DENOMINATORS[base])}"}
    names |= {} if base == "total_assets" else {"on_assets": "The same, on total assets"}
    return names | {"anchored": f"Anchored on the limits of {standard}", "headroom": "Plain headroom"}


def official_scores(numbers: Numbers, settings: Settings) -> Table:
    require_lists(numbers)
    rows = []
    for name in numbers["official_scores"].index:
        rows.append(text(name))
        for score, label in score_names(name, numbers, settings).items():
            cells = (
                cell(numbers, "official_scores", name, f"{score}_{measure}", style)
                for measure, (_, style) in MEASURES.items()
            )
            rows.append([Cell(label), *cells])
    notes = (
        "Every score is measured on the same firms, those with a CSCI. The anchored score has the CSCI's "
        "shapes and weights on the standard's own tests, each scaled so that its limit is the outer "
        "threshold. Headroom is 1 less the largest share of a limit that a firm uses, and counts as 0 below "
        "that. Those two are 0 past any of the standard's limits, by construction. Best agreement is at the "
        "threshold that suits these very firms, which flatters it."
    )
    return Table(["Score", *(heading for heading, _ in MEASURES.values())], rows, notes)
