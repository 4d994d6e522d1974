from pathlib import Path

from csci.common.store import atomic
from csci.pipeline.job import start
from csci.report.tex import compile_folder

with start() as job, atomic(job.output[0]) as partial:
    partial.write_bytes(compile_folder(Path(job.input.folder), job.params.engines, job.notes))
