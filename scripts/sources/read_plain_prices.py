import pandas as pd

from csci.extensions.official.lists import companies, read_members
from csci.pipeline.job import start
from csci.sources import raw
from csci.sources.files import folder
from csci.sources.plain import prices


def listed(stocks: pd.DataFrame, links: pd.DataFrame) -> pd.DataFrame:
    rows = read_members(job.input.lists, job.settings, job.notes)[0]
    return rows.assign(permco=companies(rows, stocks, links))


with start() as job:
    found = folder.from_json(job.params.sheets, job.input.files)
    stocks, links = prices.stocks_and_links(
        found, job.settings, job.notes, listed if job.input.lists else None
    )
    job.write(stocks, "stocks")
    job.write(links, "links")
    for table in ("delistings", "segments"):
        job.write(raw.empty(table), table)
