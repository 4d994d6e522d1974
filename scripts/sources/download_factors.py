import shutil
from pathlib import Path

from csci.pipeline.job import start
from csci.sources.cache import Cache
from csci.sources.edgar import download
from csci.sources.edgar.web import Client

with start() as job:
    with Cache(Path(job.settings.cache_dir, "edgar", "factors"), job.params.vintage) as cache:
        pieces = download.factors(Client(None, job.settings.edgar.mirror), cache)
    for piece, path in zip(pieces, job.output, strict=True):
        shutil.copyfile(piece.path, path)
