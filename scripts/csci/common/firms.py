"""From an identifier, as people write it, to its company. Settings, holdings and lists all come here.

Both sides become keys, such as `ticker:BF-B`: `keys_of` for the sample, and `keys_asked` for the user's rows.
"""

import re
from collections.abc import Iterable, Iterator, Sequence

import numpy as np
import pandas as pd

from csci.common.text import folded

TEXT = "string[pyarrow]"
NAMING = ["month", "permno", "permco", "gvkey", "ticker", "cusip"]  # the panel's columns needed here
IDENTIFIERS = ["ticker", "cusip", "isin", "permno", "gvkey", "id"]
CLASS = r"-([ABC])$"  # Other endings, such as the L of BP.L, name a foreign exchange.


def loose(firm: str) -> str:
    """An id without what typing or a spreadsheet changes: case, a last full stop, and a number's format."""
    firm = folded(firm).strip().removesuffix(".")
    if re.fullmatch(r"\d\.\d+e\+\d\d", firm):
        return f"{float(firm):.0f}"
    return re.sub(r"^0+|\D", "", firm) if re.fullmatch(r"\d+|\d{1,3}([,.' ]\d{3})+", firm) else firm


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


def loose_key(kind: str, codes: pd.Series) -> pd.Series:
    return codes.map({code: f"loose {kind}:{loose(code)}" for code in codes.dropna().unique()}).astype(TEXT)


def codes_in(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.reindex(columns=IDENTIFIERS).astype(TEXT).apply(lambda codes: codes.str.upper()).astype(TEXT)


def keys_of(securities: pd.DataFrame) -> pd.DataFrame:
    """Each row of a sample, once for every `key` that it answers to.

    The sources keep a filer's CIK or a plain market's id as `gvkey`, and an ISIN as `cusip`.
    """
    codes = codes_in(securities)
    keys = [
        *(f"{kind}:" + codes[name] for kind, name in {"id": "gvkey", "code": "cusip"}.items()),
        *(loose_key(name, codes[name]) for name in ("permno", "gvkey", "ticker")),
        *ticker_keys(codes["ticker"])[:2],
    ]
    return pd.concat([securities.assign(key=key) for key in keys], ignore_index=True).dropna(subset="key")


def keys_asked(rows: pd.DataFrame) -> Iterator[tuple[str, pd.Series]]:
    """For rows with any of IDENTIFIERS, each kind of code and its key, surest first."""
    codes = codes_in(rows)
    cusip = codes["cusip"].fillna(codes["ticker"].where(codes["ticker"].str.fullmatch(r"\d{3}\w{5}\d")))
    yield from ((name, loose_key(name, codes[name])) for name in ("permno", "gvkey"))
    yield "id", "id:" + codes["id"]
    yield "isin", "code:" + codes["isin"]
    yield "cusip", "code:" + codes["isin"].str.extract(r"^(?:US|CA)(\w{8})\w\w$")[0]
    yield "cusip", "code:" + cusip.str.extract(r"^(\w{8})\w?$")[0]
    yield "cusip", "code:" + cusip.str.extract(r"^(\d{6,8})$")[0].str.zfill(9).str[:8]  # zeros lost in Excel
    yield "id", loose_key("gvkey", unpadded(codes["id"]))
    yield from (("ticker", key) for key in ticker_keys(codes["ticker"]))
    yield "ticker", loose_key("ticker", unpadded(codes["ticker"]))


def unpadded(codes: pd.Series) -> pd.Series:
    """The codes that may have gained or lost zeros.

    The zero of 03046 is no padding beside shorter codes. And beside 03046, 3046 has lost none.
    """
    lengths, padded = codes.str.len().where(codes.str.isdigit()), codes.str.startswith("0").fillna(False)
    twin = codes.isin(codes[padded].str.lstrip("0").dropna())
    return codes.mask((padded & (lengths > lengths.min()).fillna(False)) | twin)


def find(
    rows: pd.DataFrame,
    keys: pd.DataFrame,
    asked: Iterable[tuple[str, pd.Series]] | None = None,
    within: Sequence[str] = (),
) -> pd.DataFrame:
    """Each row's `permco` and `matched_by`, by the first key that means one company and no more.

    `within` names the columns, such as the month, on which a row and a key must agree as well.
    """
    on = [*within, "key"]
    known = keys[[*on, "permco"]].dropna().drop_duplicates().drop_duplicates(on, keep=False)
    found = pd.DataFrame({"permco": pd.Series(index=rows.index, dtype="Int64"), "matched_by": None})
    for kind, key in asked or keys_asked(rows):
        wanted = rows[list(within)].assign(key=key)[found["permco"].isna()].dropna()
        permco = wanted.merge(known, "left", on=on)["permco"].set_axis(wanted.index).dropna()
        found.loc[permco.index, "permco"], found.loc[permco.index, "matched_by"] = permco, kind
    return found


def written(firms: Iterable[str]) -> pd.DataFrame:
    """Firms written as AAPL, ticker:BF.B, permno:10104, gvkey:001690, id:7113 or isin:MYL7113OO003."""
    rows = []
    for firm in map(str.strip, firms):
        kind, _, code = firm.partition(":")
        kind = {"cik": "gvkey"}.get(kind.lower(), kind.lower())
        rows.append({kind: code.strip()} if code and kind in IDENTIFIERS else {"ticker": firm})
    return pd.DataFrame(rows, columns=IDENTIFIERS, dtype="string")


def named_in(panel: pd.DataFrame, firms: Sequence[str]) -> Iterator[pd.Series]:
    """For each written firm, its rows: those of its company, whichever class is the largest, or its gvkey's.

    Tickers pass from firm to firm, so one means its last holder, in all of that company's months.
    """
    if not firms:
        return
    spells = panel.reindex(columns=NAMING).sort_values(["month", "permco"])
    keys = keys_of(spells.drop_duplicates(NAMING[1:], keep="last")).set_index("key")
    rows = written(firms)
    asked = pd.concat([key for _, key in keys_asked(rows)], axis=1)
    for n, tried in asked.iterrows():
        holders = keys.loc[[key for key in tried.dropna() if key in keys.index][:1]]
        column = "gvkey" if pd.notna(rows.at[n, "gvkey"]) else "permco"
        yield panel[column].isin(holders[column][-1:] if pd.notna(rows.at[n, "ticker"]) else holders[column])


def rows_of(panel: pd.DataFrame, firms: Sequence[str]) -> np.ndarray:
    """The rows of all the written firms."""
    return np.any([np.zeros(len(panel), bool), *named_in(panel, firms)], axis=0)
