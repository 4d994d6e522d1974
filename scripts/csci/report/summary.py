"""What a reader sees first: the data, whether it can judge the paper, the four findings and any warning."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from csci.exhibits import words
from csci.exhibits.tables.replication import can_judge
from csci.portfolios.formation import ranked_keys
from csci.replication.findings import FINDINGS
from csci.report.facts import Facts, count
from csci.report.provenance import changed_settings
from csci.settings.switches import switched_on

SOURCES = {
    "simulated": "a simulated market",
    "files": "a folder of files in the layout of CRSP and Compustat",
    "wrds": "a WRDS connection",
    "edgar": "SEC filings and public prices",
}
DISQUALIFIED = {
    "crsp_source": "the data is not CRSP",
    "paper_period": "the period is not the paper's",
    "crsp_size": "the data has fewer stocks than CRSP",
    "crsp_firms": "the data's largest firms are not CRSP's",
    "whole_market": "too much of the market has no score",
}


@dataclass(frozen=True)
class Finding:
    claim: str
    status: str
    evidence: str


def sample(say: Facts) -> str:
    settings = say.settings
    return (
        f"The data comes from {SOURCES[settings.source]}: {say('distribution/n/all', ',.0f')} firm-months, "
        f"from {words.span(say.numbers)}."
    )


def verdict(say: Facts) -> str:
    if not can_judge(say.numbers):
        reason = next(text for test, text in DISQUALIFIED.items() if not say.value(f"standing/sample/{test}"))
        return (
            f"No verdict on the paper: {reason}. Only a CRSP sample of the paper's period can confirm or "
            "contradict it."
        )
    holds = say.numbers["findings"]["holds"]
    departs = switched_on(say.numbers.notes.settings) or changed_settings(say.numbers.notes, method_only=True)
    return (
        f"{'With settings that depart from the baseline, this' if departs else 'This'} CRSP sample supports "
        f"{holds.sum():.0f} of the paper's {len(holds)} findings, and "
        f"{say('scorecard_totals/all/within', '.0f')} of its {say('scorecard_totals/all/published', '.0f')} "
        "figures are within tolerance."
    )


def standards_evidence(say: Facts) -> Iterator[str]:
    yield f"Passers' mean scores differ by {say('criteria/distinct/ours')} across standards."
    yield f"Within the median standard, the middle 80% of passers span {say('criteria/varied/ours')}."


def frontier_evidence(say: Facts) -> Iterator[str]:
    loosest, tightest = (ranked_keys(say.settings)[at] for at in (2, -1))

    def change(exhibit: str, column: str, style: str) -> str:
        return (
            f"from {say(f'{exhibit}/{loosest}/{column}', style)} to "
            f"{say(f'{exhibit}/{tightest}/{column}', style)}"
        )

    yield (
        f"From {say.name(loosest)} to {say.name(tightest)}, the Sharpe ratio goes "
        f"{change('performance', 'sharpe', '.3f')}, and the effective number of stocks "
        f"{change('characteristics', 'effective_n', '.1f')}."
    )


def event_evidence(say: Facts) -> Iterator[str]:
    yield (
        f"They score {say('event/newly/mean_csci')}, against {say('event/continuing/mean_csci')} for "
        "continuing firms."
    )
    yield (
        f"The gap is {say('placebo/gap/real')}, and its median in placebo months is {say('placebo/gap/p50')}."
    )


def pricing_evidence(say: Facts) -> Iterator[str]:
    slope, t = say("fama_macbeth/csci/with_size", ".2%"), say("fama_macbeth/csci_t/with_size")
    yield f"With size as a control, the slope is {slope} a month (t = {t})."
    yield f"With the other controls, t = {say('fama_macbeth/csci_t/controls')}."


def findings(say: Facts) -> list[Finding]:
    outcomes = (
        ["Not supported", "Supported"]
        if can_judge(say.numbers)
        else ["Not seen in this sample", "Seen in this sample"]
    )
    evidence = [standards_evidence, frontier_evidence, event_evidence, pricing_evidence]
    found = []
    for (key, claim), passage in zip(FINDINGS.items(), evidence, strict=True):
        holds = say.numbers.value("findings", key, "holds")
        found.append(
            Finding(claim, "Cannot be tested" if np.isnan(holds) else outcomes[int(holds)], say.tell(passage))
        )
    return found


def warnings(say: Facts) -> list[str]:
    """Failed checks, and the notices of every stage."""
    failed = [
        f"{words.CHECKS[name].lower()} ({words.number(check['value'], words.check_style(name))})"
        for name, check in say.numbers["checks"].iterrows()
        if check["passed"] == 0
    ]
    summary = [f"{count(len(failed), 'check')} failed: {'; '.join(failed)}."] if failed else []
    return [*summary, *say.numbers.notes.notices]
