from csci.analysis.fama_macbeth import CONTROLS
from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.portfolios.formation import columns_for
from csci.portfolios.statistics import monthly_factors
from csci.replication.assessment import assess_figures, assess_findings
from csci.replication.funnel import funnel
from csci.replication.published import published, read_published

with start() as job:
    numbers = Numbers.from_long(job.read("analyses"), job.notes)
    controls = job.read("controls", CONTROLS)
    rows = job.read("scores", columns_for(job.settings)).assign(**controls)
    factors = monthly_factors(job.read("factors"), job.settings)
    assess_findings(rows, factors, published(), job.settings, numbers)
    assess_figures(numbers, read_published())
    numbers.add("funnel", funnel, job.notes)
    job.write(numbers.long())
