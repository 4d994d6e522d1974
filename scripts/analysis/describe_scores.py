from csci.analysis.descriptives import describe, describe_figures
from csci.common.numbers import Numbers
from csci.extensions.score.anatomy import missing_ratios, span
from csci.pipeline.job import start
from csci.settings.model import DIMENSIONS

with start() as job:
    ratios = [*DIMENSIONS, "interest_unknown"]
    scores = job.read("scores", ["permno", "month", "gvkey", "me", *ratios, "sector_factor", "csci"])
    numbers = Numbers(job.notes)
    describe(scores, job.settings, numbers)
    describe_figures(scores, numbers)
    numbers.add("span", span, scores)
    numbers.add("missing", missing_ratios, scores)
    job.write(numbers.long())
