"""A finished run in a notebook: its tables, and the pipeline's own functions on questions of the user's."""

import os
import warnings
from collections.abc import Iterable, Sequence
from numbers import Integral, Real
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from csci.analysis.fama_macbeth import with_numpy
from csci.api import given
from csci.api.stored import NO_FACTORS, Stored, plain
from csci.common import months
from csci.common.errors import InputError
from csci.common.terms import held_factors
from csci.portfolios.formation import HOLDING, Universe, net_of_costs
from csci.portfolios.performance import loadings, performance
from csci.portfolios.statistics import next_bill_rate
from csci.settings.scope import restore
from csci.sharing.opened import unpacked

FILES = {"panel": "scores", "factors": "raw/factors", "returns": "portfolio_returns", "numbers": "numbers"}
TARGETS = {"panel": "scores", "factors": "numbers", "returns": "portfolios", "numbers": "numbers"}
TOLERANCE = 1e-4  # by which a month's weights may miss a sum of 1


def load(path: str | os.PathLike[str]) -> "Study":
    """Open a folder of results, or a zip made by `csci bundle`. It warns if they are simulated or stale.

    All is read at once, so a later run in that folder does not change the study.
    """
    place = Path(path).expanduser()
    if not place.exists():
        raise InputError(f"There is no {place.absolute()}. Give a folder of results, or a bundle.")
    with unpacked(place) as folder:
        stored = Stored(folder, str(place))
        study = Study(stored, bundle=place.is_file())
        warn([*stored.marks, *stored.stale()])
    return study


def warn(sentences: Iterable[str]) -> None:
    for sentence in sentences:
        warnings.warn(sentence, stacklevel=3)


def option(name: str, value: Any, least: float = 0, whole: bool = True) -> Any:
    """An optional argument, checked."""
    is_number = isinstance(value, Integral if whole else Real)
    if value is not None and not (is_number and least <= value < np.inf):
        wanted = "a whole number" if whole else "a number"
        raise InputError(f"`{name}` must be {wanted} from {least} up, and not {value!r}.")
    return value


class Study:
    """What `csci.load` gives. Every frame's `attrs["marks"]` says whether it is simulated."""

    def __init__(self, stored: Stored, bundle: bool) -> None:
        self.settings: dict[str, Any] = dict(sorted(stored.settings.items()))
        """The settings behind the results, by dotted key. Changing them changes nothing."""
        self._name, self._marks, self._method = stored.name, stored.marks, restore(stored.settings)
        self._tables: dict[str, pd.DataFrame] = {}
        self._absent: dict[str, str] = {}  # why each other table is not here
        for name in ("numbers", "returns", "factors", "panel"):
            if not stored.has(FILES[name]):
                remedy = (
                    "A bundle holds only what may be shared."
                    if bundle
                    else f"Run `csci run {TARGETS[name]}`."
                )
                self._absent[name] = f"{stored.name} has no {name}. {remedy}"
                continue
            try:
                factors = self._by_month() if "factors" in self._tables else NO_FACTORS
                frame = stored.panel(factors) if name == "panel" else stored.read(FILES[name])
                self._tables[name] = self._marked(frame if name == "numbers" else plain(frame))
            except InputError as error:
                self._absent[name] = str(error)
        # A copy, so that what the user does to `panel` cannot reach a backtest.
        self._candidates = self.panel[HOLDING].copy() if "panel" in self._tables else None

    def __repr__(self) -> str:
        period = f"{self._method.source}, {self._method.start} to {self._method.end}"
        return (
            " ".join([f"<csci study of {self._name}: {period}; {', '.join(self._tables)}.", *self._marks])
            + ">"
        )

    @property
    def panel(self) -> pd.DataFrame:
        """One row for each company and month: scores, verdicts, raw ratios, returns and controls."""
        return self._table("panel")

    @property
    def factors(self) -> pd.DataFrame:
        """`month`, the factors' returns and `rf`. `performance` can use a column that you add."""
        return self._table("factors")

    @property
    def returns(self) -> pd.DataFrame:
        """The pipeline's portfolios: `portfolio`, `month`, `ret`, `turnover` and `net_ret`."""
        return self._table("returns")

    @property
    def numbers(self) -> pd.DataFrame:
        """Every reported figure: `exhibit`, `row`, `column` and `value`."""
        return self._table("numbers")

    def join(
        self,
        data: pd.DataFrame,
        on: str | Sequence[str] = "gvkey",
        *,
        lag: int | None = None,
        keep: int | None = None,
        panel: pd.DataFrame | None = None,
    ) -> pd.DataFrame:
        """The panel, row for row, with the other columns of `data`. It warns of rows that found no firm.

        `on` is gvkey, permno, permco, ticker, cusip, isin or id, and may add a column of dates. One named
        month, date, datadate, fyear or year is used unasked. A value starts `lag` months after its date,
        and lasts for `keep` months. `panel` is an earlier join's result, to add to.
        """
        lag, keep = option("lag", lag, least=-120), option("keep", keep, least=1)
        usual = self._method.accounts.lag_months + 1
        rows = self.panel if panel is None else panel
        joined, told = given.join(rows, given.table(data, "data"), on, lag, keep, usual)
        warn(told)
        return joined

    def backtest(self, weights: pd.DataFrame, *, cost_bp: float | None = None) -> pd.DataFrame:
        """From `permno`, `month` (of formation) and `weight` to `month`, `ret`, `turnover` and `net_ret`.

        A month's weights are long and sum to 1, and earn the next month's returns. The study's settings say
        which stocks cannot be held, and give the cost of turnover unless `cost_bp` does.
        """
        options, cost_bp = self._method.portfolios, option("cost_bp", cost_bp, whole=False)
        rows = self._table("panel") if self._candidates is None else self._candidates
        weight = weights_in(rows, weights)
        universe = Universe(rows, options)
        held = universe.hold(weight / rows["me"].to_numpy())
        if not len(held.rows):
            raise InputError("No position can be held: none has a return in the month after its weight.")
        result = pd.DataFrame({"ret": held.returns(), "turnover": held.turnover()}).reset_index()

        earns = (weight > 0) & universe.monthly.until_last(rows["next_ret"].notna().to_numpy())
        if barred := (earns & ~universe.investable).sum():
            warn(
                [
                    f"{barred:,} of {earns.sum():,} positions have no return in the next month, or are below "
                    "the least price or size. As in the pipeline, their weight goes to the others."
                ]
            )
        if gaps := np.ptp(months.number(result["month"])) + 1 - len(result):
            warn([f"{gaps:,} months between the first and the last have no holding, and so no return."])
        cost = options.cost_bp if cost_bp is None else cost_bp
        return self._marked(result.assign(net_ret=net_of_costs(result, cost)))

    def performance(
        self,
        returns: pd.DataFrame | pd.Series,
        factors: str | Sequence[str] | None = None,
        *,
        excess: bool = False,
        lags: int | None = None,
    ) -> pd.Series:
        """Table 10's figures for monthly returns, with an alpha and betas on `factors` (by default, all).

        `returns` has `month` and `ret`, or is a Series indexed by month. With `excess`, the bill rate is
        not taken off: say so for a long–short return. `lags` is for the Newey–West errors.
        """
        known, lags = self._by_month(), self._lags(lags)
        model = [factors] if isinstance(factors, str) else factors
        model = held_factors(known) if model is None else list(dict.fromkeys(model))
        usable = [name for name in known if name != "rf" and known[name].notna().any()]
        if unknown := [name for name in model if name not in usable]:
            raise InputError(
                f"This study has no factor {given.listed(unknown)}, only {given.listed(usable, 30)}."
            )
        known = known[["rf", *model]].apply(given.numbers).dropna()
        series = returns_in(returns, excess)
        if len(outside := series.index.difference(known.index)):
            warn([f"{len(outside):,} months have no factors, and are left out: from {outside[0]:%Y-%m}."])
        series = series.drop(outside)
        if len(series) < len(model) + 2:
            raise InputError(
                f"It takes {len(model) + 2} monthly returns with factors, and there are {len(series)}."
            )
        total = {"own": series + known.loc[series.index, "rf"] if excess else series}
        betas = loadings(total, known, lags, model).add_prefix("beta_")
        return self._marked(performance(total, known, lags, model).join(betas).iloc[0].rename(None))

    def fama_macbeth(
        self, regressors: str | Sequence[str], panel: pd.DataFrame | None = None, *, lags: int | None = None
    ) -> pd.DataFrame:
        """Table 11's regression of next month's excess return on columns of the panel, or of your own.

        Each month uses the rows that have every regressor. The result has a row for `const` and for each
        regressor: `coef`, its Newey–West `t`, and the count of `months` and mean count of `stocks`.
        """
        names = [regressors] if isinstance(regressors, str) else list(dict.fromkeys(regressors))
        if not names or {"const", "next_ret"} & set(names):
            raise InputError(
                "Name one regressor or more. `const` is always added, and `next_ret` is explained."
            )
        rows = given.table(
            self.panel if panel is None else panel, "panel", ["permno", "month", "next_ret", *names]
        )
        month, known = given.month_of(rows["month"]), self._by_month()
        next_rf = next_bill_rate(known.dropna(subset=held_factors(known)))
        if repeated := rows[["permno"]].assign(month=month).duplicated().sum():
            raise InputError(
                f"{repeated:,} rows repeat a permno and month, perhaps after a merge. Keep one of each."
            )
        # In units of their spread, so that a regressor's scale cannot make it look constant.
        columns = {f"x{n}": given.numbers(rows[name]) for n, name in enumerate(names)}
        scale = pd.Series({key: column.std() or 1 for key, column in columns.items()})
        data = (pd.DataFrame(columns) / scale).assign(month=month, next_ret=given.numbers(rows["next_ret"]))
        data = data[month.isin(next_rf.dropna().index)].dropna()
        fit = with_numpy(data, list(columns), next_rf, self._lags(lags))
        cause = "too few stocks have every regressor, or one is constant or a combination of the others"
        if fit["months"] < 2:
            raise InputError(f"Fewer than two months can be fitted: {cause}.")
        if skipped := data["month"].nunique() - fit["months"]:
            warn([f"{skipped:,} months are left out, in which {cause}."])
        terms = {"const": "const"} | dict(zip(names, columns, strict=True))
        table = pd.DataFrame(
            [{"coef": fit[key] / scale.get(key, 1), "t": fit[f"{key}_t"]} for key in terms.values()],
            pd.Index(terms, name="regressor"),
        )
        return self._marked(table.assign(months=fit["months"], stocks=fit["stocks"]))

    def _table(self, name: str) -> pd.DataFrame:
        if name not in self._tables:
            raise InputError(self._absent[name])
        return self._tables[name]

    def _by_month(self) -> pd.DataFrame:
        return self.factors.set_index("month").sort_index()

    def _lags(self, lags: int | None) -> int:
        return self._method.inference.lags if lags is None else option("lags", lags)

    def _marked(self, result: Any) -> Any:
        result.attrs = {"marks": list(self._marks)}
        return result


def weights_in(rows: pd.DataFrame, weights: pd.DataFrame) -> np.ndarray:
    """The weight of each of the panel's rows, or the reason why these are not a portfolio."""
    own = given.table(weights, "weights", ["permno", "month", "weight"])
    if "portfolio" in own and own["portfolio"].nunique() > 1:
        raise InputError(
            f"The weights hold several portfolios: {given.listed(own['portfolio'].unique())}. Choose one."
        )
    own = pd.DataFrame({name: given.numbers(own[name]) for name in ("permno", "weight")}).assign(
        month=given.month_of(own["month"])
    )
    keys = rows[["permno", "month"]].astype({"permno": "float64"}).reset_index(names="row")
    own = own.merge(keys, "left", on=["permno", "month"])
    faults = {
        "have no weight. Give 0, or drop them": own["weight"].isna(),
        "have a negative weight. Backtest the long and the short side apart, and subtract": own["weight"] < 0,
        "repeat a permno and month. Keep one row of each": own.duplicated(["permno", "month"]),
        "are not in the panel. `month` is that of formation": own["row"].isna() & (own["weight"] > 0),
    }
    for fault, found in faults.items():
        if found.any():
            first = own[found].iloc[0]
            place = f"permno {first['permno']:.0f} in {first['month']:%Y-%m}"
            raise InputError(f"{found.sum():,} rows of the weights, such as {place}, {fault}.")
    sums = own.groupby("month")["weight"].sum()
    if len(off := sums[(sums - 1).abs() > TOLERANCE]):
        raise InputError(
            f"The weights do not sum to 1 in {len(off):,} months: in {off.index[0]:%Y-%m} they sum to "
            f"{off.iloc[0]:.6g}. Divide them by weights.groupby('month')['weight'].transform('sum')."
        )
    own = own.dropna(subset="row")
    return np.bincount(own["row"].astype("int64"), own["weight"], len(rows))


def returns_in(returns: pd.DataFrame | pd.Series, excess: bool) -> pd.Series:
    """One portfolio's known returns, in order of month."""
    if isinstance(returns, pd.Series):
        if returns.index.nlevels > 1 or (returns.index.dtype.kind == "i" and returns.index.name != "month"):
            raise InputError("A Series of returns must be indexed by month: r.set_index('month')['net_ret'].")
        returns = returns.rename("ret").rename_axis("month")
    own = given.table(returns, "returns", ["month", "ret"])
    series = given.numbers(own["ret"]).set_axis(pd.DatetimeIndex(given.month_of(own["month"]))).dropna()
    if series.index.has_duplicates:
        raise InputError("The returns repeat a month. Give one portfolio's, with one row for each month.")
    if series.abs().median() > 0.5 or (not excess and series.min() < -1):
        raise InputError("The returns must be decimals, such as 0.02 for 2%, and can lose no more than all.")
    return series.sort_index()
