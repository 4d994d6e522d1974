from csci.pipeline.job import start
from csci.portfolios.formation import net_of_costs

with start() as job:
    returns = job.read("gross")
    job.write(returns.assign(net_ret=net_of_costs(returns, job.settings.portfolios.cost_bp)))
