"""Give each rule what all have in common, so that a rule need only state its input, settings and output.

This is the one module that reaches into Snakemake's objects.
"""

import logging
import os
import sys
from collections.abc import Callable
from dataclasses import asdict
from pathlib import Path
from typing import Any

import psutil
from snakemake.iocontainers import Snakemake, Wildcards
from snakemake.logging import logger

from csci.pipeline.recipes import Recipes
from csci.pipeline.workers import Workers


def share_package(scripts: Path) -> None:
    """Let jobs import the package that the Snakefile imports, even if another copy is installed."""
    os.environ["PYTHONPATH"] = os.pathsep.join(filter(None, [str(scripts), os.environ.get("PYTHONPATH")]))


def let_end_float(rules: list[Any], raw: str) -> None:
    """For `end: latest`, each job after the sources looks up where the prices end."""
    for rule in rules:
        if "end" in rule.params.get("settings", {}):
            rule.set_params(latest=True)
            if not rule.output[0].startswith(f"{raw}/"):
                rule.set_input(last_prices=f"{raw}/stocks.parquet")


def hold_to_receipts(workflow: Any, rules: list[Any], results: str, begin: Callable[[], None]) -> Recipes:
    """Rerun a job unless its outputs' receipts match its recipe. `begin` is called first, in a real run."""
    recipes = Recipes(rules, results, Wildcards)

    def plan(name: str, wildcards: Any) -> list[str]:
        if workflow.is_main_process and workflow.dag is not None:
            if workflow.executor_plugin and not workflow.dryrun:
                begin()
            job = name, frozenset(wildcards.items())
            if (reason := recipes.reason(*job)) and not recipes.follows_a_rerun(*job):
                workflow.dag.forcefiles.update(recipes.steps[name].outputs(wildcards))
                logger.info(f"{name} must run: {reason}.")
        return []

    def attach(rule: Any) -> None:
        rule.set_input(lambda wildcards: plan(rule.name, wildcards))  # Snakemake calls it as it plans a job.
        rule.set_params(
            order=lambda wildcards: asdict(recipes.order(rule.name, frozenset(wildcards.items())))
        )

    for rule in rules:
        attach(rule)
    return recipes


def equip(rule: Any, logs: str, environment: str, memory: Any, threads: int, priority: int) -> None:
    """What the rule or the command line states stands."""
    rule.log_modifier = rule.output_modifier
    rule.set_log(f"{logs}/{'_'.join([rule.name, *map('{{{}}}'.format, sorted(rule.wildcard_names))])}.log")
    rule.conda_env, rule.priority = environment, priority
    chosen = rule.workflow.resource_settings
    if rule.ruleinfo.threads is None and rule.name not in chosen.overwrite_threads:
        rule.resources["_cores"] = threads
    if not rule.ruleinfo.resources and "mem_mb" not in chosen.overwrite_resources.get(rule.name, {}):
        rule.resources["mem_mb"] = memory


def start_warm(workflow: Any, recipes: Recipes) -> None:
    """On Linux, with no conda or container, start local jobs from warm processes."""
    workers = Workers()

    def starter(name: str, script: Path) -> Callable[..., None]:
        return lambda *job: workers.run(script, Snakemake(*job[:7], {}, name, None))  # input to log

    if sys.platform == "linux" and not workflow.deployment_settings.deployment_method:
        for name, step in recipes.steps.items():
            step.rule.run_func = starter(name, step.script)


def fit_the_machine(workflow: Any) -> None:
    """Run no more jobs than there are processors and memory for, unless --resources says otherwise."""
    limits = {"processors": os.cpu_count() or 1, "mem_mb": int(0.9 * psutil.virtual_memory().total / 1e6)}
    for resource, limit in limits.items():
        if workflow.local_exec and resource.removesuffix("_mb") not in workflow.global_resources:
            workflow.register_resource(resource, limit)


def filter_screen(progress: logging.Filter) -> None:
    logging.raiseExceptions = False  # A log on a full disk must not bury the line that says so.
    for handler in logger.handlers:
        if handler.name == "DefaultStreamHandler":
            handler.filters.insert(0, progress)
