"""The portfolios' holdings, performance and costs."""

from functools import partial

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Table, by_column, cell
from csci.settings.model import Settings

RETURNS = {
    "months": ("Months", ".0f"),
    "excess_return": ("Excess return", ".1%"),
    "volatility": ("Volatility", ".1%"),
    "sharpe": ("Sharpe", ".3f"),
    "sortino": ("Sortino", ".3f"),
}
RISK = {"alpha_t": ("Its t", ".2f"), "max_drawdown": ("Worst drawdown", ".1%")}


def by_portfolio(
    numbers: Numbers, settings: Settings, exhibit: str, columns: dict[str, tuple[str, str]], notes: str
) -> Table:
    return by_column(
        numbers, exhibit, "Portfolio", columns, notes, partial(words.portfolio, settings=settings)
    )


def with_net_sharpe(table: Table, numbers: Numbers, exhibit: str, settings: Settings) -> Table:
    table.header.append("Net Sharpe")
    for line, key in zip(table.rows, numbers[exhibit].index, strict=True):
        line.append(cell(numbers, "costs", key, "net_sharpe", ".3f"))
    table.notes += (
        f" {words.terms(numbers).model_note} Alpha is its intercept, and its t is "
        f"Newey–West with {settings.inference.lags} lags. Only the last column is net of costs, "
        f"at {settings.portfolios.cost_bp:g} basis points of one-way turnover."
    )
    return table


def standard_performance(numbers: Numbers, settings: Settings) -> Table:
    columns = RETURNS | {"alpha_monthly": ("Monthly alpha", ".2%")} | RISK
    notes = (
        "Value-weighted portfolios of each standard's passers, rebalanced monthly. Figures are annual, but "
        "for alpha."
    )
    table = by_portfolio(numbers, settings, "standard_performance", columns, notes)
    return with_net_sharpe(table, numbers, "standard_performance", settings)


def performance(numbers: Numbers, settings: Settings) -> Table:
    columns = RETURNS | {"alpha": ("Alpha", ".1%")} | RISK
    notes = (
        "Value-weighted and rebalanced monthly; figures are annual. A tilt multiplies each positive "
        "score's market value by the score to the power κ."
    )
    return with_net_sharpe(
        by_portfolio(numbers, settings, "performance", columns, notes), numbers, "performance", settings
    )


def characteristics(numbers: Numbers, settings: Settings) -> Table:
    columns = {"stocks": ("Stocks", ",.0f"), "effective_n": ("Effective number", ",.1f")}
    columns |= {key: (name, ".3f") for key, name in (words.RATIOS | {"csci": "CSCI"}).items()}
    notes = (
        "Means over months. The effective number is 1 over the sum of squared weights. Ratios and scores "
        "are weighted averages over the holdings for which they are known."
    )
    return by_portfolio(numbers, settings, "characteristics", columns, notes)


def costs(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "turnover": ("Turnover", ".1%"),
        "net_excess_return": ("Net excess return", ".2%"),
        "net_sharpe": ("Net Sharpe", ".3f"),
        "empty_months": ("Months with no holding", ".0f"),
    }
    notes = (
        "Annual figures. Turnover is one-way, against last month's weights after they have drifted with "
        f"returns, and costs {settings.portfolios.cost_bp:g} basis points."
    )
    return by_portfolio(numbers, settings, "costs", columns, notes)


def loadings(numbers: Numbers, settings: Settings) -> Table:
    columns: dict[str, tuple[str, str]] = {}
    for key, name in words.factors(numbers).items():
        columns |= {key: (name, ".2f"), f"{key}_t": ("t", "(.1f)")}
    notes = f"{words.terms(numbers).model_note} Each t is Newey–West with {settings.inference.lags} lags."
    return by_portfolio(numbers, settings, "loadings", columns, notes)


def sharpe_differences(numbers: Numbers, settings: Settings) -> Table:
    def label(pair: str) -> str:
        return " less ".join(words.portfolio(key, settings) for key in pair.split("-"))

    columns = {"difference": ("Difference", ".3f"), "low": ("One pair: from", ".3f")}
    columns |= {"high": ("to", ".3f")}
    columns |= {"joint_low": ("All pairs: from", ".3f"), "joint_high": ("to", ".3f")}
    notes = (
        f"95% intervals by Ledoit and Wolf's (2008) studentised bootstrap: {settings.bootstrap.draws:,} "
        f"draws in circular blocks of {settings.bootstrap.block_months} months, or a tenth of the sample if "
        "that is less. Read those that hold for all pairs at once, unless the pair was chosen beforehand."
    )
    return by_column(numbers, "sharpe_differences", "Pair", columns, notes, label)
