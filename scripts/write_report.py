from pathlib import Path

from _job import start
from csci import store
from csci.analysis.numbers import Numbers
from csci.report.facts import Facts
from csci.report.page import render_page

with start() as job:
    facts = Facts(Numbers.from_long(job.read("numbers"), job.notes), job.inherited_settings())
    images = {Path(image).stem: Path(image) for image in job.input.images}
    store.write_text(render_page(facts, images, job.params.rules), job.output[0])
