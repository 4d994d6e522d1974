from csci.pipeline.job import start
from csci.sources import raw
from csci.sources.files import folder
from csci.sources.plain import prices

with start() as job:
    found = folder.from_json(job.params.sheets, job.input.files)
    stocks, links = prices.stocks_and_links(found, job.settings, job.notes)
    job.write(stocks, "stocks")
    job.write(links, "links")
    for table in ("delistings", "segments"):
        job.write(raw.empty(table), table)
