"""The audit in words: what each switch moves towards the published figures, and what it moves away."""

from collections.abc import Iterator

from csci.exhibits import words
from csci.exhibits.replication_words import AIMS, WATCHED, case
from csci.exhibits.tables.replication import can_judge, has_standing
from csci.replication.cases import CASES, FITS, directions
from csci.report.facts import Facts

CAUTION = "That is evidence for a hypothesis, not proof"


def audit(say: Facts) -> Iterator[str]:
    for passage in (purpose, each_switch, all_switches):
        yield from passage(say)


def purpose(say: Facts) -> Iterator[str]:
    yield (
        "Some published figures are hard to reach from the paper's text. The authors' code is not public, so "
        "we try four choices of implementation that might account for them."
    )


def each_switch(say: Facts) -> Iterator[str]:
    table = say.numbers["audit"]
    for switch, key in AIMS.items():
        if not table.at[switch, "computed"]:
            yield f"With {case(switch)}, no firm is left in the sample."
        elif known(say, key, switch):
            yield f"With {case(switch)}, {change(say, key, switch)}."


def all_switches(say: Facts) -> Iterator[str]:
    if say.numbers["audit"].at["all", "computed"]:
        yield f"With all four, {tally(say)}."
        for opening, way in {"Among those that come closer": 1, "Among those that move away": -1}.items():
            if keys := moving(say, way)[:3]:
                yield f"{opening}: {'; '.join(change(say, key, 'all') for key in keys)}."
    yield from conclusion(say)


def audit_headline(say: Facts) -> str:
    """For a first screen. Empty unless the sample can speak to the published figures."""
    if "audit" not in say.numbers.exhibits or not has_standing(say.numbers):
        return ""
    if not known(say, alpha := AIMS["same_month"], "all"):
        return ""
    if can_judge(say.numbers) and say.numbers["audit"]["nearest"].any():
        return " ".join(conclusion(say))
    away = [change(say, key, "all") for key in moving(say, -1) if key != alpha][:2]
    return (
        f"With the audit's four switches on, {change(say, alpha, 'all')}. {CAUTION}: {tally(say)}."
        + f" Among the latter, {words.series(away)}." * bool(away)
    )


def conclusion(say: Facts) -> Iterator[str]:
    table = say.numbers["audit"]
    if not has_standing(say.numbers):
        yield "On this data the switches show what each choice would do, and not whether the paper made it."
    elif not can_judge(say.numbers):
        yield f"{CAUTION}: this is not the paper's sample, and other causes could have the same effects."
    elif table["nearest"].any():
        nearest = table["nearest"].idxmax()
        yield (
            f"Of the audit's {len(CASES)} cases, the nearest to the published figures is that with "
            f"{case(nearest)}: {say(f'audit/{nearest}/within', '.0f')} are then within tolerance."
        )
        if nearest != "none":
            yield f"{CAUTION}: with no switch, {say('audit/none/within', '.0f')} are."
    else:
        yield (
            f"None of the {len(CASES)} cases fits, so we name none as nearest: at best "
            f"{table['within'].max():.0f} figures are within tolerance, and a fit needs {FITS:.0%} of them."
        )


def tally(say: Facts) -> str:
    closer, further = (say(f"audit/all/{column}", ".0f") for column in ("closer", "further"))
    return f"{closer} of our figures move towards the published ones, and {further} move away"


def known(say: Facts, key: str, name: str) -> bool:
    return bool(say.numbers["audit_figures"].loc[key, ["none", name]].notna().all())


def moving(say: Facts, way: int) -> list[str]:
    """The watched figures that all four switches move towards the published ones (1), or away (−1)."""
    ways = directions(say.numbers["audit_figures"], say.numbers["scorecard"])["all"]
    return [key for key in WATCHED if ways[key] == way]


def change(say: Facts, key: str, name: str) -> str:
    label, style = WATCHED[key]
    before, after = (say(f"audit_figures/{key}/{column}", style) for column in ("none", name))
    return f"{words.lower_first(label)} goes from {before} to {after} (published: {say.paper(key, style)})"
