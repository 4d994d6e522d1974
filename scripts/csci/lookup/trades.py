"""The sales and purchases that take a portfolio to a mandate's weights (docs/design.md)."""

from typing import Any

import pandas as pd

from csci.common import store
from csci.common.errors import InputError, Unsupported
from csci.compliance.outcomes import outcomes
from csci.extensions.design import mandates
from csci.extensions.design.distance import past_returns, volatility
from csci.extensions.returns.industries import classify
from csci.lookup.directory import Directory
from csci.lookup.fund import match
from csci.lookup.holdings import Holdings
from csci.lookup.matching import match_notices
from csci.lookup.results import Answer, Results
from csci.lookup.screen import weighted_mean
from csci.lookup.verdicts import judged, label_of, rules_in
from csci.settings.model import Mandate, Settings
from csci.settings.scope import restore

DISCLAIMER = "This is no investment advice, and no religious ruling. The cost leaves out taxes."
LEAST_TRADE = 1e-9  # of the portfolio: anything less is rounding


def trades(
    results: Results, holdings: Holdings, key: str, value: float, here: Settings, month: str | None
) -> Answer:
    """One review of the holdings, whatever the mandate's calendar. What is not matched is left alone."""
    when, (settings, mandate, notices) = results.month(month), terms_of(results, key, here)
    scores, directory = results.with_figures(results.read("scores", month=when)), Directory(results)
    lines = match(holdings.rows, directory, scores, when)
    lines = lines.join(scores.set_index("permco")["name"].rename("firm"), on="permco")
    known = lines["status"].isin(["scored", "unscored"]) & lines["permco"].notna()
    if not (share := lines.loc[known, "weight"].sum()) > 0:
        raise InputError(
            f"No stock in {holdings.name} is matched in {results.folder} for {when:%Y-%m}, so there is "
            "nothing to trade. `csci fund` on the same file says why."
        )
    firms = companies(lines[known], scores, directory)
    returns = past_returns(results.read("stages/returns", ["permno", "month", "ret"]), scores)
    linked = results.read("stages/linked")
    given = linked["industry"].take(scores["account"]) if "industry" in linked else None
    scores = scores.assign(volatility=volatility(scores, returns), industry=classify(scores["sic"], given))
    rows = mandates.market_rows(scores, mandate, settings)
    try:
        target = mandates.review(rows, firms["held"] / share, mandate, returns)
    except Unsupported as reason:
        raise InputError(
            f"The mandate {key} can hold nothing in {when:%Y-%m}: {reason}. Loosen it."
        ) from None

    firms = firms.assign(target=share * target).fillna({"target": 0})
    change = firms["target"] - firms["held"]
    made = firms.assign(value=value * change)[change.abs() > LEAST_TRADE].sort_values("value", kind="stable")
    why = barred(scores.set_index("permno", drop=False).rename_axis(None), rows, mandate, settings)
    made["reason"] = [reason_for(each, why, mandate, share) for each in made.itertuples()]
    if when.month not in mandates.REVIEWS[mandate.rebalance]:
        notices.append(f"No {mandate.rebalance} review is due in {when:%Y-%m}. These trades make one.")
    if holdings.date and f"{holdings.date:%Y-%m}" != f"{when:%Y-%m}":
        notices.append(f"The holdings are of {holdings.date:%Y-%m}, and their weights are not updated.")
    turnover, csci = change.abs().sum() / 2, rows["csci"].reindex(firms.index).dropna()
    notices += [*holdings.notices, *match_notices(lines), *results.general_notices()]
    left = lines.loc[~known, ["identifier", "name", "weight", "reason"]]
    return results.heading(when, notices) | {
        "fund": holdings.name,
        "mandate": key,
        "terms": mandate.model_dump(),
        "value": value,
        "turnover": turnover,
        "cost_bp": settings.portfolios.cost_bp,
        "cost": value * turnover * settings.portfolios.cost_bp / 10_000,
        "csci_before": weighted_mean(csci, firms["held"][csci.index]),
        "csci_after": weighted_mean(csci, firms["target"][csci.index]),
        "trades": made.reset_index()[
            ["permno", "ticker", "name", "held_as", "held", "target", "value", "reason"]
        ],
        "left_alone": left.assign(value=value * left["weight"]),
        "disclaimer": DISCLAIMER,
    }


def terms_of(results: Results, key: str, here: Settings) -> tuple[Settings, Mandate, list[str]]:
    """The mandate as the results backtested it, or else as this folder's settings give it."""
    recorded: dict[str, Any] = {}
    for path in filter(
        lambda path: path.is_file(), map(results.path, ["portfolio_returns", "firms/weights"])
    ):
        recorded = {**recorded, **store.read_notes(path).settings}
    own = {name: each for name, each in recorded.items() if name.startswith("portfolios.")}
    settings = restore({**own, **results.notes.settings}).model_copy(
        update={} if own else {"portfolios": here.portfolios}
    )
    tested = {name: Mandate(**each) for name, each in recorded.get("mandates", {}).items()}
    if not (mandate := tested.get(key) or here.mandates.get(key)):
        others = ", ".join({**tested, **here.mandates}) or "none"
        raise InputError(
            f"{key} is not a mandate. There are: {others}. Add yours to `mandates` in config.yaml."
        )
    if mandate.standard and mandate.standard not in settings.binary_screens:
        raise InputError(
            f"{results.folder} has no verdicts under {mandate.standard}. Run the pipeline again."
        )
    notices = []
    if key not in tested:
        notices.append(f"The mandate {key} has no backtest in these results. `csci run mandates` makes one.")
    elif here.mandates.get(key, mandate) != mandate:
        notices.append(f"This is {key} as the results have it. For the terms here, run the pipeline.")
    return settings, mandate, notices


def companies(lines: pd.DataFrame, scores: pd.DataFrame, directory: Directory) -> pd.DataFrame:
    """By permno, each company that is scored or held: the weight `held` in all its classes, and as what."""
    lines = lines.assign(held_as=lines["identifier"].fillna(lines["name"])).astype({"permco": "int64"})
    held = lines.groupby("permco").agg(
        held=("weight", "sum"),
        held_as=("held_as", lambda names: ", ".join(names.dropna().unique())),
        unscored=("reason", "first"),
    )
    others = directory.spells[directory.spells["permco"].isin(held.index)].sort_values(
        "last", ascending=False
    )
    firms = pd.concat(
        [
            each[["permco", "permno", "ticker", "name"]].astype({"ticker": object, "name": object})
            for each in (scores, others)
        ]
    )
    return firms.drop_duplicates("permco").join(held, on="permco").fillna({"held": 0}).set_index("permno")


def barred(scores: pd.DataFrame, rows: pd.DataFrame, mandate: Mandate, settings: Settings) -> pd.Series:
    """Why the mandate cannot keep a scored stock. The first cause that applies is given."""
    causes = [pd.Series("It is below the least price or size.", scores.index.difference(rows.index))]
    if (key := mandate.standard) and len(failing := scores[~scores[f"pass_{key}"]]):
        rule = rules_in(scores["month"].iloc[0], settings)[key]
        lines = outcomes(failing, key, settings)
        why = judged(failing, lines, rule)["reason"].where(failing.index.isin(lines.index[lines["fails"]]))
        causes.append(f"It fails {label_of(key, settings)}. " + why.fillna("That is from its last review."))
    low = rows.loc[rows["csci"] < mandate.min_score, "csci"]
    near = rows.loc[rows["passes"] & ~rows["stays"], "distance"]
    causes.append(low.map(lambda csci: f"Its CSCI of {csci:.3f} is below {mandate.min_score:g}."))
    causes.append(
        near.map(lambda far: f"Its distance to breach of {far:.2f} is below {mandate.stay_distance:g}.")
    )
    return pd.concat([each.astype(object) for each in causes]).groupby(level=0).first()


def reason_for(trade: Any, barred: pd.Series, mandate: Mandate, share: float) -> str:
    if pd.notna(trade.unscored):
        return f"It has no score. {trade.unscored}"
    if trade.Index in barred:
        return barred[trade.Index]
    if trade.value < 0 and trade.target >= share * mandate.max_weight - LEAST_TRADE:
        return f"It is above the cap of {100 * mandate.max_weight:g}%."
    weight = {"value": "weight by value", "equal": "equal weight", "track": "weight for tracking"}[
        mandate.weighting
    ]
    if not trade.held:
        return "It meets the mandate's terms, and is not held."
    return f"It is {'above' if trade.value < 0 else 'below'} its {weight}."
