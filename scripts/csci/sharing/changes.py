"""What differs between runs: settings, data, code, findings and numbers. Each has one value for each run."""

import json
import math
from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

from csci.common.errors import InputError
from csci.common.text import some
from csci.pipeline import previous, receipts
from csci.settings import scope
from csci.settings.load import load
from csci.settings.rulebook import leaves
from csci.sharing.opened import FRONTIER, Figures, Key, figures

Differences = dict[str, list[Any]]
TIGHTEST = "the tightest threshold"  # stands for the row of each run's own
HEADLINES: dict[str, tuple[Key, str]] = {
    "Mean CSCI": (("distribution", "mean", "all"), ".3f"),
    "Share of scores at 0": (("distribution", "share_zero", "all"), ".1%"),
    "AAOIFI as a threshold": (("mapping", "aaoifi", "tau"), ".2f"),
    "Tightest threshold: effective stocks": (("characteristics", TIGHTEST, "effective_n"), ".1f"),
    "Tightest threshold: Sharpe ratio": (("performance", TIGHTEST, "sharpe"), ".3f"),
    "Tightest threshold: Sharpe ratio after costs": (("costs", TIGHTEST, "net_sharpe"), ".3f"),
    "Tightest threshold: annual alpha": (("performance", TIGHTEST, "alpha"), ".2%"),
    "Tightest threshold: t of alpha": (("performance", TIGHTEST, "alpha_t"), ".2f"),
    "Score gap, continuing less newly admitted": (("event", "gap", "mean_csci"), ".3f"),
    "Monthly premium on the CSCI, with controls": (("fama_macbeth", "csci", "controls"), ".3%"),
    "t of that premium": (("fama_macbeth", "csci_t", "controls"), ".2f"),
}
# A finding's is the first that is flagged. A test holds these to replication/findings.py, which needs pandas.
OUTCOMES = (
    "in_part",
    "undetected",
    "not_judged",
    "supported",
    "contradicted",
    "inconclusive",
    "by_construction",
)
MOST_SHOWN = 6  # settings or files, at the end of a run
HOLDS: dict[float | None, str] = {1: "supported", 0: "contradicted"}


def differing(each: Sequence[Mapping[str, Any]]) -> Differences:
    keys = dict.fromkeys(key for own in each for key in own)
    found = {key: [own.get(key) for own in each] for key in keys}
    return {key: values for key, values in found.items() if any(value != values[0] for value in values)}


def settings(runs: Sequence[Figures], brief: bool = False) -> Differences:
    """A whole run that lacks a key had no use for it, or predates it, and has its default.

    `brief` leaves out what only follows from the rulebook, and looks inside lists such as a standard's rules.
    It gives one entry to a mandate or a standard that some run lacks.
    """
    keys = dict.fromkeys(key for run in runs for key in run.notes.settings)
    known = [key for key in keys if all(run.whole or key in run.notes.settings for run in runs)]
    restored = [scope.restore(run.notes.settings) for run in runs]
    chosen = [scope.pick(each, known) for each in restored]
    if all(len(set(own.get("score.gamma", {}).values())) == 1 for own in chosen):  # as it is typed
        chosen = [own | {"score.gamma": own["score.gamma"]["lev"]} for own in chosen]
    found = differing([flat(own, brief) for own in chosen])
    if brief and "rulebook" in found:
        books = [flat(scope.pick(load({"rulebook": each.rulebook}), known), brief) for each in restored]
        own = [key for key, values in found.items() if values != [book.get(key) for book in books]]
        found = {key: found[key] for key in ["rulebook", *own]}
    for section in ("mandates", "standards") if brief else ():
        for key, values in differing([own.get(section, {}) for own in chosen]).items():
            name = f"{section}.{key}"
            if None in values and (parts := [each for each in found if each.startswith(f"{name}.")]):
                found = {each: found[each] for each in found if each not in parts} | {name: values}
    return found


def flat(section: Mapping[str, Any], into_lists: bool) -> dict[str, Any]:
    found: dict[str, Any] = {}
    for key, value in leaves(section):
        if into_lists and isinstance(value, list) and any(isinstance(entry, dict) for entry in value):
            found |= flat({f"{key}.{at}": entry for at, entry in enumerate(value, 1)}, into_lists)
        elif value != {}:
            found[key] = value
    return found


def data(runs: Sequence[Figures]) -> Differences:
    """Each input's SHA-256. Some stages need not have read them all."""
    found = differing([{each["name"]: each["sha256"] for each in run.notes.inputs} for run in runs])
    return {name: hashes for name, hashes in found.items() if all(hashes) or all(run.whole for run in runs)}


def code(runs: Sequence[Figures]) -> Differences:
    """Libraries by version, and csci by a digest of the code of the steps that all the runs took."""
    steps = sorted(set.intersection(*(set(run.origin["code"]) for run in runs)))
    own = [{"csci": receipts.digest_of({step: run.origin["code"][step] for step in steps})} for run in runs]
    libraries = differing([run.origin["libraries"] for run in runs])
    return differing(own) | {name: versions for name, versions in libraries.items() if all(versions)}


def outcomes(run: Figures) -> dict[str, str]:
    """As in the report, a sample with no standing gets none. The first release stored only `holds`."""
    found = {}
    judged = any(
        run.values.get(("standing", "sample", each)) == 1 for each in ("can_judge", "another_sample")
    )
    for exhibit, finding, column in run.values:
        if exhibit == "findings" and column == "criteria":
            holds = HOLDS.get(run.values.get((exhibit, finding, "holds")), "inconclusive")
            flagged = (each for each in OUTCOMES if run.values.get((exhibit, finding, each)) == 1)
            found[finding] = next(flagged, holds).replace("_", " ") if judged else "not judged"
    return found


def findings(runs: Sequence[Figures]) -> Differences:
    return differing([*map(outcomes, runs)]) if all(run.whole for run in runs) else {}


def numbers(runs: Sequence[Figures]) -> dict[Key, list[float | None]]:
    """Every number that can be compared. It is None in a run that could not compute it."""
    held = [{exhibit for exhibit, _, _ in run.values} for run in runs]
    every = set[str]().union(*held)
    unbuilt = [
        ({Path(FRONTIER).stem} if run.whole else every) - own for run, own in zip(runs, held, strict=True)
    ]
    compared = every.difference(*unbuilt)
    keys = dict.fromkeys(key for run in runs for key in run.values if key[0] in compared)
    return {key: [run.values.get(key) for run in runs] for key in keys}


def moved(values: Sequence[float | None]) -> bool:
    """By more than another machine's rounding."""
    known = [value for value in values if value is not None]
    return len(known) < len(values) or not math.isclose(min(known), max(known), rel_tol=1e-9, abs_tol=1e-12)


def headlines(runs: Sequence[Figures]) -> dict[str, list[str]]:
    """As they are shown, for the exhibits that all the runs reached."""
    found, reached = {}, {exhibit for exhibit, _, _ in numbers(runs)}
    tightest = [f"threshold_{max(run.notes.settings.get('portfolios.thresholds', [0])):.2f}" for run in runs]
    for label, ((exhibit, row, column), style) in HEADLINES.items():
        rows = tightest if row == TIGHTEST else [row] * len(runs)
        values = [run.values.get((exhibit, own, column)) for run, own in zip(runs, rows, strict=True)]
        if exhibit in reached and any(value is not None for value in values):
            found[label] = ["none" if value is None else format(value, f"z{style}") for value in values]
    return found


def typed(value: Any) -> str:
    """A setting's value, as short as it can be typed."""
    if isinstance(value, dict):
        return (
            "{" + ", ".join(f"{key}: {typed(each)}" for key, each in value.items() if each is not None) + "}"
        )
    if isinstance(value, list):
        return f"[{', '.join(map(typed, value))}]"
    return value if isinstance(value, str) else json.dumps(value).removesuffix(".0")


def since_last_run(results: Path) -> list[str]:
    """What a run says of the numbers that it replaced. Those that were damaged give nothing to say."""
    with suppress(InputError):
        runs = [figures(results / previous.KEPT, "before"), figures(results, "now")]
        changed = [
            f"{key} from {' to '.join(map(typed, values))}" if len(typed(values)) < 100 else key
            for key, values in settings(runs, brief=True).items()
        ]
        changed += [f"the data in {name}" for name in data(runs)]
        changed += [f"the code of {name}" for name in code(runs)]
        if not (count := sum(map(moved, numbers(runs).values()))):
            return [f"Changed: {some(changed, MOST_SHOWN)}. No number moved."] if changed else []
        shown = {label: pair for label, pair in headlines(runs).items() if pair[0] != pair[1]}
        shown |= {f"The finding on {name}": pair for name, pair in findings(runs).items()}
        width = max(map(len, shown), default=0)
        return [
            *([f"Changed: {some(changed, MOST_SHOWN)}."] if changed else []),
            *(f"  {label:{width}}  {before:>7} -> {now}" for label, (before, now) in shown.items()),
            f"{count:,} numbers moved. `csci compare` shows more.",
        ]
    return []
