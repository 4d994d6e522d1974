"""Measure the tag table against a vendor's accounts, and say how often each ratio's figures are known.

Run it as `python -m csci.sources.edgar.agreement`.
"""

import argparse
import sys
from pathlib import Path

import pandas as pd

from csci.common import store
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.reading.table import read_file
from csci.settings.load import load
from csci.sources.edgar import profiles

TOLERANCE = 0.02  # of the vendor's total assets
SAME_YEAR_END = pd.Timedelta(days=16)
# Each measure: our items, of which a minus subtracts, and the vendor's columns.
MEASURES = {
    "assets": (["at"], ["total_assets"]),
    "revenue": (["sale"], ["revenue"]),
    "debt": (["dltt", "dlc"], ["long_term_debt", "short_term_debt"]),
    "cash": (["che", "-ivst"], ["cash"]),
    "cash and short-term investments": (["che"], ["cash", "short_term_investments"]),
    "receivables": (["rect"], ["receivables"]),
    "long-term investments": (["ivao"], ["long_term_investments"]),
}
NUMERATORS = {"lev": ["dltt", "dlc"], "cash": ["che", "ivao"], "rec": ["rect"], "impure": ["idit", "nopi"]}


def read_vendor(path: Path) -> pd.DataFrame:
    money = sorted({column for _, columns in MEASURES.values() for column in columns})
    table = read_file(path, ["ticker", "period_end", *money], ["ticker", "period_end", *money])
    vendor = pd.DataFrame({name: table.numbers(name) / 1e6 for name in money})
    vendor["ticker"] = table.text("ticker", required=True).map(profiles.spelled).astype(object)
    return vendor.assign(period_end=table.dates("period_end", required=True))


def compare(accounts: pd.DataFrame, classes: pd.DataFrame, vendor: pd.DataFrame) -> pd.DataFrame:
    """A row for each measure of each firm-year that both have. An unknown figure counts as 0."""
    years = pd.merge_asof(
        vendor.merge(classes, on="ticker").sort_values("period_end"),
        accounts.astype({"cik": "int64"}).sort_values("datadate"),
        left_on="period_end",
        right_on="datadate",
        by="cik",
        tolerance=SAME_YEAR_END,
        direction="nearest",
    ).dropna(subset="datadate")
    years["-ivst"] = -years["ivst"]
    measured = pd.concat(
        years[["ticker", "datadate", "total_assets"]].assign(
            measure=measure, ours=years[ours].sum(axis=1), vendor=years[theirs].sum(axis=1)
        )
        for measure, (ours, theirs) in MEASURES.items()
    )
    gap = (measured["ours"] - measured["vendor"]).abs()
    return measured.assign(agrees=gap <= TOLERANCE * measured["total_assets"])


def known_shares(accounts: pd.DataFrame) -> pd.Series:
    known = {ratio: accounts[items].notna().any(axis=1) for ratio, items in NUMERATORS.items()}
    known["impure"] &= accounts["sale"].notna()
    return pd.DataFrame(known).mean()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("accounts", type=Path, help="raw/accounts.parquet")
    parser.add_argument("filers", type=Path, help="a table of cik, ticker and sic")
    parser.add_argument("vendor", type=Path, help="the vendor's accounts, in dollars")
    parser.add_argument("--list", choices=MEASURES, help="also list the disagreements on one measure")
    given = parser.parse_args()
    try:
        store.read_notes(given.accounts)
        classes = profiles.companies([profiles.from_table(given.filers, load().files, Notes())]).classes
        accounts, vendor = store.read(given.accounts), read_vendor(given.vendor)
    except InputError as error:
        sys.exit(str(error))
    rows = compare(accounts, classes, vendor)
    shares = rows.groupby("measure", sort=False)["agrees"].agg(years="size", agree="sum", share="mean")
    print(f"Within {TOLERANCE:.0%} of total assets, for {rows['ticker'].nunique()} firms:")
    print(shares.to_string(float_format="{:.1%}".format))
    print(f"\nKnown, in {len(accounts):,} firm-years:")
    print(known_shares(accounts).to_string(float_format="{:.1%}".format))
    if given.list:
        wrong = rows[(rows["measure"] == given.list) & ~rows["agrees"]].sort_values(["ticker", "datadate"])
        print("\n" + wrong.drop(columns=["measure", "agrees"]).to_string(index=False, float_format="%.0f"))


if __name__ == "__main__":
    main()
