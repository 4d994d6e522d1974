"""One tiny made-up market as each source's folder, with every optional input."""

import pandas as pd

from csci.settings.load import load
from csci.sources.simulated.market import simulate
from tests import wrds_layout
from tests.edgar.filings import company, report, write_zip

TAGS = {"at": "Assets", "lt": "Liabilities", "sale": "Revenues", "dltt": "LongTermDebt"}
TAGS |= {"che": "CashAndCashEquivalentsAtCarryingValue", "rect": "AccountsReceivableNetCurrent"}
TAGS |= {"idit": "InvestmentIncomeInterest", "seq": "StockholdersEquity"}
PLAIN = {"at": "total_assets", "dltt": "debt", "che": "cash", "rect": "receivables", "sale": "revenue"}
PLAIN |= {"idit": "impure_income", "seq": "book_equity", "cogs": "cost_of_sales", "datadate": "year_end"}


def tiny_market(start, end, tickers=()):
    """The raw tables. The securities that trade in every month take the tickers given."""
    market = simulate(load({"simulation.firms": 90, "start": start, "end": end}))
    stocks = market["stocks"].astype({"ticker": object})
    lasting = stocks[stocks["common"] & stocks["listed"]].groupby("permno").size().nlargest(len(tickers))
    renamed = stocks["permno"].map(dict(zip(lasting.index, tickers, strict=True)))
    stocks = stocks.assign(
        ticker=renamed.where(renamed.notna(), stocks["ticker"]), shrout=stocks["shrout"].round()
    )
    accounts = market["accounts"].assign(filed=lambda rows: rows["datadate"] + pd.Timedelta(days=70))
    return market | {"stocks": stocks, "accounts": accounts}


def firms_of(market):
    """Prices and accounts, by one ticker for each firm."""
    firms = market["stocks"].groupby("permno")[["ticker", "siccd"]].last().dropna().drop_duplicates("ticker")
    links = market["links"].drop_duplicates("gvkey").drop_duplicates("permno")
    accounts = market["accounts"].merge(links).merge(firms.reset_index()).query("at > 0")
    prices = market["stocks"].drop(columns="ticker").merge(firms["ticker"].reset_index())
    prices = prices.dropna(subset=["prc", "shrout"]).query("ret > -1 and permno in @accounts.permno")
    prices = prices.assign(
        date=prices["month"] + pd.offsets.MonthEnd(), value=prices["prc"] * prices["shrout"] / 1e3
    )
    return prices, accounts


def write_factors(market, folder):
    factors = market["factors"].set_index("month").rename(index="{:%Y%m}".format).rename_axis(None)
    factors = (
        (100 * factors).round(2).rename(columns=str.upper).rename(columns={"MKTRF": "Mkt-RF", "UMD": "Mom"})
    )
    factors.drop(columns="Mom").to_csv(folder / "F-F_Research_Data_5_Factors_2x3.csv")
    factors["Mom"].to_csv(folder / "F-F_Momentum_Factor.csv")


def write_files(market, folder):
    wrds_layout.export(market, folder, "ciz")
    funda = pd.read_csv(folder / "funda.csv", dtype=str)
    funda["filed"] = pd.to_datetime(funda["datadate"]) + pd.Timedelta(days=70)
    funda.to_csv(folder / "funda.csv", index=False)


def write_plain(market, folder):
    folder.mkdir()
    prices, accounts = firms_of(market)
    prices = prices.rename(columns={"ticker": "id", "value": "market_value", "ret": "return"})
    prices[["id", "date", "market_value", "return", "name"]].to_csv(folder / "prices.csv", index=False)
    accounts = accounts.rename(columns=PLAIN | {"ticker": "id", "siccd": "sic"})
    accounts[["id", "filed", "sic", *PLAIN.values()]].to_csv(folder / "accounts.csv", index=False)
    write_factors(market, folder)


def write_edgar(market, folder):
    folder.mkdir()
    prices, accounts = firms_of(market)
    filers = accounts.drop_duplicates("permno").rename(columns={"siccd": "sic"})
    filers.assign(cik=filers["permno"])[["cik", "ticker", "sic"]].to_csv(folder / "filers.csv", index=False)
    companies = [
        company(
            int(permno),
            *(
                report(f"{year['datadate']:%Y-%m-%d}", base=year[list(TAGS)].dropna().rename(TAGS).to_dict())
                for _, year in years.iterrows()
            ),
        )
        for permno, years in accounts.groupby("permno")
    ]
    write_zip(folder / "companyfacts.zip", *companies)
    close = (1 + prices["ret"]).groupby(prices["permno"]).cumprod()
    prices = prices.assign(adj_close=close, market_cap=prices["value"] * 1e6)
    prices[["ticker", "date", "adj_close", "market_cap"]].to_csv(folder / "prices.csv", index=False)
    write_factors(market, folder)


def write_list(market, path, day, column="ticker"):
    """An official list on which every other firm is a member."""
    trading = market["stocks"].loc[market["stocks"]["month"] == day[:7], "ticker"].dropna().unique()
    members = pd.DataFrame({"date": day, column: trading, "standard": "sp"})
    members.assign(member=members.index % 2).to_csv(path, index=False)


WRITERS = {"files": write_files, "plain": write_plain, "edgar": write_edgar}
