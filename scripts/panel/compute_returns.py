from csci.panel.returns import compute_returns
from csci.pipeline.job import start

with start() as job:
    job.write(compute_returns(job.read("stocks"), job.read("delistings"), job.settings, job.notes))
