"""From what a holding is called to its company: by the surest code that it has, and last by name."""

import difflib
from collections.abc import Sequence

import pandas as pd

from csci.common.firms import IDENTIFIERS, TEXT, find, spelled, written
from csci.common.terms import Terms
from csci.common.text import some
from csci.lookup.names import differ, name_keys
from csci.reading.spellings import SPELLINGS

MOST_SUGGESTED = 10  # unknown tickers that get suggestions
DEBT_CUSIP = r"(?i)\w{6}(?!\d\d)\w\w\w?"  # An issue of shares has two digits after the issuer's six.


def typed(firms: Sequence[str]) -> pd.DataFrame:
    """Firms named on the command line, such as AAPL or permno:10104, as holdings of equal weight."""
    name = pd.Series(dtype="string")
    return written(firms).assign(name=name, weight=1 / len(firms), equity=True, abroad=False)


def usable(rows: pd.DataFrame, us: bool) -> pd.DataFrame:
    """The codes that mean something in a market. Outside the US an id or an ISIN may stand for a ticker."""
    if us:
        return rows[IDENTIFIERS].drop(columns="id").assign(ticker=rows["ticker"].mask(rows["abroad"]))
    ticker = rows["ticker"]
    return rows[["ticker"]].assign(
        id=rows["id"].fillna(rows["gvkey"]).fillna(ticker), isin=rows["isin"].fillna(ticker)
    )


def identify(
    rows: pd.DataFrame, keys: pd.DataFrame, firms: pd.DataFrame, terms: Terms | None = None
) -> pd.DataFrame:
    """Add `identifier`, `permco` and `matched_by`. `keys` has each company's codes, and `firms` its name."""
    terms = terms or Terms()
    long_stock = rows["equity"] & (rows["weight"] >= 0)
    rows = rows.join(find(usable(rows, terms.us)[long_stock], keys))
    if not terms.us:
        rows["abroad"] = elsewhere(rows, firms, terms.currency)
        rows["permco"] = rows["permco"].mask(rows["abroad"])
    rows["matched_by"] = rows["matched_by"].where(rows["permco"].notna(), None)
    # A ticker that matched nothing is another security, whatever its name. So is a bond.
    other = rows["ticker"].notna() | rows["abroad"] | rows["cusip"].str.fullmatch(DEBT_CUSIP).fillna(False)
    names = rows["name"].mask(other | rows["permco"].notna() | ~long_stock)
    if names.notna().any():
        known = pd.concat([firms.assign(key=key) for key in name_keys(firms["name"])])
        rows.update(find(rows, known, [("name", key) for key in name_keys(names)]))

    codes = rows[IDENTIFIERS].assign(**{name: f"{name}:" + rows[name] for name in ("permno", "gvkey")})
    return rows.assign(identifier=codes.bfill(axis=1)["ticker"])


def elsewhere(rows: pd.DataFrame, firms: pd.DataFrame, currency: str) -> pd.Series:
    """The rows that belong to another market than one outside the US: 2330 is TSMC, and a Saudi firm too.

    The sample's market is that of its currency, unless that is one in which vendors give any market. Then
    it is that of most rows whose names fit their firms. A number with no market must fit its firm's name.
    """
    theirs = rows["permco"].map(firms.drop_duplicates("permco").set_index("permco")["name"].astype(object))
    named = rows["name"].notna() & theirs.notna()
    pairs = zip(named, rows["name"], theirs, strict=True)
    differs = pd.Series([both and differ(one, other) for both, one, other in pairs], rows.index, bool)
    market = rows.get("market", pd.Series(index=rows.index)).astype(object)
    homes = market[named & ~differs].mode().tolist()
    if currency in SPELLINGS["markets"] and (currency not in ("USD", "EUR") or not homes):
        homes = [currency]
    # Beside rows that show the home market, a place that csci does not know is another, unless the name fits.
    unknown = market.notna() & market.isin(homes).any() & ~(named & ~differs)
    foreign = (market.isin(list(SPELLINGS["markets"])) | unknown) & ~market.isin(homes) & bool(homes)
    # A fund's own currency can stand beside every holding.
    foreign &= ~(named & ~differs & (market.nunique() == 1) & market.isin(["USD", "EUR", "GBP"]))
    numbered = rows["id"].fillna(rows["ticker"]).str.fullmatch(r"\d+").fillna(False).astype(bool)
    return (foreign | (differs & numbered & ~market.isin(homes))) & (rows["matched_by"] != "isin")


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
    pairs = (
        rows.loc[rows["matched_by"].isin(["ticker", "id"]), ["identifier", "name", "firm"]]
        .dropna()
        .to_numpy()
    )
    odd = [f"{ticker} ({name}, scored as {firm})" for ticker, name, firm in pairs if differ(name, firm)]
    named = list(rows.loc[rows["matched_by"] == "name", "name"])
    markets = rows.reindex(columns=["market"]).loc[rows["matched_by"] == "id", "market"].dropna()
    markets = sorted(set(markets) & set(SPELLINGS["markets"]))
    notices = {
        f"Codes of several markets were matched ({some(markets)}). Set plain.currency.": markets[1:],
        f"Check these matches, whose names differ: {some(odd)}.": odd,
        f"Matched by name, for want of a ticker, and so worth a check: {some(named)}.": named,
    }
    return [text for text, cases in notices.items() if cases]
