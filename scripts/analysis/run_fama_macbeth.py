from csci.analysis.controls import debt_control
from csci.analysis.fama_macbeth import CONTROLS, MODELS, fama_macbeth
from csci.common.frames import extend
from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.portfolios.statistics import monthly_factors

with start() as job:
    scores = job.read("scores", ["month", "next_ret", "csci", "me", "lev"])
    lev = debt_control(scores, job.inherited_settings().ratios)
    rows = extend(scores, lev=lev, **job.read("controls", CONTROLS))
    factors = monthly_factors(job.read("factors"), job.settings)
    numbers = Numbers(job.notes)
    numbers.add("fama_macbeth", fama_macbeth, rows, factors, job.settings.inference.lags, MODELS)
    job.write(numbers.long())
