from csci.pipeline.job import start
from csci.sources.wrds.tables import raw_tables

with start() as job:
    for name, table, notes in raw_tables(job.read("pieces"), job.settings):
        job.write(table, name, notes)
