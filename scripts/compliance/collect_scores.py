from csci.compliance.score import FROM_PANEL, collect_scores
from csci.pipeline.job import start

with start() as job:
    panel = job.read("ratios", [*FROM_PANEL, "interest_unknown"])
    job.write(collect_scores(panel, job.read("csci"), job.read("standards"), job.settings, job.notes))
