from csci.extensions.design.mandates import form_mandates, gather
from csci.pipeline.job import start
from csci.sources.meter import Meter

with start() as job:
    mandates = job.settings.mandates.values()
    scores, returns = gather(job.read, mandates)
    with Meter("Mandates", len(mandates) * scores["month"].nunique(), "months") as meter:
        weights, earned = form_mandates(scores, returns, job.settings, job.notes, meter.advance)
    job.write(weights, "weights")
    job.write(earned, "earned")
