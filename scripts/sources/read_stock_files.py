from csci.pipeline.job import start
from csci.sources.files import folder, tables

with start() as job:
    stocks, delistings = tables.stocks(
        folder.from_json(job.params.sheets, job.input.files), job.settings.files, job.notes
    )
    job.write(stocks, "stocks")
    job.write(delistings, "delistings")
