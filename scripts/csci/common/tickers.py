"""Tickers and numbers as people write them, turned into keys that match."""

import pandas as pd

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
