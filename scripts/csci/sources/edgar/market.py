"""Join filers, their common shares and prices into the raw stocks and links, and list who is left out."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

import pandas as pd

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.settings.model import Settings
from csci.sources import raw
from csci.sources.edgar.prices import read_prices
from csci.sources.edgar.profiles import Companies, read_profiles

CLASSES = 100  # permno = cik × 100 + the class's place among the filer's tickers
SAMPLE = (
    "Survivorship: this sample has only survivors, since tickers are today's. No firm delists, so returns "
    "are biased upwards. In 2010–2020, the survivors of the US market beat Ken French's market by 0.3 points "
    "a year value-weighted, and by 4 points equal-weighted. SIC codes are today's too."
)
NO_DOCUMENTS = (
    "Revenue by line was read for {read:,} of {years:,} firm-years. In the others, a prohibited side "
    "business is not seen, unless it is insurance or lending under a standard tag."
)
MORE_DOCUMENTS = "Put filings' main documents in data_dir, or download the latest with edgar.documents=true."
NO_TICKER = "It has no ticker of common shares today. edgar.tickers can give it one, as XOM:34088."
NO_PRICES = "The prices have no returns for its ticker."
NO_FACTS = "Its company facts are not among the files."
NO_CLOSE = "The prices have no close column, so a stock's price is set to $1: price filters do not apply."


class Market(NamedTuple):
    stocks: pd.DataFrame
    links: pd.DataFrame
    unscored: pd.DataFrame


def choose_classes(classes: pd.DataFrame, years: pd.DataFrame, prices: pd.DataFrame) -> pd.DataFrame:
    """Number the classes, and mark the one that carries the company's value: the first with most returns."""
    classes = classes.assign(
        permno=classes["cik"] * CLASSES + classes.groupby("cik").cumcount(),
        latest=years.groupby("cik")["datadate"].max().reindex(classes["cik"]).to_numpy(),
        returns=classes["ticker"].map(prices.groupby("ticker")["ret"].count()).fillna(0),
    ).dropna(subset="latest")
    # After a reorganisation, two filers can claim a ticker. It is that of the one that still reports.
    classes = classes.sort_values(["latest", "cik"]).drop_duplicates("ticker", keep="last")
    classes = classes.sort_values(["listed", "returns", "permno"], ascending=[False, False, True])
    return classes.assign(main=~classes["cik"].duplicated())


def stock_months(classes: pd.DataFrame, prices: pd.DataFrame) -> pd.DataFrame:
    """A row for each class in each of its company's months. Only the main class has a price and shares."""
    priced = classes[["cik", "ticker"]].merge(prices, on="ticker")
    values = priced.groupby(["cik", "month"], as_index=False)["market_cap"].first()
    stocks = classes.merge(values, on="cik")
    stocks = stocks.merge(prices[["ticker", "month", "close", "ret"]], on=["ticker", "month"], how="left")
    # An adjusted close is not a price that anyone paid. Without a real one, a share is a dollar of value.
    price = stocks["close"].fillna(1.0).where(stocks["main"] & stocks["market_cap"].notna())
    return stocks.assign(permco=stocks["cik"], prc=price, shrout=stocks["market_cap"] / price / 1000)


def trusted_spans(years: pd.DataFrame, main: pd.DataFrame) -> pd.DataFrame:
    """Link each run of years without a doubt. A doubtful year stays in the accounts, and gets no score."""
    doubtful = years["doubt"].notna()
    runs = years.assign(run=doubtful.cumsum(), latest=~years["cik"].duplicated(keep="last"))[~doubtful]
    links = runs.groupby(["cik", "run"], as_index=False).agg(
        gvkey=("gvkey", "first"),
        linkdt=("datadate", "min"),
        linkenddt=("datadate", "max"),
        open=("latest", "any"),
    )
    links["linkenddt"] = links["linkenddt"].mask(links["open"])
    return links.merge(main[["cik", "permno"]], on="cik").assign(linktype="LC", linkprim="P")


def first_obstacle(
    filers: pd.DataFrame, years: pd.DataFrame, classes: pd.DataFrame, stocks: pd.DataFrame
) -> pd.Series:
    """Why each filer cannot be scored, or NaN."""
    cik, traded = filers["cik"], stocks[stocks["main"] & stocks["ret"].notna()]
    tests = {
        "It has no annual report for the sample's years.": ~cik.isin(years.loc[years["used"], "cik"]),
        NO_TICKER: filers["ticker"].isna(),
        "Its ticker now belongs to another filer.": ~cik.isin(classes["cik"]),
        "Its shares are not listed on an exchange.": ~cik.isin(classes.loc[classes["listed"], "cik"]),
        "It has no SIC code, so its business cannot be screened.": filers["sic"].isna(),
        NO_PRICES: ~cik.isin(traded["cik"]),
        "It has no market value.": ~cik.isin(traded.loc[traded["prc"].notna(), "cik"]),
    }
    known = filers["reason"].astype(object)
    return known.case_when([(known.isna() & failed, reason) for reason, failed in tests.items()])


def assemble(
    filers: pd.DataFrame,
    years: pd.DataFrame,
    companies: Companies,
    prices: pd.DataFrame,
    settings: Settings,
    notes: Notes,
) -> Market:
    profiles, classes = companies
    needed = raw.accounts_from(settings), pd.Timestamp(settings.end)
    filers = filers.merge(profiles, "outer", "cik", suffixes=("_as_filed", ""), indicator="has")
    filers["reason"] = filers["reason"].astype(object).mask(filers["has"] == "right_only", NO_FACTS)
    filers["name"] = filers["name"].combine_first(filers["name_as_filed"])
    filers["ticker"] = filers["cik"].map(classes.groupby("cik")["ticker"].first())
    classes = choose_classes(classes, years, prices)
    stocks = stock_months(classes, prices)
    years = years.assign(used=months.floor(years["datadate"]).between(*needed))
    filers["reason"] = first_obstacle(filers, years, classes, stocks)
    scored = notes.keep(filers, filers["reason"].isna(), "filers", "cannot be scored (raw/unscored.parquet)")
    stocks = stocks.merge(scored[["cik", "name", "sic"]], on="cik").rename(columns={"sic": "siccd"})
    years = years[years["cik"].isin(scored["cik"])]

    used = years[years["used"]]
    withheld = used.dropna(subset="doubt").merge(scored[["cik", "name", "ticker", "sic"]], on="cik")
    day = withheld["datadate"].dt.strftime("%Y-%m-%d").astype(object)
    withheld["reason"] = "Its year to " + day + " is not scored: " + withheld["doubt"].astype(object) + "."
    notes.count("accounts", "a figure seems to be missing from the tags", len(used), len(withheld))

    notes.notice(SAMPLE)
    if (read := used["whole"].sum()) < len(used):
        notes.notice(NO_DOCUMENTS.format(read=read, years=len(used)), MORE_DOCUMENTS)
    if len(scored) < len(filers) or len(withheld):
        notes.notice(
            f"{len(filers) - len(scored):,} of {len(filers):,} filers cannot be scored. Nor can "
            f"{len(withheld):,} of the others' {len(used):,} years, in which a missed tag could make the "
            "firm look clean.",
            "raw/unscored.parquet gives the reasons.",
        )
    if unpriced := filers["reason"].eq(NO_PRICES).sum():
        notes.notice(
            f"{unpriced:,} listed firms have no prices, and are left out.", "raw/unscored.parquet names them."
        )
    running = prices.loc[prices["month"] == needed[1], "date"]
    if raw.to_the_present(settings) and len(running):
        notes.notice(f"{settings.end} is not over: its prices and returns run to {running.max():%Y-%m-%d}.")
    if (stocks["prc"].notna() & stocks["close"].isna()).any():
        notes.notice(NO_CLOSE)
    columns = ["cik", "name", "ticker", "reason"]
    unscored = pd.concat([filers.dropna(subset="reason")[[*columns, "sic"]], withheld])
    unscored = unscored[[*columns, "datadate", "sic"]]
    return Market(
        stocks.assign(common=True),
        trusted_spans(years, classes[classes["main"]]),
        unscored.astype(dict.fromkeys(columns[1:], "category")).sort_values("cik", kind="stable"),
    )


def raw_tables(
    filers: pd.DataFrame,
    years: pd.DataFrame,
    files: Mapping[str, Sequence[Path]],
    settings: Settings,
    notes: Notes,
    segments: pd.DataFrame | None = None,
) -> dict[str, pd.DataFrame]:
    """All but the accounts and the factors, from the `prices`, `profiles` and `filers` files."""
    prices = read_prices(files["prices"], settings.files, notes)
    companies = read_profiles(files["profiles"], files["filers"], set(filers["cik"]), settings.files, notes)
    stocks, links, unscored = assemble(filers, years, companies, prices, settings, notes)
    tables = {"stocks": raw.typed("stocks", stocks), "links": raw.typed("links", links), "unscored": unscored}
    return tables | {
        "delistings": raw.empty("delistings"),
        "segments": raw.empty("segments") if segments is None else segments,
    }


def require_stocks(tables: Mapping[str, pd.DataFrame]) -> None:
    """Stop with the filers' own reason, where later stages could only say that they got no rows."""
    if tables["stocks"].empty:
        reasons = tables["unscored"]["reason"]
        raise InputError(
            f"None of the {len(reasons):,} filers can be scored. The commonest reason: {reasons.mode()[0]}"
        )
