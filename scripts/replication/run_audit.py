from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.portfolios.statistics import monthly_factors
from csci.replication.audit import run_audit
from csci.replication.published import read_published
from csci.study.memory import Study

with start() as job:
    study, factors = Study(job.readers(), job.settings), monthly_factors(job.read("factors"), job.settings)
    numbers = Numbers(job.notes)
    run_audit(study, factors, read_published(), job.settings, numbers)
    job.write(numbers.long())
