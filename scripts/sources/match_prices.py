from pathlib import Path

from csci.pipeline.job import start
from csci.sources import raw
from csci.sources.edgar import folder, market
from csci.sources.edgar.prices import read_prices
from csci.sources.edgar.profiles import read_profiles

with start() as job:
    filers, years, options = job.read("filers"), job.read("years"), job.settings.files
    prices = read_prices(folder.require(job.input.prices, "prices"), options, job.notes)
    submissions, tables = list(map(Path, job.input.profiles)), list(map(Path, job.input.tables))
    companies = read_profiles(submissions, tables, set(filers["cik"]), options, job.notes)
    stocks, links, unscored = market.assemble(filers, years, companies, prices, job.settings, job.notes)
    job.write(raw.typed("stocks", stocks), "stocks")
    job.write(raw.typed("links", links), "links")
    job.write(unscored, "unscored")
    for table in ("delistings", "segments"):
        job.write(raw.empty(table), table)
