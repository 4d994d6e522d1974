from csci.analysis.event import study_event
from csci.common.numbers import Numbers
from csci.compliance.standards import FIGURES
from csci.compliance.terms import own_columns
from csci.pipeline.job import start
from csci.portfolios.formation import HOLDING
from csci.portfolios.statistics import monthly_factors

with start() as job:
    scores, panel = (
        job.read("scores", [*HOLDING, "q", *own_columns(job.settings)]),
        job.read("ratios", FIGURES),
    )
    numbers = Numbers(job.notes)
    study_event(scores, panel, monthly_factors(job.read("factors"), job.settings), job.settings, numbers)
    job.write(numbers.long())
