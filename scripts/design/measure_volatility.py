from csci.extensions.design.distance import past_returns, volatility
from csci.pipeline.job import start

with start() as job:
    rows = job.read("ratios", ["permno", "month"])
    returns = past_returns(job.read("returns", ["permno", "month", "ret"]), rows)
    job.write(rows.assign(volatility=volatility(rows, returns)))
