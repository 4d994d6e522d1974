from csci.pipeline.job import start
from csci.sources.files import folder, tables

with start() as job:
    found = folder.from_json(job.params.sheets, job.input.files)
    stocks = job.read("stocks", ["permno", "month"])
    job.write(tables.links_by_cusip(found, stocks, job.settings.files, job.notes))
