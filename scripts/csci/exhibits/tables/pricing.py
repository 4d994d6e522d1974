"""Is the score priced? The regressions, and the model."""

from csci.common.numbers import Numbers
from csci.exhibits import words
from csci.exhibits.table import Cell, Table, by_column, by_line
from csci.settings.model import Settings

REGRESSORS = {
    "csci": "CSCI",
    "log_me": "Log market value",
    "log_bm": "Log book-to-market",
    "profitability": "Profitability",
    "asset_growth": "Asset growth",
    "momentum": "Past return",
    "lev": "Debt ratio",
    "beta": "Beta",
    "const": "Constant",
}
RANGES = {"zero": "0", "low": "0 to 0.5", "middle": "0.5 to 0.9", "high": "0.9 to 1"}


def fama_macbeth(numbers: Numbers, settings: Settings) -> Table:
    lines = {}
    for key, name in REGRESSORS.items():
        lines[key], lines[f"{key}_t"] = (name, ".4f"), ("", "(.2f)")
    lines |= {"months": ("Months", ".0f"), "stocks": ("Stocks a month", ",.0f")}
    models = {"csci_only": "CSCI only", "with_size": "With size", "controls": "Controls", "full": "Full"}
    notes = (
        "Mean slopes from monthly regressions of next month's excess return, with Newey–West t-statistics "
        f"({settings.inference.lags} lags) in brackets. The past return is that of months t−11 to t−1, and "
        "beta is on the market over the last 60 months. Controls other than size are winsorised each month. "
        "Each model uses its complete rows, and the controls that the data has."
    )
    table = by_line(numbers, "fama_macbeth", lines, models, notes)
    table.rows = [
        [Cell("") if each.text == words.UNKNOWN and not row[0].text else each for each in row]
        for row in table.rows
    ]
    return table


def equilibrium(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "stocks": ("Stocks", ".0f"),
        "supply": ("Share of value", ".1%"),
        "investor_base": ("Investor base", ".1%"),
        "premium": ("Premium", ".2%"),
        "capm": ("With no screening", ".2%"),
        "extra_bp": ("Difference, bp", ".1f"),
        "median_extra_bp": ("For the median stock", ".2f"),
    }
    options, sample = settings.equilibrium, numbers["equilibrium_sample"].loc["model"]
    notes = (
        "An illustration, not an estimate. Annual value-weighted premia of the largest stocks, with a "
        f"{words.terms(numbers).model} covariance matrix and risk aversion of {options.risk_aversion:g}. The "
        f"standards, each at its estimated τ, share {words.percent(options.screened_wealth)} of wealth "
        f"equally, and the rest is not screened. The covariances of {sample['stocks']:.0f} stocks rest on "
        f"only {sample['months']:.0f} months of returns ({sample['fewest_months']:.0f} for the youngest). As "
        f"in the paper's model, investors may sell short, here up to {sample['short_share']:.1%} of an "
        "investor's wealth, which Shariah forbids."
    )
    return by_column(numbers, "equilibrium", "CSCI", columns, notes, RANGES.__getitem__)


def equilibrium_shock(numbers: Numbers, settings: Settings) -> Table:
    columns = {
        "newly_stocks": ("Stocks admitted", ".0f"),
        "newly_base": ("Their investor base", ".1%"),
        "newly_extra_bp": ("Their extra premium, bp", ".2f"),
        "continuing_extra_bp": ("Continuing stocks', bp", ".2f"),
        "screened_csci": ("CSCI of screened portfolios", ".3f"),
    }
    notes = (
        "The paper's corollary 2. Stocks that fail only the removed tests get full marks on those "
        "dimensions, and the model is solved again. Extra premia are annual, over those with no screening. "
        f"The last column keeps the old scores. Covariances are the {words.terms(numbers).model} model's."
    )
    return by_column(numbers, "equilibrium_shock", "", columns, notes, str.capitalize)
