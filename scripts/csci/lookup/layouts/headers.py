"""What the columns of a table of holdings are called, and what its header says of the table."""

import re
import unicodedata
from collections.abc import Collection, Sequence
from functools import lru_cache

from csci.reading.sheets import NUMERIC

# Of two columns with one meaning, the earlier spelling is read. Case, spaces and punctuation do not count.
# Not `amount`, which can be money or a number of shares.
SPELLINGS = {
    "ticker": "ticker, tickers, symbol, symbols, holding ticker, stock ticker, ticker symbol, issuer ticker, "
    "security ticker, constituent ticker, stock symbol, security symbol, trading symbol, symbol/cusip, "
    "ticker/cusip, bloomberg ticker, stock code, equity symbol, code, slice, stock, instrument, "
    "emittententicker, kod saham, الرمز, رمز الشركة, رمز السهم",
    "cusip": "cusip, cusip number, security identifier, identifier, security id",
    "isin": "isin, isin code, symbol/isin",
    "permno": "permno",
    "gvkey": "gvkey",
    "id": "id, firm id",
    "name": "name, security name, holding name, company name, investment name, issuer name, name of issuer, "
    "stock name, instrument name, asset name, constituent name, company, issuer, security, holding, "
    "holdings, security description, equity description, description, investment, product, asset, "
    "nama saham, اسم الشركة, الشركة, الاسم",
    "weight": "weight, weights, weighting, weightings, % weight, portfolio weight, fund weight, "
    "index weight, holding weight, allocation, % of net assets, % net assets, % of assets, % assets, "
    "% of nav, % of fund, % of funds, % of portfolio, % portfolio, portfolio %, % of account, % of acct, "
    "% of holdings, % of total, % of market value, market value %, holding %, "
    "% portfolio weight, % wgt, wgt, gewichtung, الوزن, %",
    "value": "market value, current value, mkt val, mkt value, current market value, total market value, "
    "base market value, position value, holding value, total value, ending value, value, valuation, "
    "net value, net liq, marktwert, nilai pasaran, القيمة السوقية",
    "quantity": "quantity, qty, shares, shares held, share quantity, number of shares, no. of shares, "
    "shares/par value, owned quantity, units, units held, position, kuantiti, الكمية",
    "price": "current price, last price, market price, close price, closing price, mark price, share price, "
    "price per share, unit price, price, last, last done, close, mark, سعر السوق",
    "date": "date, month, as of, as of date, as at, holdings date, position date, report date",
    "fund": "fund, fund ticker, etf ticker",
    "account": "account number, account, account id, account name",
    "kind": "asset class, asset category, security type, asset type, instrument type, holding type, "
    "class of shares, type of security",
    "type": "type",  # of security, or else of account: cash or margin
    "exchange": "listing exchange, primary exchange, exchange, market",
    "country": "location, country",
    "market currency": "market currency, local currency, trading currency",
    "currency": "currency, ccy",
    "trade": "transaction type, action, buy/sell, side, activity, trans code, settlement date, settle date, "
    "proceeds, direction, long/short, position direction, date/time",
}
IDENTIFIERS = ["ticker", "cusip", "isin", "permno", "gvkey", "id"]
LABELS = [*IDENTIFIERS, "name"]
CURRENCIES = "usd|eur|gbp|cad|aud|myr|sar|aed|qar|kwd|sgd|chf"
# What may follow a name without changing its meaning; and what, in brackets, makes it another figure.
UNIT = rf"(?i)\(.*\)|\[.*\]|(?<=\w)\W*%$|[ _](in )?({CURRENCIES})\b|\bas (of|at) .*\d.*"
OTHER = r"(?i)[(\[].*\b(cost|paid|purchase|book|av(g|erage)|bench(mark)?|active|target|prev(ious)?|change)\b"


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", re.sub("%|pct|percentage", "percent", text.lower().replace("#", "number")))


MEANINGS = {
    squeezed(spelling): (name, place)
    for name, spellings in SPELLINGS.items()
    for place, spelling in enumerate(spellings.split(", "))
}


@lru_cache(maxsize=4096)
def meaning(cell: str) -> tuple[str, int] | None:
    """The column that a header names, as it stands or without its unit: `Mkt Val ($)`, `Value in EUR`."""
    text = unicodedata.normalize("NFKC", cell[:80]).strip()
    found = MEANINGS.get(squeezed(text)) or MEANINGS.get(squeezed(re.sub(UNIT, "", text)))
    if not found or re.search(OTHER, text):
        return None
    return (found[0], len(MEANINGS)) if "local" in text.lower() and found[0] == "value" else found


def rivals(row: Sequence[str]) -> list[str]:
    """The headers of figures that only their brackets tell apart: the one that is read, and then the rest."""
    for name, cell in zip(columns_of(row), row, strict=True):
        alike = [other for other in row if name in ("weight", "value") and meaning(other) == meaning(cell)]
        if len(alike) > 1:
            return alike
    return []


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
