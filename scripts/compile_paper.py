from pathlib import Path

from _job import start
from csci.report.tex import compile_folder
from csci.store import atomic

with start() as job, atomic(job.output[0]) as partial:
    partial.write_bytes(compile_folder(Path(job.input.folder)))
