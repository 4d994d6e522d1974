from pathlib import Path

from csci.pipeline.job import start
from csci.sources.cache import Cache
from csci.sources.edgar import download
from csci.sources.edgar.web import Client

with start() as job:
    edgar, folder = job.settings.edgar, Path(job.settings.cache_dir, "edgar", "filings")
    client, zips = Client(job.params.login, edgar.mirror), (Path(job.output.facts), Path(job.output.profiles))
    with Cache(folder, job.params.vintage, job.params.since) as cache:
        documents = Path(job.output.documents[0]) if edgar.documents else None
        download.save_filings(edgar.tickers, client, cache, *zips, job.notes, documents)
