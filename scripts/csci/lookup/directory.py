"""Which company an identifier means in a month, and why a company has no score."""

import difflib

import numpy as np
import pandas as pd

from csci.common.errors import InputError
from csci.lookup.results import Results

TEXT = "string[pyarrow]"
CLASS = r"-([ABC])$"  # Other endings, such as the L of BP.L, name a foreign exchange.


def spelled(tickers: pd.Series) -> pd.Series:
    """BRK-B for brk.b, $BRK/B, NYSE:BRK.B and Bloomberg's BRK/B US Equity."""
    trimmings = r"^\$|^(NASDAQ|NYSE|AMEX): ?| U[SNWQ]( EQUITY)?$|:$"
    upper = tickers.astype(TEXT).str.upper().str.strip().str.replace(trimmings, "", regex=True)
    return upper.str.replace(r"[./ -]+", "-", regex=True)


def ticker_keys(tickers: pd.Series) -> list[pd.Series]:
    """The keys to try in turn: BRK-B, BRKB, and BRK, which is how CRSP writes both classes."""
    exact = spelled(tickers)
    joined, stem = (exact.str.replace(CLASS, kept, regex=True) for kept in (r"\1", ""))
    return ["ticker:" + exact, "joined:" + joined, "ticker:" + stem]


def number_key(kind: str, numbers: pd.Series) -> pd.Series:
    return f"{kind}:" + numbers.astype(TEXT).str.lstrip("0")


class Directory:
    """Every identifier of every share class, with its company and the first and last month of its use."""

    def __init__(self, results: Results) -> None:
        self.results = results
        stocks = results.read("raw/stocks", ["permno", "permco", "month", "ticker", "name", "cusip"])
        codes = [stocks["permno"], stocks["permco"], stocks["ticker"].cat.codes, stocks["cusip"].cat.codes]
        ends = np.flatnonzero(np.r_[np.any([np.diff(code) != 0 for code in codes], axis=0), True])
        firsts = stocks["month"].to_numpy()[np.r_[0, ends[:-1] + 1]]
        self.spells = stocks.take(ends).rename(columns={"month": "last"}).assign(first=firsts)

        linked = results.read("stages/linked", ["permno", "gvkey"]).drop_duplicates().merge(self.spells)
        keys = [
            *ticker_keys(self.spells["ticker"])[:2],
            "cusip:" + self.spells["cusip"].astype(TEXT),
            number_key("permno", self.spells["permno"]),
        ]
        tables = [self.spells.assign(key=key) for key in keys]
        tables.append(linked.assign(key=number_key("gvkey", linked.pop("gvkey"))))
        self.keys = pd.concat(tables).dropna(subset="key")

        self.unscored = pd.DataFrame(columns=["cik", "name", "ticker", "reason", "datadate"])
        if results.has("raw/unscored"):
            self.unscored = results.read("raw/unscored").astype({"reason": object, "name": object})

    def companies(self, key: pd.Series, month: pd.Timestamp) -> pd.Series:
        """The permco that each key means in a month. Missing where it means none, or several."""
        keys = self.keys
        # Only tickers pass from one firm to another.
        current = keys[
            (keys["first"] <= month) & (month <= keys["last"]) | keys["key"].str.startswith("cusip")
        ]
        sole = current.drop_duplicates(["key", "permco"]).drop_duplicates("key", keep=False)
        return key.map(sole.set_index("key")["permco"]).astype("Int64")

    def find(self, firm: str, month: pd.Timestamp) -> tuple[int, list[str]]:
        """The permco that a ticker, permno:N or gvkey:N meant in or nearest a month, and its other users."""
        kind, _, name = firm.strip().rpartition(":")
        given = pd.Series([name])
        keys = (
            [number_key(kind.lower(), given)] if kind.lower() in ("permno", "gvkey") else ticker_keys(given)
        )
        for key in keys:
            users = self.keys[self.keys["key"] == key[0]]
            if len(users):
                break
        else:
            raise InputError(self.unknown(firm, name))
        away = np.maximum(users["first"] - month, month - users["last"]).clip(lower=pd.Timedelta(0))
        users = users.assign(away=away.to_numpy()).sort_values("away").drop_duplicates("permco")
        described = [
            f"permno:{user.permno} ({label(user.name)}{user.first:%Y-%m} to {user.last:%Y-%m})"
            for user in users.itertuples()
        ]
        if (users["away"] == users["away"].iloc[0]).sum() > 1:
            raise InputError(f"{firm} can mean several companies. Ask for one of: {'; '.join(described)}.")
        return int(users["permco"].iloc[0]), [f"{firm} has also meant {other}." for other in described[1:]]

    def unknown(self, firm: str, name: str) -> str:
        """Why an identifier is not in the results, or what the user may have meant."""
        wanted, folder = spelled(pd.Series([name])), self.results.folder
        if isinstance(reason := self.left_out(wanted)[0], str):
            return f"{firm} cannot be scored. {reason}"
        firms = self.spells.sort_values("last", ascending=False).dropna(subset="ticker")
        if firms.empty or name.isdigit():
            lack = " They have no tickers." * firms.empty
            return f"{firm} is not in {folder}.{lack} Write a number as permno:10104 or gvkey:001690."
        names = firms.drop_duplicates("ticker").set_index("ticker")["name"].astype(TEXT).fillna("")
        by_name = (
            names.index[names.str.upper().str.contains(name.upper(), regex=False)] if len(name) > 2 else []
        )
        by_spelling = difflib.get_close_matches(wanted[0], list(names.index), 5, 0.5)
        near = list(dict.fromkeys([*by_name[:3], *by_spelling]))[:5]
        advice = "".join(f"\n  {ticker:8} {names[ticker]}" for ticker in near)
        advice = f"Did you mean one of these?{advice}" if near else "`csci screen` lists the firms."
        simulated = " Its firms are simulated: real ones need another source." * (
            self.results.settings.source == "simulated"
        )
        return f"{firm} is not in {folder}.{simulated} {advice}"

    def left_out(self, tickers: pd.Series) -> pd.Series:
        """The source's reason for leaving out the filer with each ticker, if it did."""
        filers = self.unscored[self.unscored["datadate"].isna()].dropna(subset="ticker")
        reasons = filers["reason"].groupby(ticker_keys(filers["ticker"])[1]).first()
        return ticker_keys(tickers)[1].map(reasons).astype(object)

    def why_no_score(self, permco: pd.Series, month: pd.Timestamp) -> pd.Series:
        """For companies with no score in a month, the first stage that dropped each one."""

        def rows(table: str, *columns: str) -> pd.DataFrame:
            return self.results.read(table, ["permco", *columns], month=month)

        eligible = rows("stages/returns", "ret")
        years = self.unscored.dropna(subset="datadate")
        due = month - pd.DateOffset(months=self.results.settings.accounts.lag_months)
        years = years[pd.to_datetime(years["datadate"]).between(due - pd.DateOffset(months=12), due, "left")]
        withheld = permco.map(years.groupby("cik")["reason"].last())  # The SEC's key is that source's permco.
        stages = [
            (rows("raw/stocks"), "It was not listed in that month."),
            (eligible, "It was not a common share with a price on NYSE, AMEX or Nasdaq."),
            (eligible.dropna(subset="ret"), "It has no return for that month."),
            (rows("stages/lagged"), withheld.astype(object).fillna("It has no recent accounts.")),
        ]
        otherwise = pd.Series("Its ratios are unknown, or lack a market value.", permco.index, dtype=object)
        return otherwise.case_when([(~permco.isin(kept["permco"]), why) for kept, why in stages])


def label(name: object) -> str:
    return f"{name}, " if isinstance(name, str) else ""
