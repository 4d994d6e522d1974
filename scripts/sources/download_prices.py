from pathlib import Path

from csci.common import store
from csci.pipeline.job import start
from csci.sources.cache import Cache
from csci.sources.edgar import yahoo

with start() as job:
    with Cache(Path(job.settings.cache_dir, "edgar", "prices"), job.params.vintage) as cache:
        prices = yahoo.price_table(Path(job.input.facts), Path(job.input.profiles), cache)
    store.write_text(prices.to_csv(index=False, lineterminator="\n"), job.output[0])
