from _job import start
from csci.panel.lag import apply_lag

with start() as job:
    job.write(apply_lag(job.read("returns"), job.read("linked"), job.settings, job.notes))
