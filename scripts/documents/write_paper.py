from pathlib import Path

from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.report.facts import Facts
from csci.report.manuscript import write_folder

with start() as job:
    facts = Facts(Numbers.from_long(job.read("numbers"), job.notes), job.inherited_settings())
    write_folder(facts, job.input.text, job.input.exhibits, Path(job.output[0]))
