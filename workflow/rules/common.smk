"""What the rules share: the settings and the paths."""

import sys
import time
from functools import cache
from pathlib import Path

SCRIPTS = Path(workflow.basedir, "scripts")
# In a checkout, run the package beside this file, even if another copy is installed.
sys.path.insert(0, str(SCRIPTS))

import csci
from csci.common.errors import InputError
from csci.pipeline import wiring
from csci.settings import load, scope
from csci.study.stages import HOLDING, METHOD, PORTFOLIOS
from csci.settings.switches import marks
from csci.study.variants import check_variants

wiring.share_package(SCRIPTS)


def stop(error):
    """End the run before any job, with a message and no traceback."""
    print(f"\n{error}\n", file=sys.stderr)
    raise SystemExit(1)


def or_stop(attempt, *arguments):
    try:
        return attempt(*arguments)
    except InputError as error:
        stop(error)


def read_settings():
    """The defaults, then config.yaml (here, or else beside the Snakefile), --configfile and --config."""
    or_stop(load.refuse_repeats, sys.argv)
    given = workflow.config_settings
    places = [Path("config.yaml"), Path(workflow.basedir, "config.yaml")]
    files = [*[path for path in places if path.is_file()][:1], *given.configfiles]
    layers = [*(or_stop(load.read, file) for file in files), or_stop(load.as_typed, given.config_args or [])]
    try:
        found = load.load(*layers)
        load.check_link(found)
        check_variants(found)
    except InputError as error:
        read = [*map(str, files), *(["--config"] if given.config else [])]
        stop(f"{error}\nThe settings come from {', then '.join(read)}.")
    return found


SETTINGS = read_settings()
if LATEST := SETTINGS.end == "latest":  # Each job then finds where the data ends: see pipeline/latest.py.
    SETTINGS = SETTINGS.model_copy(update={"end": time.strftime("%Y-%m")})
RESULTS = Path(SETTINGS.results_dir or f"results/{SETTINGS.source}").expanduser().as_posix()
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


def study_inputs():
    """All that a variant of the method may need: the raw tables, and the stages that it can reuse."""
    stages = ["returns", "linked", "lagged"]
    return {table: raw(table) for table in RAW_TABLES} | {name: stage(name) for name in stages}


def memory(per_input_mb):
    """Megabytes for a job: the interpreter's own, and a multiple of the size of its inputs."""
    return lambda wildcards, input, attempt: int(attempt * (400 + per_input_mb * input.size_mb))


MARKS = marks(scope.pick(SETTINGS, scope.held(SETTINGS)))
config.update(source=SETTINGS.source, marks=" ".join(MARKS))  # for the first page of `snakemake --report`
