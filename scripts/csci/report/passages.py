"""The prose of both documents, by section. Every figure in it is stored, and decides its own wording."""

from collections.abc import Iterator

from csci.exhibits import words
from csci.portfolios.formation import ranked_keys
from csci.report import further, summary
from csci.report.facts import Facts, count, share


def scores(say: Facts) -> Iterator[str]:
    yield (
        f"The mean score is {say('distribution/mean/all')} (published: "
        f"{say.paper('distribution/mean/all')}), and {say('distribution/share_zero/all', '.0%')} of "
        f"firm-months score exactly 0 ({say.paper('distribution/share_zero/all', '.0%')})."
    )
    key = "distribution/share_zero/permissible"
    yield f"In permissible sectors that share is {say(key, '.0%')} ({say.paper(key, '.0%')})."
    yield f"Among scores of 0.90 or more, {say('missing/high/any', '.1%')} have at least one unknown ratio."


def standards(say: Facts) -> Iterator[str]:
    table = say.numbers["mapping"]
    least, most = table["pass_rate"].idxmin(), table["pass_rate"].idxmax()
    yield f"The standards disagree on {say('disagreement/disagree/rows', '.1%')} of firm-months."
    yield (
        f"Pass rates run from {say(f'mapping/{least}/pass_rate', '.0%')} ({say.name(least)}) to "
        f"{say(f'mapping/{most}/pass_rate', '.0%')} ({say.name(most)})."
    )
    worst = table["error_rate"].idxmax()
    yield (
        f"The thresholds that imitate them best lie between {table['tau'].min():g} and "
        f"{table['tau'].max():g}. The fit is poorest for {say.name(worst)}, with "
        f"{say(f'mapping/{worst}/error_rate', '.1%')} of rows misclassified."
    )


def portfolios(say: Facts) -> Iterator[str]:
    key, tightest = "performance/market/excess_return", ranked_keys(say.settings)[-1]
    yield (
        f"The market portfolio earns {say(key, '.1%')} a year over bills (published: "
        f"{say.paper(key, '.1%')})."
    )
    yield (
        f"Its Sharpe ratio is {say('performance/market/sharpe')}, against "
        f"{say('performance/binary/sharpe')} for the binary benchmark and "
        f"{say(f'performance/{tightest}/sharpe')} for {say.name(tightest)}."
    )
    yield (
        f"That portfolio turns over {say(f'costs/{tightest}/turnover', '.0%')} a year, which leaves a "
        f"Sharpe ratio of {say(f'costs/{tightest}/net_sharpe')} after costs."
    )
    pairs = say.numbers["sharpe_differences"]
    distinct = ((pairs["low"] > 0) | (pairs["high"] < 0)).sum()
    yield (
        f"The bootstrap interval excludes zero for {distinct or 'none'} of the {count(len(pairs), 'pair')} "
        "of portfolios."
    )


def event(say: Facts) -> Iterator[str]:
    yield (
        f"The change admits {count(say.value('event/newly/n'), 'stock')} beside "
        f"{say('event/continuing/n', ',.0f')} continuing (published: {say.paper('event/newly/n', '.0f')} "
        f"and {say.paper('event/continuing/n', '.0f')})."
    )
    yield f"The continuing stocks' mean score less the newcomers' is {say('event/gap/mean_csci')}."
    for key, name, style in [
        ("gap", "That gap", ".2f"),
        ("long_short", "The cumulative long–short return", ".1%"),
    ]:
        real, low, high = (say.value(f"placebo/{key}/{column}") for column in ("real", "p5", "p95"))
        size = "" if key == "gap" else f", {words.number(real, style)},"
        yield (
            f"{name}{size} lies {'inside' if low <= real <= high else 'outside'} the central 90% of "
            f"{count(say.value(f'placebo/{key}/months'), 'placebo month')}, which runs from "
            f"{words.number(low, style)} to {words.number(high, style)}."
        )


def pricing(say: Facts) -> Iterator[str]:
    for model, opening in {
        "with_size": "With size as the control",
        "controls": "With the usual further controls",
    }.items():
        slope, t = say(f"fama_macbeth/csci/{model}", ".2%"), say.value(f"fama_macbeth/csci_t/{model}")
        significance = "significant" if abs(t) > 1.96 else "not significant"
        yield (
            f"{opening}, a unit of CSCI earns {slope} a month, which is {significance} at 5% (t = "
            f"{words.number(t, '.2f')})."
        )


def model(say: Facts) -> Iterator[str]:
    yield (
        "In the model, screening changes the annual premium of stocks that score 0 by "
        f"{say('equilibrium/zero/extra_bp', '.1f')} basis points, and that of stocks at 0.90 or more by "
        f"{say('equilibrium/high/extra_bp', '.1f')}."
    )

    def change(column: str, style: str) -> str:
        return (
            f"from {say(f'equilibrium_shock/before/{column}', style)} to "
            f"{say(f'equilibrium_shock/after/{column}', style)}"
        )

    yield (
        f"The change of rules takes the admitted stocks' extra premium {change('newly_extra_bp', '.1f')} "
        f"basis points, and the screened portfolios' mean score {change('screened_csci', '.3f')}."
    )


def robustness(say: Facts) -> Iterator[str]:
    ranks = say.numbers["robustness"]["spearman"].iloc[1:].dropna()
    if len(ranks):
        yield (
            f"Among the other scores, the ranking moves most under “{words.sentence_case(ranks.idxmin())}”, "
            f"whose rank correlation with the baseline is {words.number(ranks.min(), '.2f')}."
        )
    tightest = ranked_keys(say.settings)[-1]
    low, high = (say(f"specification_summary/{tightest}/{end}") for end in ("min", "max"))
    yield (
        f"Across {count(len(say.numbers['specifications']), 'specification')}, the Sharpe ratio of "
        f"{say.name(tightest)} runs from {low} to {high}. It is below the loosest threshold's in "
        f"{share(say.value('specification_summary/share/declining'))} of them."
    )
    yield (
        "The CSCI slope is significant at 5% in "
        f"{share(say.value('specification_summary/share/significant'))}."
    )


BY_SECTION = {
    "Scores": [scores, further.continuity],
    "Standards": [standards],
    "Portfolios": [portfolios, further.exposure],
    "Event": [event],
    "Pricing": [pricing, further.variants, model],
    "Robustness": [robustness, further.claims, further.later],
    "Audit": [summary.audit],
}
