from _job import start
from csci.panel.returns import compute_returns

with start() as job:
    job.write(compute_returns(job.read("stocks"), job.read("delistings"), job.settings, job.notes))
