from csci.common.numbers import Numbers
from csci.extensions.score.specifications import run_specifications
from csci.pipeline.job import start
from csci.portfolios.statistics import monthly_factors
from csci.study.memory import Study

with start() as job:
    study = Study(job.readers(), job.settings, keep=["lagged"])  # Every choice of ratios starts from it.
    factors = monthly_factors(job.read("factors"), job.settings)
    part, parts = int(job.wildcards.part) - 1, int(job.wildcards.parts)
    numbers = Numbers(job.notes)
    numbers.add("specifications", run_specifications, study, factors, job.settings, part, parts)
    job.write(numbers.long())
