"""The labels that WRDS's Excel exports can have in place of column names."""

from csci.reading.sheets import Sheet
from csci.sources.files.kinds import FRENCH_SPELLINGS, KINDS, STAND_INS, WRONG_TABLES

LABELS = {
    "names date": "date",
    "share code": "shrcd",
    "exchange code": "exchcd",
    "standard industrial classification code": "siccd",
    "north american industry classification system": "naics",
    "ticker symbol": "ticker",
    "company name": "comnam",
    "delisting code": "dlstcd",
    "delisting return": "dlret",
    "price or bid/ask average": "prc",
    "returns": "ret",
    "shares outstanding": "shrout",
    "monthly calendar date": "mthcaldt",
    "monthly price": "mthprc",
    "monthly total return": "mthret",
    "monthly delisting flag": "mthdelflg",
    "issuer name": "issuernm",
    "share type": "sharetype",
    "security type": "securitytype",
    "security sub-type": "securitysubtype",
    "us incorporation flag": "usincflg",
    "issuer type": "issuertype",
    "primary exchange": "primaryexch",
    "conditional type": "conditionaltype",
    "trading status flag": "tradingstatusflg",
    "sic code": "siccd",
    "global company key": "gvkey",
    "standard and poor's identifier": "gvkey",
    "historical crsp permno link to compustat record": "lpermno",
    "primary link marker": "linkprim",
    "link type code": "linktype",
    "link type codd": "linktype",  # WRDS's spelling
    "first effective date of link": "linkdt",
    "last effective date of link": "linkenddt",
    "data date": "datadate",
    "industry format": "indfmt",
    "data format": "datafmt",
    "population source": "popsrc",
    "level of consolidation - company annual descriptor": "consol",
    "iso currency code": "curcd",
    "cik number": "cik",
    "standard industrial classification - historical": "sich",
    "north america industrial classification system - historical": "naicsh",
    "north american industrial classification system - historical": "naicsh",
    "north american industrial classification - historical": "naicsh",
    "assets - total": "at",
    "long-term debt - total": "dltt",
    "debt in current liabilities - total": "dlc",
    "cash and short-term investments": "che",
    "investment and advances - other": "ivao",
    "short-term investments - total": "ivst",
    "receivables - total": "rect",
    "interest and related income - total": "idit",
    "nonoperating income (expense)": "nopi",
    "sales/turnover (net)": "sale",
    "stockholders equity - parent": "seq",
    "common/ordinary equity - total": "ceq",
    "liabilities - total": "lt",
    "preferred/preference stock (capital) - total": "pstk",
    "preferred stock - redemption value": "pstkrv",
    "preferred stock - liquidating value": "pstkl",
    "deferred taxes and investment tax credit": "txditc",
    "revenue - total": "revt",
    "cost of goods sold": "cogs",
    "selling, general and administrative expense": "xsga",
    "interest and related expense - total": "xint",
}
COLUMNS = [*(name for kind in KINDS.values() for name in kind.columns), *STAND_INS.values(), *WRONG_TABLES]
SPELLINGS = {name: name for name in COLUMNS} | LABELS | FRENCH_SPELLINGS


def labels_hint(sheet: Sheet) -> str:
    """A sentence for a sheet of WRDS's whose headers include labels that are not listed here."""
    labels = [name for name in sheet.columns if " " in name and not name.startswith("column ")]
    if not labels or not {"permno", "lpermno", "gvkey"}.intersection(sheet.columns):
        return ""
    return f"Its headers are labels, such as {labels[0]!r}, and not the variable names of a CSV export. "
