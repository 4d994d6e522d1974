from csci.common.firms import NAMING
from csci.common.numbers import Numbers
from csci.compliance.standards import FIGURES
from csci.compliance.terms import own_columns
from csci.extensions.design.breach import add_breach_risk
from csci.pipeline.job import start
from csci.portfolios.formation import columns_for

with start() as job:
    scores = job.read("scores", [*columns_for(job.settings), "q", *own_columns(job.settings)])
    rows = scores.assign(**job.read("ratios", [*FIGURES, *NAMING]), **job.read("volatility", ["volatility"]))
    numbers = Numbers(job.notes)
    add_breach_risk(rows, job.settings, numbers)
    job.write(numbers.long())
