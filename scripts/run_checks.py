from _job import start
from csci.analysis.checks import identify, linked_share, run_checks
from csci.analysis.measures import monthly_factors
from csci.analysis.numbers import Numbers
from csci.analysis.portfolios import HOLDING
from csci.settings.model import DIMENSIONS

with start() as job:
    returns = job.read("returns", ["permno", "month", "cap"])
    linked = linked_share(
        returns, job.read("lagged", ["permno", "permco", "month", "cap", "me"]), job.settings
    )
    scores, factors = (
        job.read("scores", [*HOLDING, *DIMENSIONS]),
        monthly_factors(job.read("factors"), job.settings),
    )
    numbers = Numbers(job.notes)
    run_checks(scores, linked, factors, job.settings, numbers)
    numbers.add("identity", identify, returns, job.settings)
    job.write(numbers.long())
