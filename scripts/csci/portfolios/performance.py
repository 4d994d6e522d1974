"""What the portfolios hold and how they perform (paper, tables 8 to 10; figures 5 and 6)."""

import pandas as pd

from csci.common.errors import Unsupported
from csci.common.numbers import Numbers, by_row
from csci.common.regression import regress
from csci.common.terms import held_factors
from csci.portfolios import statistics
from csci.portfolios.formation import Universe, portfolio_keys, return_months, strategies
from csci.settings.model import Settings

AVERAGED = ["lev", "cash", "rec", "impure", "csci"]


def evaluate(
    returns: dict[str, pd.Series], factors: pd.DataFrame, settings: Settings, numbers: Numbers
) -> None:
    """The two performance tables that the paper prints, gross of costs."""
    standards = {key: returns[key] for key in settings.standards}
    others = {key: series for key, series in returns.items() if key not in standards}
    numbers.add("performance", performance, others, factors, settings.inference.lags)
    numbers.add("standard_performance", performance, standards, factors, settings.inference.lags)


def evaluate_further(
    stored: pd.DataFrame, factors: pd.DataFrame, settings: Settings, numbers: Numbers
) -> None:
    """What the paper describes without a table."""
    keys = portfolio_keys(settings)
    gross = statistics.by_portfolio(stored, keys)
    numbers.add("loadings", loadings, gross, factors, settings.inference.lags)
    numbers.add("costs", costs, stored, keys, factors, return_months(settings))
    numbers.add("wealth", wealth, gross)


def six_factor_fit(
    returns: pd.Series, factors: pd.DataFrame, lags: int | None, model: list[str] | None = None
) -> pd.DataFrame:
    """Eq. 15: excess returns on the five Fama–French factors and momentum, or on those that a market has.

    `model` names other factors, for the Python API.
    """
    names = held_factors(factors) if model is None else model
    return regress(statistics.excess(returns, factors), factors[names], lags)


def require_returns(returns: dict[str, pd.Series], least: int, purpose: str) -> None:
    if (longest := max(map(len, returns.values()))) < least:
        raise Unsupported(f"{purpose} at least {least} monthly returns, and the portfolios have {longest}.")


def performance(
    returns: dict[str, pd.Series], factors: pd.DataFrame, lags: int, model: list[str] | None = None
) -> pd.DataFrame:
    require_returns(returns, 2, "Performance needs")
    rows = {}
    for key, series in returns.items():
        alpha, t = six_factor_fit(series, factors, lags, model).loc["const"]
        rows[key] = statistics.summary(series, factors) | {
            "alpha": 12 * alpha,
            "alpha_monthly": alpha,
            "alpha_t": t,
        }
    return by_row(rows)


def loadings(
    returns: dict[str, pd.Series], factors: pd.DataFrame, lags: int, model: list[str] | None = None
) -> pd.DataFrame:
    require_returns(
        returns, len(held_factors(factors) if model is None else model) + 2, "The loadings and an alpha need"
    )
    fits = {
        key: six_factor_fit(series, factors, lags, model).drop("const") for key, series in returns.items()
    }
    return by_row({key: {**fit["estimate"], **fit["t"].add_suffix("_t")} for key, fit in fits.items()})


def costs(stored: pd.DataFrame, keys: list[str], factors: pd.DataFrame, months: int) -> pd.DataFrame:
    net, turnover = (statistics.by_portfolio(stored, keys, column) for column in ("net_ret", "turnover"))
    require_returns(net, 2, "Turnover needs")
    rows = {}
    for key in keys:
        after = statistics.summary(net[key], factors)
        rows[key] = {
            "turnover": 12 * turnover[key].mean(),
            "net_excess_return": after["excess_return"],
            "net_sharpe": after["sharpe"],
            "empty_months": months - len(net[key]),
        }
    return by_row(rows)


def wealth(returns: dict[str, pd.Series]) -> pd.DataFrame:
    """The value of $1, by month. It rests in a month with no holding."""
    require_returns(returns, 2, "A path of wealth needs")
    monthly = pd.DataFrame(returns)
    monthly = monthly.reindex(
        pd.date_range(monthly.index.min() - pd.DateOffset(months=1), monthly.index.max(), freq="MS")
    )
    paths = (1 + monthly.fillna(0)).cumprod().loc[:, monthly.notna().any()]
    return paths.set_axis(pd.DatetimeIndex(paths.index).strftime("%Y-%m"))


def characteristics(scores: pd.DataFrame, settings: Settings, keys: list[str]) -> pd.DataFrame:
    """Means over months of the holdings' count, their effective number 1/Σw², and weighted averages."""
    universe, rows = Universe(scores, settings.portfolios), {}
    if not universe.investable.any():
        raise Unsupported("No stock can be held: portfolios need a sample of at least two months.")
    for key, multiple in strategies(scores, settings, keys):
        held = universe.hold(multiple)
        rows[key] = {
            "stocks": held.monthly.size().mean(),
            "effective_n": (1 / held.monthly.sum(held.weight**2)).mean(),
            **{name: held.average(scores[name]).mean() for name in AVERAGED},
        }
    return by_row(rows)
