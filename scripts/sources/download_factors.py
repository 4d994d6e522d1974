import shutil
from pathlib import Path

from csci.pipeline.job import start
from csci.sources.cache import Cache
from csci.sources.edgar import download
from csci.sources.edgar.web import Client

with start() as job:
    folder = Path(job.settings.cache_dir, "edgar", "factors")
    with Cache(folder, job.params.vintage, job.params.since) as cache:
        pieces = download.factors(Client(None, job.settings.edgar.mirror), cache)
        cache.notice_outdated("factors", job.notes)
        for piece, path in zip(pieces, job.output, strict=True):
            shutil.copyfile(piece.path, path)
