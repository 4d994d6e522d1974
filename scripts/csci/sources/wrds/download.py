"""Bring the cache up to what the sample needs, over one login, or none if it holds everything."""

import hashlib
from contextlib import closing
from pathlib import Path
from typing import Any

import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq

from csci.common.errors import InputError
from csci.common.notes import Notes, log
from csci.settings.model import Settings, Wrds
from csci.sources import raw
from csci.sources.cache import Cache, Piece, notice_mixed_dates
from csci.sources.meter import Meter
from csci.sources.wrds.client import Client, Refused
from csci.sources.wrds.preflight import Finding, preflight
from csci.sources.wrds.queries import STOCK_ROLES, Request, queries, requests

# A piece that says why the account has no segments, so that later runs need no login to find out.
NO_SEGMENTS = ("no-segments.txt", "why the segments cannot be read")


def download(settings: Settings, login: Wrds, vintage: str, notes: Notes) -> pd.DataFrame:
    """The `role`, `path` and `sha256` of each piece that the sample needs."""
    needed = requests(settings)
    with Cache(Path(settings.cache_dir, "wrds"), vintage) as cache:
        held = {request: piece for request in needed if (piece := usable(cache, request, settings))}
        missing = [request for request in needed if request not in held]
        log.info("The cache holds %d of the %d pieces needed", len(held), len(needed))
        no_segments = why_no_segments(cache)
        if any(request.query.role != "segments" or not no_segments for request in missing):
            held |= pull(missing, cache, settings, login)
        if any(request not in held for request in needed):
            notes.notice(
                "No segment data was used, so a firm's sector rests on its main industry code alone.",
                f"{why_no_segments(cache)} Once that is mended, run with refresh=true.",
            )
            needed = [request for request in needed if request.query.role != "segments"]
    pieces = {request: held[request] for request in needed}
    record(pieces, notes)
    return pd.DataFrame(
        [(request.query.role, str(piece.path), piece.sha256) for request, piece in pieces.items()],
        columns=["role", "path", "sha256"],
    )


def usable(cache: Cache, request: Request, settings: Settings) -> Piece | None:
    """The cached piece, unless it is not of the chosen product, or is older than the data needed."""
    if not (piece := cache.find(request.name, request.key)):
        return None
    chosen = settings.wrds.product
    if request.query.role in STOCK_ROLES and chosen not in ("auto", piece.details.get("product", chosen)):
        return None
    # WRDS updates a table once a month at most, so what came this month is the latest.
    latest = raw.to_the_present(settings) and piece.downloaded[:7] >= f"{pd.Timestamp.today():%Y-%m}"
    return piece if latest or piece.details["through"] >= request.through else None


def why_no_segments(cache: Cache) -> str:
    piece = cache.find(*NO_SEGMENTS)
    return piece.path.read_text("utf-8") if piece else ""


def pull(missing: list[Request], cache: Cache, settings: Settings, login: Wrds) -> dict[Request, Piece]:
    """Check the account, then download. Each piece is safe in the cache as soon as it has come."""
    roles = {"stocks"} | {request.query.role for request in missing}
    checked = [query for role, query in queries(settings).items() if role in roles]
    with closing(Client(login)) as client:
        findings = preflight(client, checked, settings)
        if "segments" in findings and (why := findings["segments"].problem) != why_no_segments(cache):
            cache.put(*NO_SEGMENTS, lambda path: {"characters": path.write_text(why, "utf-8")})
        missing = [request for request in missing if not findings[request.query.role].problem]
        pieces = {}
        with Meter("WRDS", len(missing), "pieces") as meter:
            for request in missing:
                pieces[request] = pull_piece(client, request, findings, cache)
                meter.advance()
    return pieces


def pull_piece(client: Client, request: Request, findings: dict[str, Finding], cache: Cache) -> Piece:
    found = findings[request.query.role]
    query = request.query.of(found.product)
    what = f"{query.table} for {request.year}" if request.year else query.table
    kept = "What was downloaded is kept: run again later to resume."
    try:
        table = client.table(request.sql(found.product), query.schema)
    except Refused as refusal:
        raise InputError(f"WRDS refused the query on {what}: {refusal}. {kept}") from None
    except pa.ArrowInvalid as error:
        raise InputError(
            f"The reply from {what} has a value of the wrong type: {error}. "
            "WRDS may have changed the table: upgrade csci, or use web exports with source=files."
        ) from None
    spanned = found.first and (not request.year or found.first[:4] <= str(request.year) <= found.last[:4])
    if spanned and not table.num_rows and query.role != "segments":
        raise InputError(
            f"WRDS sent no rows of {what}, though the table spans {found.first} to {found.last}. {kept}"
        )

    def write(path: Path) -> dict[str, Any]:
        pq.write_table(table, path)
        # Only monthly tables show how far they reach. The others are as recent as CRSP was on that day.
        through = (found if query.role == "factors" else findings["stocks"]).last
        details = {"rows": table.num_rows, "through": through, "host": client.settings.host}
        return details | ({"product": found.product} if query.role in (*STOCK_ROLES, "links") else {})

    piece = cache.put(request.name, request.key, write)
    log.info("Downloaded %d rows of %s, with SHA-256 %s", table.num_rows, what, piece.sha256)
    return piece


def record(pieces: dict[Request, Piece], notes: Notes) -> None:
    """Record each table's date, rows and hash. The hash is that of its pieces' hashes, in order."""
    tables: dict[str, list[Piece]] = {}
    for request, piece in pieces.items():
        tables.setdefault(request.query.of(piece.details.get("product", "annual")).table, []).append(piece)
    for table, own in tables.items():
        notes.used(
            table,
            hashlib.sha256("".join(piece.sha256 for piece in own).encode()).hexdigest(),
            rows=sum(piece.details["rows"] for piece in own),
            downloaded=max(piece.downloaded for piece in own),
        )
    notice_mixed_dates(pieces.values(), "WRDS", notes)
