from csci.common.numbers import Numbers
from csci.extensions.inference import sharpe_differences
from csci.pipeline.job import start
from csci.portfolios import statistics
from csci.portfolios.formation import net_of_costs, portfolio_keys, ranked_keys
from csci.portfolios.performance import evaluate, evaluate_further

with start() as job:
    settings, keys = job.settings, portfolio_keys(job.settings)
    stored, factors = job.read("returns"), statistics.monthly_factors(job.read("factors"), settings)
    stored = stored.assign(net_ret=net_of_costs(stored, settings.portfolios.cost_bp))
    gross = statistics.by_portfolio(stored, keys)
    excess = {key: statistics.excess(gross[key], factors) for key in ranked_keys(settings)}

    numbers = Numbers(job.notes)
    evaluate(gross, factors, settings, numbers)
    evaluate_further(stored, factors, settings, numbers)
    numbers.add("sharpe_differences", sharpe_differences, excess, settings.bootstrap)
    job.write(numbers.long())
