from pathlib import Path

from csci.common import store
from csci.pipeline.job import start
from csci.sources.cache import Cache
from csci.sources.edgar.value import price_table

with start() as job:
    params, zips = job.params, (Path(job.input.facts), Path(job.input.profiles))
    with Cache(Path(job.settings.cache_dir, "edgar", "prices"), params.vintage, params.since) as cache:
        prices = price_table(*zips, cache, job.notes, params.login, params.running_month, job.threads)
    store.write_text(prices.to_csv(index=False, lineterminator="\n"), job.output[0])
