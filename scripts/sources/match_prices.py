from pathlib import Path

from csci.pipeline.job import start
from csci.sources.edgar import folder, market

with start() as job:
    files = {
        "prices": folder.require(job.input.prices, "prices"),
        "profiles": list(map(Path, job.input.profiles)),
        "filers": list(map(Path, job.input.tables)),
    }
    job.notes.terms["price_vendor"] = job.params.vendor
    filers, years, segments = map(job.read, ("filers", "years", "segments"))
    tables = market.raw_tables(filers, years, files, job.settings, job.notes, segments)
    market.require_stocks(tables)
    for name, table in tables.items():
        job.write(table, name)
