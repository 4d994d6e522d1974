from csci.common.numbers import Numbers
from csci.exhibits.figures.build import save_figure
from csci.pipeline.job import start

with start() as job:
    numbers = Numbers.from_long(job.read("numbers"), job.notes)
    settings = job.inherited_settings()
    for name, (pdf, png) in job.output.items():
        save_figure(name, numbers, settings, pdf, png)
