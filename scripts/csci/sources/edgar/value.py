"""A company's market value: shares as filed, times prices that were adjusted afterwards.

Each split changes all earlier prices and no earlier filing. So counts and prices are both put in terms of
today's shares before they are multiplied.
"""

from collections.abc import Callable
from fractions import Fraction
from typing import Any

import numpy as np
import pandas as pd

from csci.common import months
from csci.sources.edgar import reports

COVER, FLOAT = "EntityCommonStockSharesOutstanding", "EntityPublicFloat"
# The cover's count is absent where it is given by class. The other two are of all classes together.
COUNTS = [COVER, "CommonStockSharesOutstanding", "WeightedAverageNumberOfSharesOutstandingBasic"]
SHARES = reports.shape({"dei": [COVER, FLOAT], "us-gaap": COUNTS[1:]})
FORMS = ("10-K", "10-Q", "40-F")  # A 20-F counts home shares, of which a listed receipt can hold several.
MAX_AGE = pd.Timedelta(days=460)  # a year, and the time to file
TIMES_FLOAT = (0.5, 8)  # a value outside these multiples of the public float counts the wrong shares
STOCK_DIVIDENDS = (1.01, 1.02, 1.03, 1.04, 1.05, 1.1)


def filed_facts(facts: dict[str, Any]) -> pd.DataFrame:
    """Each filing's latest value of each tag."""
    rows = [
        {"tag": tag, **fact}
        for concepts in facts.values()
        for tag, concept in concepts.items()
        for fact in concept["units"].get("USD" if tag == FLOAT else "shares", [])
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


def product_after(splits: pd.Series) -> Callable[[Any], np.ndarray]:
    """For any days, the product of the splits that took effect after each."""
    products = np.append(splits.to_numpy()[::-1].cumprod()[::-1], 1.0)
    return lambda days: products[splits.index.searchsorted(days, side="right")]


def month_ends(days: pd.DataFrame, facts: pd.DataFrame, today: str) -> pd.DataFrame:
    """Each whole month's last adjusted close, traded close and market value, from counts filed by then."""
    events = days.loc[days["split"] > 0, "split"]
    splits_after = product_after(events[events.map(changes_shares).astype(bool)])
    days = days[(days["close"] > 0) & (days["adj_close"] > 0)].reset_index()
    days["close"] *= product_after(events)(days["date"])
    days["price"] = days["close"] / splits_after(days["date"])  # of one of today's shares

    counts = facts[facts["tag"] != FLOAT]
    # Statements are restated for splits up to their filing. A cover counts the shares of its own date.
    as_of = counts["end"].clip(upper=counts["filed"]).where(counts["tag"] == COVER, counts["filed"])
    counts = counts.assign(shares=counts["val"] * splits_after(as_of), rank=counts["tag"].map(COUNTS.index))
    floats = facts[facts["tag"] == FLOAT].dropna(subset="end").sort_values("end")
    floats = pd.merge_asof(floats, days[["date", "price"]], left_on="end", right_on="date")
    floats = floats.assign(floating=floats["val"] / floats["price"]).sort_values("filed")
    counts = pd.merge_asof(counts, floats[["filed", "floating"]], on="filed", tolerance=MAX_AGE)
    sound = (counts["shares"] / counts["floating"]).fillna(1).between(*TIMES_FLOAT)
    counts = counts[sound].sort_values(["filed", "rank"]).drop_duplicates("filed")

    month = months.floor(days["date"])
    ends = days[~month.duplicated(keep="last") & (month < pd.Timestamp(today[:7]))]
    ends = pd.merge_asof(
        ends, counts[["filed", "shares"]], left_on="date", right_on="filed", tolerance=MAX_AGE
    )
    return ends.assign(market_cap=ends["price"] * ends["shares"])
