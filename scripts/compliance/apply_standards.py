from csci.compliance.standards import FIGURES, apply_standards
from csci.pipeline.job import start

with start() as job:
    panel = job.read("ratios", ["permno", "month", *FIGURES])
    job.write(apply_standards(panel, job.read("sector"), job.settings, job.notes))
