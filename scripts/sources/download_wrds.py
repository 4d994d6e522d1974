from csci.pipeline.job import start
from csci.sources.wrds.download import download

with start() as job:
    job.write(download(job.settings, job.params.login, job.params.vintage, job.notes))
