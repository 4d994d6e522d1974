"""The prose of both documents, by section. Every figure in it is stored, and decides its own wording."""

from collections.abc import Callable, Iterator

from csci.exhibits import words
from csci.portfolios.formation import ranked_keys
from csci.report import audit_passage, further
from csci.report.facts import Facts, count, share


def coverage(say: Facts) -> Iterator[str]:
    periods = say.known("sample", "stocks").index
    for at, period in enumerate(dict.fromkeys([periods[0], periods[-1]])):
        years, row = period.replace("-", "–"), f"sample/{period}"
        yield (
            f"In {years}" if at else f"In the sample's months of {years} ({say.label('sample')})"
        ) + f", the number of scored stocks averages {say.beside(f'{row}/stocks', ',.0f')}."
    yield f"Their mean debt ratio is {say.beside(f'{row}/mean_lev', '.0%')}."


def scores(say: Facts) -> Iterator[str]:
    yield (
        f"The mean score is {say.beside('distribution/mean/all')}, and the median "
        f"{say.beside('distribution/p50/all')}."
    )
    yield (
        "The share of firm-months that score exactly 0 is "
        f"{say.beside('distribution/share_zero/all', '.0%')}, and the share at 0.99 or more is "
        f"{say.beside('distribution/share_top/all', '.0%')}."
    )
    zeros = say.beside("distribution/share_zero/permissible", ".0%")
    yield f"In permissible sectors, where only a ratio can cause a zero, the share at 0 is {zeros}."


def deciles(say: Facts) -> Iterator[str]:
    ties = (say.known("deciles", "share_zero") == 1).sum()
    yield (
        f"Of the deciles in {say.label('deciles')}, {ties or 'none'} "
        f"{'hold' if ties > 1 else 'holds'} only scores of 0."
    )
    if ties > 1:
        yield "Only the order of the firms' identifiers tells those apart, so their differences mean nothing."
    yield (
        f"The mean debt ratio is {say.beside('deciles/1/lev')} in the lowest decile and "
        f"{say.beside('deciles/10/lev')} in the highest."
    )


def trend(say: Facts) -> Iterator[str]:
    if len(years := say.known("csci_by_year", "mean")) == 1:
        yield f"The sample lies within one calendar year, so {say.label('csci_over_time')} shows no trend."
    else:
        yield (
            f"By calendar year, the mean score lies between {years.min():.2f}, in {years.idxmin()}, and "
            f"{years.max():.2f}, in {years.idxmax()} ({say.label('csci_over_time')})."
        )


def unknown_ratios(say: Facts) -> Iterator[str]:
    yield (
        f"At least one ratio is unknown in {say('missing/all/any', '.1%')} of firm-months "
        f"({say.label('missing')})."
    )
    yield f"Among scores of 0.90 or more, that share is {say('missing/high/any', '.1%')}."


def standards(say: Facts) -> Iterator[str]:
    yield f"The share of firm-months that pass is {say.range('mapping', 'pass_rate', '.0%')}."
    yield f"Their mean score is {say.range('mapping', 'mean_csci', '.2f')}."
    yield (
        f"The standards disagree on {say('disagreement/disagree/rows', '.0%')} of firm-months, which hold "
        f"{say('disagreement/disagree/value', '.0%')} of market value ({say.label('disagreement')})."
    )


def fit(say: Facts) -> Iterator[str]:
    yield f"The threshold that imitates a standard best is {say.range('mapping', 'tau', '.2g')}."
    yield f"It misclassifies {say.range('mapping', 'error_rate', '.1%')}, as a share of all firm-months."
    worst = say.known("mapping", "fn_rate").idxmax()
    if not say.value(f"mapping/{worst}/fn_rate"):
        return
    yield (
        f"The share of a standard's passers that fall below its threshold is largest for {say.name(worst)}, "
        f"at {say.beside(f'mapping/{worst}/fn_rate', '.0%')}."
    )


def standard_returns(say: Facts) -> Iterator[str]:
    yield (
        "The market portfolio of scored stocks earns "
        f"{say.beside('performance/market/excess_return', '.1%')} a year over the risk-free rate, with a "
        f"Sharpe ratio of {say.beside('performance/market/sharpe')}."
    )
    yield (
        f"For the standards' portfolios in {say.label('standard_performance')}, the Sharpe ratio is "
        f"{say.range('standard_performance', 'sharpe', '.2f')}."
    )
    t = say.known("standard_performance", "alpha_t")
    yield (
        f"The {words.terms(say.numbers).model} alpha is significant at 5% for "
        f"{(t.abs() > 1.96).sum() or 'none'} of the {count(len(t), 'standard')}."
    )


def tightening(say: Facts, exhibit: str, column: str, style: str, published: bool = False) -> str:
    """A figure at the loosest threshold and at the tightest."""
    ends = dict.fromkeys(ranked_keys(say.settings)[at] for at in (2, -1))
    figure = say.beside if published else say
    return words.series([f"{figure(f'{exhibit}/{key}/{column}', style)} at {say.name(key)}" for key in ends])


def holdings(say: Facts) -> Iterator[str]:
    yield (
        "In an average month, the number of stocks held is "
        f"{tightening(say, 'characteristics', 'stocks', ',.0f')}."
    )
    yield (
        "Their effective number, which allows for the weight of the largest, is "
        f"{tightening(say, 'characteristics', 'effective_n', '.1f')}, against the market's "
        f"{say('characteristics/market/effective_n', '.1f')}."
    )
    yield (
        f"The portfolio's own score is {tightening(say, 'characteristics', 'csci', '.2f')}; the binary "
        f"benchmark's is {say('characteristics/binary/csci')}."
    )


def portfolios(say: Facts) -> Iterator[str]:
    yield (
        f"The Sharpe ratio is {tightening(say, 'performance', 'sharpe', '.2f', published=True)}. The binary "
        f"benchmark's is {say('performance/binary/sharpe')}."
    )
    yield (
        f"The annual {words.terms(say.numbers).model} alpha is "
        f"{tightening(say, 'performance', 'alpha', '.1%')}."
    )
    yield f"The market portfolio's own alpha is {say.beside('performance/market/alpha', '.1%')}."


def precision(say: Facts) -> Iterator[str]:
    pairs = say.numbers["sharpe_differences"].loc[say.known("sharpe_differences", "joint_low").index]
    distinct = ((pairs["joint_low"] > 0) | (pairs["joint_high"] < 0)).sum()
    yield (
        "With 95% intervals that hold for all pairs at once, the Sharpe ratios differ in "
        f"{distinct or 'none'} of {count(len(pairs), 'pair')} of portfolios "
        f"({say.label('sharpe_differences')})."
    )
    yield f"The median interval is {(pairs['joint_high'] - pairs['joint_low']).median():.2f} wide."


def costs(say: Facts) -> Iterator[str]:
    key = ranked_keys(say.settings)[-1]
    yield (
        f"The worst drawdown of {say.name(key)} is {say(f'performance/{key}/max_drawdown', '.0%')}, and "
        f"the market's is {say('performance/market/max_drawdown', '.0%')}."
    )
    yield (
        f"The first turns over {say(f'costs/{key}/turnover', '.0%')} a year, against the market's "
        f"{say('costs/market/turnover', '.0%')}, which leaves a Sharpe ratio of "
        f"{say(f'costs/{key}/net_sharpe')} after costs ({say.label('costs')})."
    )


def event(say: Facts) -> Iterator[str]:
    yield (
        f"The number of stocks admitted is {say.beside('event/newly/n', ',.0f')}, and the number that "
        f"continue is {say.beside('event/continuing/n', ',.0f')}."
    )
    yield (
        f"The newcomers' mean score is {say.beside('event/newly/mean_csci')}, against "
        f"{say.beside('event/continuing/mean_csci')}."
    )
    yield f"The gap has a Welch t of {say.beside('event/gap/welch_t', '.1f')}."


def among_placebos(say: Facts, key: str, name: str, style: str) -> str:
    real, low, high = (say.value(f"placebo/{key}/{column}") for column in ("real", "p5", "p95"))
    return (
        f"{name} lies {'below' if real < low else 'above' if real > high else 'inside'} the central 90% of "
        f"{count(say.value(f'placebo/{key}/months'), 'placebo month')}, which runs from "
        f"{words.number(low, style)} to {words.number(high, style)} ({say.label('placebo_months')})."
    )


def placebo(say: Facts) -> Iterator[str]:
    yield among_placebos(say, "gap", f"The event's gap in scores, {say('placebo/gap/real')},", ".2f")


def event_returns(say: Facts) -> Iterator[str]:
    yield (
        "A portfolio that buys the continuing stocks and sells the newcomers returns "
        f"{say.beside('event/long_short/cumulative', '.0%')} over the holding period."
    )
    yield f"Its mean monthly return has a t of {say.beside('event/long_short/t')}."
    yield among_placebos(say, "long_short", "The cumulative return", ".0%")


def pricing(say: Facts) -> Iterator[str]:
    models = {
        "csci_only": "Alone",
        "with_size": "With size as the control",
        "controls": "With further controls",
    }
    for model, opening in models.items():
        slope, t = say.beside(f"fama_macbeth/csci/{model}", ".2%"), say.value(f"fama_macbeth/csci_t/{model}")
        yield (
            f"{opening}, the score's monthly slope is {slope}, which is "
            f"{'significant' if abs(t) > 1.96 else 'not significant'} at 5% (t = {words.number(t, '.2f')})."
        )


def model(say: Facts) -> Iterator[str]:
    yield (
        "In the model, screening changes the annual premium of stocks that score 0 by "
        f"{say('equilibrium/zero/extra_bp', '.1f')} basis points, and that of stocks at 0.90 or more by "
        f"{say('equilibrium/high/extra_bp', '.1f')} ({say.label('equilibrium')})."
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
    if len(ranks := say.known("robustness", "spearman").drop("baseline", errors="ignore")):
        changed = say.settings.robustness.scores[ranks.idxmin()]
        yield (
            f"Of the other scores in {say.label('robustness')}, the one that ranks firms least like the "
            f"baseline has a rank correlation of {words.number(ranks.min(), '.2f')} with it "
            f"({words.lower_first(words.changes(changed))})."
        )


def specifications(say: Facts) -> Iterator[str]:
    tightest = ranked_keys(say.settings)[-1]
    low, high = (say(f"specification_summary/{tightest}/{end}") for end in ("min", "max"))
    distinct = count(say.value("specification_count/grid/distinct"), "distinct specification")
    yield (
        f"Across {distinct} of the choices that the text leaves open ({say.label('specification_curve')}), "
        f"the Sharpe ratio of {say.name(tightest)} runs from {low} to {high}."
    )
    if len(say.settings.portfolios.thresholds) > 1:
        declining = share(say.value("specification_summary/share/declining"))
        yield f"It is below the loosest threshold's in {declining} of them."
    significant = share(say.value("specification_summary/share/significant"))
    low, high = (say(f"specification_summary/premium_t/{end}") for end in ("min", "max"))
    yield (
        f"With size as the control, the t-statistic of the score's slope runs from {low} to {high}, and is "
        f"significant at 5% in {significant} of them."
    )


BY_SECTION: dict[str, list[Callable[[Facts], Iterator[str]]]] = {
    "Scores": [coverage, scores, further.continuity, deciles, trend, unknown_ratios],
    "Standards": [standards, fit],
    "Portfolios": [standard_returns, holdings, portfolios, precision, costs, further.exposure],
    "Event": [event, placebo, event_returns],
    "Pricing": [pricing, further.variants, model],
    "Robustness": [robustness, specifications, further.claims, further.later],
    "Audit": [audit_passage.purpose, audit_passage.each_switch, audit_passage.all_switches],
}
