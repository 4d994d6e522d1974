from csci.panel.lag import apply_lag
from csci.pipeline.job import start

with start() as job:
    job.write(apply_lag(job.read("returns"), job.read("linked"), job.settings, job.notes))
