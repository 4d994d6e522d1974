from csci.compliance.sector import SCREENED
from csci.compliance.standards import FIGURES, apply_standards
from csci.pipeline.job import start
from csci.sources.checks import check_denominators

with start() as job:
    panel, others = job.read("ratios", [*SCREENED, *FIGURES]), map(job.read, ["sector", "linked", "segments"])
    check_denominators(panel, job.notes)
    job.write(apply_standards(panel, *others, job.settings, job.notes))
