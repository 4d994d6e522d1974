from _job import start
from csci.compliance.score import FROM_PANEL, compute_csci, join_verdicts

with start() as job:
    csci = compute_csci(job.read("ratios", FROM_PANEL), job.read("sector"), job.settings, job.notes)
    job.write(join_verdicts(csci, job.read("standards"), job.settings, job.notes))
