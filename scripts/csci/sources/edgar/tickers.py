"""Tell a company's common shares from its other securities. The SEC lists tickers, but not their kind."""

import re
from collections.abc import Iterable
from os.path import commonprefix

# NYSE's suffixes for preferred shares, warrants, units and rights; Nasdaq's fifth letters for the same.
NOT_COMMON = re.compile(r".+-(P[A-Z]?|PR.*|W[STI].*|W|UN?|R[TIW]?)|[A-Z]{4}[GHIMNOPRTUWZ]")


def spelled(ticker: str) -> str:
    """As the SEC and Yahoo write it: BRK-B for brk.b or BRK/B."""
    return re.sub(r"[./ ]+", "-", ticker.strip().upper())


def same_stock(main: str, other: str) -> bool:
    """Classes share a stem and differ in a last letter at most: BF-A and BF-B, GOOG and GOOGL."""
    stems = [ticker.partition("-")[0] for ticker in (main, other)]
    if len(stems[0]) == len(stems[1]) < 5:  # DTE and DTW are a share and a bond
        return stems[0] == stems[1]
    return len(commonprefix(stems)) >= max(map(len, stems)) - 1


def common(tickers: Iterable[str]) -> list[str]:
    """The classes of common shares among one company's tickers, the main one first as in the SEC's lists."""
    plain = [ticker for ticker in dict.fromkeys(tickers) if not NOT_COMMON.fullmatch(ticker)]
    return [ticker for ticker in plain if same_stock(plain[0], ticker)]
