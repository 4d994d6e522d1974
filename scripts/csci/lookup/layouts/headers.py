"""What the columns of a table of holdings are called, and what its header says of the table."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache

from csci.reading.sheets import NUMERIC

# Of two columns with one meaning, the earlier spelling is read. Case, spaces and punctuation do not count.
# Not `amount`, which can be money or a number of shares, nor `type`, which can be cash or margin.
SPELLINGS = {
    "ticker": "ticker, tickers, symbol, symbols, holding ticker, stock ticker, ticker symbol, issuer ticker, "
    "security ticker, constituent ticker, stock symbol, security symbol, trading symbol, symbol/cusip, "
    "ticker/cusip, bloomberg ticker, stock code, slice, stock, instrument",
    "cusip": "cusip, cusip number, security identifier, identifier, security id",
    "isin": "isin, isin code, symbol/isin",
    "permno": "permno",
    "gvkey": "gvkey",
    "id": "id, firm id",
    "name": "name, security name, holding name, company name, investment name, issuer name, name of issuer, "
    "stock name, instrument name, asset name, constituent name, company, issuer, security, holding, "
    "holdings, security description, description, investment, product",
    "weight": "weight, weights, weighting, weightings, % weight, portfolio weight, fund weight, "
    "index weight, holding weight, allocation, % of net assets, % net assets, % of assets, % assets, "
    "% of nav, % of fund, % of funds, % of portfolio, % portfolio, portfolio %, % of account, % of acct, "
    "% of holdings, % of total, % of market value, market value %, holding %, %",
    "value": "market value, current value, mkt val, mkt value, current market value, total market value, "
    "base market value, position value, holding value, total value, ending value, value, valuation",
    "quantity": "quantity, qty, shares, shares held, share quantity, number of shares, no. of shares, "
    "shares/par value, owned quantity, units, units held, position",
    "price": "current price, last price, market price, close price, closing price, mark price, share price, "
    "price per share, unit price, price, last, close",
    "date": "date, month, as of, as of date, as at, holdings date, position date, report date",
    "fund": "fund, fund ticker, etf ticker",
    "account": "account number, account, account id, account name",
    "kind": "asset class, asset category, security type, asset type, instrument type, holding type, "
    "class of shares",
    "country": "location, country",
    "market currency": "market currency, local currency, trading currency",
    "currency": "currency, ccy",
    "trade": "transaction type, action, buy/sell, side, activity, trans code, settlement date, settle date, "
    "proceeds, direction, date/time",
}
IDENTIFIERS = ["ticker", "cusip", "isin", "permno", "gvkey", "id"]
LABELS = [*IDENTIFIERS, "name"]


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", text.lower().replace("%", "percent").replace("pct", "percent")).replace(
        "percentage", "percent"
    )


MEANINGS = {
    squeezed(spelling): (name, place)
    for name, spellings in SPELLINGS.items()
    for place, spelling in enumerate(spellings.split(", "))
}


@lru_cache(maxsize=4096)
def meaning(cell: str) -> tuple[str, int] | None:
    """The column that a header names, as it stands or without its unit: `Mkt Val ($)`, `Value in EUR`."""
    text = unicodedata.normalize("NFKC", cell[:80]).strip()
    plain = re.sub(r"(?i)\(.*\)|\[.*\]|(?<=\w)\W*%$|[ _](in )?(usd|eur|gbp|cad|aud|myr)$", "", text)
    return MEANINGS.get(squeezed(text)) or MEANINGS.get(squeezed(plain))


def columns_of(row: Sequence[str]) -> tuple[str, ...]:
    """A name for each cell of a header: its meaning, or else its place."""
    meanings = [meaning(cell) for cell in row]
    columns = [f"{'other' if cell.strip() else 'column'} {n}" for n, cell in enumerate(row, 1)]
    for (name, _), n in sorted((found, n) for n, found in enumerate(meanings) if found):
        if name not in columns:
            columns[n] = name
    return tuple(columns)


def has_numbers(row: Sequence[str]) -> bool:
    return any(NUMERIC.fullmatch(cell[:40]) for cell in row)


def known(columns: Collection[str]) -> int:
    return len(SPELLINGS.keys() & columns)


def is_sized(columns: Collection[str]) -> bool:
    return "weight" in columns or "value" in columns or ("quantity" in columns and "price" in columns)


def merit(columns: Collection[str]) -> tuple[int, ...]:
    """How much a header is like that of holdings, and unlike that of trades, dividends or a title."""
    stated, coded = ("weight" in columns or "value" in columns), any(name in columns for name in IDENTIFIERS)
    return is_sized(columns), "trade" not in columns, stated, coded, known(columns)
