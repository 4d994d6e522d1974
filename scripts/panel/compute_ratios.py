from csci.panel.ratios import compute_ratios
from csci.pipeline.job import start

with start() as job:
    job.write(compute_ratios(job.read("lagged"), job.read("linked"), job.settings, job.notes))
