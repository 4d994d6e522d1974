from csci.common.numbers import Numbers
from csci.extensions.design.comparison import compare
from csci.pipeline.job import start
from csci.portfolios.formation import columns_for

with start() as job:
    scores, numbers = job.read("scores", columns_for(job.settings)), Numbers(job.notes)
    numbers.add("mandates", compare, scores, job.read("weights"), job.read("returns"), job.settings)
    job.write(numbers.long())
