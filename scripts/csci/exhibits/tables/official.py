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
    "unscored": ("Left out, with no score", ",.0f"),
    "agreement": ("Agreement", ".1%"),
    "members_csci": ("Members' mean CSCI", ".2f"),
    "others_csci": ("Non-members' mean CSCI", ".2f"),
    "auc": ("AUC of the CSCI", ".2f"),
    "tau": ("Best τ", ".2f"),
    "tau_agreement": ("Agreement at that τ", ".1%"),
}


def official_lists(numbers: Numbers, settings: Settings) -> Table:
    if "official_lists" not in numbers.exhibits:
        raise Unsupported("No list was given. Set official_lists to a file of members and non-members.")
    names, standards = numbers["official_lists"].index, numbers["official_standards"].idxmax(axis=1)
    rows = [text("Standard", *(words.portfolio(standards[name], settings) for name in names))]
    rows += [
        [Cell(label), *(cell(numbers, "official_lists", name, column, style) for name in names)]
        for column, (label, style) in LINES.items()
    ]
    notes = (
        "A company counts once on each date, with its verdict and score in that month. Agreement is the "
        "share of members that pass and non-members that fail. AUC is the chance that a member outscores a "
        "non-member, with a tie as a half. τ is the threshold that misclassifies the fewest, chosen on the "
        "same firms."
    )
    return Table(["", *names], rows, notes)
