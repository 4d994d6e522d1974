"""Which company an identifier means in a month, and why a company has no score."""

import numpy as np
import pandas as pd

from csci.common.errors import InputError
from csci.common.firms import TEXT, keys_asked, keys_of, spelled, ticker_keys
from csci.lookup.matching import identify, nearest, typed, usable
from csci.lookup.results import Results

NOT_ELIGIBLE = "It was not a common share with a price on NYSE, AMEX or Nasdaq."


class UnknownFirm(InputError):
    """The results have no such firm in any month."""


class Directory:
    """Every identifier of every share class, with its company and the first and last month of its use."""

    def __init__(self, results: Results) -> None:
        self.results = results
        stocks = results.read("raw/stocks", ["permno", "permco", "month", "ticker", "name", "cusip"])
        codes = [stocks["permno"], stocks["permco"], stocks["ticker"].cat.codes, stocks["cusip"].cat.codes]
        ends = np.flatnonzero(np.r_[np.any([np.diff(code) != 0 for code in codes], axis=0), True])
        firsts = stocks["month"].to_numpy()[np.r_[0, ends[:-1] + 1]]
        self.spells = stocks.take(ends).rename(columns={"month": "last"}).assign(first=firsts)

        self.us, self.has_cusips = results.terms.us, stocks["cusip"].notna().any()
        links = results.read("stages/linked" if self.us else "raw/links", ["permno", "gvkey"])
        self.keys = keys_of(self.spells.merge(links.drop_duplicates(), "left"))

        self.unscored = pd.DataFrame(columns=["cik", "name", "ticker", "reason", "datadate"])
        if results.has("raw/unscored"):
            self.unscored = results.read("raw/unscored").astype({"reason": object, "name": object})

    def identify(self, rows: pd.DataFrame, month: pd.Timestamp, earlier: bool = False) -> pd.DataFrame:
        """The company that each holding means in a month. With `earlier`, or else last meant before it."""

        def current(table: pd.DataFrame) -> pd.Series:
            last = table["last"].clip(upper=month).where(table["first"] <= month)
            if earlier:
                return last == last.groupby(table["key" if "key" in table else "permco"]).transform("max")
            return last == month

        # Only tickers and names pass from one firm to another.
        keys = self.keys[current(self.keys) | self.keys["key"].str.startswith("code:")]
        return identify(rows, keys, self.spells[current(self.spells)], self.results.terms)

    def code(self, permno: int) -> str:
        """How to ask for one security, whatever its ticker."""
        ids = self.keys.loc[(self.keys["permno"] == permno) & self.keys["key"].str.startswith("id:"), "key"]
        return f"permno:{permno}" if self.us or ids.empty else str(ids.iloc[0])

    def find(self, firm: str, month: pd.Timestamp) -> tuple[int, list[str]]:
        """The permco that a ticker or a code meant in or nearest a month, and its other users."""
        keys = [key for _, key in keys_asked(usable(typed([firm]), self.us))]
        name = firm.strip().rpartition(":")[2]
        for key in keys:
            users = self.keys[self.keys["key"].isin(key.dropna())]
            if len(users):
                break
        else:
            raise UnknownFirm(self.unknown(firm, name))
        away = np.maximum(users["first"] - month, month - users["last"]).clip(lower=pd.Timedelta(0))
        users = users.assign(away=away.to_numpy()).sort_values("away").drop_duplicates("permco")
        described = [
            f"{self.code(user.permno)} ({label(user.name)}{user.first:%Y-%m} to {user.last:%Y-%m})"
            for user in users.itertuples()
        ]
        if (users["away"] == users["away"].iloc[0]).sum() > 1:
            raise InputError(f"{firm} can mean several companies. Ask for one of: {'; '.join(described)}.")
        return int(users["permco"].iloc[0]), [f"{firm} has also meant {other}." for other in described[1:]]

    def names(self) -> pd.Series:
        """The name of each ticker's last holder."""
        firms = self.spells.sort_values("last", ascending=False).dropna(subset="ticker")
        return firms.drop_duplicates("ticker").set_index("ticker")["name"].astype(TEXT).fillna("")

    def unknown(self, firm: str, name: str) -> str:
        """Why an identifier is not in the results, or what the user may have meant."""
        wanted, folder = spelled(pd.Series([name])), self.results.folder
        if isinstance(reason := self.left_out(wanted)[0], str):
            return f"{firm} cannot be scored. {reason}"
        names = self.names()
        if self.us and (names.empty or name.isdigit()):
            lack = " They have no tickers." if names.empty else ""
            return f"{firm} is not in {folder}.{lack} Write a number as permno:10104 or gvkey:001690."
        near = nearest(name, names)
        advice = "".join(f"\n  {ticker:8} {names[ticker]}" for ticker in near)
        advice = f"Did you mean one of these?{advice}" if near else "`csci screen` lists the firms."
        if self.results.settings.source == "simulated":
            advice = f"Its firms are simulated: real ones need another source. {advice}"
        return f"{firm} is not in {folder}. {advice}"

    def left_out(self, tickers: pd.Series, column: str = "reason") -> pd.Series:
        """The source's reason for leaving out the filer with each ticker, if it did, or that filer's CIK."""
        filers = self.unscored[self.unscored["datadate"].isna()].dropna(subset="ticker")
        reasons = filers[column].groupby(ticker_keys(filers["ticker"])[1]).first()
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
            (rows("raw/stocks"), f"It was not listed in {month:%Y-%m}, or has no price for that month."),
            (eligible, NOT_ELIGIBLE if self.us else "It has no market value for that month."),
            (eligible.dropna(subset="ret"), "It has no return for that month."),
            (rows("stages/lagged"), withheld.astype(object).fillna("It has no recent accounts.")),
        ]
        otherwise = pd.Series("Its ratios are unknown, or lack a market value.", permco.index, dtype=object)
        return otherwise.case_when([(~permco.isin(kept["permco"]), why) for kept, why in stages])


def label(name: object) -> str:
    return f"{name}, " if isinstance(name, str) else ""
