"""Bounds on what the accounts leave open: ceilings on unknown figures, and doubtful lines of revenue.

A figure's bounds stand beside it in the scores, as `least_<figure>` and `most_<figure>`.
"""

import numpy as np
import pandas as pd

from csci.common.activities import FINANCE
from csci.common.firms import rows_of
from csci.compliance import terms
from csci.compliance.sector import let_out, listed, prohibited
from csci.panel.ratios import total
from csci.settings.model import SectorList, Settings

YEAR = pd.Timedelta(days=385)  # with a 53rd week, and its dating
REPORTS_A_YEAR = 4


def interest_in_q(linked: pd.DataFrame) -> pd.Series:
    """The share of each account's revenue that is both interest and a prohibited line, as a lender's is."""
    return (linked.get("interest_in_lines", 0) / linked["sale"]).fillna(0)


def bounds(
    rows: pd.DataFrame, linked: pd.DataFrame, segments: pd.DataFrame, settings: Settings
) -> dict[str, pd.Series]:
    """`rows` are the panel, with `q` and the standards' own figures."""

    def of_rows(by_account: pd.Series) -> pd.Series:
        return pd.Series(by_account.to_numpy("float64")[rows["account"]], rows.index)

    found = {}
    for name, figure in terms.with_ceilings(settings).items():
        if figure == "debt":
            found[f"most_{name}"] = rows[name].fillna(of_rows(linked["lt"].where(linked["lt"] >= 0)))
        else:
            ceiling = of_rows(most_interest(linked, settings.screens.interest_ceiling or 0))
            # Lenders, insurers and property trusts earn interest on more than their cash.
            most = rows[name].fillna(0) + ceiling.mask(rows["sic"].isin(FINANCE)).fillna(np.inf)
            only_on_loans = of_rows(linked["interest_income"] == linked.get("loan_interest", np.nan)) == 1
            found[f"most_{name}"] = most.where(rows[name].isna() | only_on_loans, rows[name])
    if terms.shares_a_limit(settings):
        found[terms.OVERLAP] = of_rows(interest_in_q(linked))
    if "doubtful_sic" in segments and len(segments):
        sector = settings.sector
        own = {name: key for name, (figure, key) in terms.definitions(settings).items() if figure == "q"}
        placed = rows_of(rows, [*sector.prohibit, *sector.permit])
        for name, key in ({"q": sector.list} | own).items():
            shares = linked[["gvkey", "datadate"]].merge(line_shares(segments, sector.lists[key]), "left")
            found[f"least_{name}"] = of_rows(shares["least"]).mask(placed)
            found[f"most_{name}"] = np.fmax(of_rows(shares["most"]).mask(placed), rows[name])
    return found


def most_interest(linked: pd.DataFrame, rate: float) -> pd.Series:
    """`rate` on the most cash and investments of the last year's balance sheets, as a share of revenue."""
    funds = total(linked, ["che", "ivao"]).where(linked["che"].notna())
    most, firm = np.fmax(funds, linked.get("funds_before", np.nan)), linked["permno"]
    for back in range(1, REPORTS_A_YEAR + 1):
        recent = linked["datadate"] - linked["datadate"].groupby(firm).shift(back) <= YEAR
        most = np.fmax(most, funds.groupby(firm).shift(back).where(recent))
    revenue = linked["sale"] * 12 / linked.get("period_months", 12)
    return (rate * most / revenue).where(funds.notna() & (revenue > 0))


def line_shares(segments: pd.DataFrame, codes: SectorList) -> pd.DataFrame:
    """For each firm-year, the share of revenue that a list surely prohibits, and the most that it may."""
    lines = segments[segments["sales"] > 0]
    sure, may = classes(lines, codes)
    amounts = lines.assign(least=lines["sales"] * sure, most=lines["sales"] * may)
    sums = amounts.groupby(["gvkey", "datadate"], observed=True)[["least", "most", "sales"]].sum()
    return sums[["least", "most"]].div(sums["sales"], axis=0).reset_index()


def classes(lines: pd.DataFrame, codes: SectorList) -> tuple[np.ndarray, np.ndarray]:
    """Whether a list surely prohibits each line of revenue, and whether it may."""
    sic, naics = lines["sics1"].fillna(lines.get("doubtful_sic", lines["sics1"])), lines["naicss1"]
    groups = [
        listed(sic, naics, group) & ~let_out(sic, naics, codes) for group in codes.questionable.values()
    ]
    unsettled = np.any([np.zeros(len(lines), bool), *groups], axis=0)
    return prohibited(lines["sics1"], naics, codes) & ~unsettled, prohibited(sic, naics, codes) | unsettled
