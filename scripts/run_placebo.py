from _job import start
from csci.analysis.numbers import Numbers
from csci.analysis.placebo import run_placebo
from csci.analysis.portfolios import HOLDING
from csci.compliance.standards import FIGURES

with start() as job:
    numbers = Numbers(job.notes)
    run_placebo(job.read("scores", [*HOLDING, "q"]), job.read("ratios", FIGURES), job.settings, numbers)
    job.write(numbers.long())
