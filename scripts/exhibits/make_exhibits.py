from csci.common import store
from csci.common.numbers import Numbers
from csci.exhibits import latex
from csci.exhibits.catalogue import EXHIBITS
from csci.exhibits.figures.build import save_figure
from csci.exhibits.tables.build import build_table
from csci.pipeline.job import start

with start() as job:
    numbers = Numbers.from_long(job.read("numbers"), job.notes)
    settings = job.inherited_settings()
    for name, files in job.output.items():
        if EXHIBITS[name].figure:
            save_figure(name, numbers, settings, *files)
        else:
            table = build_table(name, numbers, settings)
            store.write_text(latex.render(table, EXHIBITS[name], numbers, settings), *files)
