from csci.pipeline.job import start
from csci.sources.simulated.market import simulate

with start() as job:
    for name, table in simulate(job.settings).items():
        job.write(table, name)
