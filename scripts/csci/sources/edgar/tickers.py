"""Tell a company's common shares from its other securities. The SEC lists tickers, but not their kind."""

import re
import unicodedata
from collections.abc import Iterable

# NYSE's suffixes for preferred shares, warrants, units and rights; Nasdaq's fifth letters for the same.
NOT_COMMON = re.compile(r".+-(P[A-Z]?|PR.*|W[STI].*|W|UN?|R[TIW]?)|[A-Z]{4}[GHIMNOPRTUWZ]")


def spelled(ticker: str) -> str:
    """As the SEC and Yahoo write it: BRK-B for brk.b or BRK/B."""
    return re.sub(r"[./\s]+", "-", unicodedata.normalize("NFKC", ticker).upper()).strip("-")


def same_stock(main: str, other: str) -> bool:
    """Classes share a stem and differ in a last letter at most: BF-A and BF-B, GOOG and GOOGL."""
    short, long = sorted((ticker.partition("-")[0] for ticker in (main, other)), key=len)
    # Only a fifth letter can take another's place: LBRDA and LBRDK are classes, but DTW is a bond of DTE.
    return short in (long, long[:-1]) or (len(short) == 5 and short[:4] == long[:4])


def common(tickers: Iterable[str]) -> list[str]:
    """The classes of common shares among one company's tickers, the main one first as in the SEC's lists."""
    plain = [ticker for ticker in dict.fromkeys(tickers) if not NOT_COMMON.fullmatch(ticker)]
    return [ticker for ticker in plain if same_stock(plain[0], ticker)]
