from csci.pipeline.job import start
from csci.sources.edgar import folder
from csci.sources.edgar.accounts import read_filings

with start() as job:
    filings = read_filings(folder.require(job.input.facts, "facts"), job.notes)
    for name, table in filings._asdict().items():
        job.write(table, name)
