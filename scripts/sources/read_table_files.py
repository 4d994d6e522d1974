from csci.pipeline.job import start
from csci.sources.files import folder, tables

with start() as job:
    found = folder.from_json(job.params.sheets, job.input.files)
    job.write(tables.other(job.wildcards.table, found, job.settings.files, job.notes))
