from _job import start
from csci.analysis.portfolios import columns_for, form_portfolios, net_of_costs, portfolio_keys

with start() as job:
    returns = form_portfolios(
        job.read("scores", columns_for(job.settings)), job.settings, portfolio_keys(job.settings), job.notes
    )
    job.write(returns.assign(net_ret=net_of_costs(returns, job.settings.portfolios.cost_bp)))
