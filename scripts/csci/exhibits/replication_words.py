"""How the verdict, the checks, the audit's cases and the published figures are named for readers."""

import math
from dataclasses import replace

import pandas as pd

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.replication.cases import CASES
from csci.replication.findings import APART, CRITERIA, Criterion, criteria_of, outcome
from csci.settings.switches import switches

OUTCOMES = {
    "supported": "Supported",
    "contradicted": "Contradicted",
    "inconclusive": "Inconclusive",
    "by_construction": "Replicates, mechanically",
    "in_part": "Holds in part",
    "undetected": "No premium detected",
    "not_judged": "Not judged",
}
SHORT_CASES = {
    "none": "No switch",
    "same_month": "Same month",
    "open_links": "Open links",
    "floor": "Floor",
    "market_value": "Market value",
    "all": "All four",
}
CHECKS = {  # each one's name and style
    "market_gap": ("Annual gap to the market factor", ".1%"),
    "market_correlation": ("Correlation with the market factor", ".3f"),
    "linked_value": ("Market value linked, in the worst month", ".1%"),
    "scored_value": ("Market value scored, in the worst month", ".1%"),
    **{
        f"known_{key}": (f"Rows with a known {name.lower()} ratio", ".1%")
        for key, name in words.RATIOS.items()
    },
    "known_interest": ("Rows with a known interest income", ".1%"),
    "estimators": ("Gap between linearmodels and the quick Fama–MacBeth estimator", ".0e"),
}
# The funnel's reasons that hold a vendor's code.
FILTERS = {
    "indfmt is not INDL": "Not in the industrial format",
    "datafmt is not STD": "Not the standardised figures",
    "popsrc is not D": "Not in the domestic file",
    "consol is not C": "Not consolidated",
    "curcd is not USD": "Not in US dollars",
    "no gvkey or datadate": "No company identifier or year-end",
    "no permno or gvkey": "No security or company identifier",
    "no permno or date": "No security identifier or date",
    "code 100: still active": "Still listed",
    "mthret holds the delisting return": "The monthly return already holds the delisting return",
    "cannot be scored (raw/unscored.parquet)": "Cannot be scored",
}
# The published figure at which each switch aims.
AIMS = {
    "same_month": "performance/market/alpha",
    "open_links": "sample/2020-2024/stocks",
    "floor": "distribution/share_zero/all",
    "market_value": "mapping/ftse/fn_rate",
}
# Those, others that are in doubt, and some at which no switch aims: each one's name and style.
WATCHED = {
    "performance/market/alpha": ("The market's alpha", ".1%"),
    "sample/2020-2024/stocks": ("The number of stocks in 2020–2024", ",.0f"),
    "distribution/share_zero/all": ("The share of scores at 0", ".0%"),
    "mapping/ftse/fn_rate": ("FTSE's false-negative rate", ".1%"),
    "performance/threshold_0.50/alpha": ("Alpha at CSCI ≥ 0.50", ".1%"),
    "performance/threshold_0.90/alpha": ("Alpha at CSCI ≥ 0.90", ".1%"),
    "sample/2020-2024/median_cap_bn": ("Median value ($bn) in 2020–2024", ".2f"),
    "distribution/mean/all": ("The mean score", ".2f"),
    "characteristics/threshold_0.90/effective_n": ("The effective number at CSCI ≥ 0.90", ".1f"),
    "distribution/p50/all": ("The median score", ".2f"),
    "distribution/share_zero/permissible": ("The share at 0 in permissible sectors", ".1%"),
    "performance/market/excess_return": ("The market's excess return", ".1%"),
    "standard_performance/djim/excess_return": ("DJIM's excess return", ".1%"),
    "performance/binary/excess_return": ("The benchmark's excess return", ".1%"),
    "sample/1999-2004/stocks": ("The number of stocks in 1999–2004", ",.0f"),
    "event/after/n": ("DJIM's count after the change", ",.0f"),
    "mapping/djim/pass_rate": ("DJIM's pass rate", ".1%"),
    "mapping/msci/pass_rate": ("MSCI's pass rate", ".1%"),
}
EXHIBITS = {
    "sample": "The sample",
    "distribution": "Distribution of scores",
    "deciles": "Deciles",
    "mapping": "Standards as thresholds",
    "standard_performance": "Performance of the standards",
    "characteristics": "Portfolios' holdings",
    "performance": "Portfolios' performance",
    "fama_macbeth": "Fama–MacBeth regressions",
    "event": "The change of rules",
    "robustness": "Other scores",
    "all": "All",
}
# The rows and the columns of the published figures.
TERMS = {
    **{"aaoifi": "AAOIFI", "djim": "DJIM", "msci": "MSCI", "ftse": "FTSE", "sp": "S&P"},
    **{"sc_malaysia": "SC Malaysia", "market": "Market", "binary": "Binary benchmark"},
    **{key: f"{name} ratio" for key, name in words.RATIOS.items()},
    **{f"beta_{key}": f"{name} loading" for key, name in words.FACTORS.items()},
    **{
        "p1": "1st percentile",
        "p50": "Median",
        **{f"p{at}": f"{at}th percentile" for at in (10, 25, 75, 90)},
    },
    "stocks": "Stocks a month",
    "firm_years": "Firms a year",
    "median_cap_bn": "Median value, $bn",
    "mean_lev": "Mean debt ratio",
    "n": "Count",
    "mean": "Mean",
    "sd": "Standard deviation",
    "share_zero": "Share at 0",
    "share_top": "Share at 0.99 or more",
    "all": "All firms",
    "permissible": "Permissible sectors",
    "csci": "CSCI",
    "mean_csci": "Mean CSCI",
    "log_me": "Log market value",
    "tau": "Threshold τ",
    "pass_rate": "Pass rate",
    "fn_rate": "False negatives",
    "fp_rate": "False positives",
    "months": "Months",
    "excess_return": "Excess return",
    "volatility": "Volatility",
    "sharpe": "Sharpe ratio",
    "alpha": "Alpha",
    "alpha_monthly": "Monthly alpha",
    "alpha_t": "t of alpha",
    "max_drawdown": "Largest drawdown",
    "effective_n": "Effective stocks",
    "const": "Constant",
    "csci_t": "t of CSCI",
    "log_me_t": "t of log market value",
    "const_t": "t of the constant",
    "csci_only": "CSCI only",
    "with_size": "With size",
    "before": "Pass before",
    "after": "Pass after",
    "continuing": "Continuing",
    "newly": "Newly admitted",
    "gap": "Gap in scores",
    "welch_t": "Welch t",
    "mann_whitney_u": "Mann–Whitney U",
    "long_short": "Long–short",
    "cumulative": "Cumulative return",
    "t": "t of the mean",
    "gamma_1": "γ = 1",
    "gamma_3": "γ = 3",
    "total_assets": "Over total assets",
    "spearman": "Rank correlation",
}


def term(key: str) -> str:
    """A row or a column of the published figures."""
    if key.startswith("threshold_"):
        return f"CSCI ≥ {key.partition('_')[2]}"
    return TERMS.get(key) or (f"Decile {key}" if key.isdigit() else key.replace("-", "–"))


def case(name: str) -> str:
    """One of the audit's cases, for the middle of a sentence."""
    labels = [switches()[switch].label for switch in CASES[name]]
    return {"none": "no switch", "all": "all four switches"}.get(name, words.series(labels))


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def status(row: pd.Series, judged: bool) -> str:
    """The outcome of a test or a finding. A sample with no standing gets none."""
    return OUTCOMES[outcome(row) if judged else "not_judged"]


def tests_of(numbers: Numbers, finding: str) -> list[str]:
    """Its criteria, less any about a kind of standard that the settings do not have."""
    return [name for name in criteria_of(finding) if numbers.value("criteria", name, "standards") != 0]


def criterion(numbers: Numbers, name: str) -> Criterion:
    """With the bounds that the sample was held to."""
    least, most = (
        numbers["criteria"].loc[name, ["least", "most"]].fillna({"least": -math.inf, "most": math.inf})
    )
    return replace((CRITERIA | APART)[name], least=least, most=most)


def bound(criterion: Criterion) -> str:
    style = ".0%" if criterion.style.endswith("%") else ".3g"
    if math.isfinite(criterion.most):
        return f"at most {words.number(criterion.most, style)}"
    return f"at least {words.number(criterion.least, style)}" if criterion.least else "above 0"


def style(criterion: Criterion, low: float, high: float) -> str:
    """The criterion's style, with more digits where rounding would put an end of the interval on a bound."""
    usual, kind = int(criterion.style[1]), criterion.style[2]
    pairs = [
        (end, limit) for end in (low, high) for limit in (criterion.least, criterion.most) if end != limit
    ]
    for digits in range(usual, usual + 3):
        finer = f".{digits}{kind}"
        if all(format(end, f"z{finer}") != format(limit, finer) for end, limit in pairs):
            break
    return finer


def interval(low: float, high: float, style: str) -> str:
    ends = words.number(low, style), words.number(high, style)
    return words.UNKNOWN if words.UNKNOWN in ends or ends[0] == ends[1] else " to ".join(ends)
