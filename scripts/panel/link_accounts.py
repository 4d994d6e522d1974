from csci.panel.link import link_accounts
from csci.pipeline.job import start

with start() as job:
    job.write(link_accounts(job.read("accounts"), job.read("links"), job.settings, job.notes))
