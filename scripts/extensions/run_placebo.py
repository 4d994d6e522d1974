from csci.common.numbers import Numbers
from csci.compliance.standards import FIGURES
from csci.compliance.terms import own_columns
from csci.extensions.claims.placebo import run_placebo
from csci.pipeline.job import start
from csci.portfolios.formation import HOLDING

with start() as job:
    numbers = Numbers(job.notes)
    run_placebo(
        job.read("scores", [*HOLDING, "q", *own_columns(job.settings)]),
        job.read("ratios", FIGURES),
        job.settings,
        numbers,
    )
    job.write(numbers.long())
