"""Read what a fund holds: an N-PORT filing, an issuer's file, or a list of tickers and weights."""

import re
from dataclasses import dataclass, field, replace
from pathlib import Path

import pandas as pd

from csci.common.errors import InputError
from csci.common.notes import Notes
from csci.lookup import nport
from csci.reading import binary, dates
from csci.reading.cells import Table
from csci.reading.parts import Part, opened, parts_of
from csci.reading.sheets import DELIMITERS, TOP_BYTES, TOP_ROWS, Sheet, best, marked_encoding, sheets_of
from csci.reading.table import read, read_file
from csci.settings.model import Files

# Not `amount`, which can be money or a number of shares.
SPELLINGS = {
    "ticker": "ticker, tickers, symbol, stock, stockticker, stock ticker, ticker symbol, issuer ticker",
    "name": "name, securityname, security name, security, holding name, holdings, company, description",
    "weight": "weight, weights, weighting, weightings, weight (%), weight(%), weight %, % weight, "
    "allocation, % of net assets, % of fund, % of funds, % of funds*, percent, percentage, %",
    "value": "value, market value, marketvalue, market_value, market value ($), market value (usd)",
    "date": "date, month, as of, as of date, as_of_date, holdings date",
    "fund": "account, fund, fund ticker",
    "kind": "asset class",
    "country": "location, country",
    "market currency": "market currency, local currency, trading currency",
    **{name: name for name in ("cusip", "isin", "permno", "gvkey", "currency")},
}
NAMES = {spelling: name for name, spellings in SPELLINGS.items() for spelling in spellings.split(", ")}
IDENTIFIERS = ["ticker", "cusip", "isin", "permno", "gvkey"]
BLANKS = ["-", "--", "N/A", "n/a"]
TOTAL = r"(grand |sub-?)?(totals?|sum)( (net assets|holdings|portfolio|investments))?:?"
CASH = r"\$?(\w{3} )?cash ?(& ?other.*|and .*|_?usd|\(.*\))|\w{3} cash|\$cash|us dollars?|net other assets"
PROSE = r"#.*|\w+: .*|(\S+\s+){2}.*"
PAIR = rf'"?[\w./:&-]+"? *([{DELIMITERS} ]) *"?[-$]?[\d.][\d., eE+-]*%?"?[,;]*'  # AAPL,5.2%
STOCK = r"(?!.*(pref|bond|future|option|swap|deriv)).*(equit|stock|share|reit|\bcap\b|growth).*"
DOLLAR = r"usd|(us ?)?\$|u\.?s\.? dollars?"
HOME = r"us|usa|u\.s\.(a\.)?|united states.*"


@dataclass
class Holdings:
    """`rows` has IDENTIFIERS, `name`, `weight` (summing to 1), and the flags `equity` and `abroad`."""

    name: str
    rows: pd.DataFrame
    date: pd.Timestamp | None
    notices: list[str] = field(default_factory=list)


def read_holdings(path: Path, options: Files, needs_date: bool = True) -> Holdings:
    parts = parts_of(path, path.name or str(path))
    if len(parts) == 1 and nport.ROOT in start_of(parts[0]):
        name, date, rows = nport.read_nport(parts[0], options)
        return Holdings(name or path.name, rows.reindex(columns=rows.columns.union(IDENTIFIERS)), date)

    table = table_of(path, parts, options)
    text = pd.DataFrame(
        {
            name: table.text(name, BLANKS)
            for name in SPELLINGS
            if name in table and name not in ("weight", "value")
        }
    )
    text = text.reindex(columns=list(SPELLINGS)).astype("string")
    column = "weight" if "weight" in table else "value"
    size = sizes(table, column, text)
    table, text = table.keep(table.rows.isin(size.index)), text.loc[size.index]
    for name in ["date", "fund"] if column == "weight" else ["date"]:  # Values add up over accounts.
        if text[name].str.lower().nunique() > 1:
            raise InputError(f"{table.sheet} has more than one {name}. Keep the rows of one.")

    notices = list(table.notes.notices)
    if column == "weight" and not any(abs(size.sum() / whole - 1) < 0.02 for whole in (1, 100)):
        notices.append(
            f"The weights add up to {size.sum():g}, not 1 or 100. Each is taken as a share of that."
            + (" To weight by market value, remove the column of weights." if "value" in table else "")
        )
    rows = text[[*IDENTIFIERS, "name"]].assign(
        weight=size / size.sum(), equity=is_equity(text), abroad=is_abroad(text)
    )
    date = date_of(table) if needs_date else None
    return Holdings(path.name, rows.reset_index(drop=True), date, notices)


def sizes(table: Table, column: str, text: pd.DataFrame) -> pd.Series:
    """The weight or value of each row that is a holding, and not a total or a note."""
    label, cells = text[[*IDENTIFIERS, "name"]].bfill(axis=1)["ticker"], table.text(column, BLANKS)
    prose = cells.isna() & (label.isna() | matches(text[IDENTIFIERS].bfill(axis=1)["ticker"], PROSE))
    table = table.keep(~prose & ~matches(label, TOTAL))
    size, nameless = table.numbers(column, BLANKS, required=True), label[table.rows].isna()
    total = nameless & ((size - size[~nameless].sum()).abs() < 0.01 * size)
    table.refuse(nameless & ~total, column, "belongs to no ticker or name. Add one, or remove the row.")
    size = size[~total]
    signed = matches(cells[size.index], ".*%")
    if signed.any():
        table.keep(~total).refuse(~signed & (size != 0), column, "has no percent sign, as others do. Add it.")
    if not size.sum() > 0:
        raise InputError(f"{table.sheet} has no holdings with a positive weight. Check its {column} column.")
    return size


def matches(column: pd.Series, pattern: str) -> pd.Series:
    return column.astype("string").str.fullmatch(pattern, case=False).fillna(False).astype(bool)


def is_equity(text: pd.DataFrame) -> pd.Series:
    """Cash must be told by its name or class, since USD and CASH are tickers too."""
    bare_cash = matches(text["ticker"], "cash|usd") & text["name"].isna()
    cash = bare_cash | matches(text["ticker"], CASH) | matches(text["name"], f"cash|{CASH}")
    stock = matches(text["kind"], STOCK)
    return stock | (text["kind"].isna() & ~cash)


def is_abroad(text: pd.DataFrame) -> pd.Series:
    """Whether a row may be listed outside the US, where its ticker means another firm (MRK in Frankfurt)."""
    signs = {"market currency": DOLLAR, "currency": DOLLAR, "country": HOME, "isin": "us.*"}
    foreign = pd.DataFrame(
        {name: text[name].notna() & ~matches(text[name], us) for name, us in signs.items()}
    )
    return foreign["market currency"].where(text["market currency"].notna(), foreign.any(axis=1))


def start_of(part: Part) -> str:
    with opened(part) as (stream, _):
        start = stream.read(TOP_BYTES)
    return start.decode(marked_encoding(start) or "utf-8", "replace")


def top_lines(sheet: Sheet, options: Files) -> list[str]:
    if sheet.part.format == "text":
        return start_of(sheet.part).splitlines()
    rows = binary.top_rows(sheet.part, TOP_ROWS, options.max_gigabytes)[sheet.tab]
    return [" ".join(map(str, row)) for row in rows]


def table_of(path: Path, parts: list[Part], options: Files) -> Table:
    """The table under the file's header, or else two columns with no header."""
    sheet = best([sheet for part in parts for sheet in sheets_of(part, NAMES, options)], NAMES)
    columns = set(sheet.columns if sheet else ())
    if columns & set(IDENTIFIERS) and columns & {"weight", "value"}:
        return read_file(path, NAMES, options=options)
    first = next((line for line in top_lines(sheet, options) if line.strip()), "") if sheet else ""
    if sheet and (found := re.fullmatch(PAIR, first.strip())):
        bare = replace(sheet, columns=("ticker", "weight"), header_row=0, delimiter=found[1])
        return read(bare, bare.columns, options, Notes())
    raise InputError(
        f"{path.name} is not an N-PORT filing, and has no columns of tickers and weights. Head one column "
        "`ticker` (or cusip, isin, permno or gvkey), and another `weight` or `market value`."
    )


def date_of(table: Table) -> pd.Timestamp | None:
    """From a date column, or from a line above the header such as `Fund Holdings as of,"Apr 11, 2025"`."""
    if "date" in table:
        try:
            days = table.dates("date", BLANKS).dropna()
        except InputError as error:
            raise InputError(f"{error} Or give the holdings' month with --month.") from None
        return days.iloc[0] if len(days) else None
    sheet = table.sheet
    for line in top_lines(sheet, table.options)[: max(sheet.header_row - 1, 0)]:
        if found := re.search(r"\bas (?:of|at)(?: date)?\W+(.*\d)", line, re.IGNORECASE):
            days = {dates.parse(dates.bare(found[1]), order, None) for order in ("dmy", "mdy")} - {None}
            if len(days) != 1:
                raise InputError(
                    f"{sheet}: {found[1][:40]!r} is not one clear date. Give its month with --month."
                )
            return pd.Timestamp(days.pop())
    return None
