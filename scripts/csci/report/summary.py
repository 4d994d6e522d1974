"""What a reader sees first: the sample's standing, the four findings, and any warning."""

import math
from dataclasses import dataclass

from csci.exhibits import replication_words as names
from csci.exhibits import words
from csci.exhibits.replication_words import CHECKS
from csci.exhibits.tables.replication import can_judge, has_standing
from csci.replication.evidence import LEAST_PLACEBOS
from csci.replication.findings import FINDINGS, criteria_of, deciding, outcome
from csci.replication.standing import BROAD_FIRMS, CRSP_FIRMS
from csci.report.facts import Facts, count
from csci.report.provenance import changed_settings


@dataclass(frozen=True)
class Standing:
    key: str
    name: str
    text: str


@dataclass(frozen=True)
class Test:
    __test__ = False  # for pytest

    key: str
    label: str
    value: float
    low: float
    high: float
    least: float  # The claim is that the true value lies from here...
    most: float  # ...to here.
    style: str
    bound: str
    outcome: str

    @property
    def known(self) -> bool:
        return not math.isnan(self.low)

    @property
    def interval(self) -> str:
        """Empty where there is none, or it has no width."""
        shown = names.interval(self.low, self.high, self.style)
        return "" if shown == words.UNKNOWN else shown


@dataclass(frozen=True)
class Finding:
    key: str
    claim: str
    outcome: str
    status: str
    judged: bool  # False where the sample gives no verdict
    reason: str  # short, for a first screen: the verdict, or else what was measured
    measured: str
    evidence: str  # the whole paragraph
    tests: list[Test]
    deciding: Test


def departs(say: Facts) -> bool:
    """Whether the settings depart from the paper's method."""
    return any(
        key not in ("start", "end") for key, *_ in changed_settings(say.numbers.notes, method_only=True)
    )


def standing(say: Facts) -> Standing:
    text = say.tell("standing", departs=departs(say), crsp_firms=CRSP_FIRMS, broad_firms=BROAD_FIRMS)
    if can_judge(say.numbers):
        return Standing("reproduction", "Reproduction", text)
    if has_standing(say.numbers):
        return Standing("another_sample", "Another sample", text)
    return Standing("no_verdict", "No verdict", text)


def verdict(say: Facts) -> str:
    found = standing(say)
    return f"{found.name}: {words.lower_first(found.text)}"


def test(say: Facts, name: str) -> Test:
    row, criterion = say.numbers["criteria"].loc[name], names.criterion(say.numbers, name)
    value, low, high = row[["ours", "low", "high"]].tolist()
    bounds = criterion.least, criterion.most, names.style(criterion, low, high), names.bound(criterion)
    return Test(name, criterion.text, value, low, high, *bounds, outcome(row))


def findings(say: Facts) -> list[Finding]:
    shown = [name for key in FINDINGS for name in names.tests_of(say.numbers, key)]
    tests = {name: test(say, name) for name in [*shown, "any_cost"]}
    return [finding(say, key, tests) for key in FINDINGS]


def finding(say: Facts, key: str, tests: dict[str, Test]) -> Finding:
    found, judged = outcome(say.numbers["findings"].loc[key]), has_standing(say.numbers)
    decides = test(say, deciding(say.numbers["criteria"], key))
    own = [tests[name] for name in criteria_of(key) if name in tests]

    def tell(passage: str) -> str:
        return say.tell(passage, tests=tests, finding=key, deciding=decides, least_placebos=LEAST_PLACEBOS)

    if found == "not_judged":
        reason = measured = evidence = tell(f"{key}_verdict")
    elif not decides.known:
        reason = tell("untestable")
        measured = evidence = words.joined(reason, tell(f"{key}_measured") if own[0].known else "")
    else:
        measured, said = tell(f"{key}_measured"), tell(f"{key}_verdict") if judged else ""
        reason, evidence = said or measured, words.joined(said, measured, tell(f"{key}_detail"))
    status = names.status(say.numbers["findings"].loc[key], judged)
    return Finding(key, FINDINGS[key], found, status, judged, reason, measured, evidence, own, decides)


def warnings(say: Facts) -> list[str]:
    """Survivorship, the checks that failed, and the other notices of every stage."""
    failed = [
        f"{words.lower_first(CHECKS[name][0])} ({words.number(check['value'], CHECKS[name][1])})"
        for name, check in say.numbers["checks"].iterrows()
        if check["passed"] == 0
    ]
    summary = (
        [f"The data fails {count(len(failed), 'check')} of ours: {'; '.join(failed)}."] if failed else []
    )
    every = [*summary, *map(say.why, say.numbers.notes.notices)]
    return sorted(every, key=lambda text: not text.startswith("Survivorship"))
