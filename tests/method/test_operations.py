"""Each operation that is written for speed, against the plain pandas that it equals."""

import numpy as np
import pandas as pd
from hypothesis import given, settings
from hypothesis import strategies as st

from csci.common import months
from csci.common.by_month import ByMonth, winsorise
from csci.common.history import History, MonthBefore
from csci.compliance.score import financial_score, unknown_names
from csci.compliance.sector import for_distinct
from csci.settings.load import load

CALENDAR = pd.date_range("1969-07", periods=14, freq="MS")  # Month numbers are negative before 1970.
FIRM, MONTH = st.sampled_from([3, 7, 10_104]), st.sampled_from(list(CALENDAR))
VALUE = st.one_of(st.just(np.nan), st.integers(-8, 24).map(lambda eighths: eighths / 8))
LENGTH, SEED = st.integers(1, 16), st.integers(0, 2**32 - 1)
examples = settings(max_examples=20, deadline=None, derandomize=True, database=None)


@st.composite
def panels(draw, unique=True, least=1):
    """Firm-months in any order, with gaps, ties and unknown values."""
    line = st.tuples(FIRM, MONTH, VALUE, st.integers(1, 9))
    key = {"unique_by": lambda row: row[:2]} if unique else {}
    rows = draw(st.lists(line, min_size=least, max_size=40, **key))
    types = {"permno": "int64", "month": "datetime64[ns]", "x": float, "weight": float}
    frame = pd.DataFrame(rows, columns=list(types)).astype(types)
    return frame.sort_values("month", ignore_index=True) if draw(st.booleans()) else frame


def equal(ours, plain):
    np.testing.assert_allclose(np.asarray(ours, float), np.asarray(plain, float), rtol=1e-9, atol=1e-9)
    if isinstance(ours, pd.Series):
        assert ours.index.tolist() == plain.index.tolist()


def wide_of(rows):
    return rows.pivot(index="month", columns="permno", values="x").asfreq("MS")


def holds(history, wide):
    """Also in months and for firms that it does not know."""
    everywhere = pd.MultiIndex.from_product(
        [pd.date_range("1968-01", "1972-01", freq="MS"), [3, 5, 7, 10_104]], names=["month", "permno"]
    )
    equal(history.at(everywhere.to_frame(index=False)), wide.stack(future_stack=True).reindex(everywhere))


@examples
@given(panels(), st.integers(0, 16))
def test_leads_and_lags(rows, length):
    history = History.of(rows, "x", by="permno")
    holds(history.lead(length), wide_of(rows).shift(-length, freq="MS"))
    holds(history.lag(length), wide_of(rows).shift(length, freq="MS"))


@examples
@given(panels(unique=False))
def test_a_history_that_adds_up_its_rows(rows):
    sums = rows.groupby(["month", "permno"])["weight"].sum().unstack()
    holds(History.of(rows, "weight", by="permno", add=True), sums)


@examples
@given(panels(least=0), panels())
def test_an_updated_history(rows, changes):
    both = pd.concat([rows, changes]).drop_duplicates(["permno", "month"], keep="last")
    holds(History.of(rows, "x", by="permno").updated(changes, changes["x"]), wide_of(both))


@examples
@given(panels(), LENGTH, LENGTH)
def test_trailing_means_and_compounding(rows, length, at_least):
    history, wide, at_least = History.of(rows, "x", by="permno"), wide_of(rows), min(at_least, length)
    holds(history.trailing_mean(length, at_least), wide.rolling(length, at_least).mean())
    holds(history.compounded(at_least), (1 + wide).rolling(at_least).apply(np.prod, raw=True) - 1)


@examples
@given(panels(least=10), st.integers(3, 16), SEED)
def test_trailing_slopes(rows, length, seed):
    market, rf = (
        pd.Series(each, CALENDAR).iloc[1:] for each in np.random.default_rng(seed).normal(size=(2, 14))
    )
    wide = wide_of(rows).sub(rf, axis=0).reindex(wide_of(rows).index)

    def slope(y):
        x = market.reindex(y.index).where(y.notna()).rolling(length, 3)
        return x.cov(y) / x.var()

    holds(History.of(rows, "x", by="permno").less(rf).trailing_slope(market, length, 3), wide.apply(slope))


@examples
@given(panels(), SEED)
def test_the_month_before(rows, seed):
    chosen = np.flatnonzero(np.random.default_rng(seed).random(len(rows)) < 0.8)
    some = rows.iloc[chosen]
    moved = some.assign(month=some["month"] + pd.DateOffset(months=1))
    plain = some[["permno", "month"]].merge(moved, "left")["weight"].fillna(0)
    equal(MonthBefore.of(rows, by="permno").values(some["weight"].to_numpy(), chosen, fill=0), plain)


@examples
@given(panels(), SEED)
def test_sums_shares_and_means_by_month(everyone, seed):
    chosen = np.flatnonzero(np.random.default_rng(seed).random(len(everyone)) < 0.7)
    rows, monthly = everyone.iloc[chosen], ByMonth.of(everyone["month"], later=1).among(chosen)
    x, weight, month = rows["x"], rows["weight"], rows["month"] + pd.DateOffset(months=1)
    equal(monthly.size(), weight.groupby(month).size())
    equal(monthly.sum(weight.to_numpy()), weight.groupby(month).sum())
    equal(monthly.share(weight.to_numpy()), weight / weight.groupby(month).transform("sum"))
    mean = (x * weight).groupby(month).sum() / weight.where(x.notna()).groupby(month).sum()
    equal(monthly.mean(x.to_numpy(), weight.to_numpy()), mean)
    equal(monthly.until_last(x.notna().to_numpy()), month <= month[x.notna()].max())


@examples
@given(panels(unique=False), st.sampled_from([0, 0.01, 0.2, 0.49]))
def test_winsorising(rows, tail):
    x, grouped = rows["x"], rows.groupby("month")["x"]
    by_month = x.clip(grouped.transform("quantile", tail), grouped.transform("quantile", 1 - tail))
    equal(ByMonth.of(rows["month"]).winsorise(x.to_numpy(), tail), by_month)
    equal(winsorise(x.to_numpy(), tail), x.clip(x.quantile(tail), x.quantile(1 - tail)))


@examples
@given(panels(), st.integers(1, 10))
def test_buckets_by_month(rows, count):
    grouped = rows.sort_values(["weight", "permno"]).groupby("month")["weight"]
    plain = (count * grouped.cumcount() // grouped.transform("size") + 1).sort_index()
    equal(
        ByMonth.of(rows["month"]).bucket(count, rows["weight"].to_numpy(), rows["permno"].to_numpy()), plain
    )


@examples
@given(panels(least=0), st.integers(-30, 30))
def test_later_months(rows, by):
    days = rows["month"] + pd.Timedelta(days=27)
    assert months.later(days, by).tolist() == (rows["month"] + pd.DateOffset(months=by)).tolist()


@examples
@given(
    st.lists(st.tuples(*[st.sampled_from([np.nan, 0, 0.2, 0.7, 1])] * 3), min_size=1),
    st.tuples(*[st.sampled_from([0.1, 0.25, 2])] * 3),
    st.sampled_from([None, 0, 0.001]),
)
def test_operations_across_a_row(rows, weights, fill):
    frame, weights = (
        pd.DataFrame(rows, columns=["lev", "cash", "rec"], dtype=float),
        pd.Series(weights, ["lev", "cash", "rec"]),
    )
    known = frame.notna().any(axis=1)
    names = frame.isna().apply(lambda row: ",".join(row.index[row]), axis=1)
    assert list(unknown_names(frame)) == names.tolist()
    filled = frame if fill is None else frame.fillna(fill)
    plain = (filled**weights).prod(axis=1, min_count=1) ** (1 / (filled.notna() * weights).sum(axis=1))
    options = {"weights": {**weights, "impure": 0}, "floor": fill or 0}
    score = load({"score": options if fill is None else options | {"missing": "zero"}}).score
    equal(financial_score(frame, score), plain.where(known))


@examples
@given(st.lists(st.tuples(*[st.sampled_from([None, 0, 213, 9999, 999_999])] * 2)))
def test_a_function_of_distinct_codes(pairs):
    codes = pd.DataFrame(pairs, columns=["sic", "naics"], dtype="Int32")
    plain = codes.fillna(-1).astype("int64")
    found = for_distinct(lambda sic, naics: 7 * sic - naics, codes["sic"], codes["naics"])
    equal(found, 7 * plain["sic"] - plain["naics"])
