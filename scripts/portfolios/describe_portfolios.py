from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.portfolios.formation import columns_for, portfolio_keys
from csci.portfolios.performance import AVERAGED, characteristics

with start() as job:
    scores = job.read("scores", list(dict.fromkeys([*columns_for(job.settings), *AVERAGED])))
    numbers = Numbers(job.notes)
    numbers.add("characteristics", characteristics, scores, job.settings, portfolio_keys(job.settings))
    job.write(numbers.long())
