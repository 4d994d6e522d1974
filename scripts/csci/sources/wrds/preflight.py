"""Before any long download, find all that is wrong: licences, tables, columns and the last month."""

from dataclasses import dataclass, replace

from csci.common import months
from csci.common.errors import InputError
from csci.common.notes import log
from csci.settings.model import Settings
from csci.sources import raw
from csci.sources.wrds.client import Client, Refused
from csci.sources.wrds.queries import PRODUCTS, STOCK_ROLES, Query

DENIED, ABSENT = {"42501"}, {"42P01", "3F000"}  # PostgreSQL's error codes
# How many months before `end` a table may stop. Every firm closes its books once a year.
SLACK = {"stocks": 0, "factors": 0, "accounts": 12}


@dataclass(frozen=True)
class Finding:
    first: str = ""  # the months that the table spans, as 1999-01; blank if it has no rows
    last: str = ""
    problem: str = ""
    lasting: bool = True  # whether the problem lies in the account or the table, not in a passing fault
    readable: bool = True  # whether the account has the table at all
    product: str = "annual"


def preflight(client: Client, queries: list[Query], settings: Settings) -> dict[str, Finding]:
    """What the server holds, by role. Only the segments may have a problem."""
    findings: dict[str, Finding] = {}
    for query in queries:  # The stocks come first, and the rest of CRSP follows their product.
        if query.role == "stocks":
            products = [product for product in PRODUCTS if settings.wrds.product in ("auto", product)]
        elif query.role in STOCK_ROLES:
            products = [findings["stocks"].product]
        elif query.role == "links":  # CCM is sold apart, and can be on another cycle.
            products = list(dict.fromkeys([findings["stocks"].product, *PRODUCTS]))
        else:
            products = [query.product]
        findings[query.role] = choose(client, query, products, settings)
    problems = [
        found.problem
        for role, found in findings.items()
        if found.problem and not (role == "segments" and found.lasting)
    ]
    if problems:
        raise InputError("Nothing was downloaded from WRDS, because:\n  " + "\n  ".join(problems))
    return findings


def choose(client: Client, query: Query, products: list[str], settings: Settings) -> Finding:
    """The first product that will do. Failing that, or for the latest data, the one that reaches furthest."""
    findings = []
    for product in products:
        findings.append(replace(examine(client, query.of(product), settings), product=product))
        if not findings[-1].problem and not (query.role == "stocks" and raw.to_the_present(settings)):
            return findings[-1]
    best = max(findings, key=lambda found: (not found.problem, found.readable, found.last))
    if best.readable or query.role not in ("stocks", "links"):
        return best
    others = " or ".join(query.of(product).table for product in products[1:])
    more = (
        f"Nor can you read {others}."
        if others
        else f"wrds.product is {products[0]}: auto tries each product."
    )
    if query.role == "links":
        more += " Without CCM, set link.by=cusip, a departure from the paper that links by CUSIP instead."
    return replace(best, problem=f"{best.problem} {more}")


def examine(client: Client, query: Query, settings: Settings) -> Finding:
    export = "use web exports with source=files"
    try:
        columns, _ = client.ask(f"SELECT * FROM {query.table} LIMIT 0")
        if absent := [name for name in query.columns if name not in columns]:
            problem = f"{query.table} has no column {', '.join(absent)}."
            return Finding(problem=f"{problem} WRDS may have changed it: upgrade csci, or {export}.")
        rows = query.between(1900, 2199).partition(" ORDER BY ")[0]
        _, span = client.ask(f"SELECT min({query.date}), max({query.date}) FROM ({rows}) AS wanted")
    except Refused as refusal:
        if refusal.code in DENIED:
            problem = f"Your account may not read {query.table}. It needs a licence for {query.licence}."
            return Finding(problem=f"{problem} Ask your institution's WRDS representative.", readable=False)
        if refusal.code in ABSENT:
            problem = f"{query.table} does not exist for your account. It belongs to {query.licence}."
            return Finding(problem=f"{problem} Check that licence, or {export}.", readable=False)
        return Finding(problem=f"{query.table} cannot be read: {refusal}. Try again later.", lasting=False)

    if span[0] is None:
        if query.role == "delistings":  # The results carry a notice.
            return Finding()
        return Finding(problem=f"{query.table} has no rows. WRDS may be reloading it: try again later.")
    first, last = (str(day)[:7] for day in span)
    log.info("%s spans %s to %s", query.table, first, last)
    must_reach = query.role in SLACK and not raw.to_the_present(settings)
    if must_reach and last < f"{months.shift(settings.end, -SLACK[query.role]):%Y-%m}":
        remedy = f"Set end={last}"
        if query.file == "legacy_stocks":
            remedy += ", or wrds.crsp to ciz: the legacy format is no longer updated"
        return Finding(first, last, f"{query.table} ends in {last}, but `end` is {settings.end}. {remedy}.")
    return Finding(first, last)
