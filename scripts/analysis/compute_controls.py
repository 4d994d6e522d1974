from csci.analysis.controls import controls_of
from csci.compliance.standards import FIGURES
from csci.pipeline.job import start
from csci.portfolios.statistics import monthly_factors

COLUMNS = {"stocks": ["permno", "month", "ret"], "ratios": ["permno", "month", "account", *FIGURES]}

with start() as job:
    factors = monthly_factors(job.read("factors"), job.settings)
    job.write(controls_of(lambda name: job.read(name, COLUMNS.get(name)), factors, job.settings))
