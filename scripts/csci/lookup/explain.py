"""One firm's score in one month, traced back to its accounts."""

import numpy as np
import pandas as pd

from csci.common.activities import ALLOWED, DOUBTFUL, PROHIBITED
from csci.common.errors import InputError
from csci.compliance.bounds import classes
from csci.lookup import nearness
from csci.lookup.directory import Directory
from csci.lookup.results import Answer, Results
from csci.lookup.verdicts import code_of, rules_in, verdict
from csci.panel.ratios import NUMERATORS, denominator, impure_income
from csci.settings.model import DIMENSIONS, SectorList, Settings
from csci.sources.items import STAND_INS

DISCLAIMER = "This is a measurement, not a religious ruling."
INCOME = {"idit": ["idit"], "interest": ["interest_income"]}  # The other definitions use nopi too.
FILING = "https://www.sec.gov/Archives/edgar/data/{cik}/{folder}/"


def explain(results: Results, firm: str, month: str | None = None) -> Answer:
    """Explain a firm's score in `month`, or else its latest score."""
    asked, settings, directory = results.month(month), results.settings, Directory(results)
    permco, notices = directory.find(firm, asked)
    passes = [f"pass_{key}" for key in rules_in(asked, settings)]
    history = results.read("scores", ["month", "datadate", "csci", "missing", *passes], permco=permco)
    if asked not in set(history["month"]):
        reason = directory.why_no_score(pd.Series([permco]), asked)[0]
        problem = f"{firm} has no score for {asked:%Y-%m}. {reason}"
        if history.empty:
            raise InputError(f"{problem} It has none for any other month in {results.folder}.")
        nearest = history["month"][(history["month"] - asked).abs().idxmin()]
        if month:
            raise InputError(f"{problem} The nearest that it has is --month {nearest:%Y-%m}.")
        notices.append(f"{problem} This is its last score.")
        asked = nearest

    rows = results.with_figures(results.read("scores", month=asked, permco=permco))
    row = rows.iloc[0]
    accounts = results.read("stages/linked", account=row["account"]).iloc[0]
    items = items_of(results, accounts)
    segments = results.read("raw/segments", gvkey=row["gvkey"], datadate=row["datadate"])
    lines = revenue_lines(segments, settings.sector.codes())
    near = nearness.of_firm(results, rows, notices)
    return results.heading(asked, notices) | {
        "firm": row[["ticker", "name", "permno", "gvkey", "sic", "naics", "me"]].to_dict()
        | ({} if results.terms.us else {"id": row["gvkey"]}),
        "csci": row["csci"],
        "sector": {
            "q": row["q"],
            **settings.sector.bounds.model_dump(),
            "score": row["sector_factor"],
        },
        "ratios": ratios_of(rows, accounts, settings),
        "impure_share": row["impure_share"],
        "revenue_lines": lines.drop(columns="whole"),
        "accounts": {
            "year_end": row["datadate"],
            "filed": accounts["filed"],
            "months": accounts.get("period_months", 12),
            "figures": items,
        },
        "standards": [
            verdict(rows, key, rule, settings) | near[key] for key, rule in rules_in(asked, settings).items()
        ],
        "missing": {
            "ratios": [name for name in DIMENSIONS if pd.isna(row[name])],
            "treatment": settings.score.missing,
            "items": [each["item"] for each in items if pd.isna(each["value"])],
            "segments": not any(lines["whole"]) and pd.isna(accounts.get("prohibited_share")),
        },
        "history": history.assign(month=history["month"].dt.strftime("%Y-%m")),
        "disclaimer": DISCLAIMER,
    }


def revenue_lines(segments: pd.DataFrame, codes: SectorList) -> pd.DataFrame:
    """The segments behind `q`, each with its class under a list of sectors."""
    lines = segments[
        (segments["srcdate"] == segments["datadate"]) & segments["stype"].isin(["BUSSEG", "OPSEG"])
    ]
    if ((lines["stype"] == "BUSSEG") & (lines["sales"] > 0)).any():
        lines = lines[lines["stype"] == "BUSSEG"]
    sure, may = classes(lines, codes)
    named = lines.reindex(columns=["label", "tag", "activity"]).astype(object)
    numbered = [f"Segment {line.sid}{code_of(line.sics1)}" for line in lines.itertuples()]
    return named.assign(
        label=named["label"].where(named["label"].notna(), numbered),
        revenue=lines["sales"],
        share=lines["sales"] / lines["sales"].clip(lower=0).sum(),
        status=np.select([sure, may], [PROHIBITED, DOUBTFUL], ALLOWED),
        period_end=lines.get("period_end", lines["datadate"]),
        whole=lines.get("whole", True),
    ).sort_values("revenue", ascending=False, kind="stable", ignore_index=True)


def ratios_of(rows: pd.DataFrame, accounts: pd.Series, settings: Settings) -> pd.DataFrame:
    """Each ratio's figures. `ratio` is their quotient, and `scored_as` is it capped and winsorised."""
    row, kind = rows.iloc[0], settings.ratios.denominator
    size = denominator(rows, kind).iloc[0]
    income = impure_income(accounts.to_frame().T.infer_objects(), settings.ratios.impure).iloc[0]
    if settings.ratios.impure == "imputed":  # One firm's accounts do not hold the yield behind it.
        income = row["impure_share"] * accounts["sale"]
    amounts: dict[str, tuple[float, float, str, float]]
    amounts = {name: (row[column], size, kind, row[column] / size) for name, column in NUMERATORS.items()}
    amounts["impure"] = income, accounts["sale"], "sale", row["impure_share"]
    return pd.DataFrame(
        {
            "name": name,
            **dict(zip(["amount", "base", "denominator", "ratio"], amounts[name], strict=True)),
            "scored_as": row[name],
            **settings.score.bounds[name].model_dump(),
            "weight": settings.score.weights[name] / sum(settings.score.weights.values()),
            "score": row[f"{name}_score"],
        }
        for name in DIMENSIONS
    )


def items_of(results: Results, accounts: pd.Series) -> list[Answer]:
    """The items behind the ratios, each with the tags that add up to it, where the source records them."""
    options = results.settings.ratios
    rules = rules_in(results.months[-1], results.settings).values()
    kinds = [options.impure, *(rule.impure_income for rule in rules if rule.impure_income)]
    own = [name for rule in rules for name in (*(rule.debt_items or []), *(rule.cash_items or []))]
    income = [name for kind in kinds for name in INCOME.get(kind, ["idit", "nopi"])]
    names = []
    for name in ["dltt", "dlc", *options.cash_items, *own, "rect", *income, "sale", "at"]:
        unknown = name in STAND_INS and pd.isna(accounts[name])
        names += STAND_INS[name] if unknown else [name]
    facts = pd.DataFrame(columns=["tag", "value", "accn", "item"])
    if results.has("raw/facts"):
        facts = results.read("raw/facts", list(facts), gvkey=accounts["gvkey"], datadate=accounts["datadate"])
    facts["url"] = [  # A document that does not give its accession number goes by its file's name.
        FILING.format(cik=accounts["cik"], folder=accn.replace("-", "")) if "." not in accn else None
        for accn in facts["accn"]
    ]
    return [
        {"item": item, "value": accounts[item], "facts": facts[facts["item"] == item].drop(columns="item")}
        for item in dict.fromkeys(names)
    ]
