from _job import start
from csci.analysis.measures import monthly_factors
from csci.analysis.numbers import Numbers
from csci.analysis.specifications import run_specifications
from csci.analysis.study import Study

with start() as job:
    study, factors = Study(job.readers(), job.settings), monthly_factors(job.read("factors"), job.settings)
    part, parts = int(job.wildcards.part) - 1, int(job.wildcards.parts)
    numbers = Numbers(job.notes)
    numbers.add("specifications", run_specifications, study, factors, job.settings, part, parts)
    job.write(numbers.long())
