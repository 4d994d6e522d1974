from pathlib import Path

from csci.common import store
from csci.common.numbers import Numbers
from csci.pipeline.job import start
from csci.report.facts import Facts
from csci.report.page import render_page

with start() as job:
    facts = Facts(Numbers.from_long(job.read("numbers"), job.notes), job.inherited_settings())
    images = {Path(image).stem: Path(image) for image in job.input.images}
    store.write_text(render_page(facts, images, job.params.rules), job.output[0])
