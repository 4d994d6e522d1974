"""What every rule has in common: a log, memory, an environment, and the check that its outputs are current."""

import logging
from dataclasses import asdict

import psutil
from snakemake.iocontainers import Snakemake, Wildcards

from csci.pipeline import disk
from csci.pipeline.progress import Progress
from csci.pipeline.recipes import Recipes
from csci.pipeline.run import Run
from csci.pipeline.workers import Workers

WORKING = [rule for rule in workflow.rules if rule.script]
for each in WORKING:
    if LATEST and "end" in each.params.get("settings", {}):
        each.set_params(latest=True)
        if not each.output[0].startswith(f"{RESULTS}/raw/"):
            each.set_input(last_prices=raw("stocks"))
RECIPES = Recipes(WORKING, RESULTS, Wildcards)
RUN = Run(RESULTS, scope.pick(SETTINGS, scope.held(SETTINGS)))
# Megabytes for each megabyte of input, where it is not 4 and the rule does not say.
MEMORY = {"compute_returns": 16, "link_accounts": 12, "apply_lag": 6, "compute_ratios": 6}
# Most jobs wait for these, so they start first and use two threads.
FIRST = ["read_stock_files", *MEMORY, "screen_sectors", "apply_standards", "compute_csci", "collect_scores"]
LONGEST = ["run_audit", "run_specifications", "run_fama_macbeth", "compute_controls"]


def rerun_if_outdated(rule, wildcards):
    """Snakemake calls this as it plans a job. It adds no input: it holds the outputs to their receipts."""
    if workflow.is_main_process and workflow.dag is not None:
        job = rule.name, frozenset(wildcards.items())
        try:
            if workflow.executor_plugin and not workflow.dryrun:
                RUN.begin()
        except InputError as error:
            stop(error)
        if (reason := RECIPES.reason(*job)) and not RECIPES.follows_a_rerun(*job):
            workflow.dag.forcefiles.update(RECIPES.steps[rule.name].outputs(wildcards))
            logger.info(f"{rule.name} must run: {reason}.")
    return []


def equip(each):
    each.set_input(lambda wildcards: rerun_if_outdated(each, wildcards))
    each.set_params(order=lambda wildcards: asdict(RECIPES.order(each.name, frozenset(wildcards.items()))))
    each.log_modifier = each.output_modifier
    each.set_log(log_of("_".join([each.name, *(f"{{{name}}}" for name in sorted(each.wildcard_names))])))
    each.conda_env = Path(workflow.basedir, "envs", "environment.yaml").as_posix()  # only with --sdm conda
    each.priority = 2 * (each.name in FIRST) + (each.name in LONGEST)
    chosen = workflow.resource_settings
    if each.name in FIRST and each.name not in chosen.overwrite_threads:
        each.resources["_cores"] = 2
    if not each.ruleinfo.resources and each.name not in chosen.overwrite_resources:
        each.resources["mem_mb"] = memory(MEMORY.get(each.name, 4))


def start_warm(each, workers=Workers()):
    script = RECIPES.steps[each.name].script

    def run(input, output, params, wildcards, threads, resources, log, *others, **more):
        job = Snakemake(input, output, params, wildcards, threads, resources, log, {}, each.name, None)
        workers.run(script, job)

    each.run_func = run


def finish():
    """End with the warnings, the time and where the results are."""
    PROGRESS.close()
    RECIPES.digest.save()
    jobs = [job for job in workflow.dag.jobs if job.rule.script]
    rules = {job.rule.name for job in jobs}
    lines = RUN.succeed(RECIPES.inside(file) for job in jobs for file in job.output)
    if SETTINGS.data_dir and SETTINGS.source in ("simulated", "wrds"):
        lines.append(f"Warning: data_dir was not read, since source is {SETTINGS.source}.")
    if "write_report" not in rules and Path(REPORT).exists():
        lines.append(f"{REPORT} is from an earlier run. To update it, run with no target.")
    if "write_paper" in rules and PDF not in PAPER:
        lines.append(f"For paper.pdf, install TeX Live and run again, or upload {LATEX} to Overleaf.")
    place = f"The report is {REPORT}." if "write_report" in rules else f"The results are in {RESULTS}."
    lines.append(f"Done in {RUN.elapsed()}. {config['marks']} {place}".replace(".  ", ". "))
    for line in lines:
        PROGRESS.say(line)


for each in WORKING:
    equip(each)
    if sys.platform == "linux" and workflow.is_main_process and not workflow.deployment_settings.deployment_method:
        start_warm(each)

PROGRESS = Progress(finish, lambda error: disk.explain(error, Path.cwd()), workflow.output_settings.verbose)
if workflow.is_main_process:
    logging.raiseExceptions = False  # A log on a full disk must not bury the line that says so.
    try:
        disk.require_writable(Path(".snakemake"), "Run from a folder of your own.")
    except InputError as error:
        stop(error)
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler" and not workflow.output_settings.dryrun:
            handler.filters.insert(0, PROGRESS)

# On one machine, run no more jobs than it has processors and memory for, unless --resources says otherwise.
if workflow.is_main_process and workflow.local_exec:
    LIMITS = {"processors": os.cpu_count() or 1, "mem_mb": int(0.9 * psutil.virtual_memory().total / 1e6)}
    for resource, limit in LIMITS.items():
        if resource.removesuffix("_mb") not in workflow.global_resources:
            workflow.register_resource(resource, limit)


onsuccess:
    finish()


onerror:
    PROGRESS.close()
    for line in RUN.failures(PROGRESS.failed) or [f"Stopped after {RUN.elapsed()}. Run again to resume."]:
        PROGRESS.say(line)
