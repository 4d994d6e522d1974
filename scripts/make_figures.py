from _job import start
from csci.analysis.numbers import Numbers
from csci.exhibits.figures.build import save_figure

with start() as job:
    numbers = Numbers.from_long(job.read("numbers"), job.notes)
    settings = job.inherited_settings()
    for name, (pdf, png) in job.output.items():
        save_figure(name, numbers, settings, pdf, png)
