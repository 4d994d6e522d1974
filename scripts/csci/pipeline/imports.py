"""The code and the libraries that an entry script runs. Snakemake itself would watch the script alone."""

import ast
import re
import sys
from codecs import BOM_UTF8
from collections.abc import Iterable
from contextlib import suppress
from functools import cache
from importlib import metadata
from pathlib import Path

from csci.common.locations import PACKAGE

IMPORT = rb"(?:from +[\w.]+ +)?import +(?:\([^)]*\)|(?:\\\r?\n|[^\n;#])+)"
STATEMENT = re.compile(rb"[\n:;][ \t]*(" + IMPORT + rb")")
INSTALLED_AS = {"yaml": "pyyaml", "psycopg2": "psycopg2-binary"}
# Libraries that we need not import, but that compute or encode what another returns.
WORKS_THROUGH = {
    "pandas": ["numpy"],
    "statsmodels": ["scipy"],
    "linearmodels": ["scipy", "statsmodels"],
    "matplotlib": ["pillow", "fonttools"],
}


@cache
def names_in(path: Path) -> frozenset[str]:
    """The dotted names that a Python file imports. Parsing all of each file would slow every run."""
    names = set()
    nodes = []
    for statement in STATEMENT.findall(b"\n" + path.read_bytes().removeprefix(BOM_UTF8)):
        with suppress(SyntaxError):  # It was only a sentence.
            nodes += ast.parse(statement).body
    for node in nodes:
        if isinstance(node, ast.Import):
            names |= {each.name for each in node.names}
        elif isinstance(node, ast.ImportFrom) and node.module:
            names |= {node.module, *(f"{node.module}.{each.name}" for each in node.names)}
    return frozenset(names)


@cache
def file_of(name: str) -> Path | None:
    top, *parts = name.split(".")
    stem = PACKAGE.joinpath(*parts)
    files = (stem.with_suffix(".py"), stem / "__init__.py") if top == "csci" else ()
    return next((file for file in files if file.is_file()), None)


@cache
def imported_by(path: Path) -> list[Path]:
    """The package's files that a Python file imports."""
    return [file for file in map(file_of, names_in(path)) if file]


def code_of(script: Path, modules: Iterable[str] = ()) -> list[Path]:
    """The script, the `modules` that it loads by name, and all of the package that these import.

    The data `x.yaml` of a module `x.py` counts too.
    """
    found = {file for file in map(file_of, modules) if file}
    waiting = [script, *found]
    while waiting:
        new = set(imported_by(waiting.pop())) - found
        found |= new
        waiting += new
    data = [file for module in found if (file := module.with_suffix(".yaml")).is_file()]
    return [script, *sorted([*found, *data])]


def libraries_of(code: Iterable[Path]) -> dict[str, str]:
    """The version of Python, and of each library that this code imports."""
    tops = {name.partition(".")[0] for path in code if path.suffix == ".py" for name in names_in(path)}
    tops -= {"csci", *sys.stdlib_module_names}
    names = {"Python", *tops, *(other for name in tops for other in WORKS_THROUGH.get(name, []))}
    return {name: version_of(name) for name in sorted(names)}


@cache
def version_of(library: str) -> str:
    if library == "Python":
        return "{}.{}".format(*sys.version_info)
    for name in (library, INSTALLED_AS.get(library, library)):
        with suppress(metadata.PackageNotFoundError):
            return metadata.version(name)
    return "absent"
