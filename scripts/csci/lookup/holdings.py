"""Read what a portfolio holds: an SEC filing, an issuer's or a broker's table, or a list of tickers."""

from dataclasses import dataclass, field
from pathlib import Path

import pandas as pd

from csci.common.errors import InputError
from csci.lookup.layouts import dating, filings, positions
from csci.lookup.layouts.positions import CASH, first_of, matches
from csci.lookup.layouts.tables import LABELS, find_table
from csci.reading import limits
from csci.reading.cells import Table
from csci.reading.parts import parts_of, top
from csci.reading.sheets import TOP_BYTES
from csci.settings.model import Files

NO_STOCK = r".*(pref|bond|future|option|swap|deriv|warrant|crypto).*"
STOCK = r".*(equit|stock|share|reit|\bcap\b|growth|common|ordinary|receipt|\b(adr|stk|com|cs|ec)\b).*"
EXCHANGE = (
    r"(?!.*(omx|nordic|euronext|europe|dubai|canada)).*(nasdaq|nyse|new york|amex|cboe|bats|otc|pink).*"
    r"|usa?|u[nwq]|x(nas|nys|ngs|ase)|arc[ax]|n(ms|gs|gm|cm|yq|ys|as|sq|dq|sdq)|iex|smart|united states"
)
DOLLAR = r"usd|(us ?)?\$|u\.?s\.? dollars?"
HOME = r"us|usa|u\.s\.(a\.)?|united states.*"


@dataclass
class Holdings:
    """`rows` has LABELS, `weight` (summing to 1), and the flags `equity` and `abroad`."""

    name: str
    rows: pd.DataFrame
    date: pd.Timestamp | None
    notices: list[str] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.rows = self.rows.reindex(columns=[*LABELS, "weight", "equity", "abroad"])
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
    text = positions.without_remarks(positions.texts(table))
    table = only(table, text)
    positions.refuse_trades(table, text)
    size, basis = positions.sizes(table, text, needs_weights)
    if basis != "count":
        size = size[~positions.lots(size, text)]
        size = size[~positions.totals(size, text.loc[size.index])]
        if basis == "value" or not is_whole(size):
            size = size[~positions.headings(size, text.loc[size.index], table)]
    size = size[~dating.strays(only(table, size), text.loc[size.index], size, basis)]
    table, text = only(table, size), text.loc[size.index]

    column = basis if basis in table else next(iter(table.cells))
    table.refuse(
        first_of(text, LABELS).isna(), column, "belongs to no ticker or name. Add one, or remove the row."
    )
    size = checked_weights(table, text, size) if basis == "weight" else size
    size = size.mask(matches(text["trade"], "short"), -size.abs())
    if not size.sum() > 0:
        raise InputError(f"{table.sheet} has no holdings with a positive weight. Check its {column} column.")
    rows = labels(text).assign(weight=size / size.sum(), equity=is_equity(text), abroad=is_abroad(text))
    date = dating.date_of(table, text, found.around) if needs_date else None
    return Holdings(path.name, rows, date, list(dict.fromkeys(table.notes.notices)))


def only(table: Table, rows: pd.DataFrame | pd.Series) -> Table:
    return table.keep(table.rows.isin(rows.index))


def labels(text: pd.DataFrame) -> pd.DataFrame:
    """A column headed Identifier can hold tickers, and one headed Stock can hold names."""
    ticker = text["ticker"].fillna(text["cusip"].where(matches(text["cusip"], r"[a-z]{1,5}([./][a-z])?")))
    named = text["name"].isna() & matches(ticker, r"(?!.* equity$)\D+ [a-z.]{3,}") & is_equity(text)
    return text[LABELS].assign(ticker=ticker.mask(named), name=text["name"].mask(named, ticker))


def is_whole(weights: pd.Series) -> bool:
    return any(abs(weights.sum() / whole - 1) < 0.02 for whole in (1, 100))


def checked_weights(table: Table, text: pd.DataFrame, weights: pd.Series) -> pd.Series:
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
    if valued and (values := positions.values(table, text)).sum() > 0:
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


def is_abroad(text: pd.DataFrame) -> pd.Series:
    """Whether a row may be listed outside the US, where its ticker means another firm (MRK in Frankfurt)."""
    signs = {"market currency": DOLLAR, "currency": DOLLAR, "country": HOME, "isin": "us.*"}
    foreign = pd.DataFrame(
        {name: text[name].notna() & ~matches(text[name], us) for name, us in signs.items()}
    )
    abroad = foreign.any(axis=1).mask(matches(text["exchange"], r"\D+"), ~matches(text["exchange"], EXCHANGE))
    return foreign["market currency"].where(text["market currency"].notna(), abroad)
