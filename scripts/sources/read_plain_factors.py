from csci.pipeline.job import start
from csci.sources.files import folder
from csci.sources.plain import factors

with start() as job:
    found = folder.from_json(job.params.sheets, job.input.files)
    stocks = job.read("stocks", ["permno", "month", "prc", "shrout", "ret"])
    job.write(factors.factors(found, stocks, job.settings, job.notes))
