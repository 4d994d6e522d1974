from csci.panel.returns import compute_returns
from csci.pipeline.job import start
from csci.sources.checks import check_period

with start() as job:
    stocks = job.read("stocks")
    check_period(stocks, job.settings, job.notes)
    job.write(compute_returns(stocks, job.read("delistings"), job.settings, job.notes))
