from csci.compliance.sector import SCREENED
from csci.compliance.standards import FIGURES, apply_standards
from csci.pipeline.job import start
from csci.sources.checks import check_denominators

with start() as job:
    panel = job.read("ratios", [*SCREENED, *FIGURES])
    sector, linked, segments = map(job.read, ["sector", "linked", "segments"])
    check_denominators(panel, job.notes)
    job.write(apply_standards(panel, sector, linked, segments, job.settings, job.notes))
