"""Choose the sheets from which each raw table is made, and check their columns before any is read."""

from dataclasses import replace

from csci.common.errors import InputError
from csci.sources.files.folder import LEAVE_OUT, NO_TABLE, Found
from csci.sources.files.kinds import KINDS, WRONG_TABLES, column_for, labels_hint, lacking, require_french

GUIDE = "docs/files.md lists the WRDS pages and variables."
MAY_DIFFER = {"ticker", "comnam", "issuernm", "cusip", "ncusip", "cik"}  # No number depends on these.
TABLES = ["stocks", "links", "accounts", "segments", "factors"]  # Delistings are made with the stocks.


def choose(found: list[Found], table: str) -> list[Found]:
    if table == "cusips":
        return with_cusips(choose(found, "stocks"), choose(found, "accounts"))
    chosen = candidates(found, table)
    if not chosen and table != "segments":
        raise InputError(absence(found, table))
    for entry in chosen:
        check_columns(entry, chosen)
    if table == "stocks":
        check_crsp(chosen)
    if table == "factors" and chosen[0].kind == "french":
        require_french([entry.sheet for entry in chosen])
    return chosen


def with_cusips(stocks: list[Found], accounts: list[Found]) -> list[Found]:
    """The sheets that link.by=cusip reads: those of CRSP that have a CUSIP, and all the accounts."""
    chosen = [entry for entry in stocks + accounts if {"cusip", "ncusip"} & set(entry.sheet.columns)]
    needed = accounts if any(entry in chosen for entry in stocks) else stocks + accounts
    if absent := [entry.sheet for entry in needed if entry not in chosen]:
        raise InputError(
            f"{absent[0]} has no column cusip, which link.by=cusip needs. Export it again with that: {GUIDE}"
        )
    return chosen


def candidates(found: list[Found], table: str) -> list[Found]:
    def of(*kinds: str) -> list[Found]:
        return [entry for entry in found if entry.kind and entry.kind.split()[-1] in kinds]

    if table == "stocks":
        return of("stocks") and of("stocks", "names", "delistings")
    if table == "links":
        merged = [entry for entry in of("accounts") if column_for("lpermno", entry.sheet)]
        whole = merged and len(merged) == len(of("accounts"))
        return of("links") or ([replace(entry, kind="merged links") for entry in merged] if whole else [])
    if table == "factors":
        whole = [entry for entry in of("factors") if not lacking(entry.sheet, KINDS["factors"].needed)]
        return of("factors") if whole else of("french") or of("factors")
    return of(table)


def check_columns(entry: Found, chosen: list[Found]) -> None:
    kind, sheet = KINDS[str(entry.kind)], entry.sheet
    shared = str(entry.kind).endswith("names")  # The monthly file can supply what the names lack.
    if not shared and (absent := lacking(sheet, kind.needed)):
        raise InputError(
            f"{sheet} looks like {kind.title}, but has no column {', '.join(absent)}. {labels_hint(sheet)}"
            f"Export it again with that ticked: {GUIDE} {LEAVE_OUT}"
        )
    for other in chosen:
        absent = [name for name in lacking(sheet, kind.needed + kind.optional) if name in other.sheet.columns]
        if other.kind == entry.kind != "french" and (absent := sorted(set(absent) - MAY_DIFFER)):
            raise InputError(
                f"{sheet} has no column {', '.join(absent)}, unlike {other.sheet}, and both hold "
                f"{kind.title}. Export all parts of a table with the same variables. {LEAVE_OUT}"
            )


def check_crsp(chosen: list[Found]) -> None:
    """Names and delistings can be columns of the stock files, or files of their own."""
    formats = {KINDS[str(entry.kind)].crsp: entry.sheet for entry in chosen}
    if len(formats) > 1:
        raise InputError(
            f"{formats['ciz']} is in CRSP's CIZ format and {formats['legacy']} in its legacy one, whose "
            "returns differ. Keep one format: move the other's files, or list them in files.ignore."
        )
    [crsp] = formats
    stocks = next(entry.sheet for entry in chosen if entry.kind == f"{crsp} stocks")
    given = {
        name for entry in chosen for name in KINDS[str(entry.kind)].columns if name in entry.sheet.columns
    }
    needed = {
        "names": ["permco", *KINDS[f"{crsp} names"].needed],
        "delistings": ["dlret"] if crsp == "legacy" else [],
    }
    for table, names in needed.items():
        if absent := [name for name in names if name not in given]:
            raise InputError(
                f"{stocks} has no column {', '.join(absent)}, and no file of CRSP {table} supplies that. "
                f"{labels_hint(stocks)}Export it again with that ticked, or add such a file: {GUIDE}"
            )


def absence(found: list[Found], table: str) -> str:
    """Say which table is missing, and which file comes nearest to it."""
    kinds = [kind for name, kind in KINDS.items() if name.split()[-1] == table and name != "merged links"]
    wanted = [f"{kind.title}, with the columns {', '.join([*kind.keys, *kind.needed])}" for kind in kinds] + {
        "links": ["fundamentals with lpermno. Without a CCM licence, set link.by=cusip"],
        "factors": ["Ken French's two files"],
    }.get(table, [])
    lines = [f"No file in data_dir holds the {table}. Add {'; or '.join(wanted)}. {GUIDE}"]
    for entry in found:
        gaps = [(lacking(entry.sheet, kind.keys + kind.needed), kind) for kind in kinds]
        absent, kind = min(gaps, key=lambda gap: len(gap[0]))
        if not entry.kind and not entry.sheet.prose and 0 < len(absent) < len(kind.keys + kind.needed) - 1:
            lines.append(f"  {entry.sheet} has no column {', '.join(absent)}.")
    return "\n".join(
        [*lines, *(["The folder holds:", *inventory(found)] if found else ["The folder is empty."])]
    )


def inventory(found: list[Found], only_skipped: bool = False) -> list[str]:
    """What each sheet was taken for."""
    used = {entry.sheet for table in TABLES for entry in candidates(found, table)}
    lines = []
    for entry in found:
        wrong = [why for name, why in WRONG_TABLES.items() if name in entry.sheet.columns]
        what = KINDS[entry.kind].title if entry.kind else [*wrong, entry.sheet.unread or NO_TABLE][0]
        if entry.sheet not in used:
            lines.append(f"  {entry.sheet}: skipped: {what}{', not needed' if entry.kind else ''}")
        elif not only_skipped:
            lines.append(f"  {entry.sheet}: {what}")
    return lines
