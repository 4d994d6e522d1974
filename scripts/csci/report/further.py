"""The prose of the further tests. As in `passages`, every figure is stored, and decides its own wording."""

from collections.abc import Iterator

from csci.common.errors import Unsupported
from csci.exhibits import words
from csci.exhibits.tables import claims as claim_tables
from csci.exhibits.tables.further import CAUSES, VARIANTS
from csci.extensions.returns.industries import SMALL
from csci.extensions.returns.threshold_path import LEAST_FIRMS
from csci.portfolios.formation import ranked_keys
from csci.report.facts import Facts, count


def continuity(say: Facts) -> Iterator[str]:
    zero, between, one = (say(f"anatomy/{region}/share", ".0%") for region in ("zero", "between", "one"))
    yield (
        f"The index lies strictly between 0 and 1 in {between} of firm-months; {zero} score 0 and {one} "
        f"score 1 ({say.label('anatomy')})."
    )
    yield (
        "A score above 0 gives the same answer as the binary benchmark in "
        f"{say('anatomy/positive_is_binary/share', '.1%')} of them."
    )
    if say.value("anatomy/between/share"):
        yield (
            f"Of the scores in between, {say('anatomy/between_impure_only/share', '.0%')} are lowered by "
            "impure income alone."
        )
    if say.value("anatomy/zero/share"):
        test = say.numbers["anatomy_causes"]["zero_any"].idxmax()
        yield (
            f"The commonest cause of a zero is {CAUSES[test].lower()}, in "
            f"{say(f'anatomy_causes/{test}/zero_any', '.0%')} of them and alone in "
            f"{say(f'anatomy_causes/{test}/zero_only', '.0%')}; "
            f"{say('anatomy_causes/several/zero_only', '.0%')} have more than one cause."
        )


def exposure(say: Facts) -> Iterator[str]:
    key = ranked_keys(say.settings)[-1]
    yield (
        f"{say.name(key)} has a tracking error of {say(f'tracking/{key}/tracking_error', '.1%')} a year, and "
        f"its ten largest stocks weigh {say(f'tracking/{key}/top_ten', '.0%')}, against the market's "
        f"{say('tracking/market/top_ten', '.0%')} ({say.label('tracking')})."
    )
    weights = say.numbers["industry_weights"].drop(SMALL, errors="ignore")
    gap = weights[key] - weights["market"]
    extremes = {"overweight": gap[gap > 0].nlargest(1), "underweight": gap[gap < 0].nsmallest(1)}
    bets = [
        f"its largest {side} is {name}, at {say(f'industry_weights/{name}/{key}', '.1%')} against "
        f"{say(f'industry_weights/{name}/market', '.1%')}"
        for side, found in extremes.items()
        for name in found.index
    ]
    if bets:
        yield f"Among industries of {LEAST_FIRMS} firms or more, {', and '.join(bets)}."
    yield (
        f"With its industries at the market's weights, its Sharpe ratio goes from "
        f"{say(f'performance/{key}/sharpe')} to {say(f'industry_neutral/{key}/sharpe')}."
    )


def variants(say: Facts) -> Iterator[str]:
    t = say.numbers["pricing_variants"]["csci_t"].dropna()
    clear = [
        f"{VARIANTS[name].lower()}: t = {words.number(t[name], '.2f')}" for name in t.index[t.abs() > 1.96]
    ]
    yield (
        f"The slope is significant at 5% in {len(clear) or 'none'} of the {count(len(t), 'variant')} of the "
        f"regression ({'; '.join([*clear, say.label('pricing_variants')])})."
    )
    row, model = "sorts/high_less_zero", words.terms(say.numbers).model
    yield (
        f"Stocks that score 0.9 or more, less those at 0, earn {say(f'{row}/excess_return', '.1%')} a year, "
        f"with a {model} alpha of {say(f'{row}/alpha', '.1%')} (t = {say(f'{row}/alpha_t')})."
    )
    verdict = "rejects" if say.value("sorts/grs/p") < 0.05 else "does not reject"
    yield (
        f"The joint test {verdict} at 5% that all four score groups have an alpha of 0 "
        f"(p = {say('sorts/grs/p', '.3f')})."
    )


def claims(say: Facts) -> Iterator[str]:
    by_outcome: dict[str, list[str]] = {name: [] for name in ("supported", "contradicted", "inconclusive")}
    lines = [
        (exhibit, row, line[0]) for exhibit, rows in claim_tables.CLAIMS.items() for row, line in rows.items()
    ]
    for exhibit, row, claim in lines:
        by_outcome.get(claim_tables.outcome(say.numbers, exhibit, row), []).append(words.lower_first(claim))
    if not (tested := sum(map(len, by_outcome.values()))):
        raise Unsupported(f"{say.label('claims')} says why none of the paper's side claims can be tested.")
    yield f"The sample can test {tested} of the paper's {len(lines)} side claims ({say.label('claims')})."
    for name, found in by_outcome.items():
        if found:
            yield f"{name.capitalize()}: {'; '.join(found)}."


def later(say: Facts) -> Iterator[str]:
    if reason := say.numbers.notes.gaps.get("after_paper"):
        yield f"There is no test on the months after the paper's sample. {say.numbers.notes.fact(reason)}"
        return

    def with_interval(row: str, after: str, style: str) -> str:
        low, high = (say(f"{row}/{end}", style) for end in ("low", "high"))
        side = "excludes" if say.value(f"{row}/low") * say.value(f"{row}/high") > 0 else "includes"
        return f"{say(f'{row}/{after}', style)}, whose 95% interval of {low} to {high} {side} zero"

    key = ranked_keys(say.settings)[-1]
    yield (
        f"The {count(say.value('after_paper/market/months'), 'month')} after 2024 lie outside the paper's "
        f"sample ({say.label('after_paper')})."
    )
    yield (
        f"In them, the annual return of {say.name(key)} less the market's is "
        f"{with_interval(f'after_paper/{key}', 'active_return', '.1%')}."
    )
    yield (
        "The monthly slope on the score, with size as the control, is "
        f"{with_interval('after_paper_findings/premium_with_size', 'after', '.2%')}."
    )
    errors = say.numbers["after_paper_findings"].filter(like="misclassified_", axis=0)["after"].dropna()
    if len(errors):
        row = f"after_paper_findings/{errors.idxmax()}"
        yield (
            f"Thresholds fitted up to 2024 misclassify at most {say(f'{row}/after', '.1%')} of the later "
            f"firm-months ({say.name(errors.idxmax().removeprefix('misclassified_'))}; "
            f"{say(f'{row}/before', '.1%')} before)."
        )
