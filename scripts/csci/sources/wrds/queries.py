"""The queries in sql/, and the pieces of each that a sample needs."""

import re
from dataclasses import dataclass, replace
from functools import cached_property
from pathlib import Path

import pyarrow as pa

from csci.settings.model import Settings
from csci.sources import crsp, raw

SQL = Path(__file__).with_name("sql")
DATES = {"date", "mthcaldt", "secinfostartdt", "delistingdt", "namedt", "dlstdt"}
DATES |= {"linkdt", "linkenddt", "datadate", "srcdate"}
TEXT = {*crsp.CIZ_COMMON, *crsp.CIZ_LISTED, *crsp.CIZ_FOR_CAUSE, "mthdelflg"}
TEXT |= {"naics", "ticker", "issuernm", "comnam", "cusip", "ncusip", "gvkey", "linktype", "linkprim"}
TEXT |= {"curcd", "cik", "stype", "sid", "sics1", "naicss1"}
# The schemas of each CRSP product, to be filled with `stock` or `ccm`. The `crsp` views are the annual one.
PRODUCTS = {"annual": "crsp", "monthly": "crsp_m_{}", "quarterly": "crsp_q_{}"}
STOCK_ROLES = ("stocks", "names", "delistings")


@dataclass(frozen=True)
class Query:
    role: str  # stocks, names, delistings, links or cusips, accounts, segments or factors
    file: str
    licence: str
    product: str = "annual"

    @cached_property
    def sql(self) -> str:
        """The file on one line and without its comments, so that rewording them keeps the cache."""
        text = " ".join(re.sub(r"--.*", "", (SQL / f"{self.file}.sql").read_text("utf-8")).split())
        schema = PRODUCTS[self.product].format("stock" if self.role in STOCK_ROLES else "ccm")
        return text.replace(" FROM crsp.", f" FROM {schema}.")

    def of(self, product: str) -> "Query":
        return replace(self, product=product)

    @property
    def table(self) -> str:
        return self.sql.split(" FROM ")[1].split()[0]

    @property
    def schema(self) -> pa.Schema:
        """The selected columns. Every number is read as a double, whatever its type on the server."""
        names = self.sql.removeprefix("SELECT ").split(" FROM ")[0].split(", ")
        kinds = dict.fromkeys(DATES, pa.date32()) | dict.fromkeys(TEXT, pa.string())
        return pa.schema({name: kinds.get(name, pa.float64()) for name in names})

    @property
    def columns(self) -> list[str]:
        """The columns that the table must have: those selected and those filtered on."""
        return list(dict.fromkeys(self.schema.names + re.findall(r"(?:WHERE|AND) (\w+)", self.sql)))

    @property
    def date(self) -> str:
        """The column that dates a row."""
        return next(name for name in self.schema.names if name in DATES)

    def between(self, first_year: int, last_year: int) -> str:
        return self.sql % {"first": f"'{first_year}-01-01'", "last": f"'{last_year}-12-31'"}


@dataclass(frozen=True)
class Request:
    """One piece: a calendar year of a large table, or the whole of a small one."""

    query: Query
    year: int | None
    through: str  # a copy will do if the server's data had reached this month when it was downloaded

    @property
    def name(self) -> str:
        return f"{self.query.file}-{self.year or 'all'}.parquet"

    @property
    def key(self) -> str:
        """The query of the annual product, whichever one sent the piece: a cache is found with no login."""
        return self.sql("annual")

    def sql(self, product: str) -> str:
        query = self.query.of(product)
        return query.between(self.year, self.year) if self.year else query.sql


def queries(settings: Settings) -> dict[str, Query]:
    crsp_format, stock, compustat = settings.wrds.crsp, "CRSP US Stock", "Compustat North America"
    ccm = "CRSP/Compustat Merged (CCM), which is separate from CRSP and from Compustat"
    listed = [
        Query("stocks", f"{crsp_format}_stocks", stock),
        Query("names", f"{crsp_format}_names", stock),
        Query("delistings", f"{crsp_format}_delistings", stock),
        Query("links", "links", ccm) if settings.link.by == "ccm" else Query("cusips", "cusips", compustat),
        Query("accounts", "accounts", compustat),
        Query("segments", "segments", "Compustat Historical Segments"),
        Query("factors", "factors", "Fama-French Portfolios and Factors"),
    ]
    return {query.role: query for query in listed}


def requests(settings: Settings) -> list[Request]:
    """The pieces that the sample needs. Whole years are asked for, so another sample can use them too."""
    stocks, accounts = raw.stocks_from(settings).year, raw.accounts_from(settings).year
    first_years = {"stocks": stocks, "accounts": accounts, "segments": accounts}
    needed = []
    for role, query in queries(settings).items():
        if role not in first_years:
            needed.append(Request(query, None, settings.end))
            continue
        for year in range(first_years[role], int(settings.end[:4]) + 1):
            complete = year if role == "stocks" else year + 1  # A year's reports arrive during the next.
            needed.append(Request(query, year, min(settings.end, f"{complete}-12")))
    return needed
