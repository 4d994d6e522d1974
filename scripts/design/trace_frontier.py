from csci.common.numbers import Numbers
from csci.extensions.design.comparison import frontier
from csci.extensions.design.mandates import gather
from csci.pipeline.job import start
from csci.settings.model import Mandate
from csci.sources.meter import Meter

with start() as job:
    settings, numbers = job.settings, Numbers(job.notes)
    scores, returns = gather(job.read, [Mandate(weighting="track")])
    with Meter("Frontier", len(settings.frontier.mean_scores) * scores["month"].nunique(), "solves") as meter:
        numbers.add("tracking_frontier", frontier, scores, returns, settings, job.notes, meter.advance)
    job.write(numbers.long())
