from csci.common.numbers import Numbers
from csci.exhibits.figures.build import save_figure
from csci.pipeline.job import start

with start() as job:
    numbers, settings = Numbers.stored(job.input.shown, job.notes), job.inherited_settings()
    for name, files in job.output.items():
        save_figure(name, numbers, settings, *files)
