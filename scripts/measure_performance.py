from _job import start
from csci.analysis import measures
from csci.analysis.bootstrap import sharpe_differences
from csci.analysis.numbers import Numbers
from csci.analysis.performance import evaluate, evaluate_further
from csci.analysis.portfolios import portfolio_keys, ranked_keys

with start() as job:
    settings, keys = job.settings, portfolio_keys(job.settings)
    stored, factors = job.read("returns"), measures.monthly_factors(job.read("factors"), settings)
    gross = measures.by_portfolio(stored, keys)
    excess = {key: measures.excess(gross[key], factors) for key in ranked_keys(settings)}

    numbers = Numbers(job.notes)
    evaluate(gross, factors, settings, numbers)
    evaluate_further(stored, factors, settings, numbers)
    numbers.add("sharpe_differences", sharpe_differences, excess, settings.bootstrap)
    job.write(numbers.long())
