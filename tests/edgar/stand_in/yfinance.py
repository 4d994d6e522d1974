"""Stands in for yfinance, with the shapes of its version 1. It opens no connection."""

from types import SimpleNamespace

import numpy as np
import pandas as pd


class YFTickerMissingError(Exception):
    pass


class YFRateLimitError(Exception):
    pass


class NotFound(OSError):
    response = SimpleNamespace(status_code=404)


config = SimpleNamespace(debug=SimpleNamespace(hide_exceptions=True))
exceptions = SimpleNamespace(YFTickerMissingError=YFTickerMissingError)
FAILURES = {"LOST": NotFound, "GONE": YFTickerMissingError, "BUSY": YFRateLimitError}
asked = []
faults = {}  # by ticker: the errors of its next requests


class Ticker:
    """Every stock splits 2 for 1 on 2023-02-15. Its adjusted close is 50 until the end of 2022, then 55."""

    def __init__(self, ticker):
        self.ticker = ticker

    def history(self, period, auto_adjust, actions):
        assert (period, auto_adjust, actions) == ("max", False, True)
        asked.append(self.ticker)
        if faults.get(self.ticker):
            raise faults[self.ticker].pop(0)
        if self.ticker in FAILURES:
            if config.debug.hide_exceptions:
                return pd.DataFrame()
            raise FAILURES[self.ticker](self.ticker)
        days = pd.bdate_range("2020-01-01", "2023-06-30", tz="America/New_York", name="Date")
        close = np.where(days.year < 2023, 50.0, 55.0)
        table = pd.DataFrame(dict.fromkeys(["Open", "High", "Low", "Close"], close), days)
        split = np.where(days == "2023-02-15", 2.0, 0.0)
        return table.assign(
            **{"Adj Close": close * 0.9, "Volume": 1, "Dividends": 0.0, "Stock Splits": split}
        )
