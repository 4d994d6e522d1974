"""What a reader sees first: the data, its standing, the four findings, the audit and any warning."""

from dataclasses import dataclass

from csci.exhibits import words
from csci.exhibits.replication_words import CHECKS
from csci.exhibits.tables.replication import can_judge, has_standing
from csci.replication.standing import BROAD_FIRMS, CRSP_FIRMS
from csci.report.facts import Facts, count
from csci.report.finding_passages import findings
from csci.report.provenance import changed_settings

NOT_A_REPRODUCTION = {
    **dict.fromkeys(["crsp_source", "paper_period", "crsp_firms"], "it is not CRSP over the paper's months"),
    "crsp_size": f"some months have under {CRSP_FIRMS:,} scored firms",
    "checks_passed": "it fails a check",
}


@dataclass(frozen=True)
class Standing:
    key: str
    name: str
    text: str


def standing(say: Facts) -> Standing:
    if not has_standing(say.numbers):
        return Standing("no_verdict", "No verdict", f"{why_no_verdict(say)}.")
    changed = {key for key, *_ in changed_settings(say.numbers.notes, method_only=True)} - {"start", "end"}
    departs = " The settings depart from the paper's method." if changed else ""
    if can_judge(say.numbers):
        return Standing("reproduction", "Reproduction", reproduction(say) + departs)
    return Standing("another_sample", "Another sample", another_sample(say) + departs)


def verdict(say: Facts) -> str:
    found = standing(say)
    return f"{found.name}: {words.lower_first(found.text)}"


def fails(say: Facts, test: str) -> bool:
    return say.numbers.value("standing", "sample", test) != 1


def reproduction(say: Facts) -> str:
    supported = sum(each.outcome == "supported" for each in findings(say))
    months = "Judged on the paper's months, this" if "paper_months" in say.numbers.exhibits else "This"
    within, figures, chance = (
        say(f"scorecard_totals/all/{column}", ".0f") for column in ("within", "published", "chance")
    )
    return (
        f"{months} CRSP sample supports {supported} of the paper's 4 findings. Of the {figures} published "
        f"figures, {within} are within tolerance, where unrelated data gets about {chance}."
    )


def another_sample(say: Facts) -> str:
    opening = (
        f"With a median of {say('standing/sample/median_firms', ',.0f')} scored firms, it tracks the market "
        f"factor (correlation {say('checks/market_correlation/value', '.3f')})"
    )
    if not words.compares(say.numbers):
        return f"{opening}. Its outcomes are evidence from another market, and no verdict on the paper's."
    reason = next(text for test, text in NOT_A_REPRODUCTION.items() if fails(say, test))
    return f"{opening}, but {reason}. It is evidence from other data, and does not score the paper's figures."


def why_no_verdict(say: Facts) -> str:
    if fails(say, "not_simulated") or say.numbers.notes.settings.get("plain.simulated"):
        return "The data is simulated, so it says nothing of the paper or of any real market"
    market = say.numbers["checks"]["passed"].reindex(["market_gap", "market_correlation"])
    if words.terms(say.numbers).own_market:
        untracked = "there is no outside market factor to check it against"
    else:
        untracked = (
            "it does not track the market factor" if (market == 0).any() else "it is too short to check"
        )
    firms = count(say.numbers.value("standing", "sample", "median_firms"), "scored firm")
    reasons = {
        "broad": f"it has {firms} a month, where a broad sample has {BROAD_FIRMS}",
        "whole_market": "too much of its market value has no score",
        "tracks_market": untracked,
    }
    failed = [text for test, text in reasons.items() if fails(say, test)]
    return f"This sample cannot stand for a market: {'; '.join(failed)}"


def warnings(say: Facts) -> list[str]:
    """Survivorship, the checks that failed, and the other notices of every stage."""
    failed = [
        f"{words.lower_first(CHECKS[name][0])} ({words.number(check['value'], CHECKS[name][1])})"
        for name, check in say.numbers["checks"].iterrows()
        if check["passed"] == 0
    ]
    summary = [f"{count(len(failed), 'check')} failed: {'; '.join(failed)}."] if failed else []
    every = [*summary, *map(say.why, say.numbers.notes.notices)]
    return sorted(every, key=lambda text: not text.startswith("Survivorship"))
