"""From what a holding is called to its company: by the surest code that it has, and last by name."""

import difflib
from collections.abc import Sequence

import pandas as pd

from csci.common.tickers import TEXT, number_key, spelled, ticker_keys
from csci.lookup.layouts.headers import IDENTIFIERS, LABELS
from csci.lookup.names import differ, name_keys

MOST_SUGGESTED = 10  # unknown tickers that get suggestions
DEBT_CUSIP = r"(?i)\w{6}(?!\d\d)\w\w\w?"  # An issue of shares has two digits after the issuer's six.


def code_key(kind: str, codes: pd.Series) -> pd.Series:
    return f"{kind}:" + codes.astype(TEXT).str.upper()


def typed(firms: Sequence[str]) -> pd.DataFrame:
    """Firms named on the command line, such as AAPL or permno:10104, as holdings of equal weight."""
    rows = []
    for firm in map(str.strip, firms):
        kind, _, code = firm.partition(":")
        kind = {"cik": "gvkey"}.get(kind.lower(), kind.lower())  # as the SEC source numbers its firms
        rows.append({kind: code.strip()} if code and kind in IDENTIFIERS else {"ticker": firm})
    return pd.DataFrame(rows, columns=LABELS, dtype="string").assign(
        weight=1 / len(rows), equity=True, abroad=False
    )


def code_keys(rows: pd.DataFrame, us: bool) -> list[tuple[str, pd.Series]]:
    """Each kind of code, surest first. Outside the US a firm has an id, which may stand in for its ticker."""
    if not us:
        ids = [("id", code_key("id", rows[name])) for name in ("id", "gvkey", "ticker")]
        tickers = [("ticker", key) for key in ticker_keys(rows["ticker"])]
        isin = "isin", code_key("isin", rows["isin"].fillna(rows["ticker"]))
        number = "id", number_key("number", rows["id"].fillna(rows["ticker"]))  # A spreadsheet drops zeros.
        return [*ids, isin, *tickers, number]
    cusip = rows["cusip"].fillna(rows["ticker"].where(rows["ticker"].str.fullmatch(r"\d{3}\w{5}\d")))
    cusips = [
        rows["isin"].str.extract(r"(?i)^US(\w{8})\w\w$")[0],
        cusip.str.extract(r"^(\w{8})\w?$")[0],
        cusip.str.extract(r"^(\d{6,8})$")[0].str.zfill(9).str[:8],  # zeros lost in Excel
    ]
    return [
        *((kind, number_key(kind, rows[kind])) for kind in ("permno", "gvkey")),
        *(("cusip", code_key("cusip", each)) for each in cusips),
        *(("ticker", key) for key in ticker_keys(rows["ticker"].mask(rows["abroad"]))),
    ]


def identify(rows: pd.DataFrame, keys: pd.DataFrame, firms: pd.DataFrame, us: bool = True) -> pd.DataFrame:
    """Add `identifier`, `permco` and `matched_by`. `keys` has each company's codes, and `firms` its name."""
    rows = rows.assign(permco=pd.Series(index=rows.index, dtype="Int64"), matched_by=None)
    rows["abroad"] &= us
    long_stock = rows["equity"] & (rows["weight"] >= 0)

    def look_up(kind: str, wanted: pd.Series, known: pd.Series) -> None:
        found = wanted[long_stock & rows["permco"].isna()].astype(object).map(known).dropna()
        rows.loc[found.index, "permco"], rows.loc[found.index, "matched_by"] = found, kind

    known = sole(keys)
    for kind, key in code_keys(rows, us):
        look_up(kind, key, known)
    # A ticker that matched nothing is another security, whatever its name. So is a bond.
    other = rows["ticker"].notna() | rows["abroad"] | rows["cusip"].str.fullmatch(DEBT_CUSIP).fillna(False)
    names = rows["name"].mask(other | rows["permco"].notna() | ~long_stock)
    if names.notna().any():
        for wanted, key in zip(name_keys(names), name_keys(firms["name"]), strict=True):
            look_up("name", wanted, sole(firms.assign(key=key)))

    codes = rows[IDENTIFIERS].assign(**{name: f"{name}:" + rows[name] for name in ("permno", "gvkey")})
    return rows.assign(identifier=codes.bfill(axis=1)["ticker"])


def sole(keys: pd.DataFrame) -> pd.Series:
    """The permco of each key that means one company, and no more."""
    pairs = keys[["key", "permco"]].dropna().drop_duplicates().drop_duplicates("key", keep=False)
    return pairs.astype({"key": object}).set_index("key")["permco"]


def unmatched(rows: pd.DataFrame, place: str, has_cusips: bool) -> pd.Series:
    """Why each holding has no company. `place` is where it was sought."""
    uncoded = rows[["ticker", "permno", "gvkey", "id"]].isna().all(axis=1)
    blind = uncoded & rows[["cusip", "isin"]].notna().any(axis=1) & (not has_cusips)
    cases = [
        (~rows["equity"], "It is cash, or not a common share."),
        (rows["weight"] < 0, "It is a short position."),
        (rows["abroad"], "It may be listed abroad, so its ticker is not used."),
        (blind & rows["name"].isna(), f"There are no CUSIPs or ISINs in {place}. Add a ticker or a name."),
        (blind, f"There are no CUSIPs or ISINs in {place}, and its name matches no one firm."),
    ]
    return pd.Series(None, rows.index, dtype=object).case_when(cases)


def nearest(asked: str, names: pd.Series) -> list[str]:
    """The tickers that may have been meant. `names` holds each ticker's firm."""
    named = names.astype(TEXT).str.upper().str.contains(asked.upper(), regex=False, na=False)
    by_name = names.index[named.to_numpy(bool)] if len(asked) > 2 else []
    by_spelling = difflib.get_close_matches(spelled(pd.Series([asked]))[0], list(names.index), 5, 0.5)
    return list(dict.fromkeys([*by_name[:3], *by_spelling]))[:5]


def did_you_mean(tickers: list[str]) -> str:
    return f" Did you mean {', '.join(tickers[:3])}?" if tickers else ""


def match_notices(rows: pd.DataFrame) -> list[str]:
    """Tell of the matches that may be wrong. `firm` is the name of the company that was found."""

    def some(cases: list[str]) -> str:
        cases = list(dict.fromkeys(cases))
        return "; ".join(cases[:3]) + f"; and {len(cases) - 3} more" * (len(cases) > 3)

    pairs = rows.loc[rows["matched_by"] == "ticker", ["ticker", "name", "firm"]].dropna().to_numpy()
    odd = [f"{ticker} ({name}, scored as {firm})" for ticker, name, firm in pairs if differ(name, firm)]
    named = list(rows.loc[rows["matched_by"] == "name", "name"])
    notices = {
        f"Check these matches, whose names differ: {some(odd)}.": odd,
        f"Matched by name, for want of a ticker, and so worth a check: {some(named)}.": named,
    }
    return [text for text, cases in notices.items() if cases]
