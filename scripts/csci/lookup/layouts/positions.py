"""Which rows of a table are positions, and not totals, tax lots or notes; and how large each one is."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from csci.common.errors import InputError
from csci.common.firms import IDENTIFIERS
from csci.common.text import some
from csci.lookup.layouts.tables import COLUMNS, LABELS, NO_TABLE, is_sized
from csci.reading.cells import Table
from csci.reading.sheets import NUMERIC
from csci.reading.spellings import CURRENCIES

BLANKS = ["-", "--", "---", "—", "–", "N/A", "n/a"]
SIZES = ["weight", "value", "quantity", "price"]
TOTAL = (
    r"((grand|account|portfolio|fund|overall|positions?|securities) |sub[- ]?)?totals?"
    r"( (net assets|holdings|portfolio|investments|positions|account|equit\w+|stocks|(\w+ )?value))?:?"
    "|jumlah|ال[إا]جمالي|المجموع"
)
MAYBE_TOTAL = r".*\b((sub)?totals?|sum(me|mary)?|gesamt\w*|net assets|portfolio|balance|all|overall)\b.*"
PROSE = r"#.*|\w+: .*|(\S+\s+){2}.*|\S+\s+\W*\d+\W*|no positions"
LOT = r"(tax |open )?lots?( \d+)?"
CASH = (
    r"\$?(\w{3} )?cash ?(&.*|and .*|_?usd|balance|\(.*\))|\w{3} cash|\$cash|us dollars?|net other assets"
    r"|.*\bmoney market\b.*|.*\b(sweep|pending activity|deposit progra?m)\b.*|[a-z]{3}xx\**|\w+\*\*"
)
SIGN = rf"(?i)(?<![a-z])({CURRENCIES}|rm|sr|us\$|[£€¥]|ر\.س)(?![a-z])"
MOST_HEADINGS = 200
DAY = r"\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}.*"


def matches(column: pd.Series, pattern: str) -> pd.Series:
    return column.astype("string").str.fullmatch(pattern, case=False).fillna(False).astype(bool)


def without_signs(table: Table) -> Table:
    """Figures without their currency, as in RM600. A weight of <0.01% is none."""
    cells = dict(table.cells)
    for name in (name for name in SIZES if name in table and pa.types.is_string(cells[name].type)):
        column = cells[name].to_pandas().astype("string")
        column = column.mask(column.str.match(r"\s*< ?0[.,]\d", na=False), "0")
        figure = column.str.contains(r"\d", na=False)
        signs = column.where(figure).str.replace("$", "USD", regex=False).str.extract(SIGN)[0].str.upper()
        if signs.nunique() < 2:
            column = column.mask(figure, column.str.replace(SIGN, "", regex=True).str.strip())
        elif name == "value" and "weight" not in table:
            other = (signs != signs.dropna().iloc[0]).fillna(False).astype(bool)
            table.refuse(other, name, "is in another currency than the rows above. Give all in one.")
        cells[name] = pa.chunked_array([pa.array(column, pa.string())])
    return replace(table, cells=cells)


def texts(table: Table) -> pd.DataFrame:
    """Every column as text, and every known one even if the table lacks it."""
    rest = replace(table, guessed_encoding=False)  # Only in a label does a wrong code page matter.
    columns = {name: (table if name in LABELS else rest).text(name, BLANKS) for name in table.cells}
    columns = {name: column.astype("string").str.normalize("NFKC") for name, column in columns.items()}
    names = list(dict.fromkeys([*COLUMNS, *columns]))
    return pd.DataFrame(columns, table.rows).reindex(columns=names).astype("string")


def first_of(text: pd.DataFrame, names: list[str]) -> pd.Series:
    found = text[names[0]]
    for name in names[1:]:
        found = found.fillna(text[name])
    return found


def says(text: pd.DataFrame, pattern: str) -> pd.Series:
    """Whether each row is marked with such a word, in a column that does not name a holding."""
    marks = {
        name: matches(cells, pattern)
        for name, cells in text.drop(columns=LABELS).dropna(axis=1, how="all").items()
    }
    return pd.DataFrame(marks, text.index).any(axis=1)


def without_remarks(text: pd.DataFrame) -> pd.DataFrame:
    """Leave out notes, section titles, and the rows that call themselves totals or lots."""
    code, label = first_of(text, IDENTIFIERS), first_of(text, LABELS)
    prose = text[SIZES].isna().all(axis=1) & (label.isna() | matches(code, PROSE))
    total = matches(label, TOTAL) | matches(code, r"(sub)?total .*|.* (sub)?totals?:?")
    total |= code.isna() & says(text, TOTAL)
    lot = says(text, LOT) & code.isin(code[~says(text, LOT)])
    return text[~(prose | total | lot)]


def sizes(table: Table, text: pd.DataFrame, needs_weights: bool) -> tuple[pd.Series, str]:
    """Each row's size, and what it measures: weight, value or count."""
    if "weight" in table and ("value" not in table or text["weight"].notna().all()):
        return table.numbers("weight", BLANKS, required=True), "weight"
    if "value" in table or (is_sized(table.cells) and text["quantity"].notna().any()):
        return values(table, text), "value"
    figures = text.drop(columns=[*LABELS, "date", "account"]).stack().str.fullmatch(NUMERIC.pattern)
    if needs_weights and figures.any() and not is_sized(table.cells):  # A watchlist has prices alone.
        raise InputError(f"{table.sheet} {NO_TABLE}")
    table.notes.notice("The file gives no weights or values, so the holdings have equal weights.")
    return pd.Series(1.0, text.index), "count"


def values(table: Table, text: pd.DataFrame) -> pd.Series:
    if text["currency"].str.upper().nunique() > 1:
        table.notes.notice(
            "The rows have several currencies, and their values are added up as they stand. "
            "Check that the values are all in one."
        )
    if "value" in table:
        if text["value"].notna().all() or "weight" not in table:
            return table.numbers("value", BLANKS, required=True)
        table.refuse(text["value"].isna() & text["weight"].isna(), "value", "has no weight either. Add one.")
        table.numbers("weight", BLANKS, required=True)  # Neither column is whole.
    table.notes.notice("The file gives no values, so each is quantity times price.")
    watched = text["quantity"].isna()
    if watched.any():
        table.notes.notice(
            f"Rows with no quantity have no weight: {watched.sum():,}, from row {watched.idxmax()}."
        )
    quantity, price = (
        table.keep(~watched).numbers(name, BLANKS, required=True) for name in ("quantity", "price")
    )
    return (quantity * price).reindex(text.index, fill_value=0)


def refuse_trades(table: Table, text: pd.DataFrame) -> None:
    """Purchases add up to positions. Sales, dividends and transfers do not."""
    if "weight" not in table and not matches(text["trade"].dropna(), "buy|long|short").all():
        raise InputError(f"{table.sheet} is a list of trades, not of holdings. Export the positions instead.")


def is_close(first: float, second: float) -> bool:
    return abs(first - second) <= 0.005 * abs(first)


def totals(size: pd.Series, text: pd.DataFrame) -> pd.Series:
    """The rows with no name, or one like a total's, that add up their section or the whole table."""
    label = first_of(text, LABELS)
    suspect = label.isna() | matches(label, MAYBE_TOTAL)
    # SUM and ALL are tickers too, and a firm has a name or a price.
    suspect &= ~(matches(text["ticker"], r"\w{1,3}") & text[["name", "price"]].notna().any(axis=1))
    suspect &= ~matches(text["ticker"], "all")
    found, section, whole = pd.Series(False, size.index), 0.0, size[~suspect].sum()
    for row, amount, doubted in zip(size.index, size, suspect, strict=True):
        if doubted and amount and (is_close(amount, section) or is_close(amount, whole)):
            found[row], section = True, 0.0
        else:
            section += amount
    return found


def headings(size: pd.Series, text: pd.DataFrame, table: Table) -> pd.Series:
    """Sectors and classes: rows with a name alone, if most of them add up the holdings above or below."""
    named = text[[*IDENTIFIERS, "quantity", "price"]].isna().all(axis=1) & (size != 0)
    named &= text["name"].notna() & ~matches(text["name"], f"cash|{CASH}")
    found = pd.Series(False, size.index)
    if named.sum() > MOST_HEADINGS or first_of(text, IDENTIFIERS).isna().all():
        return found
    sums, counts = (np.r_[0, each.cumsum()[named], each.sum()] for each in (size.mask(named, 0), ~named))
    several = False  # A holding can equal its neighbour by chance.
    for n, (row, amount) in enumerate(size[named].items(), 1):
        fits = np.isclose(abs(sums - sums[n]), amount, rtol=0.002, atol=0)
        found[row], several = fits.any(), several or (abs(counts - counts[n])[fits] > 1).any()
    found &= bool(several and found.sum() > named.sum() / 2)
    if found.any():
        names = some(text.loc[found, "name"])
        table.notes.notice(f"Left out, since they add up the rows beside them: {names}.")
    return found


def lots(size: pd.Series, text: pd.DataFrame) -> pd.Series:
    """The rows that split the position beside them: they add up to it, and are told from it by their form."""
    label = first_of(text, LABELS)
    unnamed = label.isna() | matches(label, f"{DAY}|{LOT}")
    owner = label.mask(unnamed).ffill().fillna("")
    found = pd.Series(False, size.index)
    runs = (owner != owner.shift(fill_value="")).astype(bool).cumsum()
    for rows in runs[runs.duplicated(keep=False)].groupby(runs).groups.values():
        for whole, rest in ((rows[0], rows[1:]), (rows[-1], rows[:-1])):
            if is_close(size[whole], size[rest].sum()) and text.loc[rows, "account"].nunique() < 2:
                others = text.loc[rows].drop(columns=COLUMNS)
                summary = others.loc[whole].isna() | matches(others.loc[whole], f"various|multiple|{TOTAL}")
                if unnamed[rest].all() or (summary & others.loc[rest].notna().all()).any():
                    found[rest] = True
                    break
    return found
