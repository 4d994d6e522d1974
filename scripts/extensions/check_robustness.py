from functools import partial

from csci.analysis.robustness import check_robustness
from csci.common.numbers import Numbers
from csci.compliance.sector import SCREENED
from csci.pipeline.job import start
from csci.portfolios.statistics import monthly_factors
from csci.settings.model import DIMENSIONS
from csci.study.memory import Study

with start() as job:
    # Of the baseline's stages, only the columns that portfolios and the variants' later stages use.
    columns = {
        "ratios": list(dict.fromkeys([*SCREENED, *DIMENSIONS, "permno", "month", "prc", "me", "next_ret"])),
        "sector": ["sector_factor"],
        "csci": ["csci"],
        "standards": [f"pass_{key}" for key in job.settings.binary_screens],
    }
    stored = job.readers() | {name: partial(job.read, name, used) for name, used in columns.items()}
    study, factors = Study(stored, job.settings), monthly_factors(job.read("factors"), job.settings)
    numbers = Numbers(job.notes)
    check_robustness(study, factors, job.settings, numbers)
    job.write(numbers.long())
