"""A company's market value: shares as filed, times prices that were adjusted afterwards.

Each split changes all earlier prices and no earlier filing. So counts and prices are both put in terms of
today's shares before they are multiplied.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.sources.cache import Cache, Piece, notice_mixed_dates
from csci.sources.edgar import documents, profiles, reports, yahoo

COVER, FLOAT, ASSETS = "EntityCommonStockSharesOutstanding", "EntityPublicFloat", "Assets"
# The cover's count is absent where it is given by class. The other two are of all classes together.
COUNTS = [COVER, "CommonStockSharesOutstanding", "WeightedAverageNumberOfSharesOutstandingBasic"]
SHARES = reports.shape({"dei": [COVER, FLOAT], "us-gaap": [*COUNTS[1:], ASSETS]})
FORMS = ("10-K", "10-Q", "40-F")  # A 20-F counts home shares, of which a listed receipt can hold several.
MAX_AGE = pd.Timedelta(days=460)  # a year, and the time to file
TIMES_FLOAT = (0.5, 8)  # a value outside these multiples of the public float counts the wrong shares
MISSCALED = 100  # Figures this many times apart differ by a wrong unit.
SPLITS = np.array([*(1 / np.arange(2, 101)), 1.5, *range(2, 21)])  # that can lie inside an odd ratio
DRIFT = np.log(1.15)  # how far a count moves between two filings, with no split
STOCK_DIVIDENDS = (1.01, 1.02, 1.03, 1.04, 1.05, 1.1)
COLUMNS = ["ticker", "date", "adj_close", "close", "market_cap"]  # of a prices file


def filed_facts(facts: dict[str, Any]) -> pd.DataFrame:
    """Each filing's latest value of each tag."""
    rows = [
        {"tag": tag, **fact}
        for concepts in facts.values()
        for tag, concept in concepts.items()
        for fact in concept["units"].get("shares" if tag in COUNTS else "USD", [])
        if (fact["form"] or "").startswith(FORMS) and (fact["val"] or 0) > 0
    ]
    found = pd.DataFrame(rows, columns=["tag", "accn", "filed", "start", "end", "val"])
    for name in ("filed", "start", "end"):
        found[name] = pd.to_datetime(found[name], errors="coerce").astype("datetime64[ns]")
    found = found[found["end"] == found.groupby(["tag", "accn"])["end"].transform("max")]
    found = found.astype({"val": float}).sort_values("start").drop_duplicates(["tag", "accn", "val"])
    # Several counts on one cover are classes. Of several averages, that of the shortest period is newest.
    total = found.groupby(["tag", "accn"])["val"].transform("sum")
    found["val"] = total.where(found["tag"] == COVER, found["val"])
    return found.drop_duplicates(["tag", "accn"], keep="last").sort_values("filed", kind="stable")


def changes_shares(ratio: float) -> bool:
    """Yahoo records a spin-off as a split such as 1.281, though it leaves the number of shares alone."""
    larger = max(ratio, 1 / ratio)
    simple = abs(Fraction(larger).limit_denominator(5) - larger) < 1e-4 * larger  # 10 for 1, 3 for 2
    return simple or round(ratio, 6) in STOCK_DIVIDENDS


def growth_across(day: pd.Timestamp, counts: pd.DataFrame, splits: pd.Series) -> float:
    """How the count of one tag changed across a day, apart from `splits`. NaN if no two filings show it."""
    near = counts[(counts["as_of"] - day).abs() <= MAX_AGE].sort_values("as_of")
    for _, own in near.groupby("rank"):
        shares, later = own["val"] * product_after(splits)(own["as_of"]), own["as_of"] >= day
        if later.any() and not later.all():
            return shares[later].iloc[0] / shares[~later].iloc[-1]
    return np.nan


def share_splits(events: pd.Series, counts: pd.DataFrame) -> pd.Series:
    """By how much each of Yahoo's splits multiplied the shares. NaN where that cannot be told yet.

    A spin-off raises the ratio and leaves the shares, and can share a day with a split: DuPont's 0.4725 held
    a 1-for-3. The counts that were filed on either side tell them apart.
    """
    splits = events.where(events.map(changes_shares).astype(bool), 1.0)
    for day, ratio in events[events.index > counts["as_of"].min()].sort_values().items():
        if splits[day] == ratio < 1 or ratio in STOCK_DIVIDENDS:
            continue
        growth = growth_across(day, counts, splits.drop(day).fillna(1))
        if np.isnan(growth):
            splits[day] = splits[day] if ratio >= 1 else np.nan
        elif splits[day] == ratio:  # A spin-off can come to a simple ratio by chance.
            splits[day] = 1 if abs(np.log(growth)) < min(DRIFT, np.log(ratio) / 4) else ratio
        else:
            possible = np.append(SPLITS[ratio > SPLITS], ratio)
            nearest = possible[np.abs(np.log(possible / growth)).argmin()]
            if ratio < 1 or abs(np.log(nearest / growth)) < min(DRIFT, abs(np.log(growth)) / 4):
                splits[day] = nearest
    return splits


def credible(counts: pd.DataFrame, facts: pd.DataFrame, days: pd.DataFrame) -> pd.Series:
    """Whether each count agrees with the public float, unless it is the float that is in a wrong unit.

    Of two values that are a hundredfold apart, the wrong one is the further from the firm's assets.
    """
    floats = facts[facts["tag"] == FLOAT].dropna(subset="end").sort_values("end")
    floats = pd.merge_asof(floats, days[["date", "price"]], left_on="end", right_on="date")
    floats = floats.rename(columns={"val": "float"}).sort_values("filed")[["filed", "float", "price"]]
    assets = facts.loc[facts["tag"] == ASSETS, ["filed", "val"]].rename(columns={"val": "assets"})
    for witness in (floats, assets):
        counts = pd.merge_asof(counts, witness, on="filed", tolerance=MAX_AGE)
    value = counts["shares"] * counts["price"]

    def apart(one: pd.Series, other: pd.Series) -> pd.Series:
        return np.maximum(one / other, other / one)

    misscaled = (apart(value, counts["float"]) > MISSCALED) & (
        apart(value, counts["assets"]) < apart(counts["float"], counts["assets"])
    )
    return (value / counts["float"]).fillna(1).between(*TIMES_FLOAT) | misscaled


def product_after(splits: pd.Series) -> Callable[[Any], np.ndarray]:
    """For any days, the product of the splits that took effect after each."""
    products = np.append(splits.to_numpy()[::-1].cumprod()[::-1], 1.0)
    return lambda days: products[splits.index.searchsorted(days, side="right")]


def month_ends(days: pd.DataFrame, facts: pd.DataFrame, before: str) -> pd.DataFrame:
    """Each month's last adjusted close, traded close and market value, from counts filed by then.

    The month of the day `before` was not over when the prices came, and is left out.
    """
    days = days.set_axis(days.index.astype("datetime64[ns]"))
    counts = facts[facts["tag"].isin(COUNTS)].reset_index(drop=True)
    # Statements are restated for splits up to their filing. A cover counts the shares of its own date.
    as_of = counts["end"].clip(upper=counts["filed"]).where(counts["tag"] == COVER, counts["filed"])
    counts = counts.assign(as_of=as_of, rank=counts["tag"].map(COUNTS.index))
    events = days.loc[days["split"] > 0, "split"]
    splits = share_splits(events, counts)
    splits_after = product_after(splits.fillna(1))
    days = days[(days["close"] > 0) & (days["adj_close"] > 0)].reset_index()
    days["close"] *= product_after(events)(days["date"])
    days["price"] = days["close"] / splits_after(days["date"])  # of one of today's shares

    counts["shares"] = counts["val"] * splits_after(counts["as_of"])
    counts = counts[credible(counts, facts, days)].sort_values(["filed", "rank"]).drop_duplicates("filed")
    month = months.floor(days["date"])
    ends = days[~month.duplicated(keep="last") & (month < pd.Timestamp(before[:7]))]
    ends = pd.merge_asof(
        ends, counts[["filed", "as_of", "shares"]], left_on="date", right_on="filed", tolerance=MAX_AGE
    )
    for day in splits.index[splits.isna()]:
        ends["shares"] = ends["shares"].mask((ends["as_of"] < day) & (day <= ends["date"]))
    return ends.assign(market_cap=ends["price"] * ends["shares"])


def valued(
    pieces: dict[int | None, tuple[str, Piece]], running_month: bool, document: documents.Document
) -> pd.DataFrame:
    ticker, piece = pieces[document.cik]
    try:
        facts = document.parse(SHARES).get("facts", {})
    except InputError:  # The filer is then listed as unscored.
        facts = {}
    before = piece.downloaded
    if running_month and before[:7] >= f"{pd.Timestamp.today():%Y-%m}":
        before = f"{months.shift(before, 1):%Y-%m}"
    ends = month_ends(yahoo.read(piece), filed_facts(facts), before)
    return ends.assign(ticker=ticker)[[*COLUMNS, "filed"]]


def price_table(
    facts: Path,
    submissions: Path,
    cache: Cache,
    notes: Notes,
    pause: float,
    running_month: bool = False,
    cores: int = 1,
) -> pd.DataFrame:
    """The main class of each filer, whose price values the shares of every class. It can be empty.

    With `running_month`, the month in progress has the last close so far.
    """
    classes = profiles.companies([profiles.from_submissions([submissions])]).classes
    main = classes.groupby("cik")["ticker"].first()
    held = yahoo.Yahoo(cache, pause).fetch_all(main.unique(), notes)
    notice_mixed_dates(held.values(), "price", notes)
    pieces = {cik: (ticker, held[ticker]) for cik, ticker in main.items() if ticker in held}
    tables = list(documents.each(partial(valued, pieces, running_month), [facts], pieces, cores))
    if not (tables := [table for table in tables if len(table)]):
        return pd.DataFrame(columns=COLUMNS)
    prices = pd.concat(tables, ignore_index=True)
    log.info("%d months, %d with a market value", len(prices), prices["market_cap"].count())
    # After a reorganisation two filers can claim a ticker. The one that filed last gives its value.
    prices = prices.sort_values(["ticker", "date", "filed"], na_position="first")
    return prices.drop_duplicates(["ticker", "date"], keep="last")[COLUMNS]
