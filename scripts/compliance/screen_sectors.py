from csci.compliance.sector import SCREENED, screen_sectors
from csci.pipeline.job import start
from csci.sources.checks import check_named

with start() as job:
    panel = job.read("ratios", SCREENED)
    check_named(panel, job.settings.sector, job.notes)
    job.write(screen_sectors(panel, job.read("linked"), job.read("segments"), job.settings, job.notes))
