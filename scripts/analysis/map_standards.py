from csci.analysis.mapping import agreement, disagreement, map_standards, reclassification
from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.portfolios.formation import columns_for

with start() as job:
    scores, standards = job.read("scores", columns_for(job.settings)), job.settings.standards
    numbers = Numbers(job.notes)
    numbers.add("mapping", map_standards, scores, standards, job.settings.mapping.step)
    numbers.add("disagreement", disagreement, scores, standards)
    numbers.add("agreement", agreement, scores, standards)
    numbers.add("reclassification", reclassification, scores, job.settings)
    job.write(numbers.long())
