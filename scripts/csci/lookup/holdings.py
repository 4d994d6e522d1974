"""Read what a portfolio holds: an SEC filing, an issuer's or a broker's table, or a list of tickers."""

import re
from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from csci.common.errors import InputError
from csci.lookup.layouts import dating, filings, positions
from csci.lookup.layouts.positions import CASH, FIGURE, WORDS, described, first_of, matches
from csci.lookup.layouts.tables import LABELS, Found, find_table
from csci.reading import limits
from csci.reading.cells import Table
from csci.reading.parts import parts_of, top
from csci.reading.sheets import TOP_BYTES
from csci.reading.spellings import market_of
from csci.settings.model import Files

NO_STOCK = r".*(pref|bond|future|option|swap|deriv|warrant|crypto).*"
STOCK = r".*(equit|stock|share|reit|\bcap\b|growth|common|ordinary|receipt|\b(adr|stk|com|cs|ec)\b).*"
STOCK += f"|{WORDS['stock']}"
EXCHANGE = (
    r"(?!.*(omx|nordic|euronext|europe|dubai|canada)).*(nasdaq|nyse|new york|amex|cboe|bats|otc|pink).*"
    r"|usa?|u[nwq]|x(nas|nys|ngs|ase)|arc[ax]|n(ms|gs|gm|cm|yq|ys|as|sq|dq|sdq)|iex|smart|united states"
)
PLACES = ["market currency", "exchange", "country", "isin", "currency"]  # of a listing, surest first


@dataclass
class Holdings:
    """`rows` has LABELS, `weight` (summing to 1), `market`, and the flags `equity` and `abroad` (non-US)."""

    name: str
    rows: pd.DataFrame
    date: pd.Timestamp | None
    notices: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.rows = self.rows.reindex(columns=[*LABELS, "weight", "equity", "abroad", "market"])
        self.rows = self.rows.astype(dict.fromkeys(LABELS, "string")).reset_index(drop=True)


def read_holdings(
    path: Path, options: Files, needs_date: bool = True, needs_weights: bool = True
) -> Holdings:
    parts = parts_of(path, path.name or str(path))
    options = limits.limited(options, limits.WHOLE_MB, "a holdings file")
    limits.check_count(path.name, len(parts), "files inside", options.max_gigabytes)
    if len(parts) == 1 and filings.ROOT.search(top(parts[0], TOP_BYTES)):
        filing = filings.read_filing(parts[0], options)
        return Holdings(filing.name or path.name, filing.rows, filing.date, filing.notices)

    found = find_table(path.name, parts, options)
    table = positions.without_signs(found.table)
    everything = positions.texts(table)
    text = positions.without_remarks(everything)
    table = only(table, text)
    positions.refuse_trades(found, text)
    size, basis = positions.sizes(found, table, text, needs_weights)
    if basis != "count":
        size = size[~positions.lots(size, text)]
        if basis == "value" or not is_whole(size) or first_of(text, LABELS).isna().any():
            size = size[~positions.totals(size, text.loc[size.index], table)]
        if basis == "value" or not is_whole(size):
            size = size[~positions.headings(size, text.loc[size.index])]
    account_for(everything, size.index, found)
    size = size[~dating.strays(only(table, size), text.loc[size.index], size, basis)]
    table, text = only(table, size), text.loc[size.index]

    positions.tell_of_repeats(found, text)
    column = basis if basis in table else next(iter(table.cells))
    table.refuse(
        first_of(text, LABELS).isna(), column, "belongs to no ticker or name. Add one, or remove the row."
    )
    size = checked_weights(found, table, text, size) if basis == "weight" else size
    size = size.mask(matches(text["trade"], "short"), -size.abs())
    if not size.sum() > 0:
        raise InputError(f"{table.sheet} has no holdings with a positive weight. Check its {column} column.")
    rows = labels(text).assign(weight=size / size.sum(), equity=is_equity(text)).join(listings(text))
    date = dating.date_of(found, table, text) if needs_date else None
    return Holdings(path.name, rows, date, list(dict.fromkeys(table.notes.notices)))


def account_for(text: pd.DataFrame, kept: pd.Index, found: Found) -> None:
    """Tell of each row with a figure that is no holding, and of each holding whose cells may have slipped."""
    dropped, notes = text.drop(kept), found.table.notes
    if len(valued := dropped[matches(first_of(dropped, ["value", "weight", "quantity"]), FIGURE)]):
        notes.notice(f"Left out as totals, headings or lots: {described(valued)}.")
    if len(short := text.loc[kept.intersection(found.short)]):
        notes.notice(f"Shorter than the header, and read from the left: {described(short)}.")


def only(table: Table, rows: pd.DataFrame | pd.Series) -> Table:
    return table.keep(table.rows.isin(rows.index))


def labels(text: pd.DataFrame) -> pd.DataFrame:
    """A column headed Identifier can hold tickers, and one headed Stock can hold names."""
    ticker = text["ticker"].fillna(text["cusip"].where(matches(text["cusip"], r"[a-z]{1,5}([./][a-z])?")))
    named = text["name"].isna() & matches(ticker, r"(?!.* equity$)\D+ [a-z.]{3,}") & is_equity(text)
    return text[LABELS].assign(ticker=ticker.mask(named), name=text["name"].mask(named, ticker))


def is_whole(weights: pd.Series) -> bool:
    return any(abs(weights.sum() / whole - 1) < 0.02 for whole in (1, 100))


def checked_weights(found: Found, table: Table, text: pd.DataFrame, weights: pd.Series) -> pd.Series:
    """The weights, if they are those of one whole portfolio. Otherwise any values serve better."""
    signed = matches(text["weight"], ".*%")
    if signed.any():
        table.refuse(~signed & (weights != 0), "weight", "has no percent sign, as others do. Add it.")
    valued = len(text) and text[["value"] if "value" in table else ["quantity", "price"]].notna().all(
        axis=None
    )
    for name in ["fund"] if valued else ["fund", "account"]:  # Values add up over accounts.
        if text[name].str.lower().nunique() > 1:
            raise InputError(f"{table.sheet} has more than one {name}. Keep the rows of one.")
    if is_whole(weights):
        return weights
    total = f"{weights.sum():.1%}, not 100%" if signed.any() else f"{weights.sum():g}, not 1 or 100"
    if valued and (values := positions.values(found, table, text)).sum() > 0:
        table.notes.notice(f"The weights add up to {total}, so each holding's share of the values is used.")
        return values
    table.notes.notice(f"The weights add up to {total}. Each is taken as a share of that.")
    return weights


def is_equity(text: pd.DataFrame) -> pd.Series:
    """Cash must be told by its name or class, since USD and CASH are tickers too."""
    bare_cash = matches(text["ticker"], "cash|usd") & matches(
        text["name"].fillna("cash"), r".*(cash|dollar).*"
    )
    cash = bare_cash | matches(text["ticker"], CASH) | matches(text["name"], f"cash|{CASH}")
    other = matches(text["kind"].fillna(text["type"]), NO_STOCK)
    return ~other & (matches(text["kind"], STOCK) | (text["kind"].isna() & ~cash))


def listings(text: pd.DataFrame) -> pd.DataFrame:
    """Each row's `market`, by its currency or else as it is written; and whether that may be `abroad`.

    There a ticker means another firm: MRK in Frankfurt is not Merck & Co.
    """

    def market(cell: str) -> str | None:
        return "USD" if cell == "$" or re.fullmatch(EXCHANGE, cell, re.IGNORECASE) else market_of(cell)

    isin = text["isin"].where(matches(text["isin"], positions.TELLING["isin"]))
    exchange = text["exchange"].where(matches(text["exchange"], r"\D+"))
    places = text[PLACES].assign(isin=isin.str[:2], exchange=exchange)
    for name in positions.others(text):  # Under a header that is not known, the cells may tell.
        cells = text[name].dropna().drop_duplicates()[:50]
        shown = cells.map(market)
        if len(cells) == 1 and matches(cells, positions.TELLING["currency"]).all():
            continue  # the account's own
        if (shown == "USD").sum() >= max(len(cells) / 4, 1) or (
            shown.notna().sum() > len(cells) / 2 and cells.str.len().max() > 2
        ):
            places[name] = text[name]
    known = places.map(market, na_action="ignore").astype("string")
    foreign = (known.fillna(places) != "USD").astype("boolean")
    abroad = first_of(foreign, PLACES[:2]).fillna(foreign.fillna(False).any(axis=1)).astype(bool)
    shown = first_of(known, list(known)).fillna(first_of(places, list(places)))
    return pd.DataFrame({"abroad": abroad, "market": shown})
