"""Pairs of published figures that cannot both be right. They need no data, and so no licence, to verify."""

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from csci.common.numbers import Numbers, by_row
from csci.extensions.model.economy import CITED_THRESHOLDS


@dataclass(frozen=True)
class Contradiction:
    first: str
    second: str
    measure: Callable[[Numbers], tuple[float, float]]
    style: str = ".3f"


def reaching_lowest_tau(paper: Numbers) -> float:
    """The share of rows with CSCI ≥ τ, from the pass and error rates of the standards whose τ is lowest."""
    table = paper["mapping"]
    table = table[table["tau"] == table["tau"].min()]
    return (table["pass_rate"] * (1 - table["fn_rate"]) + (1 - table["pass_rate"]) * table["fp_rate"]).mean()


def equal_figures(paper: Numbers) -> tuple[float, float]:
    both = pd.concat([paper["mapping"], paper["standard_performance"]], axis=1)
    return (both.loc["djim"] == both.loc["msci"]).sum(), both.shape[1]


def average_stock(paper: Numbers) -> float:
    fit = paper["fama_macbeth"]["csci_only"]
    return 12 * (fit["const"] + fit["csci"] * paper.value("distribution", "mean", "all"))


CONTRADICTIONS = {
    "market_return": Contradiction(
        "The market portfolio's annual excess return",
        "The average stock's, from the Fama–MacBeth regression",
        lambda p: (p.value("performance", "market", "excess_return"), average_stock(p)),
    ),
    "market_alpha": Contradiction(
        "The market portfolio's annual alpha, where a market's should be near 0",
        "Its standard error, from the t-statistic",
        lambda p: (
            alpha := p.value("performance", "market", "alpha"),
            alpha / p.value("performance", "market", "alpha_t"),
        ),
    ),
    "same_screen": Contradiction(
        "DJIM's annual excess return",
        "That of the DJIM-style benchmark, nearly the same screen",
        lambda p: (
            p.value("standard_performance", "djim", "excess_return"),
            p.value("performance", "binary", "excess_return"),
        ),
    ),
    "mean_score": Contradiction(
        "Mean CSCI in the distribution table",
        "Mean of the ten deciles' means",
        lambda p: (p.value("distribution", "mean", "all"), p["deciles"]["csci"].mean()),
    ),
    "positive_deciles": Contradiction(
        "Share of scores above 0 in the distribution table",
        "Share of deciles whose mean is above 0.000",
        lambda p: (1 - p.value("distribution", "share_zero", "all"), (p["deciles"]["csci"] > 0).mean()),
    ),
    "positive_mapping": Contradiction(
        "Share of scores above 0 in the distribution table",
        "Share that reaches the lowest τ, from the mapping table",
        lambda p: (1 - p.value("distribution", "share_zero", "all"), reaching_lowest_tau(p)),
    ),
    "zeros": Contradiction(
        "Share of scores at 0, which should include every firm past an outer bound",
        "Share of rows in prohibited sectors alone",
        lambda p: (
            p.value("distribution", "share_zero", "all"),
            1 - p.value("distribution", "n", "permissible") / p.value("distribution", "n", "all"),
        ),
    ),
    "denominators": Contradiction(
        "Figures on which DJIM (market value) equals MSCI (total assets)",
        "Figures given for each",
        equal_figures,
        ".0f",
    ),
    "thresholds": Contradiction(
        "Highest τ in the mapping table",
        "Lowest that corollary 1 cites from that table",
        lambda p: (p["mapping"]["tau"].max(), CITED_THRESHOLDS[0]),
    ),
}


def contradictions(paper: Numbers) -> pd.DataFrame:
    pairs = {name: each.measure(paper) for name, each in CONTRADICTIONS.items()}
    return by_row({name: {"first": first, "second": second} for name, (first, second) in pairs.items()})
