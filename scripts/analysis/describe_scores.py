from csci.analysis.descriptives import describe, describe_further
from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.settings.model import DIMENSIONS

with start() as job:
    scores = job.read("scores", ["permno", "month", "gvkey", "me", *DIMENSIONS, "sector_factor", "csci"])
    numbers = Numbers(job.notes)
    describe(scores, job.settings, numbers)
    describe_further(scores, numbers)
    job.write(numbers.long())
