from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.portfolios.formation import HOLDING
from csci.portfolios.statistics import monthly_factors
from csci.replication.checks import MARKET_VALUES
from csci.replication.standing import examine
from csci.settings.model import DIMENSIONS

with start() as job:
    scores = job.read("scores", [*HOLDING, "permco", *DIMENSIONS, "interest_unknown"])
    returns = job.read("returns", MARKET_VALUES)
    factors = monthly_factors(job.read("factors"), job.settings)
    numbers = Numbers(job.notes)
    examine(scores, returns, job.read("links"), factors, job.settings, numbers)
    job.write(numbers.long())
