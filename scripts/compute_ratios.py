from _job import start
from csci.panel.ratios import compute_ratios

with start() as job:
    job.write(compute_ratios(job.read("lagged"), job.read("linked"), job.settings, job.notes))
