from csci.common import store
from csci.common.numbers import Numbers
from csci.exhibits import latex
from csci.exhibits.catalogue import BUILDABLE
from csci.exhibits.table import build_table
from csci.pipeline.job import start

with start() as job:
    numbers, settings = Numbers.stored(job.input.shown, job.notes), job.inherited_settings()
    for name, files in job.output.items():
        table = build_table(name, numbers, settings)
        for render, file in zip([latex.render, latex.tabular], files, strict=True):
            store.write_text(render(table, BUILDABLE[name], numbers, settings), file)
