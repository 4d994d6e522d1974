from csci.pipeline.job import start
from csci.portfolios.formation import check_holdings, form_portfolios, portfolio_keys

with start() as job:
    panel = job.read("ratios", ["prc", "me", "next_ret"])
    scores = panel.assign(**job.read("csci", ["csci"]), **job.read("standards"))
    keys = portfolio_keys(job.settings)
    returns = form_portfolios(scores, job.settings, keys, job.notes)
    check_holdings(returns, keys, job.settings, job.notes)
    job.write(returns)
