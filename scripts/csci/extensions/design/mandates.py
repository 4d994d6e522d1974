"""A mandate's weights: what it may hold, how it weights that at a review, and the drift in between."""

from collections.abc import Callable, Iterable

import numpy as np
import pandas as pd

from csci.common import months
from csci.common.errors import Unsupported
from csci.common.firms import NAMING
from csci.common.history import History
from csci.common.notes import Notes
from csci.common.text import some
from csci.compliance.standards import FIGURES, screens
from csci.extensions.design.distance import distance, past_returns, use_of_limits
from csci.extensions.returns.industries import classify
from csci.portfolios.formation import Holdings, Universe
from csci.settings.model import Mandate, Settings

REVIEWS = {"monthly": range(1, 13), "quarterly": (3, 6, 9, 12), "yearly": (6,)}
REMEDY = "The months that follow have no return. Loosen its terms, or remove it."
NOTHING = pd.Series([], pd.Index([], "int64", name="permno"), float)


def passes(rows: pd.DataFrame, mandate: Mandate) -> pd.Series:
    """Whether each row meets the mandate's screen and its least score."""
    enough = rows["csci"] >= mandate.min_score
    return enough & rows[f"pass_{mandate.standard}"] if mandate.standard else enough


def gather(read: Callable[..., pd.DataFrame], terms: Iterable[Mandate]) -> tuple[pd.DataFrame, pd.DataFrame]:
    """From the stages that `read` gives by name, the scores and past returns, with what the terms need."""
    terms = list(terms)
    scores, returns = read("ratios", ["prc", "me", "next_ret", "sic"]), pd.DataFrame()
    scores = scores.assign(**read("csci", ["csci", "q"]), **read("standards"))
    if any(each.minds_distance for each in terms):
        scores = scores.assign(**read("ratios", [*FIGURES, *NAMING]), **read("volatility", ["volatility"]))
    if any(each.weighting == "track" for each in terms):
        linked = read("linked")
        given = (
            linked["industry"].take(read("ratios", ["account"])["account"]) if "industry" in linked else None
        )
        scores = scores.assign(industry=classify(scores["sic"], given))
        returns = past_returns(read("returns", ["permno", "month", "ret"]), scores)
    return scores, returns


def market_rows(scores: pd.DataFrame, mandate: Mandate, settings: Settings) -> pd.DataFrame:
    """By permno, the rows that the paper's portfolios could hold, and those of the latest month.

    Each has what a review looks at: whether it `passes`, and is far enough from a breach to enter or stay.
    """
    options = settings.portfolios
    universe = Universe(scores, options)
    latest = (
        (scores["month"] == scores["month"].max())
        & (scores["prc"] >= options.min_price)
        & (scores["me"] >= options.min_me)
    )
    rows = scores.filter(["permno", "month", "me", "csci", "industry"]).assign(
        value=universe.value, growth=1 + universe.next_ret, passes=passes(scores, mandate), distance=np.nan
    )
    if mandate.standard and mandate.minds_distance:
        rows["distance"] = distance(
            use_of_limits(scores, screens(settings)[mandate.standard]), scores["volatility"]
        )
    for name, least in {"enters": mandate.enter_distance, "stays": mandate.stay_distance}.items():
        rows[name] = rows["passes"] if least is None else rows["passes"] & (rows["distance"] >= least)
    return rows[universe.investable | latest].set_index("permno")


def capped(sizes: np.ndarray, cap: float) -> np.ndarray:
    """Weights in proportion to `sizes`. Those over the cap are cut, and the rest scaled up, until none is."""
    weights, full = sizes / sizes.sum(), np.zeros(len(sizes), bool)
    while (weights > cap).any():
        full |= weights > cap
        weights[full] = cap
        weights[~full] = sizes[~full] / sizes[~full].sum() * (1 - cap * full.sum())
    return weights


def review(rows: pd.DataFrame, held: pd.Series, mandate: Mandate, returns: pd.DataFrame) -> pd.Series:
    """The weights, by permno, that a review gives one month's `market_rows`. It may find none."""
    held = held.reindex(rows.index, fill_value=0)
    allowed = np.where(held.to_numpy() > 0, rows["stays"], rows["enters"])
    tilted = rows["value"].to_numpy() * rows["csci"].to_numpy() ** mandate.tilt
    sizes = allowed * (1.0 if mandate.weighting == "equal" else tilted)
    if not sizes.any():
        raise Unsupported("no stock meets its terms")
    if np.count_nonzero(sizes) * mandate.max_weight < 1 - 1e-12:
        raise Unsupported(f"too few stocks meet its terms for a cap of {100 * mandate.max_weight:g}%")
    if mandate.weighting == "track":
        from csci.extensions.design.tracker import track  # Only this weighting needs the solver.

        sizes = track(rows, allowed, held, mandate, returns)
    return pd.Series(capped(sizes[sizes > 0], mandate.max_weight), rows.index[sizes > 0])


def follow(
    name: str,
    rows: pd.DataFrame,
    mandate: Mandate,
    returns: pd.DataFrame,
    notes: Notes,
    tick: Callable[[], object],
) -> pd.DataFrame:
    """Each month's weights. Where a review finds none, nothing is held, and a notice says so."""
    weights: dict[pd.Timestamp, pd.Series] = {}
    empty: dict[str, list[pd.Timestamp]] = {}
    drifted: dict[pd.Timestamp, pd.Series] = {}  # by the month to which they are carried
    for month, stocks in rows.groupby("month"):
        held = drifted.pop(month, NOTHING)
        held = held[held.index.isin(stocks.index) & (held.to_numpy() > 0)]
        if held.empty or month.month in REVIEWS[mandate.rebalance]:
            try:
                held = review(stocks, held, mandate, returns)
            except Unsupported as reason:
                empty.setdefault(str(reason), []).append(month)
                held = NOTHING
        else:
            held = held / held.sum()
        weights[month] = held
        grown = held * stocks["growth"].reindex(held.index)
        drifted[months.shift(month, 1)] = grown / grown.sum()
        tick()
    for why, dates in empty.items():
        listed = some([f"{month:%Y-%m}" for month in dates])
        notes.notice(f"{name} holds nothing after some reviews ({listed}), since {why}.", REMEDY)
    every = pd.concat(weights or {pd.Timestamp(0): NOTHING}, names=["month", "permno"])
    return every.rename("weight").reset_index()


def form_mandates(
    scores: pd.DataFrame, returns: pd.DataFrame, settings: Settings, notes: Notes, tick: Callable[[], object]
) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Every mandate's weights, by the month of their formation, and its gross returns and turnover."""
    universe, weights, earned = Universe(scores, settings.portfolios), {}, {}
    for key, mandate in settings.mandates.items():
        name, rows = f"mandate_{key}", market_rows(scores, mandate, settings)
        called = f"The mandate “{key.replace('_', ' ')}”"
        if (rows["enters"] & ~rows["stays"]).any():
            notes.notice(
                f"{called} buys stocks too near a breach to stay, and so trades them back and forth.",
                "Set an enter_distance of at least its stay_distance.",
            )
        weights[name] = follow(called, rows, mandate, returns, notes, tick)
        earned[name] = backtest(holdings(weights[name], universe)).reset_index()
    return stacked(weights, permno="int64", weight=float), stacked(earned, ret=float, turnover=float)


def stacked(frames: dict[str, pd.DataFrame], **columns: str | type) -> pd.DataFrame:
    """One under another, with the same columns even if there are none."""
    types = {"portfolio": object, "month": "datetime64[ns]", **columns}
    named = [frame.assign(portfolio=name) for name, frame in frames.items() if len(frame)]
    return pd.concat(named or [pd.DataFrame()], ignore_index=True).reindex(columns=list(types)).astype(types)


def holdings(weights: pd.DataFrame, universe: Universe) -> Holdings:
    """Weights as one of the paper's portfolios, whose code then gives the returns and the turnover."""
    weight = History.of(weights, "weight", by="permno").at(universe.scores)  # unknown where none is held
    return universe.hold(np.divide(weight, universe.value, out=np.zeros(len(weight)), where=weight > 0))


def backtest(held: Holdings) -> pd.DataFrame:
    return pd.DataFrame({"ret": held.returns(), "turnover": held.turnover()})
