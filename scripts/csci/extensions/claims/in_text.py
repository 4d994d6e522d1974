"""What the paper's text asserts without a table, each put so that the data can go against it.

A claim about a mean rests on a 95% interval. A claim about every case ("consistently", "all", "monotone")
rests on a count of the cases, and one clear case against contradicts it.
"""

from collections.abc import Iterable, Mapping

import numpy as np
import pandas as pd

from csci.analysis.descriptives import log_me
from csci.analysis.event import Split, under_both_rules
from csci.analysis.robustness import crises
from csci.common import months
from csci.common.errors import Unsupported
from csci.common.numbers import by_row
from csci.extensions import inference
from csci.extensions.returns.sorts import PROPORTIONAL
from csci.portfolios.formation import Holdings, threshold_key
from csci.settings.model import Settings

SUPPORTED, INCONCLUSIVE, CONTRADICTED = 1, 0, -1
NEWCOMERS = {"log_me": -1, "profitability": -1, "log_bm": 1}  # the sign claimed for newly less continuing
LEAST_FIRMS, LEAST_MONTHS = 10, 24
TIES = {"drawdown": 0.005, "recovery": 0, "volatility": 0.001}  # A difference no larger counts as none.
FINANCIAL_CRISIS = "2008-10"  # a month that marks the crisis of the paper's figure 6


def tested(
    subject: float, reference: float, n: int, interval: dict[str, float], sign: int
) -> dict[str, float]:
    """Supported if the whole interval lies on the claimed side of 0, and contradicted if on the other."""
    figures = {"subject": subject, "reference": reference, "difference": subject - reference, "n": n}
    side = int(interval["low"] > 0) - int(interval["high"] < 0)
    return figures | interval | {"outcome": sign * side}


def counted(margins: Iterable[float], tie: float) -> dict[str, float]:
    """The cases for a claim (a margin above 0) and against it. It needs most for, and none against."""
    known = pd.Series(list(margins), dtype="float64").dropna()
    agree, against = (known > tie).sum(), (known < -tie).sum()
    most = SUPPORTED if 2 * agree > len(known) else INCONCLUSIVE
    result = CONTRADICTED if against else most
    return {"n": len(known), "for": agree, "against": against, "outcome": result if len(known) else np.nan}


def threshold_keys(settings: Settings) -> list[str]:
    return [threshold_key(tau) for tau in settings.portfolios.thresholds]


def newcomers(scores: pd.DataFrame, panel: pd.DataFrame, settings: Settings, us: bool = True) -> pd.DataFrame:
    """Section 7.5: the newly admitted firms are "smaller, less profitable, and more value-oriented".

    The paper reads that from factor loadings. This compares the firms, in the month after the change.
    """
    if not us:
        raise Unsupported("The claim is about a change in the rules of US indices, and not this market's.")
    month = pd.Timestamp(settings.event.month)
    near = scores["month"].between(months.shift(month, -1), months.shift(month, 1))
    groups = Split.at(under_both_rules(scores[near], panel[near], settings), month).groups
    later = scores[scores["month"] == months.shift(month, 1)].assign(log_me=log_me)
    newly, continuing = (later[later["permno"].isin(groups[name])] for name in ("newly", "continuing"))
    rows = {}
    for name, sign in NEWCOMERS.items():
        new, old = newly[name].dropna(), continuing[name].dropna()
        if min(len(new), len(old)) >= LEAST_FIRMS:
            rows[name] = tested(new.mean(), old.mean(), len(new), inference.of_difference(new, old), sign)
    if not rows:
        raise Unsupported(f"The newly admitted and the continuing firms must each number {LEAST_FIRMS}.")
    return by_row(rows)


def turnover(held: Mapping[str, Holdings], settings: Settings) -> pd.DataFrame:
    """Section 7.6: turnover "tends to rise as thresholds tighten". The tightest against the loosest."""
    keys = threshold_keys(settings)
    if len(keys) < 2:
        raise Unsupported("There is only one threshold.")
    annual = 12 * pd.DataFrame({key: held[key].turnover() for key in (keys[-1], keys[0])}).dropna()
    # Most accounts change in one month of the year, and most of the trading with them. So a year is one
    # observation, counted back from the end.
    if (years := len(annual) // 12) < 3:
        raise Unsupported("It takes three years in which the loosest and the tightest threshold both trade.")
    tightest, loosest = annual.to_numpy()[-12 * years :].reshape(years, 12, 2).mean(axis=1).T
    interval = inference.of_mean(pd.Series(tightest - loosest))
    return by_row({"turnover": tested(tightest.mean(), loosest.mean(), years, interval, 1)})


def drawdown(returns: Mapping[str, pd.Series], settings: Settings) -> pd.DataFrame:
    """Section 7.8's smaller drawdowns, over the whole sample: the thresholds' mean, and the benchmark's."""
    keys = threshold_keys(settings)
    monthly = pd.DataFrame({key: returns[key] for key in ["binary", *keys]}).dropna()
    if len(monthly) < LEAST_MONTHS:
        raise Unsupported(
            f"It takes {LEAST_MONTHS} months in which the benchmark and every threshold hold stocks."
        )

    def depths(returns: pd.DataFrame) -> tuple[float, float]:
        wealth = (1 + returns).cumprod()
        deepest = 1 - (wealth / wealth.cummax().clip(lower=1)).min()
        return deepest[keys].mean(), deepest["binary"]

    year = np.arange(len(monthly)) // 12  # A fall lasts many months, so the jackknife leaves out years.
    left_out = pd.Series([np.subtract(*depths(monthly[year != each])) for each in np.unique(year)])
    thresholds, benchmark = depths(monthly)
    interval = inference.of_jackknife(round(thresholds - benchmark, 12), left_out.round(12))
    return by_row({"drawdown": tested(thresholds, benchmark, len(monthly), interval, -1)})


def in_crises(returns: dict[str, pd.Series], settings: Settings) -> pd.DataFrame:
    """Section 7.8: thresholds "consistently exhibit smaller drawdowns and faster recoveries than binary
    benchmarks". Figure 6: all screened portfolios recover faster than the market from 2008–2009.
    """
    windows, keys = settings.robustness.crises, threshold_keys(settings)
    table = crises(returns, windows)
    names = [name for name in windows if f"{name}_drawdown" in table.index]

    def margins(measure: str, within: list[str], subjects: list[str], rivals: list[str]) -> Iterable[float]:
        """By how much each subject does better than each rival. Any recovery is faster than none."""
        for name in within:
            depth = table.loc[f"{name}_drawdown"]
            months_taken = table.loc[f"{name}_recovery"].fillna(np.inf).where(depth.notna())
            merit = (depth if measure == "drawdown" else -months_taken).to_dict()
            yield from (merit[subject] - merit[rival] for subject in subjects for rival in rivals)

    rows = {
        f"{measure}_{group}": counted(margins(measure, names, keys, rivals), TIES[measure])
        for group, rivals in {"benchmark": ["binary"], "standards": list(settings.standards)}.items()
        for measure in ("drawdown", "recovery")
    }
    financial = [name for name in names if windows[name][0] <= FINANCIAL_CRISIS <= windows[name][1]]
    screened = margins("recovery", financial, ["binary", *keys], ["market"])
    return by_row(rows | {"recovery_market": counted(screened, TIES["recovery"])})


def monotone_risk(combined: pd.DataFrame) -> pd.DataFrame:
    """Section 8.1: a threshold with a proportional tilt gives "monotone" changes in compliance and risk.

    Compliance rises by construction. Volatility must move at each step the way that it does overall.
    """
    volatility = combined.loc[combined["tilt"] == PROPORTIONAL, "volatility"].dropna()
    if len(volatility) < 3:
        raise Unsupported("It takes three thresholds that hold stocks: any two are in order.")
    direction = 1 if volatility.iloc[-1] >= volatility.iloc[0] else -1
    return by_row({"volatility": counted(direction * volatility.diff(), TIES["volatility"])})
