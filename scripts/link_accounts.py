from _job import start
from csci.panel.link import link_accounts

with start() as job:
    job.write(link_accounts(job.read("accounts"), job.read("links"), job.settings, job.notes))
