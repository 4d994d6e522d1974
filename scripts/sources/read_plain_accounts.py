from csci.pipeline.job import start
from csci.sources.files import folder
from csci.sources.plain import accounts

with start() as job:
    found = folder.from_json(job.params.sheets, job.input.files)
    stocks = job.read("stocks", ["permno", "month", "prc", "shrout"])
    job.write(accounts.accounts(found, stocks, job.read("links"), job.settings, job.notes))
