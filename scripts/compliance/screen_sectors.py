from csci.compliance.sector import screen_sectors
from csci.pipeline.job import start

with start() as job:
    panel = job.read("ratios", ["permno", "month", "account", "permco", "gvkey", "ticker", "sic", "naics"])
    job.write(screen_sectors(panel, job.read("linked"), job.read("segments"), job.settings, job.notes))
