"""What the rules share: the settings and the paths."""

import gc
import os
import sys
import time
from functools import cache
from pathlib import Path

SCRIPTS = Path(workflow.snakefile).absolute().parents[2] / "scripts"
# In a checkout, we and our jobs run the package beside this file, even if another copy is installed.
sys.path.insert(0, str(SCRIPTS))
os.environ.update(PYTHONPATH=os.pathsep.join(filter(None, [str(SCRIPTS), os.environ.get("PYTHONPATH")])))

from csci.pipeline.workers import WORKERS

WORKERS.start_early()
gc.set_threshold(100_000)  # Imports make no garbage, and looking for it would slow the start.

import csci
from csci.common.errors import InputError
from csci.common.locations import PIPELINE
from csci.pipeline import wiring
from csci.pipeline.request import results_of
from csci.settings import load, scope
from csci.study.stages import HOLDING, METHOD, PORTFOLIOS
from csci.settings.switches import marks
from csci.study.variants import check_variants


def stop(error):
    """End the run before any job, with a message and no traceback."""
    raise SystemExit(f"\n{error}\n")


with wiring.refusing():
    load.refuse_repeats(sys.argv)
    REQUEST = wiring.request(workflow)
    SETTINGS = REQUEST.settings(check_variants)
if LATEST := SETTINGS.end == "latest":  # Each job then finds where the data ends: see pipeline/latest.py.
    SETTINGS = SETTINGS.model_copy(update={"end": time.strftime("%Y-%m")})
RESULTS = results_of(SETTINGS).as_posix()
SCORES = f"{RESULTS}/scores.parquet"
PORTFOLIO_RETURNS = f"{RESULTS}/portfolio_returns.parquet"
NUMBERS = f"{RESULTS}/numbers.parquet"
RAW_TABLES = ["stocks", "delistings", "links", "accounts", "segments", "factors"]


def settings(*keys):
    """The settings that a rule reads, and so the only ones that rerun it."""
    keys = scope.held(scope.narrow(SETTINGS, keys))
    return scope.pick(SETTINGS, keys)


def raw(table):
    return f"{RESULTS}/raw/{table}.parquet"


def stage(name):
    return f"{RESULTS}/stages/{name}.parquet"


def analysis(name):
    return f"{RESULTS}/analysis/{name}.parquet"


def log_of(rule):
    return f"{RESULTS}/logs/{rule}.log"


def package_file(name):
    """A file of ours that is read, not imported."""
    return (Path(csci.__file__).parent / name).as_posix()


def official_file():
    path = Path(SETTINGS.official_lists).expanduser()
    if not path.is_file():
        stop(f"official_lists is {path}, which is not a file. Check the path.")
    return path.as_posix()


def study_inputs():
    """All that a variant of the method may need: the raw tables, and the stages that it can reuse."""
    stages = ["returns", "linked", "lagged"]
    return {table: raw(table) for table in RAW_TABLES} | {name: stage(name) for name in stages}


def memory(per_input_mb):
    """Megabytes for a job: the interpreter's own, and a multiple of the size of its inputs."""
    return lambda wildcards, input, attempt: int(attempt * (400 + per_input_mb * input.size_mb))


MARKS = marks(scope.pick(SETTINGS, scope.held(SETTINGS)))
if not wiring.imported(workflow):  # for the first page of `snakemake --report`
    config.update(source=SETTINGS.source, marks=" ".join(MARKS))
