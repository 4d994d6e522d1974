from csci.common.numbers import Numbers
from csci.extensions.robustness import check_robustness
from csci.extensions.variants import Study
from csci.pipeline.job import start
from csci.portfolios.statistics import monthly_factors

with start() as job:
    study, factors = Study(job.readers(), job.settings), monthly_factors(job.read("factors"), job.settings)
    numbers = Numbers(job.notes)
    check_robustness(study, factors, job.settings, numbers)
    job.write(numbers.long())
