"""The sample, its scores, and the standards on the same scale."""

from functools import partial

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Table, by_column, by_line
from csci.settings.model import Settings

REGIONS = {"zero": "Exactly 0", "between": "Between 0 and 1", "one": "Exactly 1"}
CAUSES = {"sector": "Sector", **words.RATIOS, "unknown": "An unknown ratio", "several": "Two tests or more"}


def sample(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "stocks": ("Stocks a month", ",.0f"),
        "firm_years": ("Firms a year", ",.0f"),
        "median_cap_bn": (f"Median value, {words.terms(numbers).money('bn')}", ",.2f"),
        "mean_lev": ("Mean debt ratio", ".1%"),
    }
    notes = (
        f"Means over the months, or the calendar years, of each period that lie in the sample, "
        f"{words.span(numbers)}. Each company counts once."
    )
    return by_column(numbers, "sample", "Period", columns, notes, lambda period: period.replace("-", "–"))


def distribution(numbers: Numbers, settings: Settings) -> Table:
    ordinals = {1: "1st", 10: "10th", 25: "25th", 50: "50th", 75: "75th", 90: "90th"}
    lines = {
        "n": ("Firm-months", ",.0f"),
        "mean": ("Mean", ".2f"),
        "sd": ("Standard deviation", ".2f"),
        **{f"p{p}": (f"{name} percentile", ".2f") for p, name in ordinals.items()},
        "share_zero": ("Share at 0", ".2f"),
        "share_top": ("Share at 0.99 or more", ".2f"),
    }
    notes = "Firm-months are pooled. A sector is permissible when its sector factor is above 0."
    return by_line(
        numbers, "distribution", lines, {"all": "All firms", "permissible": "Permissible sectors"}, notes
    )


def deciles(numbers: Numbers, settings: Settings) -> Table:
    columns = {"csci": ("CSCI", ".3f"), "log_me": ("Log value", ".2f")}
    columns |= {key: (name, ".3f") for key, name in words.RATIOS.items()} | {
        "share_zero": ("Share at 0", ".0%")
    }
    ties = list(numbers["deciles"].query("share_zero == 1").index)
    deciles = "deciles" if len(ties) > 1 else "decile"
    which = (
        f"Every score is 0 in {deciles} {words.series(ties)}; identifiers break the ties."
        if ties
        else "No decile holds only scores of 0."
    )
    unit = words.terms(numbers).money("1,000")
    notes = f"Pooled means, with deciles formed each month. Value is in units of {unit}. {which}"
    return by_column(numbers, "deciles", "Decile", columns, notes)


def missing(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "n": ("Firm-months", ",.0f"),
        **{
            key: (name, ".1%")
            for key, name in (words.RATIOS | {"any": "Any", "interest": "Interest"}).items()
        },
    }
    labels = {"all": "All", "positive": "CSCI > 0", "high": "CSCI ≥ 0.90", "one": "CSCI = 1"}
    notes = "The share of rows in which each ratio is unknown, and in which interest income is."
    if settings.score.missing == "skip":
        notes += " The score leaves such a ratio out, so it can flatter the firm."
    return by_column(numbers, "missing", "Rows", columns, notes, labels.__getitem__)


def anatomy(numbers: Numbers, settings: Settings) -> Table:
    columns = {"share": ("Firm-months", ".1%"), "value_share": ("Market value", ".1%")}
    labels = REGIONS | {
        "between_impure_only": "Of those between, lowered by impure income alone",
        "positive_is_binary": "“Above 0” agrees with the binary benchmark",
        "variance_from_binary": "The score's variance that the benchmark explains",
    }
    notes = "Pooled shares of firm-months, and the mean over months of the share of market value."
    return by_column(numbers, "anatomy", "Score", columns, notes, labels.__getitem__)


def anatomy_causes(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "zero_any": ("Zeros that fail it", ".1%"),
        "zero_only": ("That fail no other", ".1%"),
        "between_any": ("Scores between that it lowers", ".1%"),
        "between_only": ("That no other lowers", ".1%"),
    }
    notes = (
        "Shares of the firm-months that score 0, and of those strictly between 0 and 1. A test is failed at "
        "its outer bound, and lowers a score past its comfort bound. The second and the fourth column each "
        "add up to 100%."
    )
    return by_column(numbers, "anatomy_causes", "Test", columns, notes, CAUSES.__getitem__)


def mapping(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "tau": ("τ", ".2f" if round(settings.mapping.step, 2) == settings.mapping.step else ".4f"),
        "pass_rate": ("Pass rate", ".2f"),
        "fn_rate": ("False negatives", ".2f"),
        "fp_rate": ("False positives", ".2f"),
        "error_rate": ("Joint error rate", ".2f"),
        "mean_csci": ("Passers' mean CSCI", ".2f"),
    }
    notes = (
        f"τ is the threshold, in steps of {settings.mapping.step:g}, that misclassifies the fewest "
        "firm-months. False negatives are a share of the passers and false positives of the failers; the "
        "joint rate is a share of all."
    )
    return by_column(
        numbers, "mapping", "Standard", columns, notes, partial(words.portfolio, settings=settings)
    )


def disagreement(numbers: Numbers, settings: Settings) -> Table:
    labels = {
        "all_pass": "Passes every standard",
        "disagree": "Passes some and fails others",
        "all_fail": "Fails every standard",
    }
    columns = {"rows": ("Firm-months", ".1%"), "value": ("Market value", ".1%")}
    notes = (
        "Shares of the pooled firm-months, and of market value in the average month. The benchmark is not "
        "counted."
    )
    return by_column(numbers, "disagreement", "Verdict", columns, notes, labels.__getitem__)


def agreement(numbers: Numbers, settings: Settings) -> Table:
    label = partial(words.portfolio, settings=settings)
    columns = {key: (label(key), ".2f") for key in settings.standards}
    return by_column(
        numbers, "agreement", "", columns, "The share of firm-months with the same verdict.", label
    )


def reclassification(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "changes_per_year": ("Changes a year", ".3f"),
        "exit_rate": ("Exits a month", ".2%"),
        "entry_rate": ("Entries a month", ".2%"),
    }
    notes = (
        "Among stocks scored in two months running. Changes are for each stock. Exits are a share of last "
        "month's passers, and entries of its failers."
    )
    return by_column(
        numbers, "reclassification", "Screen", columns, notes, partial(words.portfolio, settings=settings)
    )
