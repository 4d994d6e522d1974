"""Which rows of a table are positions, and not totals, tax lots or notes; and how large each one is."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from csci.common.errors import InputError
from csci.common.firms import IDENTIFIERS
from csci.common.text import folded, some
from csci.lookup.layouts.tables import COLUMNS, LABELS, Found, is_sized, no_table
from csci.lookup.names import ENDINGS, FORMS
from csci.reading.cells import Table
from csci.reading.sheets import NUMERIC
from csci.reading.spellings import CURRENCIES, SPELLINGS, SUBUNITS, market_of

BLANKS = ["-", "--", "---", "—", "–", "N/A", "n/a", "n.a.", "N.A."]
SIZES = ["weight", "value", "quantity", "price"]
WORDS = {kind: "|".join(map(folded, words)) for kind, words in SPELLINGS["words"].items()}
TOTAL = (
    rf"((grand|account|portfolio|fund|overall|positions?|securities) |sub[- ]?)?({WORDS['total']})"
    r"( (net assets|holdings|portfolio|investments|positions|account|equit\w+|stocks|(\w+ )?value))?:?"
)
MAYBE_TOTAL = rf".*\b({WORDS['total']}|sum(mary)?|gesamt\w*|net assets|portfolio|balance|all|overall)\b.*"
LIKE_TOTAL = (
    rf"(\W*({WORDS['total']}|{WORDS['summed']})\b)+\W*|.* (sub)?totals?:?|(subtotal|total (for|of)) .*"
)
PROSE = r"#.*|\w+: .*|(\S+\s+){5}.*|.*https?://.*|no positions"
FIRM = rf".*\b({'|'.join(sorted(ENDINGS | FORMS))})\.?"
LOT = r"(tax |open )?lots?( \d+)?"
CASH = (
    r"\$?(\w{3} )?cash ?(&.*|and .*|_?usd|balance|\(.*\))|\w{3} cash|\$cash|us dollars?|net other assets"
    r"|.*\bmoney market\b.*|.*\b(sweep|pending activity|deposit progra?m)\b.*|[a-z]{3}xx\**|\w+\*\*"
)
SIGN = rf"(?i)(?<![a-z])({CURRENCIES}|rm|rp|sr|kr|us\$|[£€¥]|ر\.س)(?![a-z])"
FIGURE = r"(?i)\W*([a-z]{1,3}\W*)?\d[\d\W]*(e.\d+|\w{1,3})?"
TELLING = {"isin": r"[a-z]{2}\w{9}\d", "currency": "|".join([CURRENCIES, *SUBUNITS])}
RATING = r"(?i)rating|recommend|consensus|analyst|opinion|signal"  # Its Sell is no sale.
MOST_HEADINGS = 200
DAY = r"\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}.*"


def matches(column: pd.Series, pattern: str) -> pd.Series:
    """Whatever the letter case and the accents."""
    fitting = [
        cell for cell in column.dropna().unique() if re.fullmatch(pattern, folded(cell), re.IGNORECASE)
    ]
    return column.isin(fitting).astype(bool)


def without_signs(table: Table) -> Table:
    """Figures without their currency, as in RM600. A weight of <0.01% is none."""
    cells = dict(table.cells)
    for name in (name for name in SIZES if name in table and pa.types.is_string(cells[name].type)):
        column = cells[name].to_pandas().astype("string")
        column = column.mask(column.str.match(r"\s*< ?0[.,]\d", na=False), "0")
        figure = column.str.contains(r"\d", na=False)
        signs = column.where(figure).str.replace("$", "USD", regex=False).str.extract(SIGN)[0]
        signs = signs.where(signs.isin(SUBUNITS), signs.str.upper())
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
    text = pd.DataFrame(columns, table.rows).reindex(columns=names).astype("string")
    for name, pattern in TELLING.items():  # Under a header that is not known, the cells may tell.
        told = [each for each in others(text) if matches(text[each].dropna(), pattern).mean() > 0.8]
        told = [each for each in told if text[each].nunique() > 1]
        if told and name not in table:
            text[name] = text[told[0]]
    return text


def others(text: pd.DataFrame) -> list[str]:
    return [name for name in text if name not in COLUMNS]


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
    sized = pd.concat([matches(text[name], FIGURE) for name in SIZES], axis=1).any(axis=1)
    words = matches(label, PROSE) | (matches(code, r"(\S+\s+){2}.*|\S+\s+\W*\d+\W*") & sized.any())
    # Above the last holding, a word in place of a figure is a fault. Below it, it is part of a note.
    below = sized.any() & ~sized[::-1].cummax()[::-1]
    blank = text[SIZES].isna().all(axis=1)
    words |= below & matches(code, r".*[a-z]{3}\W+[a-z]{3}.*|.*:")
    words |= code.isna() & (says(text, PROSE) | (below & ~blank & code.notna().any()))
    prose = ~sized & (below | blank) & (label.isna() | words)
    total = matches(label, TOTAL) | matches(code, r"subtotal .*|.* (sub)?totals?:?")
    total &= ~(matches(code, r"\w+") & text["name"].notna() & text["price"].notna())  # SUMMA is a ticker.
    total |= code.isna() & says(text, TOTAL)
    lot = says(text, LOT) & code.isin(code[~says(text, LOT)])
    return text[~(prose | total | lot)]


def sizes(found: Found, table: Table, text: pd.DataFrame, needs_weights: bool) -> tuple[pd.Series, str]:
    """Each row's size, and what it measures: weight, value or count. A row with no figure has no weight."""
    weights = table.numbers("weight", BLANKS) if "weight" in table else pd.Series(np.nan, text.index)
    if weights.notna().all() and "weight" in table:
        return weights, "weight"
    size, basis = values(found, table, text), "value"
    if (both := weights.notna() & size.notna()).any() and weights[both].sum():
        size = size.fillna(weights * size[both].sum() / weights[both].sum())
    elif weights.notna().any():
        table.refuse(
            weights.isna() & size.notna(), "weight", "is not allowed beside a value. Add the weight."
        )
        size, basis = weights, "weight"
    if size.notna().any():
        if size.isna().any():
            check_blanks(found, table, text, size.isna())
            table.notes.notice(f"Rows with no figure have no weight: {described(text[size.isna()])}.")
        return size.fillna(0), basis
    figures = text.drop(columns=[*LABELS, "date", "account"]).stack().str.fullmatch(NUMERIC.pattern)
    if needs_weights and figures.any() and not is_sized(table.cells):  # A watchlist has prices alone.
        raise no_table(table.sheet, found.headers.values())
    table.notes.notice("The file gives no weights or values, so the holdings have equal weights.")
    return pd.Series(1.0, text.index), "count"


def check_blanks(found: Found, table: Table, text: pd.DataFrame, unsized: pd.Series) -> None:
    """A dash, or a row that stops early, says that there is no figure. A stock's empty cell may be a loss."""
    columns = [name for name in ("weight", "value") if name in table] or ["price"]
    empty = pd.concat([table.text(name).isna() for name in columns], axis=1).all(axis=1)
    watched = text["quantity"].isna() & (columns == ["price"])
    stopped = text.index.isin(found.short) & ~matches(text["name"], NUMERIC.pattern)
    firm = first_of(text, IDENTIFIERS).notna() | matches(text["name"], FIRM)  # Else it is a heading.
    stock = ~watched & firm & ~matches(first_of(text, LABELS), f"cash|{CASH}")
    advice = "is not allowed beside a holding. Add the figure, or write - if there is none."
    table.refuse(unsized & empty & stock & ~stopped, columns[0], advice)


def described(text: pd.DataFrame) -> str:
    """Rows by their numbers, names and figures."""
    cells = pd.concat([first_of(text, LABELS), first_of(text, ["value", "weight"])], axis=1)
    told = {row: ", ".join(each.dropna().str[:40]) for row, each in cells.iterrows()}
    return some((f"row {row} ({each})" if each else f"row {row}" for row, each in told.items()), 10)


def values(found: Found, table: Table, text: pd.DataFrame) -> pd.Series:
    """As given, or else quantity times price. A price in pence counts in pounds, and so does its value."""
    nothing = pd.Series(np.nan, text.index)
    given = table.numbers("value", BLANKS) if "value" in table else nothing
    currency = first_of(text, ["market currency", "currency"]).astype(object)
    units = currency.map({sign: count for sign, (_, count) in SUBUNITS.items()}).astype(float).fillna(1)
    product = nothing
    if "quantity" in table and "price" in table and len(rows := table.keep(given.isna() | (units > 1))):
        product = (rows.numbers("quantity", BLANKS) * rows.numbers("price", BLANKS)).reindex(text.index)
    if (made := given.isna() & product.notna()).any():
        which = "no values, so each" if given.isna().all() else f"no value in {described(text[made])}, so it"
        table.notes.notice(f"The file gives {which} is quantity times price.")
    if (small := (units > 1) & (made | np.isclose(given, product, rtol=0.02))).any():
        table.notes.notice(f"Figures in {some(currency[small])} are a currency's subunit, and are converted.")
    priced_in = (currency if made.any() else text["currency"])[given.notna() | made].dropna()
    mixed = priced_in.map(lambda each: market_of(each) or each.upper()).nunique() > 1
    mixed |= ((units > 1) & product.isna() & given.notna()).any()
    if mixed and (made.any() or not re.search(SIGN, found.headers.get("value", ""))):  # as in Value in EUR
        table.notes.notice(
            f"The rows have several currencies ({some(priced_in, 6)}), and their values are added up as they "
            "stand. Check that the values are all in one."
        )
    return given.fillna(product) / units.where(small, 1)


def refuse_trades(found: Found, text: pd.DataFrame) -> None:
    """Purchases add up to positions. Sales, dividends and transfers do not."""
    if "weight" in found.table:
        return
    names = ["type", "kind", "name", *others(text)]
    names = [name for name in names if not re.search(RATING, found.headers.get(name, ""))]
    sales = any(tells_of_sales(text[name].dropna(), name == "name") for name in names)
    # In any language: a security comes again on another day, with the other sign.
    dated = any(text.loc[matches(text[name], DAY), name].nunique() > 1 for name in ("date", *names))
    figures = text[[name for name in ("quantity", "value") if name in found.table] or others(text)]
    signs = (matches(cells.dropna(), r"\W*[-−(].*\d.*") for _, cells in figures.items())
    undone = dated and any(each.groupby(first_of(text, LABELS)).nunique().max() > 1 for each in signs)
    if sales or undone or not matches(text["trade"].dropna(), f"{WORDS['buy']}|long|short").all():
        problem = "is a list of trades, not of holdings. Export the positions instead."
        raise InputError(f"{found.table.sheet} {problem}")


def tell_of_repeats(found: Found, text: pd.DataFrame) -> None:
    """Lots and accounts add up. So would trades that are marked in words that csci does not know."""
    label = first_of(text, LABELS)
    again = label[text.assign(label=label).duplicated(["label", "account"])]
    if len(again) and "weight" not in found.table:
        found.table.notes.notice(
            f"These come in several rows, which all count as held: {some(again)}. If the rows are trades, "
            "export the positions instead."
        )


def tells_of_sales(cells: pd.Series, are_names: bool) -> bool:
    """Best Buy is a firm, so among names most rows must be trades."""
    buys, sells = (matches(cells, rf"(\w+[ _])?({WORDS[side]})(\b|_).*") for side in ("buy", "sell"))
    traded = sells.any() and (buys.any() or sells.mean() >= 0.5) and not matches(cells, "hold|neutral").any()
    if are_names:
        return traded and buys.any() and (buys | sells).mean() > 0.5
    return traded or set(cells.str.upper()) == {"B", "S"}


def is_close(first: float, second: float) -> bool:
    return abs(first - second) <= 0.005 * abs(first)


def totals(size: pd.Series, text: pd.DataFrame, table: Table) -> pd.Series:
    """The rows that add up their section or the whole table, and look like no firm.

    Total System Services is a firm, and SUM and ALL are tickers. A total has no name, or a total's words
    alone, or lacks the code that holdings have, or is one of several.
    """
    label, code = first_of(text, LABELS), first_of(text, IDENTIFIERS)
    suspect = (label.isna() | matches(label, MAYBE_TOTAL)) & text["price"].isna()
    suspect &= ~(matches(code, r"\w{1,3}") & text["name"].notna()) & ~matches(code, "all")
    found, section, whole = pd.Series(False, size.index), 0.0, size[~suspect].sum()
    for row, amount, doubted in zip(size.index, size, suspect, strict=True):
        if doubted and amount and (is_close(amount, section) or is_close(amount, whole)):
            found[row], section = True, 0.0
        else:
            section += amount
    filled = text[[*LABELS, "quantity", "price"]].notna()
    lacking = ~filled & (filled[~suspect].mean() > 0.5)
    sure = label.isna() | matches(label, LIKE_TOTAL) | lacking.any(axis=1) | (found.sum() > 1)
    if (kept := found & ~sure).any():
        table.notes.notice(f"Read as a holding, though it equals the rows above: {described(text[kept])}.")
    return (found & sure) | (suspect & matches(code, "total .*") & matches(code, LIKE_TOTAL))


def headings(size: pd.Series, text: pd.DataFrame) -> pd.Series:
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
    return found & bool(several and found.sum() > named.sum() / 2)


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
                other = text.loc[rows, others(text)]
                summary = other.loc[whole].isna() | matches(other.loc[whole], f"various|multiple|{TOTAL}")
                if unnamed[rest].all() or (summary & other.loc[rest].notna().all()).any():
                    found[rest] = True
                    break
    return found
