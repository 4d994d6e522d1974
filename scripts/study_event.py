from _job import start
from csci.analysis.event import study_event
from csci.analysis.measures import monthly_factors
from csci.analysis.numbers import Numbers
from csci.analysis.portfolios import HOLDING
from csci.compliance.standards import FIGURES

with start() as job:
    scores, panel = job.read("scores", [*HOLDING, "q"]), job.read("ratios", FIGURES)
    numbers = Numbers(job.notes)
    study_event(scores, panel, monthly_factors(job.read("factors"), job.settings), job.settings, numbers)
    job.write(numbers.long())
