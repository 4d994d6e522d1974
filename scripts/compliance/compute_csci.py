from csci.compliance.score import compute_csci
from csci.pipeline.job import start
from csci.settings.model import DIMENSIONS

with start() as job:
    job.write(compute_csci(job.read("ratios", DIMENSIONS), job.read("sector"), job.settings, job.notes))
