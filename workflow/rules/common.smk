"""What the rules share: the settings, the paths, and the code that each one depends on."""

import hashlib
import re
import sys
import uuid
from functools import cache
from pathlib import Path

SCRIPTS = Path(workflow.basedir, "scripts")
sys.path.insert(0, str(SCRIPTS))

import csci
from csci.errors import InputError
from csci.settings import load, scope
from csci.settings.stages import HOLDING, METHOD, PORTFOLIOS, READS
from csci.settings.switches import marks, switches
from csci.settings.variants import check_variants


def stop(error):
    """End the run before any job, with a message and no traceback."""
    print(f"\n{error}\n", file=sys.stderr)
    raise SystemExit(1)


def read_settings():
    """The defaults, then config.yaml (here, or else beside the Snakefile), --configfile and --config."""
    given = workflow.config_settings
    places = [Path("config.yaml"), Path(workflow.basedir, "config.yaml")]
    files = [*[path for path in places if path.is_file()][:1], *given.configfiles]
    try:
        layers = [*map(load.read, files), given.config or {}]
    except InputError as error:
        stop(error)
    try:
        found = load.load(*layers)
        check_variants(found)
    except InputError as error:
        read = [*map(str, files), *(["--config"] if given.config else [])]
        stop(f"{error}\nThe settings come from {', then '.join(read)}.")
    return found


SETTINGS = read_settings()
RESULTS = Path(SETTINGS.results_dir or f"results/{SETTINGS.source}").expanduser().as_posix()
SCORES = f"{RESULTS}/scores.parquet"
PORTFOLIO_RETURNS = f"{RESULTS}/portfolio_returns.parquet"
NUMBERS = f"{RESULTS}/numbers.parquet"
BUILT_FROM = Path(RESULTS, ".origin")
ENVIRONMENT = Path(workflow.basedir, "envs", "environment.yaml").as_posix()  # only with --sdm conda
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


@cache
def imported_by(path):
    """The files of ours that a Python file imports."""
    pattern = r"^\s*from (csci[\w.]*|_job) import (\([^)]*\)|.*)"
    modules = set()
    for module, names in re.findall(pattern, path.read_text("utf-8"), re.MULTILINE):
        modules |= {module, *(f"{module}.{name}" for name in re.findall(r"\w+", names))}
    package = Path(csci.__file__).parents[1]
    files = [(SCRIPTS if name == "_job" else package) / f"{name.replace('.', '/')}.py" for name in modules]
    return [file for file in files if file.is_file()]


@cache
def origin():
    """A file that changes when the results were last built from another folder, or .snakemake was deleted.

    Snakemake remembers settings in .snakemake, and without that memory would take any results for current.
    A run that starts copies this token into the results: see hooks.smk.
    """
    name = hashlib.sha256(bytes(Path(RESULTS).resolve())).hexdigest()[:16]
    ours = Path(".snakemake", f"origin-{name}")
    if not (BUILT_FROM.exists() and ours.exists() and BUILT_FROM.read_text() == ours.read_text()):
        ours.parent.mkdir(exist_ok=True)
        ours.write_text(uuid.uuid4().hex)
    return ours.as_posix()


def code(script):
    """Every module that an entry script runs, and `origin`. Snakemake itself watches only the script."""
    found, waiting = set(), [SCRIPTS / f"{script}.py"]
    while waiting:
        new = set(imported_by(waiting.pop())) - found
        found |= new
        waiting += new
    return [*sorted(path.as_posix() for path in found), origin()]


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


# For the first page of `snakemake --report`.
config["source"] = SETTINGS.source
config["marks"] = " ".join(marks(settings("source", *(each.setting for each in switches().values()))))
