"""`csci init` and `csci run`: the pipeline, in whatever folder the user is in."""

import gc
import json
import os
import re
import shlex
import sys
from collections.abc import Iterator
from pathlib import Path

from csci.common.errors import InputError
from csci.common.locations import PIPELINE
from csci.pipeline import disk
from csci.pipeline.workers import WORKERS

MOST_CORES = 8  # More would add memory and little speed.
SETS_CORES = re.compile(r"(--(cores|jobs|profile|workflow-profile|executor)(=.*)?|-[npkFf]*[cje](\d*|all))")
HELP = """\
usage: csci run [TARGET ...] [--config KEY=VALUE ...] [OPTION ...]

Build whatever is missing or behind, with the settings in config.yaml.

targets (default: everything)
  scores  portfolios  numbers  tables  figures  report  paper
  an analysis and its exhibits: mapping  performance  fama_macbeth  event ...
  `--list-target-rules` lists them all

options
  --config KEY=VALUE ...  change settings, as in score.gamma=3 end=2020-12
  --configfile FILE ...   lay files of changes over config.yaml
  -n, --dry-run           list what would run, and why
  -c, --cores N           default: the machine's processors, up to 8
  -R, --forcerun RULE     run a rule again, and all that follows it
  --rulegraph             print the graph of rules, for Graphviz
  --profile slurm         run on a Slurm cluster
  --verbose               show Snakemake's whole log
  --snakemake-help        list Snakemake's own options, which also work here

example
  csci run performance --config portfolios.cost_bp=50
  csci status             # what that left behind, and how to renew it
"""


def init() -> int:
    from csci.settings.template import template

    try:
        with Path("config.yaml").open("xb") as file:
            file.write(template().encode())
    except FileExistsError:
        raise InputError("config.yaml is already here. Edit it, or move it away to start again.") from None
    except OSError as error:
        raise InputError(f"Cannot write config.yaml here: {error.strerror}. Use another folder.") from None
    print("Wrote config.yaml. Edit it, then start the pipeline with `csci run`.")
    if not Path("example").exists():
        from csci.sources.plain import example

        example.write(Path("example"))
        print("Wrote two made-up tables in example/. Try `csci run --config source=plain data_dir=example`.")
    return 0


def profile(name: str) -> str:
    """The shipped profile of that name, unless the user has one here."""
    shipped = PIPELINE / "profiles" / name
    return str(shipped) if shipped.is_dir() and not any(Path(name).glob("*.yaml")) else name


def nested(argument: str) -> str:
    """`score.gamma=3` as `score={gamma: 3}`, since Snakemake takes no dot in a key."""
    found = re.fullmatch(r"(\w+)\.([\w.]+)=(.*)", argument)
    if not found:
        return argument
    section, key, value = found.groups()
    if value[:1] not in "[{'\"":  # Quoted, it stays as typed: YAML would end it at a comma or a #.
        value = json.dumps(value, ensure_ascii=False)
    return f"{section}={{{key}: {value}}}"


def split_config(given: list[str]) -> tuple[list[str], list[str]]:
    """The settings, and the rest. Snakemake keeps one --config, and takes a target after it for a setting."""
    targets: list[str] = []
    options, settings, in_config = [], [], False
    for argument in given:
        if argument in ("--config", "-C"):
            in_config = True
        elif argument.startswith("--config="):
            settings.append(argument.removeprefix("--config="))
        elif argument.startswith("-") or not in_config:
            options.append(argument)
            in_config = False
        else:
            (settings if "=" in argument else targets).append(argument)
    return settings, [*targets, *options]


def snakemake_arguments(given: list[str]) -> list[str]:
    settings, rest = split_config(given)
    arguments, given = [], [*rest, *(["--config", *map(nested, settings)] if settings else [])]
    for before, argument in zip(["", *given], given, strict=False):
        option, equals, value = argument.partition("=")
        if equals and option == "--profile":
            arguments += [option, profile(value)]
        else:
            arguments.append(profile(argument) if before == "--profile" else argument)
    if not any(map(SETS_CORES.fullmatch, given)) and "SNAKEMAKE_PROFILE" not in os.environ:
        arguments = ["--cores", str(min(os.cpu_count() or 1, MOST_CORES)), *arguments]
    return ["--snakefile", str(PIPELINE / "Snakefile"), *arguments]


def settings_files(given: list[str]) -> Iterator[str]:
    option = ""
    for argument in given:
        option, _, value = argument.partition("=") if argument.startswith("-") else (option, "", argument)
        if value and option in ("--configfile", "--configfiles"):
            yield value


def run(given: list[str]) -> int:
    """Run Snakemake in this process, so that signals and the exit status are its own."""
    if {"-h", "--help"} & set(given):
        print(HELP, end="")
        return 0
    WORKERS.start_early()
    gc.set_threshold(100_000)  # as the Snakefile does, but before Snakemake is imported
    from snakemake.cli import main

    from csci.settings.load import read

    if "--snakemake-help" in given:
        return main(["--help"]) or 0
    os.environ["CSCI_RUN"] = shlex.join(split_config(given)[0])  # for the command that renews a partial run
    disk.require_workspace()
    for file in settings_files(given):  # Snakemake reads them before the Snakefile can, and with no limit.
        read(file)
    sys.argv[1:] = snakemake_arguments(given)  # The Snakefile looks there for settings that would be lost.
    return main(sys.argv[1:]) or 0
