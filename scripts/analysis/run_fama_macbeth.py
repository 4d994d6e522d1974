from csci.analysis.fama_macbeth import CONTROLS, estimate_premium
from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.portfolios.statistics import monthly_factors

with start() as job:
    scores = job.read("scores", ["permno", "month", "next_ret", "csci", "me"])
    rows = scores.assign(**job.read("controls", CONTROLS))
    numbers = Numbers(job.notes)
    estimate_premium(
        rows, monthly_factors(job.read("factors"), job.settings), job.settings.inference.lags, numbers
    )
    job.write(numbers.long())
