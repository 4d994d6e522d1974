from _job import start
from csci.analysis.calibration import solve_equilibrium
from csci.analysis.measures import monthly_factors
from csci.analysis.numbers import Numbers
from csci.analysis.portfolios import HOLDING
from csci.compliance.standards import FIGURES
from csci.settings.model import DIMENSIONS

with start() as job:
    scores, panel = (
        job.read("scores", [*HOLDING, *DIMENSIONS, "q", "sector_factor"]),
        job.read("ratios", FIGURES),
    )
    taus = Numbers.from_long(job.read("mapping"))["mapping"]["tau"]
    numbers = Numbers(job.notes)
    solve_equilibrium(
        scores, panel, taus, monthly_factors(job.read("factors"), job.settings), job.settings, numbers
    )
    job.write(numbers.long())
