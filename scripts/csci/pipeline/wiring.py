"""Join receipts, safekeeping and warm starts to Snakemake, so that a rule states only its own business.

This is the one module that reaches into Snakemake's objects, which move between its minor releases. It
wraps four of the workflow's steps, and leaves other people's rules as they are.
"""

import gc
import inspect
import logging
import os
import shlex
import sys
import threading
from collections import defaultdict
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import asdict, dataclass
from functools import partial
from pathlib import Path
from typing import Any

import psutil
import snakemake
from snakemake.jobs import Reason
from snakemake.logging import logger

from csci.common.errors import InputError
from csci.common.locations import PIPELINE
from csci.pipeline import disk
from csci.pipeline.imports import names_in
from csci.pipeline.progress import Progress
from csci.pipeline.receipts import Order
from csci.pipeline.recipes import Wildcards
from csci.pipeline.request import Request
from csci.pipeline.run import Run
from csci.pipeline.workers import WORKERS

TESTED = "9.27"
JOB = ["input", "output", "params", "wildcards", "threads", "resources", "log"]  # as a rule's body takes them


@dataclass
class Needs:
    """What a rule gets, unless it or the command line says otherwise."""

    memory: Callable[..., int]
    threads: int
    priority: int


@contextmanager
def refusing() -> Iterator[None]:
    """End the run with a message and no traceback."""
    try:
        yield
    except InputError as error:
        raise SystemExit(f"\n{error}\n") from None


def imported(workflow: Any) -> bool:
    """Whether the Snakefile that is being read is a `module` of another workflow."""
    return not workflow.modifier.is_main_snakefile()


def request(workflow: Any) -> Request:
    """Where the settings come from. A module's `config:` takes the place of files and of --config."""
    if workflow.modifier.modify_path("results", "output") != "results":
        raise InputError("As a module, csci takes no prefix. Set results_dir in the module's config instead.")
    if imported(workflow) and workflow.modifier.skip_configfile:
        return Request([], [], dict(workflow.config), None)
    given = workflow.config_settings
    first = [path for path in (Path("config.yaml"), PIPELINE / "config.yaml") if path.is_file()][:1]
    files, arguments = [*map(os.path.relpath, given.configfiles)], list(given.config_args or [])
    program = ["snakemake", "--cores", str(workflow.resource_settings.cores or "all")]
    if not Path("Snakefile").is_file():
        program += ["--snakefile", str(workflow.main_snakefile)]
    typed = arguments
    if "CSCI_RUN" in os.environ:  # which holds the settings as they were typed after `csci run`
        program, typed = ["csci", "run"], shlex.split(os.environ["CSCI_RUN"])
    typed = [each for each in typed if not each.startswith("refresh=")]
    options = [*(["--configfile", *files] if files else []), *(["--config", *typed] if typed else [])]
    return Request(
        [*map(str, first), *files], arguments, None, None if imported(workflow) else (program, options)
    )


class Step:
    """A rule whose script keeps receipts, in the plain terms of `recipes.Step`."""

    def __init__(self, rule: Any, script: Path) -> None:
        self.rule, self.script, self.patterns = rule, script, [*map(str, rule.output)]
        self.declared = {name or str(n): value for n, (name, value) in enumerate(rule.params._allitems())}
        self.declared |= dict(rule.params.items())

    def match(self, file: str) -> Wildcards | None:
        if not self.rule.has_wildcards():
            return frozenset() if file in self.patterns else None
        return frozenset(self.rule.get_wildcards(file).items()) if self.rule.is_producer(file) else None

    def inputs(self, values: Wildcards) -> list[str]:
        return [*map(str, self.rule.expand_input(dict(values))[0])]

    def params(self, values: Wildcards) -> dict[str, Any]:
        """A param that is worked out from the job's files or resources adds nothing to them."""
        return {
            name: self.rule.apply_input_function(each, dict(values))[0] if callable(each) else each
            for name, each in self.declared.items()
            if not callable(each) or len(inspect.signature(each).parameters) == 1
        }

    def outputs(self, values: Wildcards) -> list[str]:
        return [str(file.apply_wildcards(dict(values))) for file in self.rule.output]


def script_of(rule: Any) -> Path | None:
    """A rule's script, if it runs as one of our jobs."""
    with suppress(AttributeError, LookupError, OSError, ValueError):  # It has none, or none that we can read.
        name = str(rule.script).format(params=rule.params)
        script = Path(rule.basedir.get_path_or_uri(secret_free=True), name).resolve()
        return script if "csci.pipeline.job" in names_in(script) else None
    return None


class ByReceipt(Reason):
    """Why one of our jobs must run. Files' times and Snakemake's own records have no say."""

    def __init__(self, why: str | None) -> None:
        super().__init__()
        self.why = why

    def clear(self) -> None:
        super().clear()
        self.why = None

    def __bool__(self) -> bool:
        return (
            bool(self.why or self.forced or self.missing_output or self.updated_input_run)
            and not self.finished
        )

    def __str__(self) -> str:
        self.updated_input.clear()
        return self.why or super().__str__()

    def get_names(self) -> Iterator[str]:
        self.updated_input.clear()
        yield from ["its receipt differs"] if self.why else super().get_names()

    # Snakemake may set these, and always finds them false.
    params_changed = input_changed = code_changed = software_stack_changed = no_metadata = (
        outdated_metadata
    ) = property(lambda self: False, lambda self, value: None)


def attach(workflow: Any, run: Run, needs: Callable[[str], Needs], latest: bool) -> None:
    """Have the rules that write to a run's folder keep receipts there. `needs` goes by a script's name."""
    if "csci" not in vars(workflow):
        workflow.csci = Hooks(workflow)
    first = workflow.csci.runs.setdefault(run.results, (run, needs, latest))[0]  # Each `use rule` comes here.
    if first.settings != run.settings:
        raise InputError(
            f"Two modules with other settings write to {run.results}. Give each its results_dir."
        )


class Hooks:
    """One for each workflow, however many times that imports our Snakefile."""

    def __init__(self, workflow: Any) -> None:
        self.workflow, self.guest = workflow, imported(workflow)
        self.runs: dict[Path, tuple[Run, Callable[[str], Needs], bool]] = {}
        self.steps: dict[str, tuple[Run, Step]] = {}  # by rule
        self.around(workflow, "check", self.adopt_rules)
        if workflow.is_main_process:  # and not one job of a run, on a cluster's node
            disk.require_workspace()
            self.around(workflow, "_build_dag", self.plan)
            self.around(workflow, "execute", self.execute)
            self.around(workflow, "delete_output", self.delete)

    @staticmethod
    def around(owner: Any, method: str, wrapper: Callable[..., Any]) -> None:
        if not hasattr(owner, method):
            raise InputError(f"csci cannot work with Snakemake {snakemake.__version__}. Install {TESTED}.")
        setattr(owner, method, refusing()(partial(wrapper, getattr(owner, method))))

    def adopt_rules(self, check: Callable[[], None]) -> None:
        """Once every rule has been read, with whatever name and changes it was imported."""
        for rule in self.workflow.rules:
            homes = [home for home in self.runs if all(inside(file, home) for file in rule.output)]
            if rule.output and homes and (script := script_of(rule)):
                run, needs, latest = self.runs[max(homes, key=lambda home: len(home.parts))]
                if latest:
                    let_end_float(rule, (run.results / "raw").as_posix())
                step = Step(rule, script)
                run.recipes.steps.append(step)
                self.steps[rule.name] = run, step
                rule.set_params(order=partial(self.order_as_param, rule.name))
                equip(rule, (run.results / "logs").as_posix(), needs(script.stem))
                self.start_warm(step)
        for run, *_ in self.runs.values():
            run.check_inputs()
        if self.workflow.is_main_process:
            fit_the_machine(self.workflow)
        check()

    def order_as_param(self, rule: str, wildcards: Any) -> dict[str, Any]:
        run, step = self.steps[rule]
        with refusing():
            return asdict(run.recipes.order(step, frozenset(wildcards.items())))

    def orders(self, jobs: Any) -> list[tuple[Run, Order]]:
        """For those of the jobs that are ours. A cluster may take several as one group."""
        single = (each for job in jobs for each in (job.jobs if job.is_group() else [job]))
        ours = ((*self.steps[job.rule.name], job) for job in single if job.rule.name in self.steps)
        return [(run, run.recipes.order(step, frozenset(job.wildcards.items()))) for run, step, job in ours]

    def plan(self, build: Callable[[], None]) -> None:
        dag, hooks = self.workflow.dag, self

        class Reasons(defaultdict[Any, Reason]):
            def __missing__(self, job: Any) -> Reason:
                ours = [ByReceipt(run.recipes.why(order)) for run, order in hooks.orders([job])]
                return self.setdefault(job, ours[0] if ours else Reason())

        dag._reason = Reasons()
        # Snakemake's own record of params would import pandas, and receipts have made it needless.
        for method, answer in (("has_metadata", False), ("_params", [])):
            self.around(self.workflow.persistence, method, partial(self.unless_ours, answer))
        try:
            build()
        except SystemExit:  # An input was refused, and so the results no longer match the inputs.
            for run in (run for run, *_ in self.runs.values() if run.lock.is_locked):
                run.save(finished=False)
            raise
        self.around(dag, "clean", self.clean)
        if self.workflow.executor_plugin is None:  # --dag, --report and the like
            return
        asked, running = self.orders(dag.jobs), self.orders(dag.needrun_jobs())
        if self.workflow.touch and running:
            name = Path(running[0][1].results, running[0][1].outputs[0])
            raise InputError(
                f"--touch cannot make {name} current: receipts decide that, and not the times of files. "
                "Run without it. A folder that was only copied needs neither."
            )
        for run, *_ in self.runs.values():
            run.plan(*([order for owner, order in each if owner is run] for each in (asked, running)))
            if not self.workflow.dryrun:
                run.save(finished=False)
        WORKERS.libraries = {library for _, order in running for library in order.recipe["libraries"]}
        if not self.workflow.dryrun:
            self.around(dag, "register_running", self.begin)

    def unless_ours(self, answer: Any, method: Callable[[Any], Any], job: Any) -> Any:
        return answer if job.rule.name in self.steps else method(job)

    def begin(self, register: Callable[[Any], None], jobs: Any) -> None:
        for run, order in self.orders(jobs):
            run.begin(order)
        register(jobs)

    def execute(self, execute: Callable[..., Any], **options: Any) -> Any:
        """A whole run. Its ends do not rest on `onsuccess` and `onerror`, which are the user's to use."""
        kind = options["executor_plugin"].common_settings
        runs = [run for run, *_ in self.runs.values()]
        full = kind.dryrun_exec or self.guest or self.workflow.output_settings.verbose
        progress = Progress(self.steps.keys(), lambda error: disk.explain(error, Path.cwd()), full)
        filter_screen(progress)
        gc.freeze()  # Python need not search what was imported for garbage, now or as it exits.
        if kind.dryrun_exec:
            result = execute(**options)
            if not len(self.workflow.dag):
                progress.end([line for run in runs for line in run.what_is_behind()])
            return result
        for run in runs:
            run.take()
        try:
            try:
                result = execute(**options)
            finally:
                cancel_timers()
                progress.end([line for run in runs for line in run.tidy()])
        except Exception:
            for run in (run for run in runs if run.begun or progress.failed):
                progress.end(
                    run.failures(progress.failed) or [f"Stopped after {run.elapsed()}. Run again to resume."]
                )
            raise
        for run in runs:
            run.save(finished=True)
            progress.end(run.last_words())
        return result

    def delete(self, delete: Callable[..., None], only_temp: bool = False, dryrun: bool = False) -> None:
        """--delete-all-output."""
        runs = [] if dryrun else [run for run, *_ in self.runs.values() if run.results.exists()]
        for run in runs:
            run.take()
        try:
            delete(only_temp=only_temp, dryrun=dryrun)
        finally:
            for line in (line for run in runs for line in run.tidy()):
                print(line, file=sys.stderr)

    def clean(self, clean: Callable[..., Any], only_temp: bool = False, dryrun: bool = False) -> Any:
        for run, order in [] if dryrun or only_temp else self.orders(self.workflow.dag.jobs):
            run.begin(order)
        return clean(only_temp=only_temp, dryrun=dryrun)

    def start_warm(self, step: Step) -> None:
        """Start a local job from a warm process. Wherever that might differ, Snakemake starts it as usual."""
        rule, workflow, ordinary = step.rule, self.workflow, step.rule.run_func
        try:
            from snakemake.iocontainers import Snakemake
        except ImportError:
            return
        fits = snakemake.__version__.startswith(f"{TESTED}.") and sys.platform == "linux"
        fits &= list(inspect.signature(ordinary).parameters)[: len(JOB)] == JOB
        special = workflow.deployment_settings.deployment_method or rule.shadow_depth or rule.benchmark
        if not fits or special or not workflow.is_main_process:
            return

        def start(*job: Any) -> None:
            given = Snakemake(*job[: len(JOB)], rule.module_globals["config"], rule.name, None)
            if workflow.execution_settings.debug or not WORKERS.run(step.script, given):
                ordinary(*job)

        rule.run_func = start


def rule_graph(workflow: Any, results: str) -> dict[str, list[str]]:
    """For each of our rules, those that make its inputs. The exhibits' rules count as one."""
    recipes = workflow.csci.runs[Path(results)][0].recipes
    graph: dict[str, list[str]] = {}

    def name(step: Any) -> str:
        return "tables and figures" if step.rule.input.get("shown") else step.rule.name

    for step in recipes.steps:
        makers = (recipes.maker(str(file)) for file in step.rule.input if isinstance(file, str))
        parents = sorted((maker[0] for maker in makers if maker), key=recipes.steps.index)
        graph[name(step)] = list(dict.fromkeys([*graph.get(name(step), []), *map(name, parents)]))
    return graph


def inside(file: str, folder: Path) -> bool:
    return Path(file).is_relative_to(folder) and ".." not in Path(file).relative_to(folder).parts


def let_end_float(rule: Any, raw: str) -> None:
    """For `end: latest`, each job after the sources looks up where the prices end."""
    if "end" in rule.params.get("settings", {}):
        rule.set_params(latest=True)
        if not rule.output[0].startswith(f"{raw}/"):
            rule.set_input(last_prices=f"{raw}/stocks.parquet")


def equip(rule: Any, logs: str, needs: Needs) -> None:
    """What the rule or the command line states stands."""
    if not rule.log:
        rule.log_modifier = rule.output_modifier
        rule.set_log(
            f"{logs}/{'_'.join([rule.name, *map('{{{}}}'.format, sorted(rule.wildcard_names))])}.log"
        )
    rule.conda_env = (
        rule.conda_env or (PIPELINE / "envs/environment.yaml").as_posix()
    )  # only with --sdm conda
    rule.priority = rule.priority or needs.priority
    chosen = rule.workflow.resource_settings
    if rule.ruleinfo.threads is None and rule.name not in chosen.overwrite_threads:
        rule.resources["_cores"] = needs.threads
    if not rule.ruleinfo.resources and "mem_mb" not in chosen.overwrite_resources.get(rule.name, {}):
        rule.resources["mem_mb"] = needs.memory


def fit_the_machine(workflow: Any) -> None:
    """Run no more jobs than there are processors and memory for, unless --resources says otherwise."""
    limits = {"processors": os.cpu_count() or 1, "mem_mb": int(0.9 * psutil.virtual_memory().total / 1e6)}
    for resource, limit in limits.items():
        if workflow.local_exec and resource.removesuffix("_mb") not in workflow.global_resources:
            workflow.register_resource(resource, limit)


def cancel_timers() -> None:
    """The scheduler leaves one that would keep Python from exiting for another second."""
    for thread in threading.enumerate():
        if isinstance(thread, threading.Timer) and "JobScheduler" in repr(thread.function):
            thread.cancel()


def filter_screen(progress: logging.Filter) -> None:
    logging.raiseExceptions = False  # A log on a full disk must not bury the line that says so.
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            handler.filters.insert(0, progress)
