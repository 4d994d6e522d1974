"""`csci init` and `csci run`: the pipeline, in whatever folder the user is in."""

import json
import os
import re
import sys
from collections.abc import Iterator
from pathlib import Path

from csci.common.errors import InputError
from csci.common.locations import PIPELINE
from csci.pipeline import disk
from csci.settings.load import read
from csci.settings.template import template

MOST_CORES = 8  # More would add memory and little speed.
SETS_CORES = re.compile(r"(--(cores|jobs|profile|workflow-profile|executor)(=.*)?|-[npkFf]*[cje](\d*|all))")


def init() -> int:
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


def one_config(given: list[str]) -> list[str]:
    """Snakemake keeps only the last --config, and takes a target after it for a setting."""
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
    return [*targets, *options, *(["--config", *map(nested, settings)] if settings else [])]


def snakemake_arguments(given: list[str]) -> list[str]:
    arguments, given = [], one_config(given)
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
    from snakemake.cli import main

    disk.require_workspace()
    for file in settings_files(given):  # Snakemake reads them before the Snakefile can, and with no limit.
        read(file)
    sys.argv[1:] = snakemake_arguments(given)  # The Snakefile looks there for settings that would be lost.
    return main(sys.argv[1:]) or 0
