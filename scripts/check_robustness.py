from _job import start
from csci.analysis.measures import monthly_factors
from csci.analysis.numbers import Numbers
from csci.analysis.robustness import check_robustness
from csci.analysis.study import Study

with start() as job:
    study, factors = Study(job.readers(), job.settings), monthly_factors(job.read("factors"), job.settings)
    numbers = Numbers(job.notes)
    check_robustness(study, factors, job.settings, numbers)
    job.write(numbers.long())
