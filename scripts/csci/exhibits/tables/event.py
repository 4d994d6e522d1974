"""The change of rules, and its placebos."""

from dataclasses import replace

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Cell, Table, by_column, cell, text
from csci.settings.model import Settings

GROUPS = {
    "before": "Pass a month before the change",
    "leavers": "of which no longer pass, or leave the sample",
    "after": "Pass a month after it",
    "continuing": "of which continuing",
    "newly": "of which newly admitted",
    "other_entrants": "of which other entrants",
}


def event_groups(numbers: Numbers, settings: Settings) -> Table:
    notes = (
        f"The change of {words.month(settings.event.month)}. Newly admitted stocks failed a removed test a "
        "month before it. Scores are those of the month after. The groups are chosen by the very ratios in "
        "the score, so expect a gap in any month."
    )
    columns = {"n": ("Stocks", ",.0f"), "mean_csci": ("Mean CSCI", ".2f")}
    table = by_column(numbers, "event", "Group", columns, notes, GROUPS.__getitem__, GROUPS)
    table.rows.append(text("Continuing less newly admitted"))
    tests = {
        "mean_csci": ("Gap", ".2f"),
        "welch_t": ("Welch t", ".2f"),
        "mann_whitney_u": ("Mann–Whitney U", ",.0f"),
    }
    tests["mann_whitney_p"] = ("Its p-value", ".3f")
    table.rows += [
        [*text(name, ""), cell(numbers, "event", "gap", key, style)] for key, (name, style) in tests.items()
    ]
    return table


def event_regressions(numbers: Numbers, settings: Settings) -> Table:
    months = len(numbers["event_returns"]) - 1
    terms = {"alpha_monthly": ("Monthly alpha", ".2%")} | {
        f"beta_{key}": (name, ".2f") for key, name in words.factors(numbers).items()
    }

    def with_t(row: str, column: str, style: str, t: str, freedom: float) -> list[Cell]:
        estimate = cell(numbers, "event", row, column, style)
        starred = replace(estimate, t=numbers.value("event", row, t), freedom=freedom)
        return [starred, cell(numbers, "event", row, t, "(.2f)")]

    rows = []
    for key, (name, style) in terms.items():
        fit = key, style, f"{key}_ols_t", months - len(terms)
        rows.append([Cell(name), *with_t("continuing", *fit), *with_t("newly", *fit)])
    rows += [
        text("Long continuing, short newly admitted"),
        [
            Cell("Cumulative return"),
            cell(numbers, "event", "long_short", "cumulative", ".1%"),
            *text("", "", ""),
        ],
        [Cell("Mean monthly return"), *with_t("long_short", "mean", ".2%", "t", months - 1), *text("", "")],
    ]
    notes = (
        f"Value-weighted portfolios. {words.terms(numbers).model_note} Each regression fits {len(terms)} "
        f"parameters to {months} months, so its estimates are noisy. The t-statistics are those of ordinary "
        "least squares (OLS), since Newey–West ones are far too large in so few months."
    )
    return Table(["", "Continuing", "OLS t", "Newly admitted", "OLS t"], rows, notes)


def placebo(numbers: Numbers, settings: Settings) -> Table:
    columns = {"real": ("The event", ".2f"), "months": ("Placebo months", ".0f"), "mean": ("Mean", ".2f")}
    columns |= {
        "p5": ("5%", ".2f"),
        "p50": ("Median", ".2f"),
        "p95": ("95%", ".2f"),
        "share_below": ("Share below the event", ".0%"),
    }
    labels = {"gap": "Gap in mean CSCI", "long_short": "Cumulative long–short return"}
    notes = (
        "The old rule is applied a month before, and the new rule a month after, every other month in "
        "which both groups exist. Neighbouring months share their firms and their returns, so the last "
        "column is a rank and not a p-value."
    )
    return by_column(numbers, "placebo", "", columns, notes, labels.__getitem__)
