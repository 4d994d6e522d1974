from pathlib import Path

from csci.pipeline.job import start
from csci.sources.edgar import documents, folder
from csci.sources.edgar.accounts import read_filings

with start() as job:
    ciks = documents.ciks_in(Path(job.input.listed[0])) if job.input.listed else None
    paths = folder.require(job.input.facts, "facts")
    filings = read_filings(paths, job.notes, ciks, job.threads, job.settings.sector.words)
    for name, table in filings._asdict().items():
        job.write(table, name)
