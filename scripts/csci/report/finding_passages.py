"""Each finding in words: its outcome, the intervals on which that rests, and why."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from csci.common.errors import Unsupported
from csci.exhibits import replication_words as names
from csci.exhibits import words
from csci.exhibits.tables.replication import has_standing
from csci.portfolios.formation import ranked_keys
from csci.replication.evidence import LEAST_PLACEBOS
from csci.replication.findings import CRITERIA, FINDINGS, criteria_of, deciding, outcome
from csci.report.facts import Facts, count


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
    def text(self) -> str:
        span = names.interval(self.low, self.high, self.style)
        span = "no interval" if span == words.UNKNOWN else span
        return f"{self.label}: {words.number(self.value, self.style)} ({span}), needs {self.bound}"


@dataclass(frozen=True)
class Finding:
    key: str
    claim: str
    outcome: str
    status: str
    judged: bool  # False where the sample gives no verdict
    reason: str  # short, for a first screen
    evidence: str
    tests: list[Test]
    deciding: Test


def findings(say: Facts) -> list[Finding]:
    judged, found = has_standing(say.numbers), []
    for key, claim in FINDINGS.items():
        tests = {name: test(say, name) for name in criteria_of(key)}
        decides = tests[deciding(say.numbers["criteria"], key)]
        came = outcome(say.numbers["findings"].loc[key])
        status, why = names.OUTCOMES[came], reason(say, key, decides)
        status = status if judged else f"In this data: {status.lower()}"
        evidence = [why, *(f"{each.text}." for each in tests.values() if not math.isnan(each.value))]
        evidence += context(say, key)
        found.append(
            Finding(
                key,
                claim,
                came,
                status,
                judged,
                why,
                " ".join(evidence),
                [*tests.values()],
                decides,
            )
        )
    return found


def test(say: Facts, name: str) -> Test:
    row, criterion = say.numbers["criteria"].loc[name], CRITERIA[name]
    value, low, high = row[["ours", "low", "high"]].tolist()
    bounds = criterion.least, criterion.most, names.style(criterion, low, high), names.bound(criterion)
    return Test(name, criterion.text, value, low, high, *bounds, outcome(row))


def reason(say: Facts, finding: str, decides: Test) -> str:
    if math.isnan(decides.low):
        too_few = f"It needs {LEAST_PLACEBOS} placebo months." if decides.key == "placebo" else ""
        why = say.numbers.notes.gaps.get(f"finding_{finding}", too_few or "The sample is too small.")
        return f"This cannot be tested here. {why}"
    if decides.key in REASONS:
        return REASONS[decides.key](say, decides)
    subject, fault = FAULTS[decides.key]
    return {
        "contradicted": f"{subject} is {fault}: the interval misses its bound.",
        "inconclusive": f"{subject} may be {fault}: the interval straddles its bound.",
    }.get(decides.outcome, f"{subject} is not {fault}: the interval clears its bound.")


def fit(say: Facts, test: Test) -> str:
    if test.outcome == "supported":
        return "A threshold imitates every standard closely, and the standards' scores differ."
    misclassified = f"{say('criteria/fit/ours', '.0%')} of firm-months"
    standard = names.worst_fitted(say.numbers, say.settings)
    theirs = (
        f" (published: at most {say('criteria/fit/published', '.0%')})" if words.compares(say.numbers) else ""
    )
    return f"The threshold that best imitates {standard} misclassifies {misclassified}{theirs}."


def modest(say: Facts, test: Test) -> str:
    if test.outcome == "supported":
        return "The Sharpe ratio falls, by no more than is modest, and the portfolio stays diversified."
    if test.outcome == "contradicted":
        return (
            "The Sharpe ratio rises."
            if test.low > test.most
            else "The Sharpe ratio's fall is more than modest."
        )
    if test.low >= test.least:
        return "A large fall in the Sharpe ratio is ruled out, but there may be no fall at all."
    if test.high <= test.most:
        return "The Sharpe ratio falls, and a large fall is not ruled out."
    return "The sample fits both no fall in the Sharpe ratio and a large fall."


def placebo(say: Facts, test: Test) -> str:
    gap = say.value("criteria/gap/ours")
    usual = names.interval(gap - test.high, gap - test.low, ".2f")
    return (
        f"The gap is {words.number(gap, '.2f')}, and the same split gives {usual} in months with no change."
    )


def gap(say: Facts, test: Test) -> str:
    return {
        "supported": "The gap is large, and larger than in months with no change.",
        "contradicted": "The admitted firms' scores are not much lower.",
    }.get(test.outcome, "The groups are too small to tell whether the gap is large.")


def survivors(say: Facts) -> bool:
    return say.numbers.value("survivorship", "sample", "survivors") == 1


def power(say: Facts, noun: str = "one") -> str:
    months = count(say.value("criteria/premium/months"), "month")
    return f"These {months} could have detected {noun} of {say('criteria/premium/detectable', '.1%')}."


def premium(say: Facts, test: Test) -> str:
    if survivors(say):
        return "Survivors' returns bias this regression, so its interval decides nothing."
    if test.outcome == "contradicted":
        return "The premium is reliably above 0."
    if test.outcome == "supported":
        # A sample too short to detect the bound can still rule it out, if its estimate falls low.
        luck = ", thanks to a low estimate" if say.value("criteria/premium/detectable") > test.most else ""
        most = words.number(max(test.high, 0), ".1%")
        return f"A premium above {most} a year is ruled out{luck}. {power(say)}"
    return f"A premium of {words.percent(test.most)} a year cannot be ruled out. {power(say)}"


REASONS = {"fit_market_value": fit, "fit_total_assets": fit, "modest": modest, "gap": gap}
REASONS |= {"placebo": placebo, "premium": premium, "premium_full": premium}
FAULTS = {  # what it means for each other test to fail
    "distinct": ("The range of the standards' mean scores", "too narrow"),
    "varied": ("The spread of scores among firms that pass", "too narrow"),
    "diversified": ("The tightest portfolio", "too concentrated"),
}


def context(say: Facts, finding: str) -> Iterator[str]:
    """What a reader should know beside the tests, where the sample gives it."""
    try:
        if finding == "frontier":
            loosest, tightest = (say.name(ranked_keys(say.settings)[at]) for at in (2, -1))
            yield f"The loosest threshold is {loosest}, and the tightest {tightest}."
        elif finding == "event":
            yield (
                f"The admitted firms score {say('event/newly/mean_csci')}, against "
                f"{say('event/continuing/mean_csci')}. They are chosen by the very ratios in the score, so "
                "only a gap beyond the placebo months' is evidence about the change."
            )
        elif finding == "pricing":
            if say.value("criteria/premium/controls") < 5:
                yield "The data lacks some of the usual controls."
            if survivors(say):
                yield power(say, "a premium")
            yield "The test is one-sided, so each end of the interval is a 95% bound."
    except Unsupported:
        return
