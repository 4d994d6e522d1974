from csci.common.numbers import Numbers
from csci.compliance.standards import FIGURES
from csci.compliance.terms import own_columns
from csci.extensions.model.on_sample import solve_equilibrium
from csci.pipeline.job import start
from csci.portfolios.formation import HOLDING
from csci.portfolios.statistics import monthly_factors
from csci.settings.model import DIMENSIONS

with start() as job:
    scores, panel = (
        job.read("scores", [*HOLDING, *DIMENSIONS, "q", *own_columns(job.settings), "sector_factor"]),
        job.read("ratios", FIGURES),
    )
    taus = Numbers.from_long(job.read("mapping"))["mapping"]["tau"]
    numbers = Numbers(job.notes)
    solve_equilibrium(
        scores, panel, taus, monthly_factors(job.read("factors"), job.settings), job.settings, numbers
    )
    job.write(numbers.long())
