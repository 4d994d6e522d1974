from csci.pipeline.job import start
from csci.sources import french
from csci.sources.edgar import folder

with start() as job:
    job.write(french.factors(folder.require(job.input.factors, "factors"), job.notes, job.settings.files))
