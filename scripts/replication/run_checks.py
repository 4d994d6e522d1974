from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.portfolios.formation import HOLDING
from csci.portfolios.statistics import monthly_factors
from csci.replication.checks import MARKET_VALUES, run_checks
from csci.replication.identity import standing
from csci.settings.model import DIMENSIONS

with start() as job:
    scores = job.read("scores", [*HOLDING, *DIMENSIONS])
    returns = job.read("returns", MARKET_VALUES)
    factors = monthly_factors(job.read("factors"), job.settings)
    numbers = Numbers(job.notes)
    run_checks(scores, returns, job.read("links"), factors, job.settings, numbers)
    numbers.add("standing", standing, returns, numbers["coverage"]["scored_value"], job.settings)
    job.write(numbers.long())
