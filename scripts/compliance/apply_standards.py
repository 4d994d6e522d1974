from csci.compliance.sector import SCREENED
from csci.compliance.standards import FIGURES, apply_standards
from csci.pipeline.job import start
from csci.sources.checks import check_denominators, check_exempt

with start() as job:
    panel = job.read("ratios", [*SCREENED, *FIGURES, "name"])
    sector, linked, segments = map(job.read, ["sector", "linked", "segments"])
    check_denominators(panel, job.notes)
    check_exempt(panel, sector["q"], job.settings.binary_screens, job.notes)
    job.write(apply_standards(panel, sector, linked, segments, job.settings, job.notes))
