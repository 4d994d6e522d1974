from csci.panel.ratios import compute_ratios
from csci.pipeline.job import start

with start() as job:
    panel = compute_ratios(job.read("lagged"), job.read("linked"), job.settings, job.notes)
    job.notes.terms["months"] = [f"{each:%Y-%m}" for each in (panel["month"].min(), panel["month"].max())]
    job.write(panel)
