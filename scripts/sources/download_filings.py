from pathlib import Path

from csci.pipeline.job import start
from csci.sources.cache import Cache
from csci.sources.edgar import download
from csci.sources.edgar.web import Client

with start() as job:
    edgar = job.settings.edgar
    with Cache(Path(job.settings.cache_dir, "edgar", "filings"), job.params.vintage) as cache:
        facts, profiles = download.filings(edgar.tickers, Client(edgar.user_agent, edgar.mirror), cache)
    download.write_zip(facts, job.output.facts)
    download.write_zip(profiles, job.output.profiles)
