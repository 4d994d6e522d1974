from csci.extensions.score.planted import score_of
from csci.pipeline.job import start
from csci.sources.simulated.market import simulate

with start() as job:
    for name, table in simulate(job.settings, score_of).items():
        job.write(table, name)
